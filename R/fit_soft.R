#' Fit the stochastic blockmodel by variational Bayes
#'
#' The method of Latouche, Birmele and Ambroise (2012). Community proportions have a Dirichlet
#' prior and each \eqn{\theta_{ab}} a Beta prior. The fit maximises a lower bound, ILvb, on the log
#' of the marginal likelihood; [`clbic(criterion = "vb")`][clbic] picks the `k` where it is largest.
#'
#' The fit starts from one partition and updates a node at a time, so the bound never falls, and it
#' finds a local maximum. A sweep costs \eqn{O(Ek + Nk^2)} for E edges. Sweeps stop at a relative
#' gain of 1e-9, or after 1,000.
#'
#' @inheritParams clbic
#' @param k Integer: the number of communities.
#' @param prior Number: every parameter of the priors. The paper used 1 (uniform); 1/2 gives
#'   Jeffreys' priors.
#' @param cluster The starting partition, as in [clbic()]; a list holds one label vector.
#' @return A `clbic_vb` [fit][labels.clbic]: a list of `k`, `bound` (ILvb), `bounds` (its value at
#'   each sweep), `converged`, `theta` (the posterior mean), `memberships` (each node's
#'   probabilities) and `labels` (its likeliest community), with the `se` and `criteria` of
#'   [fit_blockmodel()] for those labels. A community may end up empty.
#' @references Latouche, P., Birmele, E. and Ambroise, C. (2012). Variational Bayesian inference
#'   and complexity control for stochastic block models. *Statistical Modelling*, 12(1), 93-115.
#' @family steps
#' @export
#' @examples
#' set.seed(1)
#' fit_vb(lesmis, k = 6)
fit_vb <- function(x, k, prior = 1, cluster = NULL, nstart = 50, components = "largest",
                   threads = NULL) {
  network <- prepare_network(x, check_components(components), threads = threads)
  start <- single_start(network, k, cluster, nstart, threads)
  fit <- variational_bayes(network, start, prior, threads, keep_memberships = TRUE)[[1L]]
  fit <- renumber_soft_fit(fit, network)
  fit$se <- block_estimates(network, fit$labels, "sbm", nrow(fit$theta))$se
  fit$criteria <- criteria_table(network, list(fit$labels), "sbm", threads)
  fit$criteria[c("k", "vb")] <- list(nrow(fit$theta), fit$bound)
  new_soft_fit(fit, network, "sbm", cluster, "clbic_vb")
}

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

#' @export
print.clbic_vb <- function(x, digits = 3L, ...) {
  print_soft_fit(x, paste("Variational Bayes SBM, ILvb", format(x$bound, nsmall = 2L)), digits)
}

#' @export
print.clbic_mmb <- function(x, digits = 3L, ...) {
  print_soft_fit(x, "Mixed-membership blockmodel", digits)
  cat("\nAlpha\n")
  print(x$alpha, digits = digits)
  invisible(x)
}

print_soft_fit <- function(x, title, digits) {
  cat(title, ", ", counted(x$k, "community", "communities"), "\n\nExpected sizes\n", sep = "")
  print(round(colSums(x$memberships, na.rm = TRUE), 1L))
  cat("\nTheta\n")
  print(round(x$theta, digits))
  invisible(x)
}
