skip_if_not_installed("future.apply")

blocks <- function(between) function() clbic::simulate_sbm(c(20, 25), c(0.6, between))
environment(blocks) <- globalenv()
small_study <- function(..., between = 0.3, replicates = 4, seed = 1) {
  generators <- list(easy = blocks(0.05), hard = blocks(between))
  run_study(generators, c("clbic", "bic", "select_k"), replicates, k = 1:4, seed = seed, ...)
}

test_that("a study is a tidy frame that a seed fixes, and leaves R's generator alone", {
  withr::local_seed(1)
  before <- .Random.seed
  study <- small_study(measure = function(network) c(edges = sum(network$adjacency) / 2))
  expect_identical(.Random.seed, before)
  expect_identical(dim(study), c(24L, 9L))
  expect_identical(study$k[study$setting == "easy" & study$selector == "select_k"], rep(2L, 4))
  expect_gt(length(unique(study$edges)), 5)
  expect_identical(study$rand_index, small_study()$rand_index)
  expect_false(identical(study$median_ratio, small_study(seed = 2)$median_ratio))
  drawn <- function() withr::with_seed(5, small_study(seed = NULL))
  expect_identical(drawn(), drawn())
})

test_that("results do not depend on the plan, and workers use one thread each", {
  skip_on_cran()
  skip_if_not_installed("future.batchtools")
  expected <- small_study()
  withr::defer(future::plan("sequential"))
  withr::local_options(future.cache.path = withr::local_tempdir())
  future::plan(future.batchtools::batchtools_local)
  expect_identical(small_study(), expected)
  future::plan("multisession", workers = 2)
  expect_identical(small_study(), expected)

  cluster <- parallel::makePSOCKcluster(rep("localhost", 2), master = "127.0.0.1")
  withr::defer(parallel::stopCluster(cluster))
  future::plan("cluster", workers = cluster)
  expect_identical(small_study(), expected)
  # The workers must be sent the user's variables and attach the user's packages.
  assign("clbic_test_size", 30, globalenv())
  withr::defer(rm("clbic_test_size", envir = globalenv()))
  generate <- eval(quote(function() simulate_sbm(clbic_test_size, 0.5)), globalenv())
  where <- eval(
    quote(function(x) c(pid = Sys.getpid(), threads = getOption("clbic.threads"))), globalenv()
  )
  study <- run_study(generate, list(size = nrow), 8, measure = where)
  expect_identical(c(unique(study$k), unique(study$threads)), c(30L, 1L))
  expect_length(setdiff(study$pid, Sys.getpid()), 2)
})

test_that("failures are recorded and counted as wrong", {
  flaky <- function() if (runif(1) < 0.5) stop("no {network} %s") else blocks(0.05)()
  expect_warning(
    study <- run_study(flaky, list("select_k", bad = function(x) "two"), 10, seed = 1),
    class = "clbic_warning_failed"
  )
  expect_identical(nrow(study), 20L)
  lost <- sum(study$error %in% "generator: no {network} %s") / 2
  expect_true(lost > 0 && lost < 10)
  expect_equal(
    summary(study)[c("failed", "proportion")],
    data.frame(failed = c(lost, 10), proportion = c(1 - lost / 10, 0))
  )
})

test_that("the summary has the paper's columns", {
  study <- data.frame(
    setting = "s", replicate = 1:8, selector = "a", truth = 4L,
    k = c(4L, 4L, 4L, 3L, 5L, 5L, 6L, 9L), error = NA
  )
  cell <- summary(structure(study, class = c("clbic_study", "data.frame")))
  expect_equal(cell$proportion_se, sqrt(3 / 8 * 5 / 8 / 8))
  expect_equal(c(cell$proportion, cell$median_deviation, cell$robust_sd), c(3 / 8, 1, 1 / 1.349))
})

test_that("a checkpoint extends, repairs itself, and refuses another design", {
  folder <- withr::local_tempdir()
  small_study(checkpoint = folder, replicates = 2)
  writeBin(raw(), file.path(folder, "1-2.rds"))
  expect_message(resumed <- small_study(checkpoint = folder, seed = NULL), "3 of 8")
  expect_identical(resumed, small_study())
  refused <- function(...) {
    expect_error(small_study(checkpoint = folder, ...), class = "clbic_error_checkpoint")
  }
  refused(between = 0.31)
  refused(seed = 2)
  refused(measure = function(network) c(one = 1))
  saveRDS(list(format_version = 99L), file.path(folder, "design.rds"))
  expect_error(small_study(checkpoint = folder), class = "clbic_error_version")
})

test_that("a checkpoint in format 1 still resumes", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("reference", "checkpoint-1"), full.names = TRUE), folder)
  said <- capture_messages(study <- small_study(checkpoint = folder, replicates = 2))
  expect_match(paste(said, collapse = ""), "earlier version.*2 of 4")
  expect_message(small_study(checkpoint = folder, replicates = 2), "4 of 4")
  expect_identical(study$k[1:3], readRDS(file.path(folder, "1-1.rds"))$k)
})

test_that("a checkpoint in format 2 still resumes", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("reference", "checkpoint-2"), full.names = TRUE), folder)
  expect_message(study <- small_study(checkpoint = folder, replicates = 2), "2 of 4")
  expect_identical(study$k[1:3], readRDS(file.path(folder, "1-1.rds"))$k)
})

test_that("after kill -9 a study resumes with nothing lost or repeated", {
  skip_on_cran()
  skip_if_not_installed("callr")
  job <- function(folder, log) {
    generate <- function() {
      file <- Sys.getenv("CLBIC_TEST_LOG")
      cat("drawn\n", file = file, append = TRUE)
      # The first run stalls in its sixth replicate, and is killed there.
      if (nzchar(Sys.getenv("CLBIC_TEST_STALL")) && length(readLines(file)) == 6) Sys.sleep(600)
      clbic::simulate_sbm(c(20, 20), c(0.5, 0.2))
    }
    Sys.setenv(CLBIC_TEST_LOG = log)
    clbic::run_study(generate, "clbic", 12, k = 1:3, seed = 1, checkpoint = folder)
  }
  folder <- withr::local_tempdir()
  logs <- c(write_file(raw()), write_file(raw()), write_file(raw()))
  process <- callr::r_bg(
    job, list(folder, logs[1]), env = c(callr::rcmd_safe_env(), CLBIC_TEST_STALL = "1")
  )
  withr::defer(process$kill())
  wait_until(function() length(readLines(logs[1], warn = FALSE)) == 6)
  process$kill()
  expect_identical(callr::r(job, list(folder, logs[2])), callr::r(job, list(NULL, logs[3])))
  expect_length(readLines(logs[2]), 7)
})

test_that("a study reports its progress", {
  skip_if_not_installed("progressr")
  steps <- 0
  count <- function(condition) steps <<- steps + (condition$type == "update")
  withr::local_options(progressr.enable = TRUE)
  progressr::with_progress(
    withCallingHandlers(small_study(), progression = count),
    handlers = progressr::handler_void()
  )
  expect_identical(steps, 8)
})

test_that("the presets and the shipped results cover every published cell", {
  results <- paper_results()
  cells <- c(
    table1 = 6, table2 = 12, table3 = 8, table4 = 12, table5 = 7, figure1a = 7, figure1b = 7,
    figure1c = 7
  )
  for (part in names(cells)) {
    settings <- names(paper_design(part)$generators)
    expect_length(settings, cells[[part]])
    expect_identical(results$setting[results$part == part], rep(settings, each = 2))
  }
  expect_identical(is.na(results$published_proportion), startsWith(results$part, "figure"))
  expect_true(all(results$replicates == 200 & results$failed == 0))
  drawn <- paper_design("table2")$generators[["within Eq 0.15, between Dec 0.50"]]()
  expect_identical(format(drawn$correlation), "within equal 0.15, between decaying 0.5")
})

test_that("a checkpoint notices parameters in an environment, but not counters or caches", {
  settings <- list2env(list(p = 0.5, calls = 0, inner = list2env(list(n = 20))))
  cache <- new.env()
  remember <- function(key) cache[[key]] <- TRUE
  generators <- list(
    reads = function() simulate_sbm(settings$inner$n, settings$p),
    counts = function() {
      settings$calls <- settings$calls + 1
      remember(paste("call", settings$calls))
      simulate_sbm(settings$inner$n, settings$p)
    }
  )
  for (generator in generators) {
    folder <- withr::local_tempdir()
    study <- function() run_study(generator, list(size = nrow), 2, checkpoint = folder)
    study()
    expect_message(study(), "2 of 2")
    settings$p <- settings$p + 0.1
    expect_error(study(), class = "clbic_error_checkpoint")
    settings$p <- 0.5
    settings$inner$n <- 21
    expect_error(study(), class = "clbic_error_checkpoint")
    settings$inner$n <- 20
  }
  expect_identical(settings$calls, 2)
})

test_that("a replicate that failed is tried again", {
  folder <- withr::local_tempdir()
  size <- function(x) if (nzchar(Sys.getenv("CLBIC_TEST_FAIL"))) stop("disk full") else nrow(x)
  study <- function() run_study(blocks(0.1), list(size = size), 2, checkpoint = folder)
  expect_warning(withr::with_envvar(c(CLBIC_TEST_FAIL = "yes"), study()), "disk full")
  expect_identical(study()$k, c(45L, 45L))
  expect_message(study(), "2 of 2")
})
