#' Correlation among a node's edges
#'
#' `edge_correlation()` describes the dependence that [simulate_sbm()] and [simulate_dcbm()] put
#' among edges. `bernoulli_correlation()` converts a correlation between Gaussians to the one it
#' implies between two edges.
#'
#' Node i draws a vector of standard Gaussians, one for each later node j, and the edge exists when
#' its Gaussian is below \eqn{\Phi^{-1}(p_{ij})}. Different nodes draw independently. Places j and
#' l have correlation \eqn{\rho} if the form is `"equal"` (from 0 to 1), or \eqn{\rho^{|j-l|}} if it
#' is `"decaying"` (from -1 to 1). A `global` correlation spans the whole vector. Otherwise the node
#' draws a separate vector for its own community and for each later one.
#'
#' @param global Number: the correlation across all communities. It excludes the next two.
#' @param within Number: the correlation among a node's edges into its own community.
#' @param between Number: the correlation among its edges into any one other community.
#' @param form String: `"equal"` or `"decaying"`, for `global` and `within`.
#' @param between_form String: the same, for `between`.
#' @return `edge_correlation()`: a `clbic_correlation`. `bernoulli_correlation()`: a numeric vector.
#' @family generators
#' @export
#' @examples
#' edge_correlation(within = 0.1, between = 0.5, between_form = "decaying")
#' bernoulli_correlation(c(0.1, 0.15, 0.2), p = 0.35)
edge_correlation <- function(global = 0, within = 0, between = 0, form = "equal",
                             between_form = form) {
  lowest <- c(equal = 0, decaying = -1)
  check_choice(form, names(lowest))
  check_choice(between_form, names(lowest))
  correlation <- list(
    global = check_number(global, lowest[[form]], 1),
    within = check_number(within, lowest[[form]], 1),
    between = check_number(between, lowest[[between_form]], 1),
    form = form, between_form = between_form
  )
  if (global != 0 && (within != 0 || between != 0)) {
    abort("input", "Give either `global`, or `within` and `between`, not both.")
  }
  structure(correlation, class = "clbic_correlation")
}

#' @export
format.clbic_correlation <- function(x, ...) {
  rho <- unlist(x[c("global", "within", "between")])
  parts <- paste(names(rho), c(x$form, x$form, x$between_form), rho)[rho != 0]
  if (length(parts) == 0L) "independent" else toString(parts)
}

#' @export
print.clbic_correlation <- function(x, ...) {
  writeLines(paste("Edge correlation:", format(x)))
  invisible(x)
}

#' @rdname edge_correlation
#' @param rho Numeric vector: correlations between two Gaussians.
#' @param p,q Numeric vectors: the two edges' probabilities, strictly between 0 and 1.
#' @export
bernoulli_correlation <- function(rho, p, q = p) {
  if (!is_within(rho, -1, 1)) {
    abort("input", "`rho` must hold numbers from -1 to 1.")
  }
  if (!is_within(p, 0, 1) || !is_within(q, 0, 1) || any(c(p, q) %in% 0:1)) {
    abort("input", "`p` and `q` must hold probabilities strictly between 0 and 1.")
  }
  sizes <- c(length(rho), length(p), length(q))
  if (!all(sizes %in% c(1L, max(sizes)))) {
    abort("input", "`rho`, `p` and `q` must have the same length, or length 1.")
  }
  mapply(rs_bernoulli_correlation, as.double(rho), as.double(p), as.double(q))
}
