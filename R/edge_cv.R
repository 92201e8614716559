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
  network <- verb_network(environment(), list(title = "edge_cv()"))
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
