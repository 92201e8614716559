# Candidates of clbic() for two modes: each split of the rows with each split of the columns.

# The candidates, checked. With two modes, a list of those of each side.
side_candidates <- function(k, network, quiet, most) UseMethod("side_candidates", network)

#' @export
side_candidates.clbic_network <- function(k, network, quiet, most) {
  check_candidates(k, network, quiet, most)
}

#' @export
side_candidates.clbic_two_mode <- function(k, network, quiet, most) {
  if (!is.list(k) && !setequal(names(k), side_names)) {
    k <- list(rows = k, columns = k)
  }
  if (!setequal(names(k), side_names)) {
    abort("input", "`k` must be one vector for both sides, or a list of `rows` and `columns`.")
  }
  lapply(1:2, function(side) {
    check_candidates(k[[side_names[side]]], side_index(network, side), quiet, most)
  })
}

# `partitions` split both sides into each of `k`. This gives the wanted splits of each side.
side_splits <- function(partitions, k, wanted, network) {
  lapply(1:2, function(side) {
    nodes <- side_index(network, side)$nodes
    splits <- lapply(partitions[k %in% wanted[[side]]], function(z) side_labels(z[nodes]))
    sizes <- vapply(splits, max, 1L)
    splits[match(sort(unique(sizes)), sizes)]
  })
}

# Scores every pairing if `exhaustive`. Otherwise it scores the diagonal, and then the row and the
# column of the best pairing until that stops moving.
score_pairings <- function(splits, score, criterion, exhaustive) {
  counts <- lengths(splits)
  cell <- matrix(seq_len(prod(counts)), counts[1L])
  steps <- seq_len(max(counts))
  due <- if (exhaustive) {
    c(t(cell))
  } else {
    cell[cbind(pmin(steps, counts[1L]), pmin(steps, counts[2L]))]
  }
  done <- criteria <- partitions <- NULL
  while (length(due) > 0L) {
    scored <- score(Map(
      function(rows, columns) c(rows, columns + max(rows)),
      splits[[1L]][row(cell)[due]], splits[[2L]][col(cell)[due]]
    ))
    done <- c(done, due)
    criteria <- rbind(criteria, scored$criteria)
    partitions <- c(partitions, scored$partitions)
    best <- done[chosen_rows(criteria)[[criterion]]]
    due <- setdiff(c(cell[row(cell)[best], ], cell[, col(cell)[best]]), done)
  }
  order <- order(criteria$k, criteria$k_columns)
  list(criteria = `rownames<-`(criteria[order, ], NULL), partitions = partitions[order])
}
