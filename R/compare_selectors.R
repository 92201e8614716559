#' Set the selectors side by side
#'
#' Runs several selectors on one network, each with its own defaults.
#'
#' @section Selectors:
#' | Name | What runs |
#' |---|---|
#' | `"select_k"` | [select_k()] |
#' | `"clbic"`, `"bic"`, `"clicl"`, `"vb"` | that criterion of [clbic()], under the SBM |
#' | `"clbic_dcbm"`, `"bic_dcbm"`, `"clicl_dcbm"` | the same under the DCBM |
#' | `"bethe_hessian"` | [bethe_hessian()] |
#' | `"edge_cv"` | [edge_cv()] |
#'
#' A selector of your own is a named function of the network. It returns a number, a fit, or
#' a list with `k` and optionally `labels`.
#'
#' @inheritParams clbic
#' @param selectors Character vector, or a list of names and functions; see "Selectors". `NULL` is
#'   all the built-in ones, less `"vb"` from 5,000 nodes on, where it is slow.
#' @param k Integer vector: the candidates, for the built-in selectors that take them.
#' @return A data frame with a row per selector: `selector`, `k`, `source` (whose method it is) and
#'   `error`, the message of a selector that failed.
#' @family selectors
#' @export
#' @examples
#' set.seed(1)
#' compare_selectors(karate, k = 1:8)
compare_selectors <- function(x, selectors = NULL, k = 1:18, threads = NULL) {
  x <- as_adjacency(x)
  # Says once what the selectors would each say about the network.
  network <- prepare_network(x, threads = threads)
  slow <- if (network$n >= 5000L) "vb"
  selectors <- check_selectors(selectors %||% setdiff(builtin_selectors$selector, slow))
  k <- check_range(k)
  results <- with_threads(threads, run_selectors(x, selectors, k))
  source <- function(selector) {
    if (is.function(selector)) {
      "user"
    } else {
      builtin_selectors$source[builtin_selectors$selector == selector]
    }
  }
  data.frame(
    selector = names(selectors), k = vapply(results, `[[`, 1L, "k"),
    source = vapply(selectors, source, ""), error = vapply(results, `[[`, "", "error"),
    row.names = NULL
  )
}
