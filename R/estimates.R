# The fitted model for one candidate. `omega`, `memberships` and `partition` are by node analysed.
fit_estimates <- function(fit, k) {
  partition <- fit_partition(fit, k)
  mixture <- fit$mixtures[[candidate_index(fit, k)]]
  if (!is.null(mixture)) {
    return(c(mixture, list(partition = partition)))
  }
  estimates <- blockmodel_estimates(fit$network, partition, fit$model)
  list(
    theta = estimates$theta, se = estimates$se, partition = partition,
    omega = unname(estimates$omega[fit$network$kept])
  )
}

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
#'   `predict()` and `fitted()`:
#'   probabilities; 0 for a node with itself, `NA` for a node left out. `simulate()`: a list of
#'   sparse matrices in the input's node order, where nodes left out have no edges.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- select_k(lesmis)
#' coef(fit)
#' logLik(fit)
#' predict(fit, data.frame(from = "Valjean", to = c("Javert", "Napoleon")))
#' dim(simulate(fit)[[1]])
coef.clbic <- function(object, k = object$k, ...) {
  check_dots_empty(...)
  fit_estimates(object, k)$theta
}

#' @rdname coef.clbic
#' @export
logLik.clbic <- function(object, k = object$k, ...) {
  check_dots_empty(...)
  row <- check_fit(object)$criteria[candidate_index(object, k), ]
  structure(row$loglik, df = row$complexity, nobs = choose(object$network$n, 2), class = "logLik")
}

#' @rdname coef.clbic
#' @export
predict.clbic <- function(object, pairs, k = object$k, ...) {
  check_dots_empty(...)
  if (missing(pairs) || !(is.data.frame(pairs) || is.matrix(pairs)) || ncol(pairs) != 2L) {
    abort("input", "`pairs` must be a data frame or matrix with two columns of nodes.")
  }
  ends <- lapply(as.data.frame(pairs), analysed_positions, object$network)
  pair_probabilities(fit_estimates(object, k), ends[[1L]], ends[[2L]])
}

#' @rdname coef.clbic
#' @importFrom stats predict
#' @export
fitted.clbic <- function(object, pairs = NULL, k = object$k, ...) {
  check_dots_empty(...)
  if (!is.null(pairs)) {
    return(predict(object, pairs, k))
  }
  network <- object$network
  if (network$n_input > 5000L) {
    abort("size", "The matrix for all pairs is limited to 5,000 nodes. Name the `pairs` you need.")
  }
  estimates <- fit_estimates(object, k)
  nodes <- to_input_order(seq_len(network$n), network)
  vapply(nodes, function(to) {
    stats::setNames(pair_probabilities(estimates, nodes, rep(to, length(nodes))), names(nodes))
  }, numeric(length(nodes)))
}

analysed_positions <- function(nodes, network) {
  position <- match(nodes, if (is.numeric(nodes)) seq_len(network$n_input) else network$names)
  if (anyNA(position)) {
    abort(
      "input", "The network has no node ", quoted(nodes[is.na(position)]),
      ". Give names as strings, or positions as numbers."
    )
  }
  match(position, network$kept)
}

pair_probabilities <- function(estimates, from, to) {
  probability <- if (!is.null(estimates$memberships)) {
    shares <- estimates$memberships
    rowSums(shares[from, , drop = FALSE] %*% estimates$theta * shares[to, , drop = FALSE])
  } else {
    weight <- if (is.null(estimates$omega)) 1 else estimates$omega[from] * estimates$omega[to]
    weight * estimates$theta[cbind(estimates$partition[from], estimates$partition[to])]
  }
  unname(pmin(probability, 1) * (from != to))
}

#' @rdname coef.clbic
#' @importFrom stats simulate
#' @export
simulate.clbic <- function(object, nsim = 1, seed = NULL, k = object$k, ...) {
  check_dots_empty(...)
  estimates <- fit_estimates(object, k)
  check_table_k(k, "simulate()")
  draw <- function() {
    lapply(seq_len(check_count(nsim)), function(index) draw_from_fit(estimates, object$network))
  }
  if (is.null(seed)) {
    return(draw())
  }
  keeping_seed({
    set.seed(check_count(seed, lower = -.Machine$integer.max))
    draw()
  })
}

draw_from_fit <- function(estimates, network) {
  if (is.null(estimates$memberships)) {
    # The generator wants the nodes in community order.
    nodes <- order(estimates$partition)
    sizes <- tabulate(estimates$partition)
    drawn <- draw_blockmodel(
      sizes, estimates$theta, estimates$omega[nodes], NULL, NULL, TRUE
    )$adjacency
  } else {
    nodes <- seq_len(network$n)
    drawn <- draw_mixed(estimates$memberships, estimates$theta, network$directed)
  }
  arcs <- Matrix::mat2triplet(drawn)
  input <- network$kept[nodes]
  edges_adjacency(input[arcs$i], input[arcs$j], NULL, network$n_input, network$names)
}
