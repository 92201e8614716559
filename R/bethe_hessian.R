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
  network <- verb_network(environment(), list(title = "bethe_hessian()"))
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
