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
#'   two limits. `vcov()`: the covariances, for up to 100 communities. The mixed-membership model
#'   keeps only the variances, so its other entries are `NA`.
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
  blocks <- block_table(fit, check_table_k(check_count(k), "vcov()", most = 100L))
  deletions <- find_model(fit$model)$deletions
  covariance <- if (is.null(deletions)) {
    `diag<-`(matrix(NA_real_, nrow(blocks), nrow(blocks)), blocks$std.error^2)
  } else {
    jackknife_covariance(network_with_edges(fit), fit_partition(fit, k), blocks, deletions)
  }
  `dimnames<-`(covariance, rep(list(block_names(blocks)), 2L))
}

# A row per block: `from`, `to`, `estimate` and `std.error`.
block_table <- function(fit, k) {
  estimates <- fit_estimates(fit, k)
  check_table_k(k, "A row for every block")
  theta <- estimates$theta
  blocks <- which(fit$network$directed | row(theta) >= col(theta), arr.ind = TRUE)
  blocks <- blocks[, 2:1, drop = FALSE]
  data.frame(
    from = blocks[, 1L], to = blocks[, 2L], estimate = theta[blocks],
    std.error = estimates[["se"]][blocks] %||% NA_real_, row.names = NULL
  )
}

block_names <- function(blocks) sprintf("theta[%d,%d]", blocks$from, blocks$to)

block_limits <- function(blocks, fit, level) {
  reach <- stats::qnorm((1 + level) / 2) * blocks$std.error
  upper <- find_model(fit$model)$theta$upper
  cbind(pmax(blocks$estimate - reach, 0), pmin(blocks$estimate + reach, upper))
}

# Deleting a node of community a moves only the blocks in row a.
jackknife_covariance <- function(network, partition, blocks, deletions) {
  k <- max(blocks$to)
  position <- matrix(0L, k, k)
  position[cbind(c(blocks$from, blocks$to), c(blocks$to, blocks$from))] <- seq_len(nrow(blocks))
  arcs <- network_arcs(network)
  into <- sparseMatrix(arcs$from, partition[arcs$to], x = 1, dims = c(network$n, k))
  sizes <- tabulate(partition, k)
  covariance <- matrix(0, nrow(blocks), nrow(blocks))
  for (a in unique(partition)) {
    moves <- deletions(as.matrix(into[partition == a, , drop = FALSE]), a, sizes)
    row <- position[a, ]
    covariance[row, row] <- covariance[row, row] + crossprod(moves)
  }
  covariance * (network$n - 1) / network$n
}
