# The R side of run.py: Rscript peers.R WORK FOLDER [SIZE]
arguments <- commandArgs(TRUE)
folder <- arguments[2]
input <- function() readBin(file.path(folder, "input.f64"), "double", file.size(file.path(folder, "input.f64")) / 8)
report <- function(work, answer) {
  cat(min(replicate(3, system.time(work())[["elapsed"]])))
  writeBin(as.double(answer), file.path(folder, "peer.f64"))
}

if (arguments[1] == "csv") {
  library(data.table)
  setDTthreads(0)
  fwrite(rbindlist(lapply(list.files(folder, "csv$", full.names = TRUE), function(path) {
    bars <- fread(path, select = c("datetime", "open", "close"))
    grid <- bars[, step := as.integer(unclass(datetime)) %/% 300L][, .(open = first(open), close = last(close)), by = step]
    grid[, date := step %/% 288L][, opens := date != shift(date, fill = 0L)][, r := log(close / fifelse(opens, open, shift(close)))]
    grid[, `:=`(square = r^2, pair = fifelse(opens, 0, abs(r * shift(r))))][, `:=`(negative = square * (r < 0), fourth = square^2)]
    grid[, .(n = .N, rv = sum(square), bv = sum(pair), rs_neg = sum(negative), rq = sum(fourth)), by = date][
      , .(date = as.IDate(date), symbol = sub("\\.csv$", "", basename(path)), rv, bv = pi / 2 * n / (n - 1) * bv, rs_neg, rq = n / 3 * rq)]
  })))
} else if (arguments[1] == "lasso") {
  suppressMessages(library(glmnet))
  glmnet.control(fdev = 0, devmax = 1)
  values <- input()
  width <- as.integer(arguments[3])
  rows <- length(values) / (width + 1)
  x <- matrix(head(values, -rows), rows, byrow = TRUE)
  y <- tail(values, rows)
  exact <- glmnet(x, y, thresh = 1e-18, maxit = 1e8)
  report(function() glmnet(x, y), rbind(exact$lambda, as.matrix(exact$beta)))
} else if (arguments[1] == "arfima") {
  suppressMessages(library(rugarch))
  model <- ugarchspec(list(model = "eGARCH"), list(armaOrder = c(1, 1), arfima = TRUE), "jsu")
  fit <- function() ugarchfit(model, input()[1:1000], solver = "hybrid")
  report(fit, likelihood(fit()))
}
