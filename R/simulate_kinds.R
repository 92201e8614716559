#' Draw a network with layers, signs or covariates
#'
#' Each draws from the SBM, or with `omega` from the DCBM, as [simulate_sbm()] does.
#' [network_layers] describes the three kinds.
#'
#' * `simulate_layers()` draws a layer for each entry of `theta`, on the same communities.
#' * `simulate_signed()` gives each pair a positive tie, a negative one, or none.
#' * `simulate_adjusted()` multiplies each pair's probability by \eqn{\exp(\beta' x)}. With
#'   the largest multiplier, no probability may pass 1.
#'
#' @inheritParams simulate_sbm
#' @param theta As in [simulate_sbm()]; for `simulate_layers()`, a list with one for each layer.
#' @param persistence Number from 0 to 1: the chance that a pair keeps what it had in the layer
#'   before, as in the waves of a panel. Otherwise it is drawn afresh.
#' @param omega `NULL` for the SBM, or as in [simulate_dcbm()]. All layers share it.
#' @param ... The other arguments of [simulate_sbm()], by name: `correlation`, `weights`,
#'   `dispersion`, `directed`, `missing` and `threads`.
#' @param positive,negative Each as `theta` in [simulate_sbm()], for the ties of that sign.
#' @param covariates Data frame with a row per node, or a named list, as for `adjust` in
#'   [network_layers].
#' @param effects Numeric vector: \eqn{\beta}, with a value for each covariate.
#' @return A `clbic_sample`, as from [simulate_sbm()]. With layers its `adjacency` and `theta` are
#'   named lists, and with signs its `theta`. Its `options` hold `signed` or `adjust`, which
#'   [run_study()] and [compare_selectors()] pass on.
#' @family generators
#' @export
#' @examples
#' set.seed(1)
#' network <- simulate_layers(c(40, 40), list(friends = c(0.2, 0.05), rivals = c(0.05, 0.2)))
#' select_k(network)$k
#'
#' network <- simulate_signed(c(40, 40), positive = c(0.2, 0.05), negative = c(0.05, 0.2))
#' select_k(network, signed = TRUE)$k
#'
#' people <- data.frame(office = rep(c("north", "south"), 60))
#' network <- simulate_adjusted(c(60, 60), c(0.1, 0.02), people, effects = 2)
#' tidy(select_k(network, adjust = people), "effects")
simulate_layers <- function(sizes, theta, persistence = 0, omega = NULL, ...) {
  if (!is.list(theta)) {
    abort("input", "`theta` must be a list, with an entry for each layer.")
  }
  persistence <- check_number(persistence, 0, 1)
  drawn <- list()
  for (name in names(named_layers(theta))) {
    own <- draw_sample(sizes, theta[[length(drawn) + 1L]], omega, ...)
    omega <- own$omega
    if (length(drawn) > 0L && persistence > 0) {
      own$adjacency <- mixed_pairs(drawn[[length(drawn)]], own, persistence)
    }
    drawn[[name]] <- own
  }
  fields <- c("adjacency", "theta")
  replace(own, fields, lapply(fields, function(field) lapply(drawn, `[[`, field)))
}

#' @rdname simulate_layers
#' @export
simulate_signed <- function(sizes, positive, negative, omega = NULL, ...) {
  k <- lengths(check_side_sizes(sizes), use.names = FALSE)
  theta <- lapply(list(positive = positive, negative = negative), check_theta, k)
  drawn <- draw_sample(sizes, theta$positive + theta$negative, omega, ...)
  drawn$adjacency <- changed_pairs(drawn, function(from, to, weight) {
    blocks <- cbind(drawn$labels[from], drawn$labels[to] - (length(k) == 2L) * k[1L])
    weight * (1 - 2 * stats::rbinom(length(from), 1L, (theta$negative / drawn$theta)[blocks]))
  })
  drawn$options$signed <- TRUE
  replace(drawn, "theta", list(theta))
}

#' @rdname simulate_layers
#' @export
simulate_adjusted <- function(sizes, theta, covariates, effects, omega = NULL, ...) {
  if (is.list(sizes)) {
    abort("input", "Covariates compare nodes of one kind, so `sizes` must be a vector.")
  }
  nodes <- seq_len(sum(check_sizes(sizes)))
  index <- c(node_index(NULL, nodes, nodes), directed = isTRUE(list(...)[["directed"]]))
  terms <- with_covariates(index, list(adjust = covariates))$covariates
  named <- !is.null(names(effects))
  effects <- if (named && setequal(names(effects), names(terms))) effects[names(terms)] else effects
  if (!is_within(effects, -Inf, Inf) || length(effects) != length(terms) ||
        named && !identical(names(effects), names(terms))) {
    abort("input", "`effects` must hold a finite number for each of ", quoted(names(terms)), ".")
  }
  theta <- check_theta(theta, length(sizes))
  most <- prod(largest_multipliers(terms, effects))
  drawn <- draw_sample(sizes, most * theta, omega, ...)
  drawn$adjacency <- changed_pairs(drawn, function(from, to, weight) {
    stats::rbinom(length(from), weight, pmin(1, pair_multipliers(terms, effects, from, to) / most))
  })
  drawn$options$adjust <- covariates
  replace(drawn, c("theta", "effects"), list(theta, stats::setNames(effects, names(terms))))
}

draw_sample <- function(sizes, theta, omega, ...) {
  if (is.null(omega)) simulate_sbm(sizes, theta, ...) else simulate_dcbm(sizes, theta, omega, ...)
}

# Each pair of a sample once. With two modes, `to` counts on from the rows.
sample_pairs <- function(drawn) {
  cells <- Matrix::mat2triplet(drawn$adjacency)
  shift <- drawn$options$bipartite * nrow(drawn$adjacency)
  pairs <- list(from = cells$i, to = cells$j + shift, weight = cells$x)
  if (drawn$directed) pairs else lapply(pairs, `[`, pairs$from < pairs$to)
}

pairs_adjacency <- function(pairs, drawn) {
  size <- dim(drawn$adjacency)
  Matrix::drop0(if (drawn$options$bipartite) {
    sparse_cells(pairs$from, pairs$to - size[1L], pairs$weight, size)
  } else {
    sparse_edges(pairs$from, pairs$to, pairs$weight, size[1L], mutual = !drawn$directed)
  })
}

# The adjacency matrix with `change(from, to, weight)` for each edge.
changed_pairs <- function(drawn, change) {
  pairs <- sample_pairs(drawn)
  seen <- !is.na(pairs$weight)
  pairs$weight[seen] <- do.call(change, lapply(pairs, `[`, seen))
  pairs_adjacency(pairs, drawn)
}

# Each pair as it was `before` with this chance, and otherwise as it is `now`.
mixed_pairs <- function(before, now, chance) {
  old <- sample_pairs(before)
  pairs <- Map(c, old, sample_pairs(now))
  keys <- pairs$from * (2 * sum(dim(now$adjacency))) + pairs$to
  stays <- (stats::runif(length(keys)) < chance)[match(keys, keys)]
  pairs_adjacency(lapply(pairs, `[`, stays == (seq_along(keys) <= length(old$from))), now)
}
