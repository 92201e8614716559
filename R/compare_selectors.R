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
#' | `"clbic_mmb"` | CL-BIC under the [mixed-membership model][fit_mmb] |
#' | `"bethe_hessian"` | [bethe_hessian()] |
#' | `"edge_cv"` | [edge_cv()] |
#'
#' A selector of your own is a named function of the network. It returns a number; a label for
#' each node, with the rows first if there are two modes; a fit; igraph's communities; or a list
#' with `k`, `labels` or both. `"vb"`, `"bethe_hessian"` and `"edge_cv"` take no
#' [weights, directions, two modes or missing pairs][network_kinds], and no
#' [layers, signs or covariates][network_layers]. Of these, `"clbic_mmb"` takes only directions.
#'
#' @inheritParams clbic
#' @param x A network, as for [as_adjacency()]; or a fit, for the network that it analysed.
#' @param selectors Character vector, or a list of names and functions; see "Selectors". `NULL` is
#'   all the built-in ones, less those that cannot take the network or are slow: `"clbic_mmb"`, and
#'   `"vb"` from 5,000 nodes on.
#' @param k Integer vector: the candidates, for the built-in selectors that take them.
#' @param ... The options of [network_kinds] and [network_layers], for the built-in selectors. A fit
#'   or a simulated network brings its own.
#' @param components String: `"largest"` or `"all"`, as for [clbic()]. `NULL` leaves that to each
#'   built-in selector, but keeps all the nodes of a fit.
#' @return A data frame with a row per selector: `selector`, `k`, `source` (whose method it is) and
#'   `error`, the message of a selector that failed.
#' @family selectors
#' @export
#' @examples
#' set.seed(1)
#' compare_selectors(karate, k = 1:8)
compare_selectors <- function(x, selectors = NULL, k = 1:18, threads = NULL, ...,
                              components = NULL) {
  if (holds_network(x)) {
    check_dots_empty(...)
    again <- refittable(own_network(x))
    options <- again$options
    components <- components %||% if (is_prepared(x)) x$components else "all"
    x <- user_network(again$network, as_given(again$network))
  } else {
    options <- given_options(x, ...)
    x <- network_matrices(x, options)
    options$layer <- NULL
    # It now has NA where non-respondents were named.
    options$missing <- as.vector(options$missing)
  }
  # Says once what the selectors would each say about the network.
  network <- as_network(x, check_components(components %||% "largest"), options, threads)
  options$components <- components
  unfit <- c(
    "clbic_mmb", if (network$n >= 5000L) "vb",
    if (length(c(options_in_use(options), kinds_in_use(network))) > 0L) plain_selectors
  )
  selectors <- check_selectors(selectors %||% setdiff(builtin_selectors$selector, unfit))
  k <- check_range(k)
  results <- with_threads(threads, run_selectors(x, selectors, k, options))
  source <- function(selector) {
    if (is.function(selector)) {
      "user"
    } else {
      builtin_selectors$source[builtin_selectors$selector == selector]
    }
  }
  data.frame(
    selector = names(selectors), choices_table(results),
    source = vapply(selectors, source, ""), error = vapply(results, `[[`, "", "error"),
    row.names = NULL
  )
}
