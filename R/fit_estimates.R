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
#' * `residuals()`: each pair's edge or weight, less that. `nobs()`: the number of observed pairs.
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
#'   edges. Its attribute `seed` is as in [stats::simulate()]. For layers, see [network_layers].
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
  tables <- layer_thetas(fit, k)
  if (!is.null(fit[["known"]])) {
    tables <- lapply(tables, `dimnames<-`, theta_names(fit, candidate_k(fit, k)))
  }
  per_layer(fit$network, lapply(tables, full_table))
}

layer_thetas <- function(fit, k) {
  stored <- fit$mixtures[[candidate_index(fit, k)]]$theta %||% .subset2(fit, "theta")
  if (!is.null(stored)) {
    return(each_layer(fit$network, stored))
  }
  lapply(layer_estimates(fit$network, fit_partition(fit, k), fit$model), `[[`, "theta")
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
  structure(row$loglik, df = row$complexity, nobs = nobs.clbic_fit(fit), class = "logLik")
}

#' @rdname coef.clbic
#' @importFrom stats nobs
#' @export
nobs.clbic_fit <- function(object, ...) {
  fit <- open_fit(object)
  # The mixed-membership model's penalty counts each pair once, even with directions.
  if (fit$model %in% block_models) observed_pairs(fit$network) else choose(fit$network$n, 2)
}

#' @rdname coef.clbic
#' @export
predict.clbic_fit <- function(object, pairs, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  if (missing(pairs) && gap_count(fit$network) > 0) {
    return(missing_pairs(fit, k))
  }
  at_pairs(fit, k, if (!missing(pairs)) pairs, pair_means)
}

# `values(layer)` is a function of two vectors of that layer's nodes. This asks it for a user's
# `pairs`.
at_pairs <- function(fit, k, pairs, values) {
  if (!any(is.data.frame(pairs), is.matrix(pairs)) || ncol(pairs) != 2L) {
    abort("input", "`pairs` must be a data frame or matrix with two columns of nodes.")
  }
  pairs <- lapply(as.data.frame(pairs), bare_ids)
  by_id <- holds_ids(pairs, lapply(1:2, side_index, network = fit$network))
  ends <- on_sides(fit$network, pairs, function(index, nodes) {
    index$nodes[analysed_positions(nodes, index, by_id)]
  })
  over_layer_fits(fit, k, combine = function(columns) do.call(cbind, columns), function(layer) {
    do.call(values(layer), lapply(ends, match, layer$network$members))
  })
}

# The same for all pairs, as a matrix.
at_all_pairs <- function(fit, k, values) {
  over_layer_fits(fit, k, function(layer) {
    nodes <- on_sides(layer$network, 1:2, function(index, side) to_input_order(index$nodes, index))
    if (prod(lengths(nodes)) > limits$cells^2) {
      abort(
        "size", "The matrix for all pairs is limited to ", commas(limits$cells),
        " nodes. Name the `pairs` you need."
      )
    }
    of <- values(layer)
    count <- length(nodes$from)
    columns <- vapply(nodes$to, function(to) of(nodes$from, rep(to, count)), numeric(count))
    matrix(columns, count, dimnames = if (!is.null(names(nodes$to))) unname(lapply(nodes, names)))
  })
}

missing_pairs <- function(fit, k) {
  over_layer_fits(fit, k, combine = stacked_frames, function(layer) {
    network <- layer$network
    if (!is.null(network$gaps)) {
      gaps <- network_pairs(network, network$gaps)
      keys <- on_sides(network, gaps, function(index, nodes) {
        to_analysed_order(node_keys(index), index)[match(nodes, index$nodes)]
      })
      data.frame(keys, estimate = pair_means(layer)(gaps$from, gaps$to))
    }
  })
}

#' @rdname coef.clbic
#' @importFrom stats predict
#' @export
fitted.clbic_fit <- function(object, pairs = NULL, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  if (is.null(pairs)) at_all_pairs(fit, k, pair_means) else at_pairs(fit, k, pairs, pair_means)
}

#' @rdname coef.clbic
#' @importFrom stats residuals
#' @export
residuals.clbic_fit <- function(object, pairs = NULL, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  network_with_edges(fit)
  left <- function(layer) {
    means <- pair_means(layer)
    x <- analysed_matrix(layer$network)
    function(from, to) {
      known <- !is.na(from + to)
      replace(rep(NA_real_, length(from)), known, x[cbind(from, to)[known, , drop = FALSE]]) -
        means(from, to)
    }
  }
  if (is.null(pairs)) at_all_pairs(fit, k, left) else at_pairs(fit, k, pairs, left)
}

# A function of two vectors of nodes analysed.
pair_means <- function(fit) {
  estimates <- fit_estimates(fit, fit$k)
  expected <- find_model(fit$model)$expected
  most <- if (is_weighted(fit$network)) Inf else 1
  function(from, to) unname(pmin(expected(estimates, from, to), most) * (from != to))
}
