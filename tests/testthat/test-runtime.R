test_that("the argument, the option and the environment variable set the threads, in that order", {
  withr::local_envvar(CLBIC_THREADS = "3", `_R_CHECK_LIMIT_CORES_` = "TRUE")
  withr::local_options(clbic.threads = 5)
  expect_identical(c(resolve_threads(7), resolve_threads(NULL)), c(7L, 5L))
  withr::local_options(clbic.threads = NULL)
  expect_identical(resolve_threads(NULL), 3L)
  withr::local_envvar(CLBIC_THREADS = "many")
  expect_input_error(resolve_threads(NULL), "CLBIC_THREADS")
  withr::local_envvar(CLBIC_THREADS = NA)
  expect_lte(resolve_threads(NULL), 2L)
})

test_that("calls in forked children work after a call in the parent", {
  skip_on_os("windows")
  skip_if_not_installed("callr")
  found <- callr::r(timeout = 120, function() {
    choose <- function(index) clbic::select_k(clbic::karate, threads = 2)$k
    c(choose(), unlist(parallel::mclapply(1:4, choose, mc.cores = 2)))
  })
  expect_identical(found, rep(2L, 5))
})

test_that("a long call shows progress, and an interrupt stops it and leaves R usable", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not_installed("callr")
  log <- withr::local_tempfile()
  process <- callr::r_bg(stderr = log, function() {
    options(clbic.progress = TRUE, cli.progress_show_after = 0)
    network <- clbic::simulate_sbm(4000, 0.01)
    # Left alone, this would run for hours.
    outcome <- tryCatch(
      clbic::clbic(network, 1:60, nstart = 1e5), interrupt = function(e) "stopped"
    )
    list(outcome, clbic::select_k(clbic::karate)$k)
  })
  withr::defer(process$kill())
  wait_until(function() any(grepl("Clustering", readLines(log, warn = FALSE))))
  process$interrupt()
  process$wait(60000)
  expect_identical(process$get_result(), list("stopped", 2L))
})

test_that("no interrupt is lost or changed, however it meets the progress bar", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not_installed("callr")
  outcomes <- callr::r(timeout = 600, function() {
    options(clbic.progress = TRUE, cli.progress_show_after = 0)
    # The signal comes from inside the redraw.
    trace("cli_progress_update", quote({
      tools::pskill(Sys.getpid(), tools::SIGINT)
      for (step in 1:1e5) identity(step)
    }), print = FALSE, where = asNamespace("cli"))
    network <- clbic::simulate_sbm(1000, 0.05)
    vapply(1:2, function(threads) {
      tryCatch(
        class(clbic::clbic(network, 1:30, nstart = 1e5, threads = threads)),
        interrupt = function(e) "stopped", error = conditionMessage
      )
    }, "")
  })
  expect_identical(outcomes, rep("stopped", 2))
})

test_that("where threads are refused, R's own gives the same answer", {
  skip_if_not_installed("callr")
  choose <- function() {
    set.seed(1)
    clbic::select_k(clbic::lesmis, threads = 2)$criteria
  }
  # No thread can have a stack this large.
  refusing <- c(callr::rcmd_safe_env(), RUST_MIN_STACK = "1000000000000000")
  expect_identical(callr::r(choose, env = refusing), withr::with_preserve_seed(choose()))
})

test_that("a time limit reaches the caller as an error", {
  skip_on_cran()
  network <- withr::with_seed(1, simulate_sbm(2000, 0.02))
  withr::defer(setTimeLimit())
  expect_error(
    {
      setTimeLimit(elapsed = 0.5, transient = TRUE)
      clbic(network, 1:30, nstart = 1e5)
    },
    "time limit"
  )
})

test_that("no export masks igraph, Matrix or R's own packages", {
  skip_if_not_installed("igraph")
  others <- c("igraph", "Matrix", "base", "stats", "utils", "graphics", "grDevices", "methods")
  taken <- unlist(lapply(others, getNamespaceExports))
  expect_identical(intersect(getNamespaceExports("clbic"), taken), character())
})
