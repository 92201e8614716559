#' Read a network once, for every function
#'
#' Reads `x` under the options, cleans it, and returns what the models see. Printing the result
#' shows what was read. Every function that takes a network takes it, and then needs none of the
#' options: `select_k(x, weights = TRUE)` is short for
#' `select_k(prepare_network(x, weights = TRUE))`. A function that cannot use one of them stops and
#' names it.
#'
#' @inheritParams network_kinds
#' @inheritParams network_layers
#' @inheritParams clbic
#' @param components String: `"largest"` keeps the largest component, and `"all"` every node that
#'   has an edge. `NULL` leaves that to each function.
#' @return A `clbic_network`. It also inherits from `clbic_layered`, `clbic_two_mode`,
#'   `clbic_directed`, `clbic_weighted` and `clbic_adjusted`, as far as those apply. It is plain R
#'   data, so [saveRDS()] keeps it whole, but its fields are not for use. [as_adjacency()] gives
#'   its matrix, and [`as.igraph()`][as.igraph.clbic_fit] its graph.
#' @family input
#' @export
#' @examples
#' set.seed(1)
#' counts <- simulate_sbm(c(40, 60), c(3, 1), weights = TRUE)$adjacency
#' network <- prepare_network(counts, weights = TRUE)
#' network
#' select_k(network)$k
#' table(cluster_network(network, k = 2))
prepare_network <- function(x, ..., weights = FALSE, directed = FALSE, bipartite = FALSE,
                            missing = "error", layer = NULL, signed = FALSE, adjust = NULL,
                            by = NULL, components = NULL, threads = NULL) {
  check_dots_empty(...)
  wanted <- components %||% if (is_prepared(x)) x$components
  components <- wanted %||% "all"
  network <- verb_network(environment())
  network$components <- wanted
  replace(network, "format_version", network_format)
}

#' @export
print.clbic_network <- function(x, ...) {
  nodes <- if (!is.null(x$names)) paste0("Nodes:   ", quoted(analysed_names(x)[as_given(x)]))
  writeLines(c(format(x), nodes, strwrap(x$notes, exdent = 2L)))
  invisible(x)
}

#' @export
format.clbic_network <- function(x, ...) paste0("Network: ", describe_network(x))

#' @export
format.clbic_layered <- function(x, ...) {
  append(NextMethod(), paste0("Layers:  ", quoted(names(x$layers))), 1L)
}

#' @export
format.clbic_adjusted <- function(x, ...) {
  c(NextMethod(), paste0("Beyond:  ", quoted(names(x$covariates))))
}

describe_network <- function(network) {
  size_text(side_sizes(network), edge_count(network), gap_count(network), options_of(network))
}

# `nodes` has a count for each side.
size_text <- function(nodes, edges, gaps, options) {
  tie <- paste0(if (options$weights) "weighted ", if (options$directed) "arc" else "edge")
  toString(c(
    mapply(counted, nodes, if (options$bipartite) c("row", "column") else "node"),
    if (!is.na(edges)) counted(edges, tie), if (gaps > 0) counted(gaps, "missing pair")
  ))
}
