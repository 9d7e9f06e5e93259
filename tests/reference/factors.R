# Reference values for the tests in Factors/ and SeriesTestsTests. Run: Rscript tests/reference/factors.R
suppressMessages({library(plm); library(urca); library(tseries)})
show <- function(name, x) cat(name, paste(sprintf("%.12g", x), collapse = ", "), "\n")

# The data of FactorData.cs: eight stocks and an index, whose semivariances sum to RV.
days <- 200; t <- 1:days
noise <- function(k) sin(t * t * (k + 0.5) + k)
ar <- function(x, phi) as.numeric(stats::filter(x, phi, "recursive"))
symbol <- function(i) {
  rv <- exp(0.3 * (1 + i / 8) * ar(noise(0), 0.8) + 0.1 * (i - 4) * ar(noise(50), 0.5) + 0.3 * noise(i))
  up <- rv * (0.5 + 0.3 * noise(10 + i))
  list(rv = rv, up = up, down = rv - up, ret = noise(20 + i), bv = rv * (0.9 + 0.2 * noise(30 + i)))
}
stocks <- lapply(1:8, symbol); index <- symbol(9); macro <- ar(noise(40), 0.9)
rv <- sapply(stocks, `[[`, "rv")

show("jarque-bera", unlist(jarque.bera.test(noise(1) + noise(2))[c("statistic", "p.value")]))
for (y in list(index$rv, cumsum(noise(3)))) for (lags in c(0, 5)) {
  tau <- ur.df(y, "drift", lags)@teststat[1]
  show(paste("adf", lags), c(tau, punitroot(tau, trend = "c")))
}

long <- pdata.frame(data.frame(id = rep(1:8, each = days - 1), t = rep(2:days, 8), y = c(rv[-1, ]), before = c(rv[-days, ]),
                               x = c(sapply(stocks, `[[`, "ret")[-1, ]), z = c(sapply(61:68, noise)[-1, ])), c("id", "t"))
show("cd", unlist(pcdtest(y ~ before + x, long, test = "cd")[c("statistic", "p.value")]))
show("rho", pcdtest(y ~ before + x, long, test = "rho")$statistic)
show("cd independent", unlist(pcdtest(long$z)[c("statistic", "p.value")]))
static <- pcce(y ~ before + x, long, model = "mg")
show("pcce units", static$indcoef); show("pcce mean", coef(static))

components <- function(u, scale = FALSE) {
  pc <- prcomp(u, scale. = scale)
  list(f = sweep(pc$x, 2, sign(colSums(pc$rotation)) / pc$sdev, "*")[, 1:2], shares = pc$sdev[1:2]^2 / sum(pc$sdev^2))
}
for (scale in c(FALSE, TRUE)) with(components(rv, scale), show(paste("pca", scale), c(shares, f[days, ])))

back <- function(x, l) c(rep(NA, l), x[seq_len(length(x) - l)])
trailing <- function(x, l) as.numeric(stats::filter(x, rep(1 / l, l), sides = 1))
har <- function(x) cbind(x, trailing(x, 5), trailing(x, 22))
own <- function(s) with(s, cbind(rv * (ret < 0), up, down, har(rv)[, -1]))
direct <- function(y, x, h) sum(coef(lm(y[-(1:h)] ~ x[seq_len(length(y) - h), ])) * c(1, x[length(y), ]))
sj <- index$up - index$down
for (x in list(own(index), cbind(sj, index$bv, har(index$rv)[, -1]), cbind(pmin(sj, 0), pmax(sj, 0), index$bv, har(index$rv)[, -1])))
  show("signed har", direct(index$rv, cbind(x, macro), 5))

iterated <- function(f, h, most = 10) {
  fit <- function(p, from) { e <- embed(f[(from - p + 1):nrow(f), ], p + 1); lm(e[, 1:2] ~ e[, -(1:2)]) }
  n <- nrow(f) - most
  p <- which.min(sapply(1:most, function(p) log(det(crossprod(resid(fit(p, most))) / n)) + 4 * p * log(n) / n))
  b <- coef(fit(p, p))
  for (step in 1:h) f <- rbind(f, c(1, t(f[nrow(f) + 1 - 1:p, , drop = FALSE])) %*% b)
  c(f[nrow(f), ], p)
}
show("var", iterated(cbind(ar(noise(1), c(0.3, 0, 0.5)), ar(noise(2) + c(0, noise(1)[-days]), 0.4)), 4))

# Equations 24 to 28 as the paper writes them, from the last day, on a window of 120 rows with 4 lags of the means.
forecast <- function(h, next_factors, origin = days, levels = FALSE, seen = 0) {
  rows <- (origin - h - 119):(origin - h); ahead <- c(rows, origin - h + seq_len(seen))
  means <- cbind(rowMeans(rv[rows + h, ]), Reduce(`+`, lapply(stocks, own))[rows, ] / 8)
  q <- cbind(1, macro[rows][-(1:4)], embed(means, 5))
  m <- diag(116) - q %*% MASS::ginv(crossprod(q), 1e-12) %*% t(q)
  u <- if (levels) rv[rows + h, ] else sapply(stocks, function(s) {
    x <- own(s)[rows[-(1:4)], ]
    theta <- solve(t(x) %*% m %*% x, t(x) %*% m %*% s$rv[rows[-(1:4)] + h])
    g <- s$rv[ahead + h] - own(s)[ahead, ] %*% theta
    g - cbind(1, macro[ahead]) %*% coef(lm(g[1:120] ~ macro[rows]))
  })
  f <- components(u[1:120, ])$f
  b <- coef(lm(index$rv[rows + h] ~ macro[rows] + own(index)[rows, ] + f))
  if (seen > 0) f <- u %*% qr.solve(u[1:120, ], f)
  sum(b * c(1, macro[origin], own(index)[origin, ], next_factors(f, h - seen)))
}
by_har <- function(f, h) apply(f, 2, function(x) sum(coef(lm(x[(1 + h):120] ~ har(x)[1:(120 - h), ])) * c(1, har(x)[length(x), ])))
by_ar <- function(f, h) apply(f, 2, function(x) direct(x, sapply(0:(h - 1), back, x = x), h))
show("panel har", sapply(c(1, 5, 22), forecast, by_har))
show("panel ar", forecast(5, by_ar))
show("panel var", forecast(5, function(f, h) iterated(f, h)[1:2]))
show("pca har", forecast(5, by_har, levels = TRUE))
show("infeasible", forecast(5, by_har, origin = days - 5, seen = 4))
