# Reference values for RegressionTests and ForecastTestsTests. Run: Rscript tests/reference/regression.R
suppressMessages({library(sandwich); library(forecast)})
show <- function(name, x) cat(name, paste(sprintf("%.12g", x), collapse = ", "), "\n")
t <- 1:60
a <- sin(t); b <- cos(t / 3) + t / 50; w <- 1 + t %% 4
y <- 1 + 2 * a - b + sin(t^2) * (1 + a / 2)
for (weights in list(NULL, w)) {
  fit <- lm(y ~ a + b, weights = weights)
  show("coefficients", coef(fit))
  show("r2", c(summary(fit)$r.squared, summary(fit)$adj.r.squared))
  show("classical", sqrt(diag(vcov(fit))))
  show("p", coef(summary(fit))[, 4])
  show("white", sqrt(diag(vcovHC(fit, "HC0"))))
  show("newey-west", sqrt(diag(NeweyWest(fit, lag = 3, prewhite = FALSE))))
}
e1 <- sin(t / 2) + sin(t^2); e2 <- 1.2 * cos(t / 5)
for (v in c("acf", "bartlett")) {
  test <- dm.test(e1, e2, h = 4, varestimator = v, alternative = "greater")
  show(paste("dm", v), c(test$statistic, test$p.value))
}
d <- e1^2 - e2^2; z <- cbind(d[-1], d[-1] * d[-60])
show("gw", 59 - sum(resid(lm(rep(1, 59) ~ z - 1))^2))
