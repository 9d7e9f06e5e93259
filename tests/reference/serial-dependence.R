# Reference values for SerialDependenceTests and RangeTests. Run: Rscript serial-dependence.R
library(sandwich)
options(digits = 13)

t <- 1:400
x <- as.numeric(stats::filter(sin(t^2), 0.6, method = "recursive")) + 0.2
fit <- lm(x ~ 1)
bandwidth <- bwNeweyWest(fit, kernel = "Quadratic Spectral", prewhite = 0)
print(400 * kernHAC(fit, kernel = "Quadratic Spectral", bw = bandwidth, prewhite = 0, adjust = FALSE, tol = 0)[1, 1])

rho <- acf(x, lag.max = 11, plot = FALSE)$acf[-1]
print(mean(x) / sd(x) * 12 / sqrt(12 + 2 * sum((12 - 1:11) * rho)))

bar <- xts::xts(cbind(Open = c(99, 100), High = c(101, 103), Low = c(98, 98.5), Close = c(100.5, 102)), as.Date("2020-01-01") + 0:1)
for (estimator in c("parkinson", "rogers.satchell")) print(as.numeric(TTR::volatility(bar, n = 1, N = 1, calc = estimator)[2])^2)
