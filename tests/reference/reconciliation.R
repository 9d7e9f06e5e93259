# Reference values for ReconcilerTests and RankComparisonTests. Needs quadprog. The inputs are formulas that the tests repeat.
options(digits = 15)
show <- function(name, x) cat(name, ": ", paste(format(x, digits = 13, trim = TRUE), collapse = ", "), "\n", sep = "")

# Three stretches of the day crossed with two signs: the total, 2 + 3 subtotals, 6 bottom series.
S <- rbind(1, rep(1:0, each = 3), rep(0:1, each = 3), cbind(diag(3), diag(3)), diag(6))
errors <- function(rows) {
  bottom <- outer(1:rows, 1:6, function(t, j) j * sin(t * t * j) + cos(3 * t))
  bottom %*% t(S) + outer(1:rows, 1:12, function(t, i) cos(t * t + i * i * t))
}

shrink <- function(e) {
  rows <- nrow(e)
  w1 <- crossprod(e) / rows
  z <- sweep(e, 2, sqrt(diag(w1)), "/")
  pairs <- combn(ncol(e), 2, function(p) z[, p[1]] * z[, p[2]])
  lambda <- min(1, sum(apply(pairs, 2, var) / rows) / sum(colMeans(pairs)^2))
  list(lambda = lambda, w = lambda * diag(diag(w1)) + (1 - lambda) * w1)
}

base <- c(3, 0.5, 4, 2.5, -0.5, 1, 0.2, -0.4, 0.1, 2, 0.3, 1.5)
for (rows in c(41, 7)) {
  fit <- shrink(errors(rows))
  show(paste("lambda,", rows, "rows"), fit$lambda)
  for (method in c("shrinkage", "variance", "ols")) {
    inverse <- solve(switch(method, shrinkage = fit$w, variance = diag(diag(fit$w)), ols = diag(12)))
    D <- t(S) %*% inverse %*% S
    d <- t(S) %*% inverse %*% base
    show(paste(method, "bottom"), solve(D, d))
    show(paste(method, "non-negative"), zapsmall(quadprog::solve.QP(D, d, diag(6))$solution, 14))
  }
}

# Two hundred more non-negative problems, each summed up by its total.
inverse <- solve(shrink(errors(41))$w)
totals <- sapply(1:200, function(k) {
  y <- 0.5 + 3 * sin(k * (1:12)^2)
  sum(quadprog::solve.QP(t(S) %*% inverse %*% S, t(S) %*% inverse %*% y, diag(6))$solution)
})
show("sum and sum of squares of 200 totals", c(sum(totals), sum(totals^2)))

losses <- outer(1:12, 1:4, function(i, m) round(2 * sin(i * m * m) + m))
test <- friedman.test(losses)
show("Friedman", c(test$statistic, test$p.value))
show("mean ranks", rowMeans(apply(losses, 1, rank)))
show("critical distance, 4 x 12 and 7 x 27", c(qtukey(0.95, 4, Inf) * sqrt(4 * 5 / 144), qtukey(0.95, 7, Inf) * sqrt(7 * 8 / (12 * 27))))
