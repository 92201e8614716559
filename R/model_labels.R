# Labels that the core's sampler moves, starting from a fit's.

# `labels` after the run, in the numbering of `partition`, and a chance for each node. With `sweeps`
# that is the chance of its label in `partition`. Without, the labels settle where no single move
# helps, and it is the chance of the new label.
move_labels <- function(network, partition, sweeps, seed = 0) {
  network <- tempered(network)
  layers <- layer_networks(network, whole = TRUE)
  used <- unique(partition)
  partition <- match(partition, used)
  spreads <- function(labels) vapply(layers, dispersions, numeric(3L), labels)
  units <- spreads(partition)["pairs", ]
  effects <- unlist(lapply(layers[is_adjusted(network)], function(layer) {
    run_rust(rs_adjusted, layer, "dcbm", partition, "")$effects
  }))
  move <- function(sweeps, powers) {
    run_rust(
      rs_move_labels, network, partition, units, as.integer(sweeps), powers, effects, seed = seed
    )
  }
  moved <- move(0L, 1)
  if (sweeps > 0L) {
    # Wrong labels would pass for dependence, so that is measured once they have settled. Doubtful
    # nodes are those where it struck hardest, hence twice the mean. What a node's edges share adds
    # to their variance in proportion to their number.
    settled <- spreads(compact_labels(moved$labels))
    shares <- proportions(settled["choice", ] * vapply(layers, edge_count, 1))
    excess <- 2 * max(0, sum(shares * settled["nodes", ] / units) - 1)
    degree <- diff(network$p) + tabulate(network$i + 1L, network$n)
    moved <- move(sweeps, 1 / (1 + excess * degree * mean(degree) / mean(degree^2)))
  }
  list(labels = used[moved$labels], chances = moved$chances)
}

# A few heavy ties would pass for many independent edges. Weights above the `knee` count for less.
tempered <- function(network, knee = stats::median(network$w)) {
  network$w <- if (is_weighted(network)) log1p(network$w / knee)
  network$layers <- if (is_layered(network)) lapply(network$layers, tempered)
  network
}

# For each node analysed, the chance that its label is right. One seed serves every call, so that a
# fit always gives the same answer and R's generator is left alone.
label_certainty <- function(network, partition) {
  if (is.null(network$i)) {
    return(rep(NA_real_, network$n))
  }
  explaining_memory(move_labels(network, partition, sweep_count(network, 150L))$chances)
}

# A larger network needs fewer, because its rates are known better.
sweep_count <- function(network, most) min(most, max(15L, round(2e7 / length(network$i))))
