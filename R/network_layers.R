#' Layers, signs and covariates
#'
#' [clbic()], [select_k()] and [fit_blockmodel()] can take several relations on the same nodes,
#' negative ties, and things that already explain some of the ties. These are this package's
#' extensions. They work with the SBM and the DCBM, and combine with each other and with the
#' [other options][network_kinds], except `adjust` with `bipartite`. `vignette("network-kinds")`
#' shows each.
#'
#' @section Layers:
#' A *layer* is one relation, such as advice, or one wave of a panel. All layers share one
#' partition, and each has its own \eqn{\theta} and \eqn{\omega}. Give up to 200 in one of these
#' forms:
#'
#' * **A list** of networks, each in any form. Nodes are matched by name. A node that a layer lacks
#'   was not observed there, and a message says so. Layers without names for their nodes must have
#'   the same nodes in the same order. A list of one is that network.
#' * **A three-way array**, with the layers along its last dimension; or along its first, if only
#'   that leaves square matrices.
#' * **One table, graph or file**, with `layer`. Every layer then has all the nodes.
#'
#' A layer without an edge is left out, with a message. Components are those of all layers together.
#'
#' CL-BIC adds up the layers' likelihoods and complexities. The jackknife deletes a node from all
#' layers at once, and L counts each pair once, however many layers observed it. So copies of a
#' layer only multiply the criterion. With weights, a layer in a larger unit counts for more there.
#'
#' [select_k()] pays for the labels once, so it discounts layers that repeat each other. A layer's
#' *weight* is 1 over the sum of its correlations with all layers, given the communities and the
#' degrees. A layer that does not show the communities costs nothing, and units do not matter.
#'
#' [clbic()] clusters a weighted sum of the layers. Where that would hide what they show, and with
#' covariates, it uses one embedding of all layers, after Lei and Lin (2023). `"spectral"` takes its
#' rows as they are, and the other spectral methods scale them to length 1.
#' A function in `cluster` gets a list of matrices.
#'
#' @section Which layers agree:
#' `summary(fit)`, `tidy(fit, "layers")` and `plot(fit, "layers")` give a row or a bar for each
#' layer. They run [select_k()] on each layer alone, so they take about as long as the fit did.
#'
#' | Column | Meaning |
#' |---|---|
#' | `weight` | What the layer counts for: 1 if it repeats no other. |
#' | `support` | How much one end of its edges tells of the other end's community, from 0 to 1. |
#' | `alone` | The number of communities of its largest component alone. |
#' | `agreement` | How well those describe the other layers, from 0 to 1; `NA` if there are none. |
#' | `verdict` | `"disagrees"` below an agreement of 0.2; else `"supports"` or `"silent"`. |
#'
#' Where layers have different communities, the fit often crosses them, and each layer supports it.
#'
#' @section Signs:
#' With `signed = TRUE`, the positive ties and the negative ones are two layers, so foes need not
#' mirror friends. A tie is negative if its weight is, or if a column or attribute `sign` says so:
#' by a number, `+` and `-`, or `"positive"` and `"negative"`. Repeated edges add up, and so can
#' cancel. The sizes of the weights count only with `weights = TRUE`, except in a correlation
#' matrix, which is known by its diagonal of ones.
#'
#' @section Covariates:
#' `adjust` multiplies each pair's mean by \eqn{\exp(\beta' x)}, as in Huang, Sun and Feng (2024).
#' The communities are those that remain beyond that.
#'
#' | Covariate | x for a pair |
#' |---|---|
#' | Factor, text or logical, for each node | 1 if the two have the same value, and otherwise 0 |
#' | Number or date, for each node | The distance between their values |
#' | Matrix or `dist`, for the pairs | Its entry, less the least entry |
#'
#' So make a factor of a category that is coded by numbers. Categories and one number can have any
#' number of values; for the rest see the [limits][clbic_limits].
#' A covariate that is `NA`, constant or collinear with the others is an error.
#'
#' The likelihood is Poisson's, with or without weights. The *effects* \eqn{\beta} are estimated for
#' each candidate and each layer, and the jackknife holds them fixed. \eqn{\theta} is for pairs
#' whose x is 0. `tidy(fit, "effects")` and `confint(fit, "effects")` give errors that allow any two
#' pairs that share a node to be correlated. An effect is `NA`, with a warning, if the
#' communities or the degrees already explain its covariate, or if it is infinite.
#'
#' Where some labels are wrong, a covariate that only goes along with the communities stands in for
#' them, and seems to have an effect. So unless you gave the labels, the effects are averaged over
#' several draws of them, in which a node's covariates also tell of its community. Their errors
#' include the spread between those draws. This cannot help where the communities were missed
#' altogether: if `adjust` lowers `k`, an effect may be the work of communities.
#'
#' @section Results for layers:
#' `coef()` and `fitted()` give a list with an entry for each layer, as do the `theta`, `se`,
#' `omega` and `effects` of [fit_blockmodel()]. `predict()` gives a column for each, and `tidy()` a
#' column `layer`. `vcov()` has `NA` between layers. `simulate()` draws the layers independently,
#' and a pair that it draws with both signs keeps one by chance. [check_fit()] tests all layers at
#' once. Degrees are those of the pairs that any layer joins.
#'
#' @param layer String or integer: the column of an edge list, or the attribute of a graph's edges,
#'   that names each edge's layer. `TRUE` takes a file's own relations, or a column named `layer` or
#'   `relation`. `NULL` takes none; see [network_layers].
#' @param signed Logical: whether ties can be negative.
#' @param adjust The covariates, or `NULL`: a [node table][node_tables]; a named list of such
#'   tables, of vectors per node and of matrices for the pairs; or the names of a graph's vertex
#'   attributes.
#' @param by String: the column that holds the nodes' ids, in a [node table][node_tables] or in a
#'   two-mode table. `NULL` looks for it.
#' @references Lei, J. and Lin, K. Z. (2023). Bias-adjusted spectral clustering in multi-layer
#'   stochastic block models. *Journal of the American Statistical Association*, 118(544).
#'
#'   Huang, S., Sun, J. and Feng, Y. (2024). PCABM: pairwise covariates-adjusted block model for
#'   community detection. *Journal of the American Statistical Association*, 119(547).
#' @name network_layers
#' @family input
#' @examples
#' set.seed(1)
#' ties <- simulate_layers(c(40, 40), list(friends = c(0.2, 0.05), rivals = c(0.05, 0.2)))
#' fit <- select_k(ties$adjacency)
#' tidy(fit, "layers")
#' coef(fit)
NULL

# Preparing a network that has layers or signs. Its own lists then hold the sum of the layers, and
# it gains these fields:
#   layers       for each, by name: `p`, `i`, any `w` and `gaps`, and the nodes that are `absent`;
#                with signs, also its `sign` and the `relation` that it came from
#   observed     with layers, the number of pairs that at least one of them observed

clean_layers <- function(x, components, options, threads) {
  matrices <- network_matrices(x, options)
  matrices <- if (is.list(matrices)) matrices else list(matrices)
  aligned <- aligned_layers(matrices, options)
  parts <- aligned$layers
  if (isTRUE(options$signed)) {
    options$weights <- options$weights || uses_correlations(parts)
    parts <- signed_layers(parts)
    aligned$present <- stats::setNames(rep(aligned$present, each = 2L), names(parts))
  }
  linked <- vapply(parts, has_edges, NA, options)
  notes <- unused_notes(linked, attr(parts, "signs"), names(matrices))
  if (sum(linked) < 2L) {
    return(clean_matrix(parts[[which.max(linked)]], components, options, threads, notes = notes))
  }
  nodes <- matrix_nodes(parts[[1L]], options)
  each <- lapply(parts[linked], clean_layer, nodes, options, threads)
  layers <- lapply(each, `[[`, "lists")
  union <- run_rust(rs_union, c(layers[[1L]], list(layers = layers)), threads = threads)
  cleaned <- run_rust(rs_clean, union, FALSE, components, threads = threads)
  for (count in c("loops", "unmatched", "asymmetric")) {
    cleaned[[count]] <- sum(vapply(each, function(layer) as.integer(layer[[count]]), 1L))
  }
  for (name in names(layers)) {
    layers[[name]] <- c(kept_layer(layers[[name]], cleaned$kept, threads), Filter(length, list(
      absent = which(!aligned$present[[name]][nodes$order][cleaned$kept]),
      sign = attr(parts, "signs")[[name]], relation = attr(parts, "relations")[[name]]
    )))
  }
  with_layers(layers, notes, function(notes) {
    new_network(union, cleaned, nodes, components, options, notes)
  })
}

# A correlation's size matters as much as its sign.
uses_correlations <- function(layers) {
  found <- all(vapply(layers, function(x) {
    !is(x, "nMatrix") && nrow(x) == ncol(x) && all(abs(Matrix::diag(x) - 1) < rounding) &&
      all(abs(x@x) <= 1 + rounding, na.rm = TRUE) && any(abs(x@x) < 1 - rounding, na.rm = TRUE)
  }, NA))
  if (found) {
    inform("weights", "Took the entries for correlations, and their sizes for weights.")
  }
  found
}

has_edges <- function(x, options) {
  ties <- if (is(x, "nMatrix")) length(x@i) else sum(!is.na(x@x))
  options$bipartite && ties > 0L || ties > nrow(x) || ties > sum(Matrix::diag(x) != 0, na.rm = TRUE)
}

# Of the parts that are not `linked`. With `signs`, each of the layers `names` has two.
unused_notes <- function(linked, signs, names) {
  empty <- colSums(matrix(linked, 1L + !is.null(signs))) == 0
  c(
    if (any(empty) && any(linked)) paste0("Left out ", quoted(names[empty]), ", with no edge."),
    if (length(signs) > 0L && !any(linked[signs < 0])) "No tie is negative."
  )
}

clean_layer <- function(x, nodes, options, threads) {
  lists <- working_lists(x, nodes, options, threads)
  cleaned <- run_rust(rs_clean, lists, isFALSE(options$directed), "everything", threads = threads)
  cleaned$lists <- cleaned$arcs %||% lists[names(lists) != "gaps"]
  cleaned$lists$gaps <- cleaned$gaps
  cleaned[c("lists", "loops", "unmatched", "asymmetric")]
}

kept_layer <- function(lists, kept, threads) {
  if (length(kept) == length(lists$p) - 1L) {
    return(lists)
  }
  lists <- induced(lists, kept, threads)
  lists[names(lists) != "gaps" | length(lists$gaps$i) > 0L]
}

# `make(notes)` gives the network of their sum. Cleaning can take all the edges of a layer.
with_layers <- function(layers, notes, make) {
  linked <- vapply(layers, function(layer) length(layer$i) > 0L, NA)
  absent <- vapply(layers[linked], function(layer) length(layer$absent), 1L)
  lacking <- paste(vapply(names(absent), quoted, ""), "lacks", commas(absent))[absent > 0L]
  network <- make(c(
    notes,
    if (!all(linked)) {
      paste0("Left out ", quoted(names(layers)[!linked]), ", with no edge among the nodes kept.")
    },
    if (any(absent > 0L)) {
      paste0(
        "Nodes that a layer lacks count as not observed there: ",
        toString(c(utils::head(lacking, 5L), if (length(lacking) > 5L) "...")), "."
      )
    }
  ))
  if (sum(linked) == 1L) {
    network$gaps <- layers[linked][[1L]]$gaps
    return(network)
  }
  network$layers <- layers[linked]
  network$observed <- observed_somewhere(network)
  classified(network)
}

# The pairs whose two nodes share a layer, less those that are missing in each such layer.
observed_somewhere <- function(network) {
  has <- function(layer, nodes) !nodes %in% layer$absent
  shared <- function(first, second) {
    patterns <- lapply(list(first, second), presence_patterns, network$layers)
    meet <- tcrossprod(patterns[[1L]]$layers, patterns[[2L]]$layers) > 0
    sum(patterns[[1L]]$nodes * meet %*% patterns[[2L]]$nodes)
  }
  sides <- side_nodes(network)
  pairs <- do.call(shared, rep_len(sides, 2L))
  if (length(sides) == 1L) {
    pairs <- (pairs - network$n) / edge_copies(network)
  }
  gaps <- lapply(Filter(function(layer) !is.null(layer$gaps), network$layers), `[[`, "gaps")
  if (length(gaps) == 0L) {
    return(pairs)
  }
  # As weights, the sum counts the layers in which each pair is missing.
  gaps <- lapply(gaps, function(lists) c(lists, list(w = rep(1, length(lists$i)))))
  gaps <- network_pairs(network, run_rust(rs_union, c(gaps[[1L]], list(layers = gaps))))
  holding <- Reduce(`+`, lapply(network$layers, function(l) has(l, gaps$from) & has(l, gaps$to)))
  pairs - sum(gaps$weight == holding)
}

# The distinct sets of `layers` that these nodes are in, a row each, and how many `nodes` are in
# each. Past 2,000 sets, evenly spaced nodes stand for all, which hardly moves the log of the count.
presence_patterns <- function(nodes, layers) {
  pattern <- rep(1L, length(nodes))
  for (layer in Filter(function(layer) !is.null(layer$absent), layers)) {
    pattern <- 2L * pattern - nodes %in% layer$absent
    pattern <- match(pattern, unique(pattern))
  }
  shown <- match(seq_len(max(pattern)), pattern)
  counts <- as.double(tabulate(pattern))
  if (length(shown) > 2000L) {
    shown <- round(seq(1, length(nodes), length.out = 2000L))
    counts <- rep(length(nodes) / 2000, 2000L)
  }
  present <- vapply(layers, function(l) !nodes[shown] %in% l$absent, logical(length(shown)))
  list(layers = matrix(present, length(shown)), nodes = counts)
}
