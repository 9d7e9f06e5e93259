# Reference values for LassoPathTests. Run: Rscript tests/reference/lasso.R
library(glmnet)

# Park and Miller's generator, as in PortableData.cs.
state <- 1
uniform <- function(n) vapply(seq_len(n), function(i) (state <<- (16807 * state) %% 2147483647) / 2147483647 - 0.5, 0)

n <- 120; p <- 8
u <- matrix(uniform(n * (p + 2)), n, byrow = TRUE)
x <- sweep(u[, 1:p] + 1.5 * u[, p + 1], 2, 1:p, "*") + 3
y <- x[, 1] - 0.4 * x[, 2] + 0.1 * x[, 5] + u[, p + 2]
fit <- glmnet(x, y, lambda = c(0.1, 0.03, 0.01, 0.001), thresh = 1e-22, maxit = 1e8)
for (k in 1:4) cat("[", paste(sprintf("%.9f", coef(fit)[, k]), collapse = ", "), "],\n", sep = "")
cat("largest penalty", sprintf("%.10f", glmnet(x, y)$lambda[1]), "\n")
cat("least squares", paste(sprintf("%.10f", coef(lm(y ~ x))), collapse = ", "), "\n")
