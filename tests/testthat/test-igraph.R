skip_if_not_installed("tidygraph")

test_that("a fit's graph has its edges, communities and certainty, and GraphML keeps them", {
  withr::local_seed(1)
  for (kind in every_kind) {
    drawn <- draw_kind(kind)$adjacency
    fit <- under(kind, select_k, drawn, nstart = 1)
    path <- withr::local_tempfile()
    igraph::write_graph(igraph::as.igraph(fit), path, "graphml")
    graph <- igraph::read_graph(path, "graphml")
    expect_equal(igraph::V(graph)$community, unname(labels(fit)))
    expect_equal(igraph::V(graph)$certainty, augment(fit)$.certainty)
    back <- quietly(as_adjacency(graph, bipartite = kind$bipartite))
    expect_equal(unname(as.matrix(back)), replace(as.matrix(drawn), is.na(as.matrix(drawn)), 0))
  }
  signed <- simulate_signed(c(20, 20), c(0.4, 0.05), c(0.05, 0.3))$adjacency
  graph <- tidygraph::as_tbl_graph(select_k(list(a = signed, b = abs(signed)), signed = TRUE))
  expect_s3_class(graph, "tbl_graph")
  expect_equal(
    c(tapply(igraph::E(graph)$sign, igraph::E(graph)$layer, sum)),
    c(a = sum(signed), b = sum(abs(signed))) / 2
  )
})

test_that("communities follow a graph's order, and have its weighted modularity", {
  withr::local_seed(1)
  edges <- read.csv(system.file("extdata", "lesmis.csv", package = "clbic"))[sample(254), 1:2]
  edges$weight <- rexp(254)
  graph <- igraph::graph_from_data_frame(edges, directed = FALSE)
  fit <- quietly(select_k(edges, weights = TRUE))
  expect_message(as_communities(fit), "order.*`graph`")
  found <- as_communities(fit, graph = graph)
  expect_identical(found$names, igraph::V(graph)$name)
  expect_equal(
    found$modularity, igraph::modularity(graph, found$membership, weights = edges$weight)
  )
  expect_input_error(as_communities(fit, graph = igraph::make_ring(77)), "lacks")
})

test_that("with directions the modularity is igraph's too", {
  withr::local_seed(1)
  for (weights in c(FALSE, TRUE)) {
    x <- matrix(rbinom(900, 1, rep(c(0.1, 0.4), each = 450)), 30) * (1 - diag(30))
    x <- x * if (weights) rexp(900) else 1
    fit <- fit_blockmodel(x, rep(1:3, each = 10), directed = TRUE, weights = weights)
    graph <- igraph::graph_from_adjacency_matrix(x, weighted = TRUE)
    expect_equal(
      as_communities(fit)$modularity,
      igraph::modularity(graph, labels(fit), weights = igraph::E(graph)$weight)
    )
  }
})

test_that("with two modes the modularity is Barber's", {
  withr::local_seed(1)
  sides <- list(rows = rep(1:3, each = 15), columns = rep(c(2, 3, 1), 20))
  together <- outer(sides$rows, sides$columns, "==")
  x <- matrix(rpois(2700, 0.1 + 2 * together), 45)
  fit <- fit_blockmodel(x, sides, bipartite = TRUE, weights = TRUE)
  barber <- sum((x - outer(rowSums(x), colSums(x)) / sum(x))[together]) / sum(x)
  expect_equal(as_communities(fit)$modularity, barber)
})
