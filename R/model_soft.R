# What the variational fits share: each node has a weight in every community.

single_start <- function(network, k, cluster, nstart, threads) {
  k <- check_k(k, network)
  effort <- check_effort(nstart, NULL, network)
  network <- skeleton(network)
  start <- find_partitions(network, k, cluster %||% "spectral", effort, threads, draw_seed())
  if (length(start) != 1L || max(start[[1L]]) != k) {
    abort("input", "A list in `cluster` must hold one label vector, with ", k, " communities.")
  }
  start
}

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

new_soft_fit <- function(fit, network, model, cluster, class) {
  fit$labels <- to_input_order(fit$labels, network)
  fit$memberships <- to_input_order(fit$memberships, network)
  cluster <- if (is.null(cluster) || is.character(cluster)) cluster %||% "spectral" else "user"
  fields <- c(list(k = nrow(fit$theta)), fit, model = model, cluster = cluster)
  new_single_fit(fields, network, class)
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
