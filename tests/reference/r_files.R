# Prints the small R files, in base64, that RFileTests holds. Needs base R only.
show <- function(name, write) {
  path <- tempfile()
  write(path)
  cat(name, system2("base64", c("-w0", path), stdout = TRUE), "\n")
}
days <- as.Date("2020-01-02") + c(0, 1, 4)
rv <- c(1.5, NA, 2.5)
frame <- data.frame(id = 1:3, date = days, symbol = factor("ABC"), rv = rv)
matrix <- cbind(rv = rv)
rownames(matrix) <- format(days)
midnights <- as.numeric(as.POSIXct(format(days), tz = "Asia/Tokyo"))
series <- structure(cbind(rv = rv), index = structure(midnights, tzone = "Asia/Tokyo"), class = c("xts", "zoo"))
trap <- function() stop("evaluated")
show("frame", function(path) saveRDS(frame, path))
show("matrix", function(path) saveRDS(matrix, path, version = 2, compress = "bzip2"))
show("xts", function(path) save(trap, series, file = path, compress = "xz"))
