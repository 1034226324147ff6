# Did power change between two conditions? From matrices.
library(specstat)

# Epochs of 1 s at 250 Hz, in volts, with a 10 Hz rhythm.
set.seed(1)
simulate <- function(epochs, amplitude) {
  time <- (0:249) / 250
  by_column <- replicate(epochs, amplitude * cos(2 * pi * (10 * time + runif(1))) + rnorm(250, sd = 1e-5))
  # replicate() and matrix() fill columns, and specstat takes one row an epoch.
  t(by_column)
}
groups <- list(closed = simulate(30, 2e-5), open = simulate(25, 1e-5))

band <- list(min = 2, max = 40)
result <- specstat("power-difference/mann-whitney", sampleRate = 250, groups = groups, frequencies = band)
cat(result$sentence, "\n")
print(subset(as.data.frame(result), significant, c(frequency, statistic, p, pAdjusted)))

# The mean square of a cosine is half its amplitude squared, and a Hann taper spreads that over 1.5 Hz.
alpha <- specstat("power/estimate", sampleRate = 250, x = groups$closed, frequencies = 10)
cat(sprintf("With eyes closed, the amplitude at 10 Hz is %.1f uV.\n", 1e6 * sqrt(2 * 1.5 * alpha$power)))
