# Reference values for PredictabilityTests and HarLassoTests. Run: Rscript tests/reference/predictability.R
suppressMessages({library(plm); library(sandwich); library(glmnet)})
show <- function(name, x) cat(name, paste(sprintf("%.12g", x), collapse = ", "), "\n")

# An unbalanced panel: symbol i starts on day i.
d <- subset(expand.grid(t = 1:40, i = 1:6), t >= i)
d <- transform(d, a = sin(t / 3 + i) + i, b = cos(t * i))
d$y <- with(d, i + 0.5 * a - b + sin(t / 4) * i / 3 + sin(t^2 + i))
fit <- plm(y ~ a + b, d, index = c("i", "t"), model = "within")
show("slopes", coef(fit))
show("r2", summary(fit)$r.squared)
show("by symbol", sqrt(diag(vcovHC(fit, type = "HC0", cluster = "group"))))
show("by date", sqrt(diag(vcovHC(fit, type = "HC0", cluster = "time"))))
show("driscoll-kraay", sqrt(diag(vcovSCC(fit, type = "HC0", maxlag = 3))))

# Hodrick's 1B errors from their definition, with the constant among the regressors.
t <- 1:120; h <- 4
r <- sin(t^2) + 0.3 * cos(t / 7); X <- cbind(1, cos(t / 7 + 0.2) + 0.2 * sin(t^3), t / 50 + sin(t / 2))
rows <- 1:(120 - h)
y <- sapply(rows, function(s) sum(r[s + 1:h]))
ols <- lm(y ~ X[rows, ] - 1)
scores <- t(sapply(h:119, function(s) (r[s + 1] - mean(r[-1])) * colSums(X[s - 0:(h - 1), ])))
bread <- solve(crossprod(X[rows, ]))
show("newey-west t", (coef(ols) / sqrt(diag(NeweyWest(ols, lag = 8, prewhite = FALSE))))[-1])
show("hodrick t", (coef(ols) / sqrt(diag(bread %*% crossprod(scores) %*% bread)))[-1])

# Rivers-Vuong: the Newey-West t-statistic of the mean difference in squared residuals.
gap <- lm(I(resid(lm(r ~ X[, 2]))^2 - resid(lm(r ~ X[, 3]))^2) ~ 1)
show("rivers-vuong", coef(gap) / sqrt(NeweyWest(gap, lag = 5, prewhite = FALSE)))

# The cross-validated LASSO of rv[t + 1] on three columns, with ten consecutive folds.
t <- 1:101
x <- cbind(sin(t), cos(t / 2), cos(t^2))[1:100, ]
rv <- (3 + 0.5 * sin(t - 1) + sin(t^3))[-1]
top <- glmnet(x, rv)$lambda[1]
cv <- cv.glmnet(x, rv, lambda = top * 1e-4^(0:49 / 49), foldid = rep(1:10, each = 10), thresh = 1e-20)
show("lasso", c(cv$lambda.min, as.numeric(coef(cv, s = "lambda.min"))))
