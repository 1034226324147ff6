# Writes subject-designs.json: what R gives for the designs that subjects.json leaves out.
# Run from this folder: Rscript subject-designs.R
set.seed(14)
n <- 18
y <- round(rexp(n) * rep(c(3, 1), c(7, 11)), 3)
age <- round(rnorm(n, 50, 9))
score <- round(age / 5 + rnorm(n), 2)
group <- rep(c("patient", "control"), c(7, 11))
site <- rep(c("a", "b", "c"), 6)
dose <- rep(c("none", "low", "high"), c(4, 6, 8))
visits <- round(matrix(rnorm(4 * n), n) %*% diag(c(1, 1, 2, 4)) + outer(y, c(1, 1, 1.3, 2)), 3)
variables <- list(age = age, score = score, group = group, site = site, dose = dose)
conditions <- function(which) lapply(which, function(k) list(values = visits[, k]))

cases <- list()
case <- function(name, source, method, request, ..., tolerance = 1e-8) {
  if (is.null(request$conditions) && is.null(request$values)) request$values <- y
  if (is.null(request$variables)) request$variables <- variables
  expect <- lapply(list(...), function(value) list(unname(value)))
  cases[[length(cases) + 1]] <<- list(
    name = name, source = source, route = paste0("/v1/subjects/", method), request = request, tolerance = tolerance, expect = expect
  )
}
textbook <- function(...) list(pMethod = "asymptotic", ...)
of_t <- function(name, request, test, estimate) case(name, "t.test", "t", request,
  statistic = test$statistic, df = test$parameter, p = test$p.value,
  estimate = estimate, estimateLower = test$conf.int[1], estimateUpper = test$conf.int[2])
of_lm <- function(name, request, model, term) {
  row <- coef(summary(model))[term, ]
  case(name, "lm", "t", request, estimate = row[1], statistic = row[3], p = row[4],
    estimateLower = confint(model)[term, 1], estimateUpper = confint(model)[term, 2])
}
patient <- group == "patient"
change <- visits[, 4] - visits[, 1]

of_t("two conditions", list(conditions = conditions(c(4, 1))), t.test(visits[, 4], visits[, 1], paired = TRUE), mean(change))
of_t("two groups", textbook(effect = "group"), t.test(y[patient], y[!patient]), mean(y[patient]) - mean(y[!patient]))
of_t("two of three levels, in the order asked", textbook(effect = "dose", levels = c("high", "none")),
  t.test(y[dose == "high"], y[dose == "none"]), mean(y[dose == "high"]) - mean(y[dose == "none"]))
of_t("group by condition", textbook(effect = "group", conditions = conditions(c(4, 1))),
  t.test(change[patient], change[!patient]), mean(change[patient]) - mean(change[!patient]))
of_lm("a mean, allowing for age", list(covariates = "age"), lm(y ~ I(age - mean(age))), 1)
of_lm("a slope, allowing for age and site", textbook(effect = "score", covariates = c("age", "site")), lm(y ~ score + age + site), 2)

# Each group's variance from its own residuals and its own share of their degrees of freedom.
welch <- function(y, x, z) {
  model <- lm(y ~ x + z)
  weights <- solve(crossprod(model.matrix(model)), t(model.matrix(model)))[2, ]
  freedom <- tapply(1 - hatvalues(model), x, sum)
  shares <- tapply(weights^2, x, sum) * tapply(resid(model)^2, x, sum) / freedom
  c(estimate = coef(model)[[2]], t = coef(model)[[2]] / sqrt(sum(shares)), df = sum(shares)^2 / sum(shares^2 / freedom))
}
w <- welch(y, patient, age)
case("two groups, allowing for age", "lm and hatvalues", "t", textbook(effect = "group", covariates = "age"),
  estimate = w[1], statistic = w[2], df = w[3], p = 2 * pt(-abs(w[2]), w[3]))

orders <- function(v) if (length(v) == 1) list(v) else do.call(c, lapply(seq_along(v), function(i) lapply(orders(v[-i]), function(rest) c(v[i], rest))))
six <- 5:10
few <- lapply(variables, `[`, six)
left <- resid(lm(y[six] ~ few$age))
share <- function(scores) mean(abs(scores) >= abs(scores[1]) * (1 - 1e-9))
slope_t <- function(values) coef(summary(lm(values ~ few$score + few$age)))[2, 3]
wallace <- function(w) sqrt(w[3] * log1p(w[2]^2 / w[3])) * (8 * w[3] + 1) / (8 * w[3] + 3)
signs <- as.matrix(expand.grid(rep(list(c(1, -1)), 6)))
drawn <- function(name, request, scores) case(name, "enumeration", "t", c(request, list(values = y[six], variables = few, covariates = "age", pMethod = "permutation")), p = share(scores))
drawn("Freedman-Lane, all 720 orders", list(effect = "score", spread = "equal"), sapply(orders(1:6), function(o) slope_t(left[o])))
drawn("Freedman-Lane, all 64 flips", list(effect = "score", spread = "unequal"), apply(signs, 1, function(s) slope_t(s * left)))
drawn("Freedman-Lane for groups, all 720 orders", list(effect = "group", spread = "equal"),
  sapply(orders(1:6), function(o) wallace(welch(left[o], few$group, few$age))))
drawn("Freedman-Lane for groups, all 64 flips", list(effect = "group", spread = "unequal"),
  apply(signs, 1, function(s) wallace(welch(s * left, few$group, few$age))))
centred <- few$age - mean(few$age)
drawn("a mean with a covariate, all 64 flips", list(),
  apply(signs, 1, function(s) coef(summary(lm(I(s * resid(lm(y[six] ~ 0 + centred))) ~ centred)))[1, 3]))
sandwich <- function(model) {
  weights <- solve(crossprod(model.matrix(model)), t(model.matrix(model)))[2, ]
  2 * pt(-abs(coef(model)[[2]]) / sqrt(sum((weights * resid(model))^2 / (1 - hatvalues(model)))), model$df.residual)
}
stopifnot(sandwich(lm(y[six] ~ few$score + few$age)) > share(sapply(orders(1:6), function(o) slope_t(left[o]))))
case("by default a slope takes the larger p, here HC2's", "lm and hatvalues", "t",
  list(values = y[six], variables = few, effect = "score", covariates = "age", spread = "equal"), p = sandwich(lm(y[six] ~ few$score + few$age)))
ten <- 4:13
case("two groups, all 210 relabellings", "enumeration", "t", list(values = y[ten], variables = list(group = group[ten]), effect = "group", spread = "equal"),
  p = share(combn(10, 4, function(own) with(t.test(y[ten][own], y[ten][-own]), wallace(c(0, statistic, parameter))))))

of_ranks <- function(name, request, test) case(name, "wilcox.test", "rank", request,
  statistic = test$statistic, p = test$p.value, estimate = test$estimate, estimateLower = test$conf.int[1], estimateUpper = test$conf.int[2])
of_ranks("signed ranks", list(conditions = conditions(c(4, 1))), wilcox.test(change, conf.int = TRUE))
of_ranks("rank sums", list(effect = "group", pMethod = "exact", spread = "equal"), wilcox.test(y[patient], y[!patient], conf.int = TRUE))
spearman <- cor.test(y, age, method = "spearman", exact = FALSE)
slopes <- outer(y, y, "-") / outer(age, age, "-")
case("Spearman", "cor.test", "rank", textbook(effect = "age"), statistic = spearman$estimate, p = spearman$p.value, estimate = median(slopes[is.finite(slopes)]))
case("partial Spearman", "lm on ranks", "rank", textbook(effect = "score", covariates = "age"),
  statistic = cor(resid(lm(rank(y) ~ rank(age))), resid(lm(rank(score) ~ rank(age)))), p = coef(summary(lm(rank(y) ~ rank(score) + rank(age))))[2, 4])

repeated <- anova(lm(visits ~ 1), X = ~1, test = "Spherical")
case("four conditions", "anova.mlm", "anova", list(conditions = conditions(1:4)), statistic = repeated$F[1], p = repeated$`G-G Pr`[1], tolerance = 1e-6)
adjusted <- anova(lm(visits ~ I(age - mean(age))), X = ~1, test = "Spherical")
case("four conditions, allowing for age", "anova.mlm", "anova", list(conditions = conditions(1:4), covariates = "age"), statistic = adjusted$F[1], p = adjusted$`G-G Pr`[1], tolerance = 1e-6)
case("conditions by groups of one size", "anova.mlm", "anova", textbook(conditions = conditions(1:4), effect = "site"),
  statistic = anova(lm(visits ~ site), X = ~1, test = "Spherical")$F[2])
# Brown and Forsythe (1974), with the numerator's degrees of freedom from Mehrotra (1997).
size <- tapply(y, dose, length)
v <- tapply(y, dose, var)
parts <- (1 - size / n) * v
f <- sum(size * (tapply(y, dose, mean) - mean(y))^2) / sum(parts)
df <- sum(parts)^2 / c(sum(v^2) + sum(size * v / n)^2 - 2 * sum(size * v^2 / n), sum(parts^2 / (size - 1)))
case("three groups", "the papers' formulas", "anova", textbook(effect = "dose"), statistic = f, df = df, p = pf(f, df[1], df[2], lower.tail = FALSE),
  effectSize = summary(lm(y ~ dose))$r.squared)

writeLines(jsonlite::toJSON(list(signals = setNames(list(), character()), cases = cases), auto_unbox = TRUE, digits = NA), "subject-designs.json")
