# What the variational fits share: each node has a weight in every community.

# Numbers the communities by first appearance, with those that lead for no node last.
renumber_soft_fit <- function(fit, network) {
  leading <- max.col(fit$memberships, "first")
  order <- union(leading[as_given(network)], seq_len(ncol(fit$memberships)))
  fit$labels <- match(leading, order)
  fit$memberships <- fit$memberships[, order, drop = FALSE]
  for (name in intersect(c("theta", "se", "alpha", "alpha_se"), names(fit))) {
    value <- fit[[name]]
    fit[[name]] <- if (is.matrix(value)) value[order, order, drop = FALSE] else value[order]
  }
  fit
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
