seen <- function(x, ...) {
  network <- quietly(as_network(x, "all", network_options(...)))
  as.matrix(as_user_matrix(analysed_matrix(network), network, seq_len(network$n)))
}

test_that("every form carries weights, directions and missing pairs", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  edges <- data.frame(
    from = c("c", "a", "b", "d"), to = c("a", "c", "a", "b"), weight = c(2, 5, 1, 3)
  )
  edges <- rbind(edges, data.frame(from = "c", to = "d", weight = NA))
  a <- arcs_matrix(letters[1:4], edges$from, edges$to, edges$weight)
  statnet <- network::as.network(replace(edges, cbind(5, 3), 1))
  network::set.edge.attribute(statnet, "na", TRUE, 5)
  forms <- list(
    edges, a[4:1, 4:1], Matrix::Matrix(a), igraph::graph_from_data_frame(edges), statnet
  )
  for (x in forms) {
    expect_identical(seen(x, weights = TRUE, directed = TRUE, missing = "omit"), a)
    expect_identical(seen(x, weights = TRUE, missing = "omit"), a + t(a))
    expect_identical(seen(x, missing = "omit"), sign(a + t(a)))
    expect_input_error(select_k(x), 'missing = "omit"')
  }
  expect_identical(seen(a + t(a), weights = TRUE, missing = "omit"), a + t(a))
  expect_identical(seen(edges[c(1, 1, 3), 1:2], weights = TRUE)["a", ], c(a = 0, b = 1, c = 2))
})

test_that("every form carries two modes, whose ids may overlap", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  b <- matrix(c(1, 0, 1, 1, 0, 1), 2, dimnames = list(c("1", "2"), c("1", "2", "3")))
  edges <- data.frame(person = c(2, 1, 1, 2), event = c(3, 1, 2, 2))
  graph <- igraph::make_bipartite_graph(rep(c(FALSE, TRUE), 2:3), c(1, 3, 1, 4, 2, 4, 2, 5))
  graph <- igraph::set_vertex_attr(graph, "name", value = unlist(dimnames(b)))
  graph <- igraph::permute(graph, c(5, 2, 1, 4, 3))
  forms <- list(
    b, b[2:1, 3:1], edges, table(edges), graph,
    network::network(b, bipartite = 2, directed = FALSE),
    data.frame(id = c("1", "2"), b, check.names = FALSE),
    write_file(c("from,to", "2,3", "1,1", "1,2", "2,2"))
  )
  for (x in forms) expect_identical(seen(x, bipartite = TRUE), b)
  fit <- fit_blockmodel(
    graph, list(rows = c(`1` = "x", `2` = "y"), columns = rep("x", 3)), bipartite = TRUE
  )
  expect_identical(labels(fit) == 3L, setNames(igraph::V(graph)$type, igraph::V(graph)$name))
  expect_identical(labels(fit, side = "rows"), c(`2` = 1L, `1` = 2L))
  expect_identical(predict(fit, cbind("1", "3")), 2 / 3)
  expect_identical(dimnames(simulate(fit)[[1]]), dimnames(fitted(fit)))
  expect_input_error(select_k(igraph::make_ring(4), bipartite = TRUE), "`type`")
  expect_input_error(select_k(igraph::add_edges(graph, c(2, 5)), bipartite = TRUE), "one side")
})

test_that("what is flattened or refused names the option that keeps it", {
  arcs <- upper.tri(diag(5)) * 1
  expect_message(select_k(arcs), "`directed = TRUE`")
  expect_warning(select_k(2 * complete(5)), "`weights = TRUE`")
  expect_input_error(select_k(arcs[-1, ]), "`bipartite = TRUE`")
  expect_input_error(select_k(arcs, directed = TRUE, bipartite = TRUE), "no directions")
  expect_input_error(clbic(karate, criterion = "vb", directed = TRUE), "`directed`")
  expect_input_error(clbic(karate, missing = TRUE), "omit")
  expect_input_error(clbic(-karate, weights = TRUE), "negative")
  expect_input_error(clbic(replace(arcs, 6, Inf), weights = TRUE), "infinite")
  for (unit in c(1e200, 1e-200)) expect_input_error(clbic(unit * karate, weights = TRUE), "Rescale")
  expect_input_error(
    select_k(replace(arcs, lower.tri(arcs), NA), missing = "omit"), "other direction"
  )
})

test_that("nodes and blocks with no observed pair follow the stated conventions", {
  a <- complete(7)
  a[7, ] <- a[1:3, 4] <- NA
  expect_message(
    fit <- fit_blockmodel(a, c(1, 1, 1, 2, 3, 3, 3), missing = "omit"), "9 edges whose other"
  )
  expect_identical(labels(fit), c(1L, 1L, 1L, 2L, 3L, 3L, NA))
  expect_identical(c(fit$theta[1, 2], fit$se[1, 2], predict(fit)$estimate), rep(0, 5))
  expect_identical(attr(logLik(fit), "nobs"), 12)
  tiny <- replace(complete(6), c(2, 7), 1e-300)
  expect_true(is.finite(fit_blockmodel(tiny, c(1, 1, 2, 2, 2, 2), weights = TRUE)$criteria$clbic))
})
