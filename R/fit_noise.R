# Whether the choice of clbic() only fits noise.

# In random graphs, labels that were fitted to the edges gain 0.3 to 0.8 of what they cost.
noise_share <- 0.9

# The rows of the simpler candidates over which the choice gains no more than noise would.
unbeaten_rows <- function(fit) {
  criteria <- fit$criteria
  # The other criteria, and the mixed-membership likelihood, have paid for the labels.
  if (!fit$criterion %in% c("clbic", "bic") || !fit$model %in% block_models) {
    return(integer())
  }
  chosen <- candidate_index(fit, fit$k)
  cost <- criteria$clicl - criteria$clbic
  fewer <- rowSums(criteria[names(criteria) %in% k_names]) < sum(fit$k)
  simpler <- which(fewer & cost < cost[chosen])
  if (length(simpler) == 0L) {
    return(simpler)
  }
  gain <- 2 * (criteria$loglik[chosen] - criteria$loglik[simpler]) / likelihood_copies(fit)
  unit <- edge_unit(fit$network, fit$partitions[[chosen]])
  simpler[gain / unit < noise_share * (cost[chosen] - cost[simpler])]
}

# The paper's likelihood of the DCBM counts each undirected pair twice.
likelihood_copies <- function(fit) {
  1 + (fit$model == "dcbm" && !has_ordered_blocks(fit$network))
}

# The weight, or the number of arcs, that tells as much as one independent edge. The pairs among
# some of the nodes are enough to measure it.
edge_unit <- function(network, partition) UseMethod("edge_unit")

# Noise gains as much in all layers together as in a typical one, unless they repeat each other.
#' @export
edge_unit.clbic_layered <- function(network, partition) {
  layers <- layer_networks(network, whole = TRUE)
  units <- vapply(layers, edge_unit, 1, partition) / layer_weights(network, partition)
  stats::weighted.mean(units, vapply(layers, function(x) sum(x$w %||% length(x$i)), 1))
}

#' @export
edge_unit.clbic_network <- function(network, partition) {
  if (!is_weighted(network) && !network$directed) {
    return(1)
  }
  share <- sqrt(2e5 / length(network$i))
  if (share < 1) {
    nodes <- which((seq_len(network$n) * 0.618034) %% 1 < share)
    part <- subnetwork(unadjusted(network), nodes)
    if (length(part$i) > 0L) {
      network <- part
      partition <- partition[nodes]
    }
  }
  unit <- dispersions(network, compact_labels(partition))[["pairs"]]
  if (is_weighted(network)) unit else max(1, unit)
}
