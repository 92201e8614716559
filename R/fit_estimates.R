#' Estimates, probabilities and simulations from a fit
#'
#' * `coef()`: the matrix \eqn{\theta}; see [fit_blockmodel()] and [fit_mmb()] for its meaning.
#' * `logLik()`: the composite log-likelihood, with the jackknife complexity as its degrees of
#'   freedom and the pairs of nodes as its observations, so that [BIC()] gives CL-BIC.
#' * `predict()`: the probability of an edge for given pairs of nodes. For the DCBM that is the
#'   expected number of edges, capped at 1.
#' * `fitted()`: the same, or with no `pairs` the matrix for all of them, up to 5,000 nodes.
#' * `simulate()`: networks on the same nodes, with independent edges of those probabilities.
#'
#' @inheritParams labels.clbic
#' @param pairs Data frame or matrix with two columns: node names if they are strings or factors,
#'   positions in the input if they are numbers.
#' @param nsim Integer: the number of networks.
#' @param seed Integer for [set.seed()], or `NULL` to go on from the current state.
#' @return `coef()`: a k x k matrix, sparse above 2,000 communities. `logLik()`: a `logLik` object.
#'   `predict()` and `fitted()`: probabilities; 0 for a node with itself, `NA` for a node left out.
#'   `simulate()`: a list of sparse matrices in the input's node order, where nodes left out have no
#'   edges.
#' @name coef.clbic
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- select_k(lesmis)
#' coef(fit)
#' logLik(fit)
#' predict(fit, data.frame(from = "Valjean", to = c("Javert", "Napoleon")))
#' dim(simulate(fit)[[1]])
coef.clbic_fit <- function(object, k = object$k, ...) {
  check_dots_empty(...)
  fit_estimates(open_fit(object), k)$theta
}

#' @rdname coef.clbic
#' @export
logLik.clbic_fit <- function(object, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  row <- fit$criteria[candidate_index(fit, k), ]
  if (is.null(row$loglik)) {
    network_with_edges(fit)
  }
  structure(row$loglik, df = row$complexity, nobs = choose(fit$network$n, 2), class = "logLik")
}

#' @rdname coef.clbic
#' @export
predict.clbic_fit <- function(object, pairs, k = object$k, ...) {
  check_dots_empty(...)
  if (missing(pairs) || !(is.data.frame(pairs) || is.matrix(pairs)) || ncol(pairs) != 2L) {
    abort("input", "`pairs` must be a data frame or matrix with two columns of nodes.")
  }
  fit <- open_fit(object)
  ends <- lapply(as.data.frame(pairs), analysed_positions, fit$network)
  pair_probabilities(fit, k)(ends[[1L]], ends[[2L]])
}

#' @rdname coef.clbic
#' @importFrom stats predict
#' @export
fitted.clbic_fit <- function(object, pairs = NULL, k = object$k, ...) {
  check_dots_empty(...)
  if (!is.null(pairs)) {
    return(predict(object, pairs, k))
  }
  fit <- open_fit(object)
  network <- fit$network
  if (network$n_input > 5000L) {
    abort("size", "The matrix for all pairs is limited to 5,000 nodes. Name the `pairs` you need.")
  }
  probabilities <- pair_probabilities(fit, k)
  nodes <- to_input_order(seq_len(network$n), network)
  vapply(nodes, function(to) {
    stats::setNames(probabilities(nodes, rep(to, length(nodes))), names(nodes))
  }, numeric(length(nodes)))
}

# A function of two vectors of nodes analysed.
pair_probabilities <- function(fit, k) {
  estimates <- fit_estimates(fit, k)
  expected <- find_model(fit$model)$expected
  function(from, to) unname(pmin(expected(estimates, from, to), 1) * (from != to))
}

#' @rdname coef.clbic
#' @importFrom stats simulate
#' @export
simulate.clbic_fit <- function(object, nsim = 1, seed = NULL, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  estimates <- fit_estimates(fit, k)
  check_table_k(k, "simulate()")
  draw <- function() {
    lapply(seq_len(check_count(nsim)), function(index) draw_from_fit(fit, estimates))
  }
  if (is.null(seed)) {
    return(draw())
  }
  keeping_seed({
    set.seed(check_count(seed, lower = -.Machine$integer.max))
    draw()
  })
}

draw_from_fit <- function(fit, estimates) {
  network <- fit$network
  arcs <- Matrix::mat2triplet(find_model(fit$model)$draw(estimates, network))
  input <- input_positions(network)
  edges_adjacency(input[arcs$i], input[arcs$j], NULL, network$n_input, network$names)
}
