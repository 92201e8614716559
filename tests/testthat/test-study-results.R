skip_if_not_installed("future.apply")

three <- function() simulate_sbm(c(15, 20, 25), c(0.6, 0.05))

test_that("a selector may give a number, labels, a fit or igraph's communities", {
  skip_if_not_installed("igraph")
  walktrap <- function(x) igraph::cluster_walktrap(igraph::graph_from_adjacency_matrix(x, "max"))
  halves <- rep(c("a", "b"), 30)
  selectors <- list(
    number = function(x) 3, labels = function(x) halves,
    list = function(x) list(labels = factor(halves)),
    fit = function(x) select_k(x), igraph = walktrap, short = function(x) 1:5
  )
  score <- function(result, network) c(size = length(result), nodes = -network$k)
  expect_warning(study <- run_study(three, selectors, 1, seed = 1, score = score), "5 values")
  expect_identical(study$k, c(3L, 2L, 2L, 3L, 3L, NA))
  expect_identical(study$size[-4], c(1L, 60L, 1L, 3L, NA))
  expect_identical(study$nodes[1:5], rep(-3L, 5))
  truth <- rep(1:3, c(15, 20, 25))
  methods <- c(rand_index = "rand", adjusted_rand_index = "adjusted.rand", nmi = "nmi")
  outside <- vapply(methods, igraph::compare, 1, comm1 = rep(1:2, 30), comm2 = truth)
  expect_equal(unlist(study[2, names(methods)]), outside)
  expect_identical(study$nodes_scored, c(NA, rep(60L, 4), NA))
  table <- function() list(adjacency = matrix(1, 4, 6), k = c(rows = 2, columns = 3))
  sides <- run_study(table, list(a = function(x) c(1, 1, 2, 2, 1, 1, 2, 2, 3, 3)), 1)
  expect_identical(c(sides$k, sides$k_columns, summary(sides)$proportion), c(2, 3, 1))
})

test_that("one clustering serves every criterion and both models", {
  calls <- 0
  mine <- function(adjacency, k) {
    calls <<- calls + 1
    cutree(hclust(dist(as.matrix(adjacency)), "ward.D2"), k)
  }
  selectors <- c("clbic", "bic", "clicl", "bic_dcbm", "select_k")
  score <- function(fit, network) c(own = fit$cluster == "user")
  ways <- list(mine = mine, paper = NULL)
  study <- quietly(run_study(three, selectors, 2, 1:4, seed = 1, cluster = ways, score = score))
  expect_identical(calls, 2 * 3)
  expect_identical(study$selector[c(2, 6, 9)], c("bic: mine", "bic: paper", "select_k"))
  expect_identical(study$own, as.integer(endsWith(study$selector, "mine")))
  # Each has the time of the fit that they share.
  expect_gt(study$seconds[2], 0)
  expect_input_error(run_study(three, "select_k", cluster = mine), "criteria")
  expect_input_error(run_study(three, cluster = "walktrap"), "`cluster`")
})

test_that("conditions stay with their rows, and are told once", {
  talker <- function(x) {
    warning("only {", sample(100, 1), "} %s")
    3
  }
  loud <- function() {
    message("drawing")
    three()
  }
  selectors <- list(a = talker, "select_k")
  expect_warning(said <- capture_messages(study <- run_study(loud, selectors, 4, seed = 1)), NA)
  expect_length(said, 1)
  expect_match(said, 'warning in 4 of 4 replicates, for "a": only [{][0-9]+[}] %s.*message in 4')
  expect_identical(is.na(study$warnings), study$selector == "select_k")
  expect_identical(unique(study$messages), "generator: drawing")
})

test_that("each criterion has its own doubts", {
  correlated <- function() simulate_sbm(c(60, 90), c(0.35, 0.05), edge_correlation(0.2))
  study <- quietly(run_study(correlated, c("clbic", "bic"), 4, 1:8, seed = 1))
  expect_identical(is.na(study$warnings), study$k == 2)
  expect_match(study$warnings[study$selector == "bic"], "^BIC chose|^The choice")
})

test_that("a study says when nodes go unscored, or the truth is out of reach", {
  apart <- function() simulate_sbm(c(30, 40, 50), c(0.4, 0))
  expect_warning(
    study <- suppressMessages(run_study(apart, c("vb", "select_k"), 1, 1:4, seed = 1)),
    '"vb", over a tenth', class = "clbic_warning_unscored"
  )
  expect_identical(c(study$nodes, study$nodes_scored), c(120L, 120L, 50L, 120L))
  expect_identical(format(summary(study))$`Scored %`, c("42", "100"))
  expect_warning(
    suppressMessages(run_study(three, "clbic", 1, 1:2)), "Widen `k`", class = "clbic_warning_reach"
  )
  expect_silent(run_study(three, "select_k", 1, 1:2, seed = 1))
})

test_that("tidy() has Wilson's intervals and the spread of k, and the summary fits a screen", {
  study <- small_study()
  table <- tidy(study, conf.level = 0.9)
  for (row in seq_len(nrow(table))) {
    test <- quietly(prop.test(4 * table$proportion[row], 4, conf.level = 0.9, correct = FALSE))
    expect_equal(c(table$conf.low[row], table$conf.high[row]), c(test$conf.int))
  }
  spread <- tidy(study, "k")
  expect_identical(sum(spread$count * spread$k), sum(study$k))
  expect_identical(sum(spread$share[spread$k == spread$truth]), sum(table$proportion))
  for (summary in list(summary(study), paper_results("table2"), paper_results("table5"))) {
    expect_lte(max(nchar(capture.output(summary))), 80)
  }
  expect_identical(format(paper_results("table1"))$`Right %`[1], with(
    paper_results()[1, ], sprintf("%.3g [%.3g]", 100 * proportion, 100 * published_proportion)
  ))
  expect_identical(class(summary(study)[1:2, ]), "data.frame")
})

test_that("a study draws in both systems, whatever its names and failures", {
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  study <- small_study()
  long <- replace(study, "setting", paste(study$setting, strrep("{x} %s ", 6)))
  failed <- replace(study, "k", list(replace(study$k, study$selector == "bic", NA)))
  for (x in list(study, long, failed, study[1, ], replace(study, "truth", NA))) {
    for (type in list(NULL, "k")) {
      expect_silent(plot(x, type, main = "A study"))
      expect_silent(print(ggplot2::autoplot(x, type)))
    }
  }
  drawn <- ggplot2::layer_data(ggplot2::autoplot(summary(study)), 1)
  expect_equal(sort(drawn$yend), sort(tidy(study)$conf.high))
  expect_input_error(plot(summary(study), "k"), "whole study")
  expect_input_error(plot(study[0, ]), "needs a row")
})
