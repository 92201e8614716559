skip_if_not_installed("future.apply")

test_that("a study is a tidy frame that a seed fixes, and leaves R's generator alone", {
  withr::local_seed(1)
  before <- .Random.seed
  study <- small_study(measure = function(network) c(edges = sum(network$adjacency) / 2))
  expect_identical(.Random.seed, before)
  expect_identical(dim(study), c(24L, 16L))
  expect_identical(names(study)[6:9], c("rand_index", "median_ratio", "edges", "error"))
  expect_identical(study$k[study$setting == "easy" & study$selector == "select_k"], rep(2L, 4))
  expect_gt(length(unique(study$edges)), 5)
  expect_identical(study$rand_index, small_study()$rand_index)
  expect_false(identical(study$median_ratio, small_study(seed = 2)$median_ratio))
  drawn <- function() withr::with_seed(5, small_study(seed = NULL))
  expect_identical(untimed(drawn()), untimed(drawn()))
})

test_that("results do not depend on the plan, and workers use one thread each", {
  skip_unless_slow()
  skip_if_not_installed("future.batchtools")
  expected <- untimed(small_study())
  withr::defer(future::plan("sequential"))
  withr::local_options(future.cache.path = withr::local_tempdir())
  future::plan(future.batchtools::batchtools_local)
  expect_identical(untimed(small_study()), expected)
  future::plan("multisession", workers = 2)
  expect_identical(untimed(small_study()), expected)

  cluster <- parallel::makePSOCKcluster(rep("localhost", 2), master = "127.0.0.1")
  withr::defer(parallel::stopCluster(cluster))
  future::plan("cluster", workers = cluster)
  expect_identical(untimed(small_study()), expected)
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
