# Run with the package installed, and the specstat command on the path.
library(specstat)
set.seed(1)
near <- function(got, want) stopifnot(isTRUE(all.equal(as.vector(got), as.vector(want), tolerance = 1e-9)))

# One row an epoch; the bins from 1 to 31 Hz at 64 Hz, with a Hann taper.
power <- function(epochs) {
  taper <- 0.5 - 0.5 * cos(2 * pi * (0:63) / 64)
  t(apply(epochs, 1, function(epoch) 2 * Mod(fft((epoch - mean(epoch)) * taper))[2:32]^2 / (64 * sum(taper^2))))
}

a <- matrix(rnorm(12 * 64, sd = 1e-6), 12)
b <- matrix(rnorm(15 * 64, sd = 2e-6), 15)
result <- specstat("power-difference/mann-whitney", sampleRate = 64, groups = list(a = a, b = b))
near(result$p, sapply(1:31, function(bin) wilcox.test(power(a)[, bin], power(b)[, bin])$p.value))
table <- as.data.frame(result)
near(1e12 * table$power.b, 1e12 * colMeans(power(b)))
stopifnot(is.logical(table$significant), paste(capture.output(print(result)), collapse = " ") == result$sentence)
pdf(NULL)
plot(result)

x <- array(rnorm(3 * 3 * 64), c(3, 3, 64), list(NULL, c("C3", "Cz", "C4"), NULL))
for (job in c(FALSE, TRUE)) {
  many <- specstat("power/estimate", sampleRate = 64, x = x, channels = "all", job = job)
  near(subset(as.data.frame(many), channel == "C4")$power, colMeans(power(x[, 3, ])))
}

frame <- data.frame(left = rnorm(640), right = replace(rnorm(640), 5, NA))
ask <- function() specstat("power/estimate", frame, x = "right", sampleRate = 64, epochs = list(seconds = 1))
stopifnot(tryCatch(ask(), specstat_warning = function(w) w$code) == "epochs-dropped")
near(suppressWarnings(ask())$power, colMeans(power(matrix(frame$right, 10, byrow = TRUE)[-1, ])))

# Two files of one name are uploaded, and so told apart.
grip <- file.path(Sys.getenv("SPECSTAT_EXAMPLES"), "grip.edf")
stopifnot(file.copy(grip, tempdir()))
runs <- c(grip, file.path(tempdir(), "grip.edf"))
stopifnot(specstat("power/estimate", runs, x = "C3", epochs = list(event = "grip", seconds = 1))$n == 100)

stopifnot(tryCatch(specstat("power/rank", x = a, sampelRate = 9), specstat_error = function(e) e$field) == "sampelRate")
stopifnot("power/rank" %in% specstat_methods()$id, any(grepl("background:", capture.output(specstat_describe("power/rank")))))

specstat_stop()
Sys.setenv(SPECSTAT_COMMAND = "no-such-command")
stopifnot(grepl("npm install", tryCatch(specstat_methods(), specstat_error = conditionMessage)))
cat("The R client passed.\n")
