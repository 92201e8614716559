#' Communities and summaries of a fit
#'
#' `labels()` gives each node's community, as does `igraph::membership()`. `print()` shows the
#' answer. `summary()` adds the criteria and [a table of the communities][tidy.clbic], with the
#' [support][clbic_support] of each.
#'
#' @section Other numbers of communities:
#' `labels(fit, k = )` takes any `k` up to that of the finest candidate. Between two candidates it
#' starts from the finer one, and merges the communities whose edges most often go to the same
#' places. Such labels were not scored, so to ask more of them, give them to [fit_blockmodel()].
#'
#' @section Fits:
#' The results of [clbic()], [select_k()], [fit_blockmodel()], [fit_vb()] and [fit_mmb()] all
#' inherit from `clbic_fit`, and answer the same methods: those on this page, [coef()][coef.clbic],
#' [confint()][confint.clbic], [tidy()][tidy.clbic], [plot()][plot.clbic] and the others on their
#' pages. The last three functions fit one `k`, which is their only candidate.
#'
#' @section Matching your values to the nodes:
#' Labels, layouts and colours are matched to the nodes by name, if both have names.
#' Otherwise they are matched by position, to the order of `labels(fit)`. That is the input's order;
#' but the nodes of an edge list or a file are *sorted*, so a message says when a match by position
#' could be wrong. For data frames, see [node_tables].
#'
#' @param object A fit; see [`labels()`][labels.clbic] for the kinds.
#' @param k Integer: one of the fit's candidates; [two numbers][network_kinds] with two modes.
#' @param ... Must be empty.
#' @param side String: for a two-mode network, `"rows"` or `"columns"`; `NULL` is all nodes.
#' @return `labels()`: an integer vector in the input's node order and with its names, `NA` for a
#'   node left out; a factor if [select_k()] was given names in `known`. `summary()`: a list with
#'   `k`, `choices`, `criteria`, `sizes` and `communities`, and any `layers` and `effects`;
#'   see [network_layers].
#' @name labels.clbic
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- clbic(lesmis, k = 1:10)
#' summary(fit)
#' table(labels(fit, k = 3))
labels.clbic_fit <- function(object, k = object$k, ..., side = NULL) {
  check_dots_empty(...)
  fit <- open_fit(object)
  partition <- any_partition(fit, k)
  index <- chosen_side(fit$network, side)
  labels <- to_input_order(side_labels(partition[index$nodes]), index)
  if (keeps_known(fit, partition_k(partition, fit$network))) as_known(labels, fit, side) else labels
}
