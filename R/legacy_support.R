# What the wrappers in legacy.R need beyond the package's own interface.

legacy_form <- function(form) {
  c(constant = "equal", decaying = "decaying")[[
    check_choice(form, c("constant", "decaying"), deparse(substitute(form)))
  ]]
}

dense_sizes <- function(sizes) {
  sizes <- check_sizes(sizes)
  if (sum(sizes) > 10000L) {
    abort(
      "size", "A dense result is limited to 10,000 nodes. Use simulate_sbm() or simulate_dcbm()."
    )
  }
  sizes
}

legacy_partitions <- function(network, k, method, normalized, magnitude) {
  effort <- check_effort(50L, NULL, network)
  usual <- check_flag(normalized) & check_flag(magnitude)
  if (method == "score" || usual) {
    return(run_rust(rs_partitions, network, method, k, effort, seed = draw_seed()))
  }
  if (network$n > 5000L) {
    abort(
      "size", "These options are limited to 5,000 nodes. Leave `normalized` and `magnitude` TRUE."
    )
  }
  a <- as.matrix(lists_matrix(network))
  degree <- rowSums(a)
  laplacian <- if (normalized) a / sqrt(tcrossprod(pmax(degree, 1))) else diag(degree) - a
  pairs <- eigen(laplacian, symmetric = TRUE)
  vectors <- pairs$vectors[, order(if (magnitude) -abs(pairs$values) else pairs$values)]
  lapply(k, function(size) {
    points <- vectors[, seq_len(size), drop = FALSE]
    run_rust(rs_kmeans, points, size, effort, seed = draw_seed())$labels
  })
}

legacy_clustering <- function(x, k, method, normalized, magnitude) {
  network <- whole_network(x)
  partition <- legacy_partitions(network, check_k(k, network, "K"), method, normalized, magnitude)
  labels <- unname(to_input_order(by_first_appearance(partition[[1L]], network), network))
  list(Membership.Vector = labels, Clusters = unname(split(seq_along(labels), labels)))
}

# Row a of theta belongs to label a, and is 0 if no node has that label.
legacy_estimates <- function(x, label, k, model) {
  k <- check_count(k, upper = limits$label_k, name = "K")
  label <- check_counts(label, upper = k)
  network <- whole_network(x)
  label <- per_node(label, network, "`label`")
  fit <- block_estimates(network, number_labels(label), model)
  theta <- matrix(0, k, k)
  theta[unique(label), unique(label)] <- full_table(fit$theta)
  list(theta = theta, omega = if (!is.null(fit$omega)) to_input_order(fit$omega, network))
}
