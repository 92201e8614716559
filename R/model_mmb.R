# The mixed-membership blockmodel.
model_mmb <- function() {
  list(
    title = "MMB",
    cluster = "spectral",
    prepare = prepare_mmb_network,
    scorers = likelihood_scorers(score_mixtures),
    clustered = skeleton,
    theta = list(probability_theta),
    expected = function(estimates, from, to) {
      shares <- estimates$memberships
      rowSums(shares[from, , drop = FALSE] %*% estimates$theta * shares[to, , drop = FALSE])
    },
    draw = function(estimates, network) {
      draw_mixed(estimates$memberships, estimates$theta, network$directed)
    }
  )
}

score_mixtures <- function(network, partitions, settings, threads) {
  fits <- mixed_memberships(network, partitions, settings$likelihood, threads)
  list(
    criteria = do.call(rbind, lapply(fits, `[[`, "criteria")),
    partitions = lapply(fits, `[[`, "labels"),
    mixtures = lapply(fits, `[`, c("memberships", "theta", "se", "alpha", "alpha_se"))
  )
}

prepare_mmb_network <- function(x, components, options, threads) {
  refuse_options(options, "The mixed-membership model", except = "directed")
  if (is.null(options$directed) && inherits(x, "clbic_sample")) {
    options$directed <- isTRUE(x$directed)
  }
  network <- prepare_network(x, components, c(options, plain = TRUE), threads)
  if (network$n > limits$mmb_nodes) {
    abort(
      "size", "The mixed-membership model visits every pair, so it is limited to ",
      commas(limits$mmb_nodes), " nodes, and this network has ", commas(network$n),
      ". Use select_k(), or `model = \"dcbm\"`."
    )
  }
  network
}

check_mmb_k <- function(k) {
  if (max(k) > limits$mmb_k) {
    abort("size", "The mixed-membership model is limited to k = ", limits$mmb_k, ". Lower `k`.")
  }
}

mixed_memberships <- function(network, starts, likelihood, threads) {
  check_choice(likelihood, c("marginal", "complete"))
  check_mmb_k(vapply(starts, max, 1L))
  fits <- warn_unconverged(run_rust(rs_mmb, network, starts, likelihood, threads = threads))
  lapply(fits, function(fit) {
    fit$criteria <- list2DF(c(list(k = length(fit$alpha)), fit$criteria))
    renumber_soft_fit(fit, network)
  })
}
