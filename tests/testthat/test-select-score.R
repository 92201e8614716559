test_that("every candidate's score is the documented formula, for every kind of network", {
  withr::local_seed(1)
  sizes <- c(20, 30, 25)
  cycle <- rbind(c(6, 9, 1), c(1, 6, 9), c(9, 1, 2)) / 20
  traits <- rbind(c(8, 1, 1, 6), c(1, 8, 1, 6), c(1, 1, 8, 1)) / 15
  sides <- list(sizes, rep(15, 4))
  networks <- list(
    karate, lesmis, simulate_sbm(sizes, c(0.5, 0.1), edge_correlation(0.2)),
    simulate_sbm(sizes, c(0.05, 0.4)), simulate_sbm(sizes, cycle, directed = TRUE),
    simulate_sbm(sizes, c(3, 0.5), weights = TRUE, dispersion = 5),
    simulate_sbm(sizes, 5 * cycle, weights = TRUE, directed = TRUE),
    simulate_sbm(sides, traits), simulate_sbm(sides, 6 * traits, weights = TRUE),
    simulate_sbm(list(c(15, 15), c(40, 40)), rbind(c(0.6, 0.1), c(0.1, 0.6))),
    Matrix::bdiag(unname(as.matrix(karate)), unname(as.matrix(lesmis)), complete(5)),
    neighbour_ring(90, 4), with_hubs(simulate_sbm(rep(15, 6), c(0.4, 0.01))$adjacency, 3, 0.7)
  )
  for (network in networks) {
    options <- if (is.list(network)) network$options
    fit <- quietly(do.call(select_k, c(list(network), options)))
    expect_gt(nrow(fit$criteria), 2)
    expect_equal(fit$criteria$score, slow_scores(fit), tolerance = 1e-8)
  }
  for (directed in c(FALSE, TRUE)) {
    a <- simulate_sbm(sizes, c(0.6, 0.1), directed = directed, missing = 0.2)$adjacency
    fit <- select_k(a, directed = directed, missing = "omit")
    expect_equal(fit$criteria$score, slow_scores(fit, !is.na(as.matrix(a))), tolerance = 1e-8)
  }
})

test_that("the score reads a plain network as it is, and halves arcs that all come back", {
  withr::local_seed(2)
  a <- unname(as.matrix(karate))
  for (directed in c(FALSE, TRUE)) {
    pairs <- scored_pairs(select_k(a, directed = directed))
    degrees <- cbind(rowSums(a), colSums(a)) / 2
    expect_equal(pairs, list(degrees = degrees, share = 0.5, trials = 1, y = a))
  }
})

test_that("the dispersion, the closure and the density are the documented ones", {
  withr::local_seed(5)
  a <- as.matrix(neighbour_ring(60, 4))
  a[1, 30:33] <- a[30:33, 1] <- 1
  fit <- select_k(a)
  z <- labels(fit, fit$bound)
  d <- rowSums(a)
  x <- tcrossprod(d) * (1 - diag(60))
  by_block <- function(values) rowsum(t(rowsum(values, z)), z)
  ends <- by_block(a)
  share <- ends / rowSums(ends)
  density <- ends * by_block(x^2) / by_block(x)^2
  variance <- ends * pmax(1 - density, 0)
  expected <- (rowSums(variance * (1 - 2 * share)) + rowSums(variance) * rowSums(share^2)) *
    (1 - c(rowsum(d^2, z) / rowsum(d, z)^2))
  own <- rowSums((t(rowsum(a, z)) - d * share[z, ])^2) / sum(expected)
  through <- share %*% (c(rowsum(d * (d - 1), z)) / rowSums(ends)^2 * t(share))
  excess <- (a %*% a - through[z, z] * tcrossprod(d - 1)) / outer(d, d, pmax)
  cut <- a == 1 & outer(z, z, "!=")
  closure <- sum(excess[cut]) / (sum(cut) + 1)
  row <- fit$criteria[fit$criteria$k == fit$bound, ]
  expect_gt(min(sum(pmin(own, 1)) - 1, closure), 0.1)
  expect_equal(c(row$dispersion, row$closure), c(sum(pmin(own, 1)), closure), tolerance = 1e-6)

  fit <- select_k(cliques(2, 10) + from_edges(1:3, 11:13, 20))
  expect_equal(fit$parts$density, 1, tolerance = 0.02)
})

test_that("independent edges measure as independent, in dense and in small communities", {
  withr::local_seed(14)
  for (size in c(15, 150)) {
    fit <- select_k(simulate_sbm(rep(size, 900 / size), c(0.7, 0.01)))
    expect_equal(fit$dependence[["dispersion"]], 1, tolerance = 0.1)
    expect_lt(fit$dependence[["closure"]], 0.005)
    expect_equal(fit$parts$density, 0.7, tolerance = 0.1)
  }
})
