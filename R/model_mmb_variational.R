# Mixed memberships by the paper's variational EM.

check_variational_size <- function(network, k) {
  if (network$n > limits$mmb_nodes || max(k) > limits$mmb_k) {
    abort(
      "size", "The variational method visits every pair and block, so it is limited to ",
      commas(limits$mmb_nodes), " nodes and ", limits$mmb_k, " communities. Here there are ",
      commas(network$n), " and ", commas(max(k)), ". Leave out `method` and `likelihood`."
    )
  }
}

variational_mixtures <- function(network, starts, likelihood, threads) {
  check_variational_size(network, vapply(starts, max, 1L))
  fits <- warn_unconverged(run_rust(rs_mmb, network, starts, likelihood, threads = threads))
  lapply(fits, finished_mixture, "variational", network)
}

# The standard deviations of the Dirichlet posteriors, which count every pair of a node.
variational_share_errors <- function(estimates, network) {
  shares <- estimates$memberships
  total <- sum(estimates$alpha) + (network$n - 1) * (1 + network$directed)
  sqrt(shares * (1 - shares) / (total + 1))
}
