# Labels for a k that lies between a fit's candidates.

# Those of the candidate, or else of the next finer one after some merges.
any_partition <- function(fit, k) {
  wanted <- check_counts(if (setequal(names(k), side_names)) k[side_names] else k, name = "k")
  tried <- as.matrix(fit$criteria[k_names[seq_len(min(length(wanted), length(fit$k)))]])
  finer <- if (length(wanted) == ncol(tried)) which(colSums(t(tried) < wanted) == 0L)
  excess <- rowSums(tried[finer, , drop = FALSE]) - sum(wanted)
  if (length(finer) == 0L || min(excess) == 0L || is.null(fit$network$i)) {
    return(fit_partition(fit, k))
  }
  partition <- compact_labels(fit$partitions[[finer[which.min(excess)]]])
  network <- fit$network
  sides <- side_nodes(network)
  for (side in seq_along(wanted)) {
    while (length(own <- sort(unique(partition[sides[[side]]]))) > wanted[side]) {
      pairs <- closest_pairs(community_profiles(network, partition)[own, , drop = FALSE])
      pairs <- lapply(pairs, function(ends) own[utils::head(ends, length(own) - wanted[side])])
      partition <- compact_labels(replace(seq_len(max(partition)), pairs$to, pairs$from)[partition])
    }
  }
  by_first_appearance(match(partition, unique(partition)), network)
}

# A row for each community, with its weight into each other, in every layer and direction.
community_profiles <- function(network, partition) {
  k <- max(partition)
  views <- lapply(layer_networks(tempered(network), whole = TRUE), function(layer) {
    arcs <- network_arcs(layer)
    sent <- sparse_cells(partition[arcs$from], partition[arcs$to], layer$w, c(k, k))
    c(sent, if (layer$directed) transposed(sent))
  })
  do.call(cbind, unlist(views, use.names = FALSE))
}

# Pairs of rows that are each other's closest, the closest first. Two are close if a step from each
# is likely to end in the same column, so this serves communities that avoid themselves too.
closest_pairs <- function(profiles) {
  cells <- Matrix::mat2triplet(profiles)
  totals <- Matrix::rowSums(profiles)
  shares <- cells$x / totals[cells$i] / sqrt(Matrix::colSums(profiles))[cells$j]
  # Only a column's heaviest rows count, or the work would grow with the square of the rows.
  kept <- rank_within(cells$j, -cells$x) <= max(10, 2000 / sqrt(ncol(profiles)))
  steps <- sparse_cells(cells$i[kept], cells$j[kept], shares[kept], dim(profiles))
  close <- Matrix::mat2triplet(Matrix::triu(Matrix::tcrossprod(steps), 1L))
  if (length(close$i) == 0L) {
    # Separate components can only be joined by size.
    ends <- matrix(order(totals)[seq_len(2L * max(1L, length(totals) %/% 4L))], 2L)
    return(list(from = ends[1L, ], to = ends[2L, ]))
  }
  ends <- rbind(close$i, close$j)[, order(-close$x), drop = FALSE]
  mutual <- colSums(matrix(duplicated(c(ends)), 2L)) == 0L
  list(from = ends[1L, mutual], to = ends[2L, mutual])
}
