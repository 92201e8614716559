# Runs the testthat suite on the installed package, or the files whose names match the argument.
# CLBIC_NO_SKIPS=true makes a skip a failure.
Sys.setenv(NOT_CRAN = "true")
results <- as.data.frame(testthat::test_dir(
  "tests/testthat", if (length(commandArgs(TRUE)) > 0L) commandArgs(TRUE)[1],
  package = "clbic", load_package = "installed", reporter = "summary", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error | results$warning > 0
skipped <- results$skipped
cat(sum(!failed & !skipped), "passed,", sum(failed), "failed,", sum(skipped), "skipped\n")
quit(status = as.integer(any(failed) || (any(skipped) && Sys.getenv("CLBIC_NO_SKIPS") == "true")))
