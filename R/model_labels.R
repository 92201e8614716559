# Labels that the core's sampler moves, starting from a fit's.

# For a network with labels, a function of the number of `sweeps` and a `seed`. It gives the
# `labels` after a run, in the numbering of `partition`, and the `chances` of the labels in
# `partition`. With no sweeps, the labels settle where no single move helps, and the chances are the
# new labels'.
label_sampler <- function(network, partition) {
  network <- tempered(network)
  layers <- layer_networks(network, whole = TRUE)
  used <- unique(partition)
  partition <- match(partition, used)
  spreads <- function(labels) vapply(layers, dispersions, numeric(3L), labels)
  units <- spreads(partition)["pairs", ]
  covariates <- list(
    effects = unlist(lapply(layers[is_adjusted(network)], function(layer) {
      run_rust(rs_adjusted, layer, "dcbm", partition, "")$effects
    })),
    classes = covariate_classes(network[["covariates"]])
  )
  move <- function(sweeps, powers, seed) {
    run_rust(
      rs_move_labels, network, partition, units, as.integer(sweeps), powers, covariates, seed = seed
    )
  }
  # Wrong labels would pass for dependence, so that is measured once they have settled. Doubtful
  # nodes are those where it struck hardest, hence twice the mean. What a node's edges share adds
  # to their variance in proportion to their number.
  at_rest <- move(0L, 1, 0)
  settled <- spreads(compact_labels(at_rest$labels))
  shares <- proportions(settled["choice", ] * vapply(layers, edge_count, 1))
  excess <- 2 * max(0, sum(shares * settled["nodes", ] / units) - 1)
  degree <- diff(network$p) + tabulate(network$i + 1L, network$n)
  powers <- 1 / (1 + excess * degree * mean(degree) / mean(degree^2))
  function(sweeps, seed = 0) {
    moved <- if (sweeps > 0L) move(sweeps, powers, seed) else at_rest
    list(labels = used[moved$labels], chances = moved$chances)
  }
}

# The nodes' categories, and the fifths of their numbers.
covariate_classes <- function(covariates) {
  lapply(Filter(Negate(is.matrix), covariates), function(values) {
    compact_labels(if (is.integer(values)) values else ceiling(5 * rank(values) / length(values)))
  })
}

# A few heavy ties would pass for many independent edges. Weights above the `knee` count for less.
tempered <- function(network, knee = stats::median(network$w)) {
  network$w <- if (is_weighted(network)) log1p(network$w / knee)
  network$layers <- if (!is.null(network[["layers"]])) lapply(network$layers, tempered)
  network
}

# For each node analysed, the chance that its label is right. The seeds are fixed, so that a fit
# always gives the same answer and R's generator is left alone.
label_certainty <- function(network, partition) {
  if (is.null(network$i)) {
    return(rep(NA_real_, network$n))
  }
  # A small community can melt away in one run and last in the next, so small networks get several.
  runs <- min(24, ceiling(1e5 / length(network$i)))
  explaining_memory({
    run <- label_sampler(network, partition)
    chances <- function(seed) run(sweep_count(network, 150L), seed)$chances
    Reduce(`+`, lapply(seq_len(runs) - 1, chances)) / runs
  })
}

# A larger network needs fewer, because its rates are known better.
sweep_count <- function(network, most) min(most, max(15L, round(2e7 / length(network$i))))

# The `partitions` that select_k() finds in a few `searches`, and the one that is `chosen`, in its
# `row`.
quick_search <- function(network, searches, max_k = Inf, ...) {
  most <- as.integer(min(max_k, .Machine$integer.max))
  found <- run_rust(
    rs_select, network, most, list(nstart = searches, exact = FALSE), numeric(), ...
  )
  row <- match(found$levels[1L], found$k)
  list(partitions = found$partitions, row = row, chosen = found$partitions[[row]])
}
