# The log-probability of a network under a mixed-membership fit, for compare_fits().

# The least sum of alpha, or this model could be the SBM under another name.
least_mixing <- 0.2

# The memberships are summed out by simulation, a node at a time, with the others held at their
# estimates. The variational bound would fall short by about one for each node, which is more than
# models differ by.
mixed_log_probability <- function(network, estimates) {
  if (network$n > limits$cells || length(estimates$alpha) > limits$mmb_k) {
    abort(
      "size", "compare_fits() sums out the memberships of up to ", commas(limits$cells),
      " nodes in ", limits$mmb_k, " communities. Compare larger mixed fits by their `criteria`."
    )
  }
  shares <- estimates$memberships
  replacing <- replaced_likelihood(network, estimates)
  # The variational alpha is too small, so multiples of it are tried.
  multiples <- if (is_sampled(estimates)) max(1, least_mixing / sum(estimates$alpha)) else 2^(0:2)
  summed <- vapply(multiples, FUN.VALUE = 1, function(times) {
    logs <- replacing(run_rust(rs_draw_memberships, 2000L, times * estimates$alpha))
    top <- apply(logs, 2L, max)
    sum(top + log(rowMeans(exp(t(logs) - top))))
  })
  # That counts each pair for both of its nodes.
  total <- max(summed) - sum(diag(replacing(shares))) / 2
  if (is.null(estimates[["omega"]])) {
    return(total)
  }
  # With degree correction, this is the gain over one community, which the DCBM puts on the scale.
  one <- run_rust(rs_log_probability, network, "dcbm", rep(1L, network$n), 1)
  one + total - sum(log(unmixed_means(network, estimates))) + edge_count(network)
}

# A function that gives, for nodes with the memberships `own` in place of each node in turn, the
# likelihood of that node's pairs. With degree correction it is Poisson's.
replaced_likelihood <- function(network, estimates) {
  x <- arc_matrix(network)
  omega <- mixed_omega(estimates)
  loadings <- mixed_loadings(estimates)
  at_end <- function(own, end, theta, x) {
    means <- pmax(own %*% tcrossprod(theta, loadings[[3L - end]]), 1e-12)
    if (is.null(estimates[["omega"]])) {
      absent <- log1p(-pmin(means, 1 - 1e-12))
      return(as.matrix(Matrix::tcrossprod(log(means) - absent, x)) + rowSums(absent) - absent)
    }
    own_factor <- Matrix::rowSums(x) * log(pmax(omega[, end], 1e-12))
    as.matrix(Matrix::tcrossprod(log(means), x)) +
      t(own_factor - omega[, end] * t(rowSums(means) - means))
  }
  function(own) {
    sent <- at_end(own, 1L, estimates$theta, x)
    if (network$directed) sent + at_end(own, 2L, t(estimates$theta), transposed(x)) else sent
  }
}

# What one community expects of each pair that holds an edge.
unmixed_means <- function(network, estimates) {
  omega <- mixed_omega(estimates)
  pairs <- (prod(colSums(omega)) - sum(omega[, 1L] * omega[, 2L])) / edge_copies(network)
  edges <- network_pairs(network)
  omega[edges$from, 1L] * omega[edges$to, 2L] * edge_count(network) / pairs
}
