# The mixed-membership blockmodel.
model_mmb <- function() {
  list(
    title = "MMB",
    cluster = "spectral",
    prepare = prepare_mmb_network,
    scorers = likelihood_scorers(score_mixtures),
    clustered = skeleton,
    theta = list(probability_theta),
    expected = mixed_means,
    ties = mixed_ties
  )
}

mixed_means <- function(estimates, from, to) {
  shares <- estimates$memberships
  rowSums(shares[from, , drop = FALSE] %*% estimates$theta * shares[to, , drop = FALSE])
}

# Like the fit itself, this visits every pair.
mixed_ties <- function(estimates, network, ...) {
  chances <- estimates$memberships %*% tcrossprod(estimates$theta, estimates$memberships)
  chances <- unname(chances * (if (network$directed) 1 - diag(network$n) else upper.tri(chances)))
  # The memberships are posterior means, which need not expect as many edges as there are.
  if (!is.null(network$i)) {
    chances[] <- pmin(1, chances * edge_count(network) / sum(chances))
  }
  list(
    chance = function(from, to) chances[cbind(from, to)],
    draw = function(times) {
      at <- which(stats::runif(length(chances)) < times * chances, arr.ind = TRUE)
      list(from = at[, 1L], to = at[, 2L])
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

# The log-probability of the network with the memberships summed out. The variational bound falls
# short of it by about one for each node, which is more than models differ by. So each node's
# memberships are summed out by simulation, with the others held at their estimates. The bound also
# makes alpha too small, so multiples of it are tried.
mixed_log_probability <- function(network, estimates, alpha) {
  shares <- estimates$memberships
  x <- lists_matrix(network, !network$directed)
  # For nodes with the memberships `own`, in place of each node in turn: the likelihood of its
  # pairs.
  replacing <- function(own) {
    at_end <- function(theta, x) {
      chances <- pmin(pmax(own %*% tcrossprod(theta, shares), 1e-12), 1 - 1e-12)
      absent <- log1p(-chances)
      as.matrix(Matrix::tcrossprod(log(chances) - absent, x)) + rowSums(absent) - absent
    }
    sent <- at_end(estimates$theta, x)
    if (network$directed) sent + at_end(t(estimates$theta), transposed(x)) else sent
  }
  summed <- vapply(c(1, 2, 4), FUN.VALUE = 1, function(times) {
    logs <- replacing(run_rust(rs_draw_memberships, 2000L, times * alpha))
    top <- apply(logs, 2L, max)
    sum(top + log(rowMeans(exp(t(logs) - top))))
  })
  # That counts each pair for both of its nodes.
  max(summed) - sum(diag(replacing(shares))) / 2
}
