#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' A fit as data frames
#'
#' @inheritParams labels.clbic
#' @param x A fit from [clbic()] or [select_k()].
#' @param what String: `"criteria"` for a row per candidate, `"theta"` for a row per block.
#' @param data Data frame with a row per input node, in their order, to add the columns to; or
#'   `NULL`.
#' @return Data frames.
#'
#'   * `tidy()`: the criteria with a `selected` column; or `from`, `to`, `estimate` and the
#'     jackknife `std.error` of theta.
#'   * `glance()`: one row, with the network's size and the criteria at the selected `k`.
#'   * `augment()`: a row per input node, with `node`, `.community`, `.degree` (the out-degree, if
#'     directed) and, for the mixed-membership model, a `.membership` column per community.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- select_k(karate)
#' tidy(fit, "theta")
#' glance(fit)
#' head(augment(fit, data.frame(club = karate_clubs)))
tidy.clbic <- function(x, what = "criteria", k = x$k, ...) {
  check_dots_empty(...)
  if (check_choice(what, c("criteria", "theta")) == "criteria") {
    return(cbind(check_fit(x)$criteria, selected = x$criteria$k == x$k))
  }
  estimates <- fit_estimates(x, k)
  check_table_k(k, "A row for every block")
  theta <- estimates$theta
  blocks <- which(
    x$network$directed | row(theta) >= col(theta), arr.ind = TRUE
  )[, 2:1, drop = FALSE]
  data.frame(
    from = blocks[, 1L], to = blocks[, 2L], estimate = theta[blocks],
    std.error = estimates$se[blocks], row.names = NULL
  )
}

#' @rdname tidy.clbic
#' @export
glance.clbic <- function(x, ...) {
  check_dots_empty(...)
  data.frame(
    check_fit(x)[c("k", "model", "cluster", "criterion")],
    nodes = x$network$n, edges = edge_count(x$network),
    x$criteria[x$criteria$k == x$k, -1L], row.names = NULL
  )
}

#' @rdname tidy.clbic
#' @export
augment.clbic <- function(x, data = NULL, k = x$k, ...) {
  check_dots_empty(...)
  network <- x$network
  data <- data %||% data.frame(node = network$names %||% seq_len(network$n_input))
  if (!is.data.frame(data) || nrow(data) != network$n_input) {
    abort(
      "input", "`data` must be a data frame with a row for each of ", network$n_input, " nodes."
    )
  }
  data$.community <- unname(labels(x, k))
  data$.degree <- unname(to_input_order(diff(network$p), network))
  if (x$model == "mmb") {
    data[paste0(".membership", seq_len(k))] <- as.data.frame(unname(memberships(x, k)))
  }
  data
}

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
  partition <- fit_partition(check_fit(object), k)
  labels <- to_input_order(partition, object$network)
  labels[is.na(labels)] <- max(partition) + seq_len(sum(is.na(labels)))
  communities <- igraph::make_clusters(
    igraph::make_empty_graph(length(labels)), unname(labels),
    algorithm = criterion_titles[[object$criterion]], modularity = FALSE
  )
  communities$names <- names(labels)
  communities$modularity <- igraph::modularity(network_igraph(object$network), partition)
  communities
}

network_igraph <- function(network) {
  edges <- network_edges(network)
  igraph::make_graph(rbind(edges$from, edges$to), n = network$n, directed = FALSE)
}
