#' Compare two labellings
#'
#' * `rand_index()`: the share of pairs of nodes on which both agree, together or apart; the
#'   paper's GF.
#' * `adjusted_rand_index()`: the same corrected for chance, so that unrelated labels score about 0.
#' * `misclustering_rate()`: the share of nodes that differ under the best one-to-one matching of
#'   the communities, found by optimal assignment.
#'
#' @param labels,truth Vectors of any atomic type, with a label per node. If both have names, they
#'   are matched by name. Nodes that are `NA` in either are ignored.
#' @return A number.
#' @family measures
#' @export
#' @examples
#' set.seed(1)
#' found <- cluster_network(karate, 2, "score")
#' rand_index(found, karate_clubs)
#' adjusted_rand_index(found, karate_clubs)
#' misclustering_rate(found, karate_clubs)
rand_index <- function(labels, truth) {
  both <- paired_labels(labels, truth)
  run_rust(rs_rand, both$truth, both$labels)$plain
}

#' @rdname rand_index
#' @export
adjusted_rand_index <- function(labels, truth) {
  both <- paired_labels(labels, truth)
  run_rust(rs_rand, both$truth, both$labels)$adjusted
}

#' @rdname rand_index
#' @export
misclustering_rate <- function(labels, truth) {
  both <- paired_labels(labels, truth, most = limits$label_k)
  run_rust(rs_matching, both$truth, both$labels)$mismatches / length(both$labels)
}

paired_labels <- function(labels, truth, most = Inf) {
  labels <- check_label_vector(labels, "`labels`")
  truth <- check_label_vector(truth, "`truth`")
  if (length(labels) != length(truth)) {
    abort(
      "input", "`labels` has ", length(labels), " entries and `truth` ", length(truth),
      ". Give one per node in each."
    )
  }
  if (is.null(names(labels)) != is.null(names(truth))) {
    unnamed <- if (is.null(names(truth))) "`truth`" else "`labels`"
    note_match_by_position(names(labels) %||% names(truth), unnamed)
  } else if (!identical(names(labels), names(truth))) {
    position <- match_ids(names(labels), names(truth))
    if (!are_distinct(position)) {
      abort(
        "input", "`labels` and `truth` name different nodes. unname() one to match by position."
      )
    }
    truth <- truth[position]
  }
  known <- !is.na(labels) & !is.na(truth)
  list(
    labels = number_labels(labels[known], most = most),
    truth = number_labels(truth[known], "`truth`", most)
  )
}

#' How assortative a labelling is
#'
#' The paper's MR: the median over communities of the edges inside them, each counted twice,
#' divided by the median over pairs of communities of the edges between them.
#'
#' @inheritParams fit_blockmodel
#' @return A number: `NaN` for one community, `Inf` if most pairs of communities share no edge.
#' @family measures
#' @export
#' @examples
#' median_ratio(karate, karate_clubs)
median_ratio <- function(x, labels, components = "largest") {
  network <- verb_network(environment(), list(title = "median_ratio()"))
  run_rust(rs_median_ratio, network, network_labels(labels, network))
}

#' Error of the estimated edge probabilities
#'
#' The relative error \eqn{\|\hat\Omega - \Omega\| / \|\Omega\|} in the Frobenius norm, where
#' \eqn{\Omega} is the expected adjacency matrix of a simulated network and \eqn{\hat\Omega} its
#' estimate for given labels. Diagonals are 0. With the true labels this is the "oracle error" of
#' the paper's Table 5; with those of SCORE, its "estimation error".
#'
#' @param x A network from [simulate_sbm()] or [simulate_dcbm()].
#' @param labels Vector with a label per node. A node labelled `NA` is estimated to have no edges.
#' @param model String: the model to estimate, `"sbm"` or `"dcbm"`.
#' @return A number.
#' @family measures
#' @export
#' @examples
#' set.seed(1)
#' network <- simulate_dcbm(c(60, 90), 0.03 * c(7, 1), omega = "uniform")
#' frobenius_error(network)
#' frobenius_error(network, cluster_network(network, 2, "score"))
frobenius_error <- function(x, labels = x$labels, model = x$model) {
  if (!inherits(x, "clbic_sample") || !x$model %in% block_models) {
    abort("input", "`x` must come from simulate_sbm() or simulate_dcbm(), which know the truth.")
  }
  check_choice(model, block_models)
  if (length(options_in_use(drawn_options(x))) > 0L) {
    abort(
      "input", "frobenius_error() is for the paper's kind of network. Compare fitted() instead."
    )
  }
  network <- whole_network(x)
  labels <- per_node(check_label_vector(labels, "`labels`"), network, "`labels`")
  partition <- number_labels(labels)
  fit <- block_estimates(network, partition, model)
  ones <- rep(1, network$n)
  run_rust(
    rs_frobenius_error,
    list(labels = x$labels, theta = x$theta, omega = x$omega %||% ones),
    list(
      labels = partition, theta = full_table(fit$theta),
      omega = (fit$omega %||% ones) * !is.na(labels)
    )
  )
}
