# What the fits share in which each node has a weight in every community. The weights of a large fit
# are a sparse matrix.

# Numbers the communities by first appearance, with those that lead for no node last.
renumber_soft_fit <- function(fit, network) {
  shares <- ranked_shares(fit$memberships)
  leading <- shares$community[!duplicated(shares$node)]
  order <- union(leading[as_given(network)], seq_len(ncol(fit$memberships)))
  fit$labels <- match(leading, order)
  for (name in intersect(c("memberships", "membership_se"), names(fit))) {
    fit[[name]] <- fit[[name]][, order, drop = FALSE]
  }
  for (name in intersect(c("theta", "se", "alpha", "alpha_se"), names(fit))) {
    value <- fit[[name]]
    fit[[name]] <- if (is.matrix(value)) value[order, order, drop = FALSE] else value[order]
  }
  fit
}

# The weights above 0, by node and then from the largest down.
ranked_shares <- function(shares) {
  x <- general_sparse(shares)
  cells <- list(node = x@i + 1L, community = rep.int(seq_len(ncol(x)), diff(x@p)), share = x@x)
  list2DF(lapply(cells, `[`, order(cells$node, -cells$share)))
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
