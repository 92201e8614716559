# Many draws of a small network, as an array of node x node x draw.
draws <- function(times, generate) {
  replicate(times, as.matrix(generate()$adjacency))
}

expect_near <- function(found, expected, error) {
  testthat::expect_lt(max(abs(found - expected) / error), 4.5)
}

test_that("the implied Bernoulli correlation matches Table 1 and the closed form at one half", {
  implied <- bernoulli_correlation(c(0.1, 0.15, 0.2, 0.4, 0.5, 0.6), 0.35)
  expect_identical(round(implied, 2), c(0.06, 0.09, 0.12, 0.25, 0.32, 0.40))
  rho <- c(-1, -0.3, 0, 0.7, 1)
  expect_equal(bernoulli_correlation(rho, 0.5), 2 / pi * asin(rho))
  expect_equal(bernoulli_correlation(1, 0.2, 0.6), sqrt(0.2 * 0.4 / (0.8 * 0.6)), tolerance = 1e-6)
})

test_that("marginals and pair correlations are as specified", {
  skip_unless_slow()
  withr::local_seed(1)
  omega <- c(1, 0.7, 1.3, 1, 0.8, 1.2, 1)
  z <- rep(1:2, c(4, 3))
  p <- `diag<-`(tcrossprod(omega) * ifelse(outer(z, z, "=="), 0.5, 0.3), 0)
  # Gaussian correlations of node 1's edges to (2, 3), (2, 4), (4, 5), (5, 6) and (5, 7).
  cases <- list(
    list(NULL, rep(0, 5)),
    list(edge_correlation(0.5), rep(0.5, 5)),
    list(edge_correlation(-0.7, form = "decaying"), c(-0.7, 0.49, -0.7, -0.7, 0.49)),
    list(
      edge_correlation(within = 0.4, between = 0.8, between_form = "decaying"),
      c(0.4, 0.4, 0, 0.8, 0.64)
    ),
    list(
      edge_correlation(within = 0.7, between = 0.3, form = "decaying", between_form = "equal"),
      c(0.7, 0.49, 0, 0.3, 0.3)
    )
  )
  first <- c(2, 2, 4, 5, 5)
  second <- c(3, 4, 5, 6, 7)
  for (case in cases) {
    a <- draws(1500, function() simulate_dcbm(c(4, 3), c(0.5, 0.3), omega, case[[1]], threads = 1))
    expect_near(rowMeans(a, dims = 2), p, 0.5 / sqrt(1500))
    found <- diag(cor(t(a[1, first, ]), t(a[1, second, ])))
    expect_near(found, bernoulli_correlation(case[[2]], p[1, first], p[1, second]), 1 / sqrt(1500))
    expect_near(cor(a[1, 3, ], a[2, 3, ]), 0, 1 / sqrt(1500))
  }
})

test_that("large sparse networks have the expected edges, on any number of threads", {
  draw <- function(threads) {
    withr::with_seed(2, simulate_sbm(c(2e4, 3e4), c(4e-4, 1e-5), threads = threads))
  }
  network <- draw(1)
  expect_identical(network, draw(2))
  expect_true(Matrix::isSymmetric(network$adjacency))
  inner <- sum(network$adjacency[1:2e4, 1:2e4]) / 2
  expect_near(inner, choose(2e4, 2) * 4e-4, sqrt(8e4))
  expect_near(sum(network$adjacency[1:2e4, -(1:2e4)]), 6e3, sqrt(6e3))
  expect_identical(
    as.matrix(simulate_sbm(c(3, 3), c(1, 0), edge_correlation(1))$adjacency), cliques(2, 3)
  )
})

test_that("omega follows the paper's two distributions", {
  withr::local_seed(3)
  mixture <- simulate_dcbm(2e4, 0)$omega
  expect_near(c(mean(mixture == 2 / 11), mean(mixture == 20 / 11)), 0.1, 0.3 / sqrt(2e4))
  expect_gt(ks.test(setdiff(mixture, c(2, 20) / 11), "punif", 0, 2)$p.value, 1e-4)
  expect_gt(ks.test(simulate_dcbm(2e4, 0, "uniform")$omega, "punif", 0.2, 1.8)$p.value, 1e-4)
})

test_that("mixed memberships are Dirichlet, and edges follow them in the right direction", {
  withr::local_seed(4)
  theta <- matrix(c(0.5, 0.02, 0.3, 0.2), 2)
  network <- simulate_mmb(600, c(0.3, 0.6), theta)
  expect_gt(ks.test(network$memberships[, 1], "pbeta", 0.3, 0.6)$p.value, 1e-4)
  p <- `diag<-`(network$memberships %*% theta %*% t(network$memberships), 0)
  blocks <- function(a) rowsum(t(rowsum(a, network$labels)), network$labels)
  expect_near(blocks(as.matrix(network$adjacency)), blocks(p), sqrt(blocks(p)))
  expect_true(Matrix::isSymmetric(simulate_mmb(50, c(1e-6, 1e-6), c(0.5, 0.1), FALSE)$adjacency))
})

test_that("impossible parameters are errors", {
  expect_input_error(simulate_sbm(c(5, 5), c(1.2, 0)), "probability 1.2")
  expect_input_error(simulate_dcbm(3, 0.5, c(2, 2, 1)), "probability 2")
  expect_input_error(simulate_sbm(c(5, 5), matrix(1:4 / 10, 2)), "symmetric")
  expect_input_error(simulate_sbm(c(5, 5), diag(3)), "2 x 2")
  expect_input_error(simulate_sbm(c(5, 0), c(0.5, 0.1)), "`sizes`")
  expect_input_error(simulate_dcbm(5, 0.1, omega = 1:2), "`omega`")
  expect_input_error(simulate_mmb(9, c(1, 0), c(0.5, 0.1)), "`alpha`")
  expect_input_error(simulate_mmb(9, c(1, 1), matrix(1:4 / 10, 2), FALSE), "symmetric")
  expect_input_error(edge_correlation(-0.2), "`global`")
  expect_input_error(edge_correlation(0.2, within = 0.1), "not both")
  expect_error(simulate_sbm(1e12, 0.1), class = "clbic_error_size")
  expect_error(simulate_sbm(1e6, 0.1), class = "clbic_error_size")
  expect_error(
    simulate_sbm(1e5, 0, edge_correlation(0.5, form = "decaying")), class = "clbic_error_size"
  )
})
