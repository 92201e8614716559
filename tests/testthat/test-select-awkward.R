# Networks on which a search or a score can fail without a sign.

agreement <- function(fit, truth) adjusted_rand_index(unname(labels(fit))[seq_along(truth)], truth)

test_that("hubs hide no community, whether or not there is work to spare", {
  withr::local_seed(1)
  cases <- list(
    list(k = 5, size = 16, theta = c(0.4, 0.005), hubs = 3, reach = 0.7),
    list(k = 12, size = 60, theta = c(0.15, 0.002), hubs = 8, reach = 0.25),
    list(k = 20, size = 250, theta = c(0.04, 0.0004), hubs = 1, reach = 1),
    list(k = 16, size = 3200, theta = c(0.004, 0.00003), hubs = 4, reach = 0.3)
  )
  for (case in cases) {
    drawn <- simulate_sbm(rep(case$size, case$k), case$theta)
    fit <- quietly(select_k(with_hubs(drawn$adjacency, case$hubs, case$reach)))
    expect_true(fit$k %in% (case$k + 0:1))
    expect_gt(agreement(fit, drawn$labels), 0.9)
  }
})

test_that("a layer that groups the communities of another leaves them apart", {
  withr::local_seed(2)
  for (shape in list(c(40, 20, 4), c(18, 30, 2))) {
    fine <- simulate_sbm(rep(shape[2], shape[1]), c(8 / shape[2], 0.006))
    coarse <- simulate_sbm(rep(shape[1] * shape[2] / shape[3], shape[3]), c(0.06, 0.005))
    fit <- quietly(select_k(list(fine$adjacency, coarse$adjacency)))
    expect_gt(agreement(fit, fine$labels), 0.97)
  }
})

test_that("the correlations of a few items give their factors, and none where there are none", {
  withr::local_seed(3)
  # Factors, items of each, and the factors' correlation.
  for (case in list(c(3, 6, 0.3), c(5, 5, 0), c(2, 9, 0.5), c(4, 7, 0.2), c(1, 16, 0))) {
    factor <- rep(seq_len(case[1]), each = case[2])
    scores <- sqrt(case[3]) * rnorm(500) + sqrt(1 - case[3]) * matrix(rnorm(500 * case[1]), 500)
    items <- scores[, factor] + rnorm(500 * length(factor))
    expect_identical(agreement(quietly(select_k(cor(items), signed = TRUE)), factor), 1)
  }
  expect_identical(quietly(select_k(cor(matrix(rnorm(1e4), 500)), signed = TRUE))$k, 1L)
})

test_that("clouds of points that touch are found in their neighbour graph", {
  withr::local_seed(4)
  for (neighbours in c(5, 15)) {
    cloud <- rep(1:5, each = 160)
    apart <- as.matrix(dist(diag(3, 5)[cloud, ] + rnorm(4000)))
    near <- (apply(apart, 1, rank) <= neighbours + 1) - diag(800)
    expect_gt(agreement(select_k(pmax(near, t(near))), cloud), 0.7)
  }
})

test_that("in a sparse network each community is connected", {
  skip_if_not_installed("igraph")
  withr::local_seed(5)
  for (run in 1:3) {
    drawn <- simulate_dcbm(rep(200, 6), c(0.017, 0.0004))$adjacency
    graph <- igraph::graph_from_adjacency_matrix(drawn, "undirected")
    graph <- igraph::decompose(graph, min.vertices = 600)[[1]]
    members <- split(seq_len(igraph::vcount(graph)), labels(quietly(select_k(graph))))
    expect_gt(length(members), 3)
    for (nodes in members) {
      expect_true(igraph::is_connected(igraph::induced_subgraph(graph, nodes)))
    }
  }
})

test_that("a price or a step that the benchmarks name is changed, and no other name is taken", {
  network <- prepare_network(karate)
  chosen <- function(scales) {
    run_rust(rs_select, network, 99L, check_effort(2L, FALSE, network), scales)$levels[1]
  }
  expect_identical(c(chosen(numeric()), chosen(c(community = 30, grafts = 0))), c(2L, 1L))
  expect_error(chosen(c(price = 2)), "No price or step")
})
