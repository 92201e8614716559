#' Which model describes the network best?
#'
#' Puts fits of one network on one scale, whatever their model and number of communities.
#' [logLik()], [BIC()] and [AIC()] cannot do that: the DCBM has a Poisson likelihood, which the
#' paper doubles, and its nodes' parameters are free of charge. So the last two warn when they are
#' given fits on different scales.
#'
#' The scale is a *description length*: minus the log of the probability of the network, once the
#' fit has paid for all that it estimates. It has three parts, in natural logarithms:
#'
#' * `edges`: the Bernoulli likelihood, with the nodes' own parameters summed out. Those are the
#'   DCBM's \eqn{\omega}, under a gamma distribution whose spread is estimated, and the mixed
#'   memberships. Weights have a Poisson likelihood, divided by the least dispersion that a fit
#'   leaves, so their unit has no effect. Mixed memberships are limited to 5,000 nodes and 30
#'   communities here; with degree correction they count what they gain over one community in a
#'   Poisson likelihood.
#' * `labels`: the cost of each node's community, and of the communities' shares.
#' * `blocks`: the log of the number of ways to spread the edges over the blocks.
#'
#' [Layers][network_layers] add their lengths. Fits may differ in their covariates, which take off
#' what they gain in a Poisson likelihood, less half the log of the edges for each.
#'
#' Estimated labels are first moved, a node at a time, to where they fit best, so that models are
#' compared and not the luck of their clustering.
#'
#' The models all take pairs to be independent. Where [check_fit()] says that they are not, extra
#' communities will be rewarded for fitting the dependence. Take `k` from [select_k()] then, and
#' compare models at that `k`.
#'
#' @param ... Fits of one network, or one list of them. Their names go in the column `fit`. If
#'   some have only its largest component, all are compared on that.
#' @param k Integer vector: the candidates to score in each fit that has them, or `NULL` for the one
#'   that it chose. With two modes, the numbers of the rows' communities.
#' @inheritParams check_fit
#' @return A data frame with a row per fit and `k`, best first: `fit`, `model`, `k`, the three
#'   parts, their sum `length`, and its `difference` from the best. A difference of 3 is odds of 20
#'   to 1.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' network <- simulate_dcbm(c(60, 60, 60), c(0.24, 0.03))
#' sbm <- clbic(network, k = 1:6)
#' dcbm <- clbic(network, k = 1:6, model = "dcbm")
#' compare_fits(sbm, dcbm, k = 2:4)
compare_fits <- function(..., k = NULL, estimated = NULL) {
  fits <- named_fits(list(...), match.call(expand.dots = FALSE)$...)
  fits <- on_shared_nodes(fits)
  network <- shared_network(fits)
  rows <- lapply(fits, function(fit) {
    if (is.null(k)) {
      return(candidate_index(fit, fit$k))
    }
    vapply(intersect(check_counts(k), fit$criteria$k), candidate_index, 1L, fit = fit)
  })
  if (any(lengths(rows) == 0L)) {
    abort(
      "input", "No `k` is a candidate of ", quoted(names(fits)[lengths(rows) == 0L]),
      ". Leave `k` out, or fit those candidates."
    )
  }
  fits <- rep(fits, lengths(rows))
  rows <- unlist(rows, use.names = FALSE)
  parts <- explaining_memory(description_lengths(fits, rows, network, estimated))
  table <- data.frame(
    fit = names(fits), model = vapply(fits, `[[`, "", "model"),
    as_k_table(Map(function(fit, row) table_k(fit$criteria, row), fits, rows)), parts,
    length = rowSums(parts), difference = rowSums(parts) - min(rowSums(parts)), row.names = NULL
  )
  `rownames<-`(table[order(table$length), ], NULL)
}

# Opened, and named as they were given or written.
named_fits <- function(fits, written) {
  if (length(fits) == 1L && is.list(fits[[1L]]) && !is.object(fits[[1L]])) {
    fits <- fits[[1L]]
    written <- vector("list", length(fits))
  }
  if (length(fits) == 0L) {
    abort("input", "Give the fits to compare, as in `compare_fits(a = fit1, b = fit2)`.")
  }
  spelt <- function(code, place) if (is.language(code)) deparse1(code) else as.character(place)
  names <- names(fits) %||% character(length(fits))
  names <- ifelse(names %in% c("", NA), mapply(spelt, written, seq_along(fits)), names)
  stats::setNames(lapply(fits, open_fit), make.unique(names))
}

# clbic() keeps the largest component of a network, and select_k() all of them.
on_shared_nodes <- function(fits) {
  sizes <- vapply(fits, function(fit) network_with_edges(fit)$n, 1L)
  largest <- function(fit) cleaned_part(fit$network, "largest")
  parts <- if (max(sizes) > min(sizes)) lapply(fits, largest)
  if (is.null(parts) || !all(vapply(parts, same_network, NA, parts[[1L]]))) {
    return(fits)
  }
  inform(
    "cleaning", "The fits are compared on the largest component, whose ", commas(parts[[1L]]$n),
    " nodes they all have."
  )
  Map(fits, parts, f = function(fit, part) {
    fit$partitions <- lapply(fit$partitions, `[`, part$members)
    fit["mixtures"] <- list(if (!is.null(fit$mixtures)) lapply(fit$mixtures, function(estimates) {
      by_node <- intersect(per_node_fields, names(Filter(length, estimates)))
      replace(estimates, by_node, lapply(estimates[by_node], take_nodes, part$members))
    }))
    replace(fit, "network", list(part))
  })
}

shared_network <- function(fits) {
  networks <- lapply(fits, network_with_edges)
  other <- match(FALSE, vapply(networks, same_network, NA, networks[[1L]]))
  if (!is.na(other)) {
    abort(
      "input", quoted(names(fits)[1L]), " and ", quoted(names(fits)[other]), " are not fits of ",
      "the same network: one has ", describe_network(networks[[1L]]), ", and the other ",
      describe_network(networks[[other]]), ". Fit them to one network, with the same ",
      "`components`, `directed`, `weights` and `missing`."
    )
  }
  networks[[1L]]
}

# A row for each of `fits`, at its row of the criteria.
description_lengths <- function(fits, rows, network, estimated) {
  labelled <- Map(fits, rows, f = function(fit, row) {
    start <- list(labels = fit$partitions[[row]], chances = 1)
    free <- fit$model %in% block_models && has_estimated_labels(fit, estimated)
    if (free) label_sampler(fit$network, start$labels)(0L) else start
  })
  partitions <- lapply(labelled, function(found) compact_labels(found$labels))
  units <- vapply(layer_networks(network, whole = TRUE), FUN.VALUE = 1, function(layer) {
    if (!is_weighted(layer)) {
      return(1)
    }
    min(vapply(partitions, function(partition) dispersions(layer, partition)[["pairs"]], 1))
  })
  half_log <- log(network$n) / 2
  t(mapply(fits, rows, labelled, partitions, FUN = function(fit, row, found, partition) {
    k <- table_k(fit$criteria, row)
    if (fit$model %in% block_models) {
      k <- pmin(k, partition_k(compact_labels(fit$partitions[[row]]), network))
    }
    layers <- layer_networks(fit$network)
    counts <- vapply(layers, edge_count, 1)
    spread <- c(blocks = sum(lchoose(counts + block_count(k, network) - 1, counts)))
    shapes <- is_degree_corrected(fit) * (1 + network$directed) * length(layers)
    if (fit$model == "mmb") {
      edges <- -mixed_log_probability(network, fit$mixtures[[row]])
      return(c(edges = edges + shapes * half_log, labels = k * half_log, spread))
    }
    edges <- sum(mapply(edge_length, layers, units, MoreArgs = list(partition, fit$model)))
    # A node that could have other labels gets back what those would add to the probability.
    labels <- label_cost(partition, network) + sum(log(found$chances))
    c(edges = edges + shapes * half_log, labels = labels + (sum(k) - length(k)) * half_log, spread)
  }))
}

# Covariates take off what they gain under a Poisson likelihood, less half a log for each effect.
edge_length <- function(layer, unit, partition, model) {
  partition <- compact_labels(partition[layer$members])
  gain <- if (is_adjusted(layer)) run_rust(rs_adjusted, layer, model, partition, "gain")$gain
  cost <- length(layer[["covariates"]]) * log(edge_count(layer)) / 2
  gain <- sum(gain) / edge_copies(layer) / unit
  cost - gain - run_rust(rs_log_probability, layer, model, partition, unit)
}
