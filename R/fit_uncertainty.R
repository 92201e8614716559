#' Uncertainty of the estimates, from the jackknife
#'
#' The jackknife deletes one node at a time and sees how far the estimates of \eqn{\theta} move, so
#' it allows for dependence among a node's edges. It takes the communities as given: the doubt about
#' the labels and about `k` is not in it.
#'
#' `confint()` gives the estimate plus or minus a normal quantile times its standard error, kept
#' inside the range of \eqn{\theta}. For the DCBM these intervals are wide; [fit_blockmodel()] says
#' why. For [fit_vb()] the jackknife is that of the likeliest labels.
#'
#' @inheritParams labels.clbic
#' @param parm Character or integer vector: the blocks wanted, as in `"theta[1,2]"`. All by default.
#' @param level Number between 0 and 1: the confidence level.
#' @return Matrices with a row per block, in the order of `tidy(object, "theta")`. `confint()`: the
#'   two limits. `vcov()`: the covariances, for up to 100 communities, or 70 with directions.
#'   The mixed-membership model keeps only the variances, so its other entries are `NA`.
#' @name confint.clbic
#' @family results
#' @importFrom stats confint
#' @export
#' @examples
#' fit <- fit_blockmodel(karate, karate_clubs)
#' confint(fit)
#' vcov(fit)
confint.clbic_fit <- function(object, parm, level = 0.95, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  blocks <- block_table(fit, k)
  limits <- block_limits(blocks, fit, check_number(level, 0, 1))
  percent <- format(100 * (1 + c(-level, level)) / 2, trim = TRUE, digits = 3L)
  dimnames(limits) <- list(block_names(blocks), paste(percent, "%"))
  if (missing(parm)) {
    return(limits)
  }
  rows <- match(parm, if (is.numeric(parm)) seq_len(nrow(limits)) else rownames(limits))
  if (anyNA(rows)) {
    abort("input", "`parm` must pick among the blocks ", quoted(rownames(limits)), ".")
  }
  limits[rows, , drop = FALSE]
}

#' @rdname confint.clbic
#' @importFrom stats vcov
#' @export
vcov.clbic_fit <- function(object, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  most <- if (fit$network$directed) 70L else 100L
  check_table_k(sum(candidate_k(fit, k)), "vcov()", most)
  blocks <- block_table(fit, k)
  estimator <- find_model(fit$model)$estimator
  covariance <- if (is.null(estimator)) {
    `diag<-`(matrix(NA_real_, nrow(blocks), nrow(blocks)), blocks$std.error^2)
  } else {
    jackknife_covariance(network_with_edges(fit), fit_partition(fit, k), blocks, estimator)
  }
  `dimnames<-`(covariance, rep(list(block_names(blocks)), 2L))
}

# A row per block: `from`, `to`, `estimate` and `std.error`.
block_table <- function(fit, k) {
  estimates <- fit_estimates(fit, k)
  theta <- estimates$theta
  check_table_k(max(dim(theta)), "A row for every block")
  whole <- fit$network$directed || is_two_mode(fit$network)
  blocks <- which(t(whole | row(theta) <= col(theta)), arr.ind = TRUE)
  blocks <- blocks[, 2:1, drop = FALSE]
  data.frame(
    from = blocks[, 1L], to = blocks[, 2L], estimate = theta[blocks],
    std.error = estimates[["se"]][blocks] %||% NA_real_, row.names = NULL
  )
}

block_names <- function(blocks) sprintf("theta[%d,%d]", blocks$from, blocks$to)

block_limits <- function(blocks, fit, level) {
  reach <- stats::qnorm((1 + level) / 2) * blocks$std.error
  upper <- theta_meaning(fit)$upper
  cbind(pmax(blocks$estimate - reach, 0), pmin(blocks$estimate + reach, upper))
}

# Deleting a node of community a moves only the blocks that start or end in a.
jackknife_covariance <- function(network, partition, blocks, estimator) {
  k <- max(partition)
  from <- blocks$from
  to <- blocks$to + if (is_two_mode(network)) max(from) else 0L
  sizes <- as.double(tabulate(partition, k))
  members <- sparseMatrix(seq_along(partition), partition, x = 1)
  # An undirected inner pair is in two nodes' lists, and leaves with either node once.
  twice <- from == to & !network$directed
  parts <- lapply(list(edges = network, gaps = network$gaps), function(lists) {
    x <- if (is.null(lists)) Matrix::Diagonal(network$n, 0) else lists_matrix(lists, FALSE)
    sent <- x %*% members
    total <- as.matrix(Matrix::crossprod(members, sent))[cbind(from, to)] / (1 + twice)
    list(sent = sent, received = Matrix::crossprod(x, members), total = total)
  })
  pairs <- function(sizes) sizes[from] * (sizes[to] - (from == to)) / (1 + twice)
  estimate <- function(edges, gaps, pairs, twice) estimator(edges, pairs - gaps, pairs, twice)
  theta <- estimate(parts$edges$total, parts$gaps$total, pairs(sizes), twice)
  covariance <- matrix(0, nrow(blocks), nrow(blocks))
  for (a in unique(partition)) {
    own <- which(from == a | to == a)
    left <- lapply(parts, function(part) {
      of <- function(side, others) t(as.matrix(side[partition == a, others[own], drop = FALSE]))
      part$total[own] - of(part$sent, to) * (from == a)[own] -
        of(part$received, from) * (to == a & !twice)[own]
    })
    fewer <- pairs(replace(sizes, a, sizes[a] - 1))[own]
    moves <- estimate(left$edges, left$gaps, fewer, twice[own]) - theta[own]
    covariance[own, own] <- covariance[own, own] + tcrossprod(moves)
  }
  covariance * (network$n - 1) / network$n
}
