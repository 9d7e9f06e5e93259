# Reference values for SarimaTests. Run: Rscript tests/reference/sarima.R

# Park and Miller's generator.
state <- 1
u <- vapply(1:1200, function(i) (state <<- (16807 * state) %% 2147483647) / 2147483647 - 0.5, 0)
level <- as.numeric(filter(u[1:600], 0.9, method = "recursive")) + u[601:1200]

for (period in c(1, 6)) {
  x <- level + (0:599 %% period) / 4
  # A large kappa makes R's diffuse start exact to the digits shown.
  fit <- arima(x, c(1, 1, 1), list(order = c(0, period > 1, 0), period = period), method = "ML", kappa = 1e9,
               optim.control = list(reltol = 1e-14, ndeps = c(1e-5, 1e-5), maxit = 1000))
  cat("period", period, "ar, ma, variance, log-likelihood, three forecasts:",
      sprintf("%.6f", c(coef(fit), fit$sigma2, fit$loglik, predict(fit, 3)$pred)), "\n")
}
