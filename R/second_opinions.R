#' Count communities with the Bethe-Hessian
#'
#' The estimator of Le and Levina (2022): the number of negative eigenvalues of
#' \eqn{H(r) = (r^2 - 1) I - r A + D}. It is fast, and accurate on blockmodels. Real social networks
#' have many small tight groups, and it counts them all.
#'
#' This is the plain, *uncorrected* count. The randnet and nett packages by default apply Le and
#' Levina's correction, which also counts small positive eigenvalues, so they can answer higher.
#'
#' @inheritParams clbic
#' @param radius String. `"moment"` takes \eqn{r^2 = \sum d_i^2 / \sum d_i - 1}, and `"mean"` the
#'   mean degree; neither goes below 1.
#' @param both_signs Logical: whether to add the count for \eqn{H(-r)}, which finds disassortative
#'   communities.
#' @return A `clbic_count`: a list of `k` (at least 1) and the counts for each sign, `assortative`
#'   and `disassortative`. It has no labels. Counting stops at 200, with a warning.
#' @references Le, C. M. and Levina, E. (2022). Estimating the number of communities by spectral
#'   methods. *Electronic Journal of Statistics*, 16(1), 3315-3342.
#' @family selectors
#' @export
#' @examples
#' bethe_hessian(karate)$k
bethe_hessian <- function(x, radius = "moment", both_signs = FALSE, components = "all",
                          exact = NULL, threads = NULL) {
  check_choice(radius, c("moment", "mean"))
  check_flag(both_signs)
  network <- prepare_network(x, check_components(components), threads = threads)
  count <- run_rust(
    rs_bethe, network, radius, check_effort(1L, exact, network)$exact, limits$spectral_k,
    threads = threads, seed = draw_seed()
  )
  if (!count$complete) {
    warn(
      "range", "Counting stopped at ", limits$spectral_k, " eigenvalues, so `k` is a lower bound."
    )
  }
  k <- max(1L, count$assortative + both_signs * count$disassortative)
  new_count(c(list(k = k), count[c("assortative", "disassortative")]), "bethe_hessian")
}

#' Choose the number of communities by edge cross-validation
#'
#' The method of Li, Levina and Zhu (2020). Each pair of nodes is held out at random. The rest give
#' a low-rank completion, whose eigenvectors are clustered (on the unit sphere for the DCBM), and a
#' fitted blockmodel. The `k` with the least squared error on the held-out pairs wins.
#'
#' To stay sparse, only edges are really split. The error on held-out non-edges, and the number of
#' pairs left in each block, are replaced by their expectations.
#'
#' @inheritParams clbic
#' @param model String: `"sbm"` or `"dcbm"`.
#' @param holdout Number: the share of pairs held out.
#' @param replicates Integer: the number of random splits to average. `NULL` takes as many as hold
#'   out 1,000 edges in all, from 3 to 200, since one split of a small network says little.
#' @return A `clbic_count`, which has no labels: a list of `k`; `criteria`, a data frame with each
#'   candidate's mean `loss` and the standard error `se` of its difference from the best; and
#'   `plausible`, the candidates within two standard errors of the best, as another seed may pick.
#' @references Li, T., Levina, E. and Zhu, J. (2020). Network cross-validation by edge sampling.
#'   *Biometrika*, 107(2), 257-276.
#' @family selectors
#' @export
#' @examples
#' set.seed(1)
#' edge_cv(simulate_sbm(c(60, 90, 120), c(0.35, 0.05)), k = 1:6)
edge_cv <- function(x, k = 1:18, model = "dcbm", holdout = 0.1, replicates = NULL, nstart = 10,
                    components = "largest", exact = NULL, threads = NULL) {
  check_choice(model, block_models)
  holdout <- check_number(holdout, 0.01, 0.5)
  network <- prepare_network(x, check_components(components), threads = threads)
  enough <- min(200, max(3, ceiling(1000 / (holdout * edge_count(network)))))
  replicates <- check_count(replicates %||% enough, upper = 1e4, name = "replicates")
  k <- check_candidates(k, network, quiet = missing(k))
  effort <- check_effort(nstart, exact, network)
  losses <- lapply(seq_len(replicates), function(split) {
    run_rust(
      rs_cross_validate, network, k, model, holdout, effort, threads = threads, seed = draw_seed()
    )
  })
  losses <- do.call(cbind, losses)
  loss <- rowMeans(losses)
  best <- which.min(loss)
  se <- apply(losses, 1L, function(row) stats::sd(row - losses[best, ])) / sqrt(replicates)
  new_count(method = "edge_cv", list(
    k = k[best], criteria = data.frame(k = k, loss = loss, se = se),
    plausible = k[is.na(se) | loss - loss[best] <= 2 * se], replicates = replicates
  ))
}
