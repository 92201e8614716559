#' Turn a network in any form into a sparse adjacency matrix
#'
#' Every function of the package passes its network through `as_adjacency()`. Call it yourself to
#' see what they see, or to say what a data frame holds.
#'
#' Rows and columns are matched by name when both have names. The nodes of a table are sorted, by
#' value if all ids are whole numbers. A repeated edge counts once, or adds up if there are weights.
#' Infinite and negative weights are errors.
#'
#' @section Tables:
#' Data frames and delimited files follow one rule: go on only if the evidence points one way, and
#' say in one line what was read. Otherwise an error shows the first rows, and the argument that
#' settles it.
#'
#' * **Ends** are two columns named like `from` and `to`, `source_id` and `target_id`, or `gene1`
#'   and `gene2`. Failing that they are the first two that are not row numbers, times or weights,
#'   unless the values suggest another pair.
#' * **Weights** are a column named `weight`, `value` or `strength`, or a third and last column of
#'   numbers that has no name and holds no Unix times. With `weights = TRUE`, a column of counts or
#'   the only other column of numbers will do.
#' * **Zeros** in such a column mark absent ties if it is named like `Freq` or `tie`. Under any
#'   other name they are an error until `columns` says what they mean.
#' * **Matrices** may have blank cells for no tie, any mark or `NA` on the diagonal, one triangle,
#'   and totals in the last row and column.
#' * **Adjacency lists and nomination tables** have a node and then its neighbours in each row.
#'   Columns such as `friend1`, `friend2` mark one.
#'
#' @param x A network: a base matrix or table, any Matrix, an igraph, tidygraph or statnet
#'   network object, a data frame holding an edge list or an adjacency matrix, a list with an
#'   `adjacency` (as the generators return), or the path of a file for [read_network()].
#' @param format String: whether a data frame is an `"edgelist"`, an `"adjacency"` matrix or an
#'   `"adjlist"`. `"auto"` decides as described below.
#' @param columns Character or integer vector, or `NULL`: an edge list's columns of senders,
#'   receivers and, optionally, weights; or an adjacency list's node and then its neighbours.
#' @param na Character vector: the codes for nobody in a nomination table. `NULL` takes `NA`, 0 and
#'   negative numbers, unless a row belongs to them.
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
                         missing = "error", na = NULL) {
  check_choice(format, c("auto", "edgelist", "adjacency", "adjlist"))
  force(x)
  readings <- options_in_use(network_options(weights, FALSE, bipartite, missing))
  reading_with(readings, any_adjacency(x, format, columns, na))
}

any_adjacency <- function(x, format, columns, na) {
  if (holds_adjacency(x)) {
    x <- x$adjacency
  }
  if (lists_edges(x, format)) {
    x <- as.data.frame(x)
  }
  if (is.character(x) && length(x) == 1L && !is.matrix(x)) {
    read_network(x, format = format, columns = columns, na = na)
  } else if (is.data.frame(x)) {
    frame_adjacency(as.data.frame(x), format, columns, na)
  } else if (is.matrix(x) || is(x, "Matrix")) {
    matrix_adjacency(x)
  } else {
    object_adjacency(x)
  }
}

lists_edges <- function(x, format) {
  is.matrix(x) && (is.character(x) && ncol(x) == 2L || endsWith(format, "list"))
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
  } else {
    abort(
      "input", "`x` has class ", quoted(class(x)), ", which is not a network. Give an adjacency ",
      "matrix, an edge-list data frame, an igraph or network object, or a file path."
    )
  }
}
