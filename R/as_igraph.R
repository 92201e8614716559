#' A fit as a graph
#'
#' `igraph::as.igraph()` and `tidygraph::as_tbl_graph()` give the network that was analysed, with
#' its communities. ggraph draws the result, and `igraph::write_graph(graph, file, "graphml")` saves
#' it for Gephi or Cytoscape.
#'
#' | Attribute | Meaning |
#' |---|---|
#' | `name` | Each input node's name, or else its position, in the order of `labels(fit)`. |
#' | `community` | Its label, or `NA` if it was left out. |
#' | `certainty` | The chance that the label is right; see [`augment()`][tidy.clbic]. |
#' | `type` | With two modes, `FALSE` for a row and `TRUE` for a column. |
#' | `weight` | Each edge's weight, if weights were modelled. It is never negative. |
#' | `layer`, `sign` | Its [layer and its sign][network_layers], if there are any. |
#'
#' Loops, missing pairs and the edges of nodes that were left out are not in it. If rows and columns
#' share a name, their names become `"row 1"` and `"column 1"`.
#'
#' @inheritParams labels.clbic
#' @param x A fit; or a [prepared network][prepare_network], which gives no communities.
#' @return An igraph graph, or a `tbl_graph`.
#' @name as.igraph.clbic_fit
#' @family results
#' @exportS3Method igraph::as.igraph
#' @examplesIf requireNamespace("igraph", quietly = TRUE)
#' set.seed(1)
#' graph <- igraph::as.igraph(select_k(lesmis))
#' head(igraph::as_data_frame(graph, "vertices"))
#' igraph::write_graph(graph, tempfile(fileext = ".graphml"), "graphml")
as.igraph.clbic_fit <- function(x, k = x$k, ...) { # nolint: object_name_linter.
  check_dots_empty(...)
  fit <- open_fit(x)
  network <- network_with_edges(fit)
  certainty <- to_input_order(label_certainty(network, any_partition(fit, k)), network)
  network_graph(network, list(community = as.vector(labels(x, k)), certainty = unname(certainty)))
}

#' @rdname as.igraph.clbic_fit
#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.clbic_fit <- function(x, ...) { # nolint: object_name_linter.
  tidygraph::as_tbl_graph(igraph::as.igraph(x, ...))
}

#' @exportS3Method igraph::as.igraph
as.igraph.clbic_network <- function(x, ...) { # nolint: object_name_linter.
  check_dots_empty(...)
  network_graph(x)
}

#' @exportS3Method tidygraph::as_tbl_graph
as_tbl_graph.clbic_network <- as_tbl_graph.clbic_fit # nolint: object_name_linter.

network_graph <- function(network, attributes = NULL) {
  layers <- layer_lists(network)
  edges <- Map(layers, names(layers) %||% "", f = function(layer, name) {
    pairs <- network_pairs(network, layer)
    notes <- list(layer = setdiff(layer[["relation"]] %||% name, ""), sign = layer[["sign"]])
    c(pairs, lapply(Filter(length, notes), rep, length(pairs$from)))
  })
  edges <- do.call(Map, c(list(c), unname(edges)))
  ends <- input_positions(network)[rbind(edges$from, edges$to)]
  graph <- igraph::make_graph(ends, n = network$n_input, directed = network$directed)
  names <- id_text(node_keys(network))
  if (!is.null(network$sides)) {
    attributes$type <- network$sides == 2L
    if (any(names[attributes$type] %in% names[!attributes$type])) {
      names <- paste(c("row", "column")[network$sides], names)
    }
  }
  igraph::vertex_attr(graph) <- c(list(name = names), attributes)
  igraph::edge_attr(graph) <- edges[setdiff(names(edges), c("from", "to"))]
  graph
}
