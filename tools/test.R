# Runs the testthat suite on the installed package, or the files whose names match the argument, a
# file to each core. CLBIC_NO_SKIPS=true makes a skip a failure.
Sys.setenv(NOT_CRAN = "true")
no_skips <- Sys.getenv("CLBIC_NO_SKIPS") == "true"
files <- list.files("tests/testthat", "^test-.*[.]R$")
files <- files[grepl(c(commandArgs(TRUE), "")[1], sub("^test-(.*)[.]R$", "\\1", files))]
stopifnot("No test file matches." = length(files) > 0L)

run_file <- function(file) {
  said <- utils::capture.output(results <- as.data.frame(testthat::test_file(
    file.path("tests/testthat", file), package = "clbic", load_package = "installed",
    reporter = "summary", stop_on_failure = FALSE
  )))
  failed <- results$failed > 0 | results$error | results$warning > 0
  if (any(failed | results$skipped & no_skips)) writeLines(said)
  cat(sprintf("%-28s %5.1f s%s\n", file, sum(results$real), if (any(failed)) "  FAILED" else ""))
  data.frame(file, test = results$test, seconds = results$real, failed, skipped = results$skipped)
}

# Each file has a process of its own, which takes one thread unless a test asks for more.
Sys.setenv(CLBIC_THREADS = "1")
# Loaded here, these are loaded once and not in every process.
invisible(lapply(c("testthat", "clbic", "igraph", "ggplot2"), requireNamespace, quietly = TRUE))
cores <- if (.Platform$OS.type == "unix") parallel::detectCores() else 1L
results <- parallel::mclapply(files, run_file, mc.cores = cores, mc.preschedule = FALSE)
stopifnot("A test file ended its process." = vapply(results, is.data.frame, NA))
results <- do.call(rbind, results)

slowest <- utils::head(
  results[order(-results$seconds), ], as.integer(Sys.getenv("CLBIC_SLOWEST", "0"))
)
writeLines(sprintf("%5.1f s  %s: %s", slowest$seconds, slowest$file, slowest$test))
failed <- results$failed
skipped <- results$skipped
cat(sum(!failed & !skipped), "passed,", sum(failed), "failed,", sum(skipped), "skipped\n")
quit(status = as.integer(any(failed) || (any(skipped) && no_skips)))
