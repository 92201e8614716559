test_that("the share of right labels follows the certainty", {
  withr::local_seed(1)
  nodes <- do.call(rbind, replicate(8, simplify = FALSE, {
    network <- simulate_sbm(c(300, 300), c(0.022, 0.006))
    found <- augment(fit_of(network, 2, cluster = "regularized", nstart = 5))
    right <- found$.community == network$labels
    data.frame(certainty = found$.certainty, right = right == (mean(right, na.rm = TRUE) > 0.5))
  }))
  fifths <- split(nodes, cut(nodes$certainty, 0:5 / 5, include.lowest = TRUE))
  fifths <- Filter(function(fifth) nrow(fifth) >= 100, fifths)
  expect_gte(length(fifths), 3)
  for (fifth in fifths) {
    expect_lt(abs(mean(fifth$right) - mean(fifth$certainty)), 0.1)
  }
})

test_that("a node between two cliques is a toss-up, and a mislabelled one is not believed", {
  a <- as.matrix(Matrix::bdiag(matrix(1, 15, 15), matrix(1, 15, 15), 0))
  a[31, c(1:3, 16:18)] <- a[c(1:3, 16:18), 31] <- 1
  fit <- quietly(fit_blockmodel(a, c(rep(1, 14), rep(2, 16), 1)))
  withr::local_seed(1)
  state <- .Random.seed
  certainty <- augment(fit)$.certainty
  expect_identical(.Random.seed, state)
  expect_identical(augment(fit)$.certainty, certainty)
  expect_gt(min(certainty[-c(15, 31)]), 0.99)
  expect_lt(certainty[15], 0.01)
  expect_lt(abs(certainty[31] - 0.5), 0.2)
  sizes <- describe_figure(fit, "network", 2, NULL, cbind(1:31, 1:31), 2:3, NULL)$points$size
  expect_identical(order(sizes), order(certainty))
})

test_that("every kind of network gets certainties, in any unit of weight", {
  withr::local_seed(2)
  for (options in every_kind) {
    network <- draw_kind(options)
    wrong <- replace(network$labels, 2, 2L)
    certainty <- function(a) augment(under(options, fit_blockmodel, a, wrong))$.certainty
    found <- certainty(network$adjacency)
    expect_identical(which(found < 0.9), 2L)
    if (options$weights) {
      expect_equal(certainty(network$adjacency / 1024), found)
    }
    case <- awkward_case(options)
    fit <- under(options, fit_blockmodel, case$a, case$labels)
    expect_true(is_within(na.omit(augment(fit)$.certainty), 0, 1))
  }
})

test_that("nearly the same network has nearly the same certainty", {
  withr::local_seed(7)
  years <- lapply(1993:1994, trade_network, folder = real_data(), download = FALSE, weights = TRUE)
  certainty <- sapply(years, function(year) {
    mean(augment(quietly(select_k(year, weights = TRUE)), k = 4)$.certainty)
  })
  expect_lt(abs(diff(certainty)), 0.15)
})
