test_that("the Bethe-Hessian count equals the dense one", {
  withr::local_seed(6)
  for (a in list(
    as.matrix(lesmis), planted(rep(12, 20), 0.9, 0.01), planted(rep(60, 3), 0.03, 0.3)
  )) {
    d <- rowSums(a)
    radii <- sqrt(c(moment = sum(d^2) / sum(d) - 1, mean = mean(d)))
    for (radius in names(radii)) {
      negative <- function(r) sum(eigen(diag(r^2 - 1 + d) - r * a, only.values = TRUE)$values < 0)
      counts <- c(negative(radii[[radius]]), negative(-radii[[radius]]))
      expect_identical(bethe_hessian(a, radius)$k, counts[1])
      expect_identical(bethe_hessian(a, radius, both_signs = TRUE)$k, sum(counts))
    }
  }
})

test_that("edge cross-validation finds clear communities, with the loss of the true model", {
  withr::local_seed(7)
  network <- simulate_sbm(rep(100, 3), c(0.4, 0.05))
  for (model in c("sbm", "dcbm")) {
    result <- edge_cv(network, 1:6, model, replicates = 10)
    expect_identical(result$k, 3L)
    expect_equal(result$criteria$loss[3], 0.24 / 3 + 0.0475 * 2 / 3, tolerance = 0.04)
  }
})

test_that("selectors stand side by side, and one that fails keeps its row", {
  withr::local_seed(8)
  network <- simulate_sbm(c(50, 70), c(0.5, 0.03))
  all <- compare_selectors(network, k = 1:3)
  expect_identical(nrow(all), 10L)
  expect_identical(all$k[all$selector %in% c("select_k", "clbic", "bethe_hessian")], rep(2L, 3))
  own <- compare_selectors(network, list(five = function(x) 5, broken = function(x) stop("no")))
  expect_identical(own[c("k", "error")], data.frame(k = c(5L, NA), error = c(NA, "no")))
  expect_input_error(compare_selectors(network, "louvain"), "Each selector")
})

test_that("resampling gives parts of the right size, and a firm choice for clear communities", {
  withr::local_seed(9)
  network <- simulate_sbm(c(50, 50), c(0.5, 0.03))
  firm <- data.frame(k = 2L, count = 10L, share = 1)
  expect_identical(k_stability(network, replicates = 10), firm)
  expect_identical(k_stability(network, replicates = 10, resample = "edges"), firm)
  expect_identical(k_stability(network, nrow, replicates = 2, keep = 0.8)$k, 80L)
  expect_identical(k_stability(karate, sum, replicates = 2, resample = "edges", keep = 0.5)$k, 78L)
})

test_that("a fit brings its network and its options to a comparison", {
  compared <- function(...) withr::with_seed(1, quietly(compare_selectors(..., k = 1:4)))
  expect_identical(compared(fit_of(karate, 1:3)), compared(karate))
  sizes <- list(c(15, 15), c(12, 12))
  network <- withr::with_seed(1, simulate_sbm(sizes, c(3, 0.3), weights = TRUE, missing = 0.05))
  fit <- do.call(fit_blockmodel, c(list(network, network$labels), network$options))
  expect_identical(compared(fit), compared(network))
  expect_input_error(compare_selectors(fit, weights = FALSE), "weights")
})
