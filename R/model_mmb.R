#' Fit the mixed-membership blockmodel
#'
#' Fits the model of [simulate_mmb()] by variational EM, after Airoldi et al. (2008), with
#' Newton-Raphson for \eqn{\alpha}. [`clbic(model = "mmb")`][clbic] does so for each candidate.
#'
#' A pair's two community indicators share one variational factor, which is never stored, so memory
#' is \eqn{O(Nk)}. Every step visits all pairs, so **networks are limited to 3,000 nodes and `k` to
#' 30**.
#'
#' @section Criteria:
#' The complexity is the trace of the jackknife variance of \eqn{(\theta, \alpha)} times the paper's
#' block Hessian; BIC counts the entries of both. `likelihood` picks what is scored:
#'
#' * `"marginal"`: the Bernoulli likelihood with \eqn{p_{ij} = \pi_i' \theta \pi_j}, with the
#'   memberships integrated out by the variational bound, so that it depends only on
#'   \eqn{(\theta, \alpha)}. The jackknife uses the expected indicators.
#' * `"complete"`: the paper's complete-data likelihood, at the posterior mean memberships and each
#'   pair's likeliest indicators. It keeps rising with `k`, so it cannot select it; see
#'   `vignette("mixed-membership")`.
#'
#' `clicl` uses the communities' expected sizes.
#'
#' @param directed Logical. `NULL` takes an asymmetric network as directed.
#' @inheritParams fit_vb
#' @inheritParams clbic
#' @return A `clbic_mmb` [fit][labels.clbic]: a list of `k`, `memberships`, `labels` (each node's
#'   largest membership), `theta` (senders in rows), `alpha`, their jackknife standard errors `se`
#'   and `alpha_se`, `criteria`, `bounds` (the variational bound at each cycle) and `converged`.
#' @references Airoldi, E. M., Blei, D. M., Fienberg, S. E. and Xing, E. P. (2008). Mixed
#'   membership stochastic blockmodels. *Journal of Machine Learning Research*, 9, 1981-2014.
#' @family steps
#' @export
#' @examples
#' set.seed(1)
#' network <- simulate_mmb(100, alpha = rep(0.1, 3), theta = c(0.5, 0.02))
#' fit_mmb(network, k = 3, directed = TRUE)
fit_mmb <- function(x, k, directed = NULL, likelihood = "marginal", cluster = NULL, nstart = 50,
                    components = "largest", threads = NULL) {
  options <- network_options(directed = directed)
  network <- prepare_mmb_network(x, check_components(components), options, threads)
  check_mmb_k(check_count(k))
  start <- single_start(network, k, cluster, nstart, threads)
  fit <- mixed_memberships(network, start, likelihood, threads)[[1L]]
  new_soft_fit(fit, network, "mmb", cluster, "clbic_mmb")
}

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
    },
    has_omega = FALSE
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
  network <- prepare_network(x, components, options, threads)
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

#' @export
print.clbic_mmb <- function(x, digits = 3L, ...) {
  print_soft_fit(x, "Mixed-membership blockmodel", digits)
  cat("\nAlpha\n")
  print(x$alpha, digits = digits)
  invisible(x)
}
