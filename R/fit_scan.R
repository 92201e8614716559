# The work of clbic(): a partition for each candidate, and its criteria.

# The `criteria`, `partitions` and any `mixtures`. With two modes, `wanted` lists the candidates of
# each side. `method` has the `model`, `cluster` and `criterion`, and the other `settings`.
scan_candidates <- function(network, wanted, method, threads, seed) {
  spec <- find_model(method$model)
  effort <- check_effort(method$settings$nstart, method$settings$exact, network)
  k <- sort(unique(unlist(wanted)))
  partitions <- find_partitions(spec$clustered(network), k, method$cluster, effort, threads, seed)
  score <- function(partitions) {
    find_scorer(spec, method$criterion)(network, partitions, method$settings, threads)
  }
  explaining_memory(if (is.list(wanted)) {
    score_pairings(
      side_splits(partitions, k, wanted, network), score, method$criterion, effort$exact
    )
  } else {
    score(partitions)
  })
}

# The `k` that a fit of clbic() was given.
tried_candidates <- function(fit) {
  tried <- fit$criteria$k
  if (length(fit$k) == 1L) tried else list(rows = tried, columns = fit$criteria$k_columns)
}
