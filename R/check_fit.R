#' Does the model describe the network?
#'
#' Compares the network with networks [simulated][coef.clbic] from the fit. It gives one test, and
#' `plot()` shows where the two differ.
#'
#' The model holds that pairs of nodes are independent, given the communities. Most real networks
#' fail that, since friends of friends are often friends. Their communities can still be real, and
#' [select_k()] and [`confint()`][confint.clbic] allow for such dependence. So read a rejection
#' together with its cause.
#'
#' @section The test:
#' A *residual* is a pair's 0 or 1, less what the model expects. A weight w enters as
#' \eqn{\log(1 + w / c)}, where c is the median weight. Four statistics of the residuals
#' each grow with one kind of fault:
#'
#' | Statistic | What it is | What a high value suggests |
#' |---|---|---|
#' | `degrees` | The spread of the degrees | Use the DCBM, which fits them and so omits this. |
#' | `blocks` | The spread of nodes' edges into each community | Mixed or dependent nodes. |
#' | `closure` | The residuals of pairs that close a short path | Triangles, or a geometry. |
#' | `spectrum` | The largest singular value of the residuals | A community too few. |
#'
#' The model is estimated again on each simulated network. A regression then moves its statistics to
#' the observed number of edges, size of weights and, under the DCBM, spread of degrees. Each
#' statistic is put in standard deviations of its simulations, and the test takes the largest. Its
#' p-value is the share of all the networks that reach the observed value, so it is never below
#' `1 / (nsim + 1)`.
#'
#' Labels that were fitted to these edges suit them too well, and a few may be wrong. So the test
#' uses one draw from the labels' posterior distribution, which under the model is as good as the
#' truth. A mixed-membership fit is held as it is, which makes its test cautious.
#'
#' Each [layer][network_layers] has its own statistics, and the test takes the largest of all. With
#' covariates, each weight is first divided by its pair's multiplier, which is held as it is.
#'
#' @section The plots:
#' Each shows the network as a line, and the middle 95% of the simulations as bars. Nodes without
#' an edge are left out.
#'
#' * `"degrees"`: the share of the nodes with each degree; with directions, each out-degree.
#' * `"triangles"`: the share of the edges that lie in so many triangles. Two modes have none, so
#'   there it is the further partners of two nodes that share one.
#' * `"distances"`: the share of the pairs at each distance, from 64 nodes.
#' * `"blocks"`: the spread of the nodes' residuals in each block of the 8 largest communities.
#'
#' @inheritParams labels.clbic
#' @param fit A fit; see [`labels()`][labels.clbic] for the kinds.
#' @param nsim Integer: the number of networks to simulate, 19 or more.
#' @param estimated Logical: whether the labels were estimated from this network. `NULL` is `TRUE`
#'   unless you gave them, as to [fit_blockmodel()]. `FALSE` tests the labels just as they are.
#' @return An `htest` of class `clbic_check`, with its `statistic` and `p.value`. Its `parts` are a
#'   data frame with a row per `statistic`: the `observed` value, the `mean` and `sd` of the
#'   simulations, `z`, and a `p.value` that allows for there being several. Its `curves` hold what
#'   `plot()` draws. `tidy()` gives the parts.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' network <- simulate_sbm(c(40, 40, 40), c(0.4, 0.05))
#' check_fit(clbic(network, k = 3), nsim = 39)
#' check <- check_fit(clbic(network, k = 2), nsim = 39)
#' check
#' plot(check)
check_fit <- function(fit, k = fit$k, ..., nsim = 99, estimated = NULL) {
  name <- deparse1(substitute(fit), nlines = 1L)
  check_dots_empty(...)
  fit <- open_fit(fit)
  nsim <- check_count(nsim, 19L, 1e5)
  k <- candidate_k(fit, k)
  network <- network_with_edges(fit)
  labels <- fit_partition(fit, k)
  if (fit$model %in% block_models && has_estimated_labels(fit, estimated)) {
    labels <- label_sampler(network, labels)(sweep_count(network, 60L), draw_seed())$labels
  }
  layers <- lapply(layer_networks(network), function(layer) {
    simulated_measures(fit, k, layer, labels[layer$members], nsim)
  })
  test <- combined_test(do.call(cbind, unname(lapply(layers, `[[`, "values"))))
  test$parts <- per_layer(network, list(test$parts), function(parts) {
    counts <- vapply(layers, function(layer) ncol(layer$values), 1L)
    data.frame(layer = rep(names(layers), counts), parts[[1L]], row.names = NULL)
  })
  structure(class = c("clbic_check", "htest"), c(test, list(
    parameter = c(simulations = nsim), data.name = name,
    method = paste("Test of fit of the", find_model(fit$model)$title, "with", communities_text(k)),
    curves = per_layer(network, lapply(layers, `[[`, "curves"), stacked_frames),
    two_mode = length(k) == 2L, format_version = 1L
  )))
}

# Of one layer and of `nsim` simulations of it: the `values` of the statistics, a row for each
# network, and the `curves`.
simulated_measures <- function(fit, k, network, labels, nsim) {
  estimates <- if (fit$model %in% block_models) {
    partition <- compact_labels(labels)
    found <- model_estimates(network, partition, fit$model)
    with_multiplier(c(found, list(partition = partition)), network)
  } else {
    fit_estimates(fit, k)
  }
  shown <- shown_communities(labels, network)
  groups <- match(labels, shown, nomatch = length(shown) + 1L) - 1L
  knee <- stats::median(network$w)
  flatten <- flattener(network, estimates)
  model <- c(estimates, model = fit$model)
  model$loadings <- if (fit$model == "mmb") lapply(mixed_loadings(estimates), as.matrix)
  measure <- function(network) {
    network <- flatten(tempered(network, knee))
    found <- run_rust(rs_misfit, network, model, groups, length(shown), seed = draw_seed())
    # The observed network has lost its isolated nodes, so the simulated ones must too.
    linked <- diff(network$p) + tabulate(network$i + 1L, network$n) > 0L
    totals <- fitted_totals(network, fit$model)
    c(found, list(counts = tabulate(diff(network$p)[linked] + 1L), totals = totals))
  }
  draw <- network_drawer(fit$model, estimates, network, shrunk = TRUE)
  found <- explaining_memory(c(
    list(measure(network)),
    with_progress("Simulations", nsim, function() measure(with_pairs(network, draw())))
  ))
  fields <- c(
    degrees = if (!is_degree_corrected(fit)) "degrees",
    blocks = if (!is_degree_corrected(fit) || length(shown) > length(k)) "spread",
    closure = "closure", spectrum = "spectrum"
  )
  values <- vapply(fields, function(field) vapply(found, `[[`, 1, field), numeric(nsim + 1L))
  list(
    values = at_observed_totals(values, do.call(rbind, lapply(found, `[[`, "totals"))),
    curves = check_curves(found, network, shown, theta_names(fit, k))
  )
}

# What the fit takes over from the network: its edges, its weights, and under the DCBM its degrees.
fitted_totals <- function(network, model) {
  c(
    length(network$i), if (is_weighted(network)) c(mean(network$w), mean(network$w^2)),
    if (model == "dcbm") sum(as.double(diff(network$p))^2 + tabulate(network$i + 1L, network$n)^2)
  )
}

# The simulations' totals scatter around the observed ones, which widens their statistics and would
# make the test too cautious. So that part is regressed out. The first row is the observed network.
at_observed_totals <- function(values, totals) {
  shifts <- t(t(totals) - totals[1L, ])
  shifts[!is.finite(shifts)] <- 0
  slopes <- qr.coef(qr(cbind(1, shifts)), values)[-1L, , drop = FALSE]
  values - shifts %*% replace(slopes, is.na(slopes), 0)
}

# The largest ones, with as many from each side.
shown_communities <- function(labels, network) {
  sides <- split(labels, node_sides(network))
  largest <- function(labels) {
    sizes <- tabulate(labels)
    utils::head(order(-sizes), min(8L, sum(sizes > 0L)))
  }
  sort(unlist(lapply(sides, largest), use.names = FALSE))
}

# `values` has the observed network first. It is pooled with the others, so that under the model all
# are alike and its rank is a p-value.
combined_test <- function(values) {
  standardised <- function(rows) {
    sd <- apply(values[rows, ], 2L, stats::sd)
    # A statistic that varies only by rounding says nothing.
    sd[sd <= 1e-9 * apply(abs(values), 2L, max)] <- Inf
    t((t(values) - colMeans(values[rows, ])) / sd)
  }
  pooled <- standardised(TRUE)
  largest <- apply(pooled, 1L, max)
  parts <- data.frame(
    statistic = colnames(values), observed = values[1L, ], mean = colMeans(values[-1L, ]),
    sd = apply(values[-1L, ], 2L, stats::sd), z = standardised(-1L)[1L, ],
    p.value = vapply(pooled[1L, ], function(z) mean(largest >= z), 1), row.names = NULL
  )
  list(statistic = c(`largest z` = max(parts$z)), p.value = min(parts$p.value), parts = parts)
}

#' @export
print.clbic_check <- function(x, digits = getOption("digits"), ...) {
  NextMethod()
  print(x$parts, digits = max(1L, digits - 4L), row.names = FALSE)
  advice <- c(
    degrees = "The degrees are more uneven than the model allows: try degree correction.",
    blocks = "Nodes of one community differ in where their edges go.",
    closure = "Short paths close more often than the model expects.",
    spectrum = "The residuals hold a pattern, such as a further community."
  )
  writeLines(c("", unname(advice[unique(x$parts$statistic[x$parts$p.value <= 0.05])])))
  invisible(x)
}

#' @export
tidy.clbic_check <- function(x, ...) x$parts
