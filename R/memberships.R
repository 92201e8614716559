#' Each node's weight in each community
#'
#' @inheritParams labels.clbic
#' @return A matrix with a row per input node and a column per community. Rows sum to 1, or are
#'   `NA` for a node left out. Fits with hard labels give zeros and ones; [`augment()`][tidy.clbic]
#'   says how certain those are. Above five million cells, those of [fit_mmb()] are a sparse
#'   `Matrix`, in which shares below 0.01 are dropped and the others scaled to sum to 1.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' round(head(memberships(fit_mmb(karate, 2, degree_corrected = TRUE))), 2)
memberships <- function(object, k = object$k) {
  fit <- open_fit(object)
  k <- candidate_k(fit, k)
  weights <- soft_memberships(fit, k) %||%
    diag(check_table_k(sum(k), "A column per community"))[fit_partition(fit, k), , drop = FALSE]
  if (length(k) == 2L) {
    colnames(weights) <- community_names(fit, k)
  }
  to_input_order(weights, fit$network)
}
