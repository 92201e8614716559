#' Turn a network in any form into a sparse adjacency matrix
#'
#' Every function of the package reads its network as `as_adjacency()` does. Call it yourself to
#' see what they see, or to say what a data frame holds.
#'
#' Rows and columns are matched by name when both have names. The nodes of a table are sorted, by
#' value if all ids are whole numbers. A repeated edge counts once, or adds up if there are weights.
#' A graph's weights are its edge attribute `weight`; with `weights = TRUE`, one named like `Weight`
#' or `value` will do. Infinite weights are errors, and so are negative ones unless
#' [`signed = TRUE`][network_layers]. Without that, edges that a column or attribute `sign` marks as
#' negative count like the rest, with a message.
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
#'   numbers that has no name and holds no Unix times. With `weights` or `signed`, a column of
#'   counts or the only other column of numbers will do.
#' * **Zeros** in such a column mark absent ties if it is named like `Freq` or `tie`. Under any
#'   other name they are an error until `columns` says what they mean.
#' * **Directions** run from the first end to the second, unless a column `type` calls the edge
#'   `undirected`, as Gephi's does.
#' * **Matrices** may have blank cells for no tie, any mark or `NA` on the diagonal, one triangle,
#'   and totals in the last row and column.
#' * **Adjacency lists and nomination tables** have a node and then its neighbours in each row.
#'   Columns such as `friend1`, `friend2` mark one.
#'
#' @param x A network: a base matrix or table, any Matrix, an igraph, tidygraph or statnet
#'   network object, a data frame holding an edge list or an adjacency matrix, a list with an
#'   `adjacency` (as the generators return), a list of the tables `nodes` and `edges`, the result
#'   of [prepare_network()], or the path of a file for [read_network()].
#'   [Layers][network_layers] come as a list of those, or as a three-way array.
#' @param format String: whether a data frame is an `"edgelist"`, an `"adjacency"` matrix or an
#'   `"adjlist"`. `"auto"` decides as described below.
#' @param columns Character or integer vector, or `NULL`: an edge list's columns of senders,
#'   receivers and, optionally, weights; or an adjacency list's node and then its neighbours.
#' @param na Character vector: the codes for nobody in a nomination table. `NULL` takes `NA`, 0 and
#'   negative numbers, unless a row belongs to them.
#' @param weights Logical: whether an edge that is listed n times, without a weight, weighs n.
#' @inheritParams network_kinds
#' @inheritParams network_layers
#' @return A `dgCMatrix`, or an `ngCMatrix` if `x` was a pattern matrix, with any node names as its
#'   dimnames. It is square unless `bipartite`. Entry `[i, j]` is the weight of the edge from i to
#'   j. Layers give a named list of such matrices.
#' @family input
#' @export
#' @examples
#' as_adjacency(data.frame(from = c("a", "b"), to = c("b", "c")))
as_adjacency <- function(x, format = "auto", columns = NULL, weights = FALSE, bipartite = FALSE,
                         missing = "error", na = NULL, layer = NULL, signed = FALSE, by = NULL) {
  check_choice(format, c("auto", "edgelist", "adjacency", "adjlist"))
  options <- network_options(
    weights, FALSE, bipartite, missing, layer = layer, signed = signed, by = by
  )
  reading <- list(format = format, columns = columns, na = na, as_written = TRUE)
  network_matrices(x, c(options, reading))
}
