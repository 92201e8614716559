# What the variational fits share: each node has a weight in every community.

single_start <- function(network, k, cluster, nstart, threads) {
  k <- check_k(k, network)
  effort <- check_effort(nstart, NULL, network)
  start <- find_partitions(network, k, cluster %||% "spectral", effort, threads, draw_seed())
  if (length(start) != 1L || max(start[[1L]]) != k) {
    abort("input", "A list in `cluster` must hold one label vector, with ", k, " communities.")
  }
  start
}

# Numbers the communities by first appearance, with those that lead for no node last.
renumber_soft_fit <- function(fit, network) {
  leading <- max.col(fit$memberships, "first")
  order <- union(leading[order(network$kept)], seq_len(ncol(fit$memberships)))
  fit$labels <- match(leading, order)
  fit$memberships <- fit$memberships[, order, drop = FALSE]
  for (name in intersect(c("theta", "se", "alpha", "alpha_se"), names(fit))) {
    value <- fit[[name]]
    fit[[name]] <- if (is.matrix(value)) value[order, order, drop = FALSE] else value[order]
  }
  fit
}

new_soft_fit <- function(fit, network, class) {
  fit <- renumber_soft_fit(fit, network)
  fit$labels <- to_input_order(fit$labels, network)
  fit$memberships <- to_input_order(fit$memberships, network)
  structure(c(list(format_version = plain_format, k = nrow(fit$theta)), fit), class = class)
}

warn_unconverged <- function(fits) {
  k <- vapply(Filter(function(fit) !fit$converged, fits), function(fit) nrow(fit$theta), 1L)
  if (length(k) > 0L) {
    warn(
      "convergence", "The variational fit was still improving at its last step for k = ",
      toString(k), ". Treat those rows as approximate."
    )
  }
  fits
}

print_soft_fit <- function(x, title, digits) {
  cat(title, ", ", counted(x$k, "community", "communities"), "\n\nExpected sizes\n", sep = "")
  print(round(colSums(x$memberships, na.rm = TRUE), 1L))
  cat("\nTheta\n")
  print(round(x$theta, digits))
  invisible(x)
}

#' Each node's weight in each community
#'
#' @param object A fit from [clbic()], [select_k()], [fit_mmb()] or [fit_vb()].
#' @inheritParams labels.clbic
#' @return A matrix with a row per input node and a column per community. Rows sum to 1, or are
#'   `NA` for a node left out. Fits with hard labels give zeros and ones.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' round(head(memberships(fit_mmb(karate, 2))), 2)
memberships <- function(object, k = object$k) {
  if (inherits(object, c("clbic_mmb", "clbic_vb"))) {
    check_count(k, object$k, object$k)
    return(object$memberships)
  }
  labels <- fit_partition(check_fit(object), k)
  soft <- object$mixtures[[candidate_index(object, k)]]$memberships
  to_input_order(soft %||% diag(k)[labels, , drop = FALSE], object$network)
}
