#' Estimates, probabilities and simulations from a fit
#'
#' * `coef()`: the matrix \eqn{\theta}; see [fit_blockmodel()] and [fit_mmb()] for its meaning.
#' * `logLik()`: the composite log-likelihood, with the jackknife complexity as its degrees of
#'   freedom and the observed pairs as its observations, so that [BIC()] gives CL-BIC.
#' * `predict()`: the probability of an edge for given pairs of nodes. For the DCBM that is the
#'   expected number of edges, capped at 1. With weights it is the expected weight. Without `pairs`,
#'   it predicts those that were missing.
#' * `fitted()`: the same, or with no `pairs` the matrix for all of them, up to 5,000 nodes.
#' * `simulate()`: networks on the same nodes, with independent edges of those probabilities and
#'   no missing pair. Weights are negative binomial counts, whose ratio of variance to mean is the
#'   data's, or 1 if that is less.
#'
#' @inheritParams labels.clbic
#' @param pairs Data frame or matrix with two columns: node names if they are strings or factors,
#'   positions in the input if they are numbers. With two modes, a row and then a column.
#' @param nsim Integer: the number of networks.
#' @param seed Integer for [set.seed()], or `NULL` to go on from the current state.
#' @return `coef()`: a k x k matrix, sparse above 2,000 communities. `logLik()`: a `logLik` object.
#'   `predict()` and `fitted()`: probabilities; 0 for a node with itself, `NA` for a node left out.
#'   For the missing pairs, a data frame of `from`, `to` and `estimate`.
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
  # The mixed-membership model's penalty counts each pair once, even with directions.
  pairs <- if (fit$model %in% block_models) {
    observed_pairs(fit$network)
  } else {
    choose(fit$network$n, 2)
  }
  structure(row$loglik, df = row$complexity, nobs = pairs, class = "logLik")
}

#' @rdname coef.clbic
#' @export
predict.clbic_fit <- function(object, pairs, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  if (missing(pairs) && !is.null(fit$network$gaps)) {
    gaps <- network_pairs(fit$network, fit$network$gaps)
    keys <- on_sides(fit$network, gaps, function(index, nodes) {
      to_analysed_order(node_keys(index), index)[match(nodes, index$nodes)]
    })
    return(data.frame(keys, estimate = pair_means(fit, k)(gaps$from, gaps$to)))
  }
  if (missing(pairs) || !(is.data.frame(pairs) || is.matrix(pairs)) || ncol(pairs) != 2L) {
    abort("input", "`pairs` must be a data frame or matrix with two columns of nodes.")
  }
  ends <- on_sides(fit$network, as.data.frame(pairs), function(index, nodes) {
    index$nodes[analysed_positions(nodes, index)]
  })
  pair_means(fit, k)(ends$from, ends$to)
}

# `convert(index, values)` for each of the two `ends`, with the index of its side.
on_sides <- function(network, ends, convert) {
  lapply(c(from = 1L, to = 2L), function(side) convert(side_index(network, side), ends[[side]]))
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
  nodes <- on_sides(fit$network, 1:2, function(index, side) to_input_order(index$nodes, index))
  if (prod(lengths(nodes)) > 5000^2) {
    abort("size", "The matrix for all pairs is limited to 5,000 nodes. Name the `pairs` you need.")
  }
  means <- pair_means(fit, k)
  count <- length(nodes$from)
  columns <- vapply(nodes$to, function(to) means(nodes$from, rep(to, count)), numeric(count))
  matrix(columns, count, dimnames = if (!is.null(names(nodes$to))) unname(lapply(nodes, names)))
}

# A function of two vectors of nodes analysed.
pair_means <- function(fit, k) {
  estimates <- fit_estimates(fit, k)
  expected <- find_model(fit$model)$expected
  most <- if (is_weighted(fit$network)) Inf else 1
  function(from, to) unname(pmin(expected(estimates, from, to), most) * (from != to))
}

#' @rdname coef.clbic
#' @importFrom stats simulate
#' @export
simulate.clbic_fit <- function(object, nsim = 1, seed = NULL, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  estimates <- fit_estimates(fit, k)
  check_table_k(sum(candidate_k(fit, k)), "simulate()")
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
  drawn <- find_model(fit$model)$draw(estimates, network)
  sides <- lapply(1:2, side_index, network = network)
  arcs <- Matrix::mat2triplet(drawn[sides[[1L]]$nodes, sides[[2L]]$nodes, drop = FALSE])
  sparse_cells(
    input_positions(sides[[1L]])[arcs$i], input_positions(sides[[2L]])[arcs$j], arcs$x,
    vapply(sides, `[[`, 1L, "n_input"), lapply(sides, `[[`, "names")
  )
}
