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
  network <- verb_network(environment(), list(title = "fit_vb()"))
  start <- single_start(network, k, cluster, nstart, threads)
  fit <- variational_bayes(network, start, prior, threads, keep_memberships = TRUE)[[1L]]
  fit <- renumber_soft_fit(fit, network)
  fit$se <- full_table(block_estimates(network, fit$labels, "sbm", nrow(fit$theta))$se)
  fit$criteria <- criteria_table(network, list(fit$labels), "sbm", threads)
  fit$criteria[c("k", "vb")] <- list(nrow(fit$theta), fit$bound)
  new_soft_fit(fit, network, "sbm", cluster, "clbic_vb")
}

#' @export
print.clbic_vb <- function(x, digits = 3L, ...) {
  print_soft_fit(x, paste("Variational Bayes SBM, ILvb", format(x$bound, nsmall = 2L)), digits)
}
