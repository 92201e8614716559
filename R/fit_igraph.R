#' A fit as igraph communities
#'
#' @inheritParams labels.clbic
#' @return An igraph `communities` object over all the input's nodes. igraph allows no `NA`, so each
#'   node left out becomes a community of its own, numbered after the rest. Its modularity is that
#'   of the undirected network analysed.
#' @family results
#' @export
#' @examplesIf requireNamespace("igraph", quietly = TRUE)
#' set.seed(1)
#' igraph::sizes(as_communities(select_k(karate)))
as_communities <- function(object, k = object$k) {
  need_package("igraph", "as_communities()")
  fit <- open_fit(object)
  partition <- fit_partition(fit, k)
  labels <- to_input_order(partition, fit$network)
  labels[is.na(labels)] <- max(partition) + seq_len(sum(is.na(labels)))
  communities <- igraph::make_clusters(
    igraph::make_empty_graph(length(labels)), unname(labels),
    algorithm = fit_title(fit), modularity = FALSE
  )
  communities$names <- names(labels)
  communities$modularity <- igraph::modularity(network_igraph(network_with_edges(fit)), partition)
  communities
}

network_igraph <- function(network) {
  edges <- network_edges(network)
  igraph::make_graph(rbind(edges$from, edges$to), n = network$n, directed = FALSE)
}
