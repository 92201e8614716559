#' Turn a network in any form into a sparse adjacency matrix
#'
#' Every function of the package passes its network through `as_adjacency()`. Call it yourself to
#' see what they see, or to say what a data frame holds.
#'
#' Rows and columns are matched by name when both have names. An edge list's first two columns
#' are the ends of each edge, unless two are named like `from` and `to` or `source` and `target`.
#' Its nodes are sorted, by value if all ids are whole numbers. A repeated edge counts once,
#' or adds up if there are weights. Infinite and negative weights are errors.
#'
#' @param x A network: a base matrix or table, any Matrix, an igraph, tidygraph or statnet
#'   network object, a data frame holding an edge list or an adjacency matrix, a list with an
#'   `adjacency` (as the generators return), or the path of a file for [read_network()].
#' @param format String: whether a data frame is an `"edgelist"` or an `"adjacency"` matrix.
#'   `"auto"` decides from its shape, and stops if both readings fit.
#' @param columns Character or integer vector, or `NULL`: an edge list's columns of senders,
#'   receivers and, optionally, weights. By default weights come from a column named like
#'   `weight`, or from a third and last column of numbers that has no name.
#' @param weights Logical: whether an edge that is listed n times, without a weight, weighs n.
#' @inheritParams network_kinds
#' @return A `dgCMatrix`, or an `ngCMatrix` if `x` was a pattern matrix, with any node names as its
#'   dimnames. It is square unless `bipartite`. Entry `[i, j]` is the weight of the edge from i to
#'   j.
#' @family input
#' @export
#' @examples
#' as_adjacency(data.frame(from = c("a", "b"), to = c("b", "c")))
as_adjacency <- function(x, format = "auto", columns = NULL, weights = FALSE, bipartite = FALSE,
                         missing = "error") {
  check_choice(format, c("auto", "edgelist", "adjacency"))
  force(x)
  readings <- options_in_use(network_options(weights, FALSE, bipartite, missing))
  reading_with(readings, any_adjacency(x, format, columns))
}

any_adjacency <- function(x, format, columns) {
  if (holds_adjacency(x)) {
    x <- x$adjacency
  }
  if (is.matrix(x) && (is.character(x) && ncol(x) == 2L || format == "edgelist")) {
    x <- as.data.frame(x)
  }
  if (is.data.frame(x)) {
    frame_adjacency(as.data.frame(x), format, columns)
  } else if (is.matrix(x) || is(x, "Matrix")) {
    matrix_adjacency(x)
  } else {
    object_adjacency(x)
  }
}

# Simulated networks, and any other plain list with an `adjacency`.
holds_adjacency <- function(x) {
  (inherits(x, "clbic_sample") || is.list(x) && !is.object(x)) && !is.null(x[["adjacency"]])
}

object_adjacency <- function(x) {
  if (inherits(x, "igraph")) {
    igraph_adjacency(x)
  } else if (inherits(x, "network")) {
    statnet_adjacency(x)
  } else if (is.character(x) && length(x) == 1L) {
    read_network(x)
  } else {
    abort(
      "input", "`x` has class ", quoted(class(x)), ", which is not a network. Give an adjacency ",
      "matrix, an edge-list data frame, an igraph or network object, or a file path."
    )
  }
}
