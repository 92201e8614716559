#' Estimates, probabilities and simulations from a fit
#'
#' * `coef()`: the matrix \eqn{\theta}; see [fit_blockmodel()] and [fit_mmb()] for its meaning.
#'   `coef(fit, "alpha")` gives the mixing of a mixed-membership fit.
#' * `logLik()`: the composite log-likelihood, with the jackknife complexity as its degrees of
#'   freedom and the observed pairs as its observations, so that [BIC()] gives CL-BIC.
#' * `predict()`: the probability of an edge for given pairs of nodes. For the DCBM that is the
#'   expected number of edges, capped at 1. With weights it is the expected weight. Without `pairs`,
#'   it predicts those that were missing.
#' * `fitted()`: the same, or with no `pairs` the matrix for all of them, up to 5,000 nodes.
#' * `simulate()`: networks on the same nodes, with no missing pair.
#'
#' @section Simulated networks:
#' Pairs are drawn independently. On average a network keeps these features of the one observed:
#'
#' * **The edges of each block**, and under the DCBM each node's degree. That model also expects
#'   loops, and more than one edge of some pairs, so its probabilities are raised to make up for
#'   them.
#' * **The weights.** Each edge takes an observed weight of its block, from among the edges that
#'   expect about as much. Counts stay counts, and proportions stay proportions.
#' * **The reciprocity**, which is the share of arcs that come back, as far as the chances of
#'   the two arcs allow; and roughly how alike the two weights are.
#'
#' @inheritParams labels.clbic
#' @param what String: `"theta"`, or for mixed memberships `"alpha"`.
#' @param pairs Data frame or matrix with two columns of nodes, by the names or ids that the network
#'   was given with. Numbers are positions in the input only if none of them is a node's id. With
#'   two modes, a row and then a column.
#' @param nsim Integer: the number of networks.
#' @param seed Integer for [set.seed()], or `NULL` to go on from the current state.
#' @return `coef()`: a k x k matrix, sparse above 2,000 communities; or the k alphas.
#'   `logLik()`: a `logLik` object.
#'   `predict()` and `fitted()`: probabilities; 0 for a node with itself, `NA` for a node left out.
#'   For the missing pairs, a data frame of `from`, `to` and `estimate`.
#'   `simulate()`: a list of sparse matrices in the input's node order, where nodes left out have no
#'   edges. For layers, see [network_layers].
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
coef.clbic_fit <- function(object, k = object$k, ..., what = "theta") {
  check_dots_empty(...)
  fit <- open_fit(object)
  # tidy() and confint() take it in that place.
  if (identical(k, "alpha")) {
    return(coef(object, what = k))
  }
  if (check_choice(what, c("theta", "alpha")) == "alpha") {
    return(mixed_estimates(fit, k, "an alpha")$alpha)
  }
  if (!is_layered(fit$network)) {
    return(full_table(fit_estimates(fit, k)$theta))
  }
  partition <- fit_partition(fit, k)
  tables <- fit[["theta"]] %||%
    lapply(layer_estimates(fit$network, partition, fit$model), `[[`, "theta")
  lapply(tables, full_table)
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
  if (missing(pairs) && gap_count(fit$network) > 0) {
    return(missing_pairs(fit, k))
  }
  if (missing(pairs) || !any(is.data.frame(pairs), is.matrix(pairs)) || ncol(pairs) != 2L) {
    abort("input", "`pairs` must be a data frame or matrix with two columns of nodes.")
  }
  pairs <- lapply(as.data.frame(pairs), bare_ids)
  by_id <- holds_ids(pairs, lapply(1:2, side_index, network = fit$network))
  ends <- on_sides(fit$network, pairs, function(index, nodes) {
    index$nodes[analysed_positions(nodes, index, by_id)]
  })
  if (is_layered(fit$network)) layer_means(fit, k, ends) else pair_means(fit, k)(ends$from, ends$to)
}

layer_means <- function(fit, k, ends) {
  do.call(cbind, lapply(layer_fits(fit, k), function(layer) {
    own <- lapply(ends, match, layer$network$members)
    pair_means(layer, layer$k)(own$from, own$to)
  }))
}

missing_pairs <- function(fit, k) {
  if (is_layered(fit$network)) {
    layers <- Filter(function(layer) !is.null(layer$network$gaps), layer_fits(fit, k))
    return(stacked_frames(lapply(layers, function(layer) missing_pairs(layer, layer$k))))
  }
  gaps <- network_pairs(fit$network, fit$network$gaps)
  keys <- on_sides(fit$network, gaps, function(index, nodes) {
    to_analysed_order(node_keys(index), index)[match(nodes, index$nodes)]
  })
  data.frame(keys, estimate = pair_means(fit, k)(gaps$from, gaps$to))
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
  if (is_layered(fit$network)) {
    return(lapply(layer_fits(fit, k), fitted.clbic_fit))
  }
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
  nsim <- check_count(nsim)
  draw <- function() {
    draw_one <- matrix_drawer(fit, k)
    explaining_memory(with_progress("Networks", nsim, draw_one))
  }
  if (is.null(seed)) {
    return(draw())
  }
  keeping_seed({
    set.seed(check_count(seed, lower = -.Machine$integer.max))
    draw()
  })
}

# A function that draws one network, in the form in which a user would give it.
matrix_drawer <- function(fit, k) {
  if (is_layered(fit$network)) {
    drawers <- lapply(layer_fits(fit, k), function(layer) matrix_drawer(layer, layer$k))
    return(function() as_given_layers(lapply(drawers, function(draw) draw()), fit$network))
  }
  draw <- network_drawer(fit$model, fit_estimates(fit, k), fit$network)
  function() input_matrix_of(draw(), fit$network)
}

# Pairs of nodes analysed, as a matrix in the input's order.
input_matrix_of <- function(pairs, network) {
  if (!network$directed && !is_two_mode(network)) {
    pairs <- list(
      from = c(pairs$from, pairs$to), to = c(pairs$to, pairs$from), weight = rep(pairs$weight, 2L)
    )
  }
  ends <- on_sides(network, pairs, function(index, nodes) {
    input_positions(index)[match(nodes, index$nodes)]
  })
  sides <- lapply(1:2, side_index, network = network)
  sparse_cells(
    ends$from, ends$to, pairs$weight, vapply(sides, `[[`, 1L, "n_input"),
    lapply(sides, `[[`, "names")
  )
}
