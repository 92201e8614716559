#' A fit as igraph communities
#'
#' igraph matches communities to a graph's vertices by position. The nodes of an edge list or a
#' file are sorted here, and igraph takes them as they first appear. So give the `graph` with which
#' you will use the result, or take it from [`as.igraph(fit)`][as.igraph.clbic_fit].
#'
#' The modularity is that of the network analysed, with any weights and directions, as igraph has
#' it. Layers are added up, less those of negative ties. With two modes it is Barber's (2007), for
#' modules in which each community of one side goes with its closest of the other.
#'
#' @inheritParams labels.clbic
#' @param graph An igraph graph on the fit's nodes, whose order of the vertices is taken by name; or
#'   `NULL` for the order of `labels(fit)`.
#' @return An igraph `communities` object over all the input's nodes, numbered from 1. igraph allows
#'   no `NA`, so each node left out becomes a community of its own, numbered after the rest.
#' @references Barber, M. J. (2007). Modularity and community detection in bipartite networks.
#'   *Physical Review E*, 76(6), 066102.
#' @family results
#' @export
#' @examplesIf requireNamespace("igraph", quietly = TRUE)
#' set.seed(1)
#' igraph::sizes(as_communities(select_k(lesmis)))
as_communities <- function(object, k = object$k, graph = NULL) {
  need_package("igraph", "as_communities()")
  fit <- open_fit(object)
  partition <- fit_partition(fit, k)
  labels <- in_graph_order(to_input_order(partition, fit$network), graph)
  labels[is.na(labels)] <- max(partition) + seq_len(sum(is.na(labels)))
  communities <- igraph::make_clusters(
    igraph::make_empty_graph(length(labels)), unname(labels),
    algorithm = fit_title(fit), modularity = FALSE
  )
  communities$names <- names(labels)
  communities$modularity <- modularity_of(summed_layers(network_with_edges(fit)), partition)
  communities
}

in_graph_order <- function(labels, graph) {
  if (is.null(graph)) {
    if (!is.null(names(labels)) && !is.unsorted(order_ids(names(labels)))) {
      inform(
        "position", "The nodes are in sorted order, which igraph's graph of an edge list is not. ",
        "To use the result with a graph, give that as `graph`."
      )
    }
    return(labels)
  }
  if (!inherits(graph, "igraph")) {
    abort("input", "`graph` must be an igraph graph.")
  }
  ids <- attr(vertex_table(graph), "ids")
  vertices <- ids %||% as.character(seq_len(igraph::vcount(graph)))
  position <- if (identical(ids, names(labels)) && length(vertices) == length(labels)) {
    seq_along(labels)
  } else {
    match_ids(vertices, names(labels) %||% as.character(seq_along(labels)))
  }
  if (!all(which(!is.na(labels)) %in% position)) {
    abort(
      "input", "`graph` lacks some of the fit's nodes, or has other names for them. Give the ",
      "graph that was fitted, or use igraph::as.igraph(fit)."
    )
  }
  stats::setNames(labels[position], ids)
}

modularity_of <- function(network, partition) UseMethod("modularity_of")

#' @export
modularity_of.clbic_network <- function(network, partition) {
  ends <- lapply(network_arcs(network), function(nodes) partition[nodes])
  weights <- proportions(network[["w"]] %||% rep(1, length(ends$from)))
  volumes <- lapply(ends, function(labels) group_sums(weights, labels, max(partition)))
  sum(weights[ends$from == ends$to]) - sum(volumes$from * volumes$to)
}

#' @export
modularity_of.clbic_two_mode <- function(network, partition) {
  pairs <- network_pairs(network)
  shares <- sparse_cells(
    partition[pairs$from], partition[pairs$to], pairs$weight, rep(max(partition), 2L)
  )
  cells <- Matrix::mat2triplet(shares / sum(shares))
  expected <- Matrix::rowSums(shares)[cells$i] * Matrix::colSums(shares)[cells$j] / sum(shares)^2
  excess <- pmax(0, cells$x - expected)
  max(sum(tapply(excess, cells$i, max)), sum(tapply(excess, cells$j, max)))
}
