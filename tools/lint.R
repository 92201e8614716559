# Lints every R file and vignette, or those among the arguments. Names are resolved against the
# installed package.
files <- list.files(
  c("R", "tests", "tools", "bench", "data-raw", "vignettes", "inst"), "[.](R|Rmd)$",
  recursive = TRUE, full.names = TRUE
)
files <- c("bootstrap.R", setdiff(files, "R/extendr-wrappers.R"))
if (length(commandArgs(TRUE)) > 0L) files <- intersect(files, commandArgs(TRUE))
# The benchmarks and the tests each share functions across files.
suppressMessages(library(clbic))
shared <- c("bench/common.R", Sys.glob("bench/*/common.R"), Sys.glob("tests/testthat/helper-*.R"))
for (file in shared) source(file)
lint <- lintr::lint
lints <- unlist(parallel::mclapply(files, lint), recursive = FALSE)
invisible(lapply(lints, print))
cat(length(lints), "lints in", length(files), "files\n")
quit(status = as.integer(length(lints) > 0L))
