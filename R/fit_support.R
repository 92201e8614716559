# Support: how well a set of nodes comes back in the refits.

# From here on a community is called solid, and below the second number weak.
solid_support <- 0.85
weak_support <- 0.7

# Of each community of a candidate.
community_support <- function(fit, k) {
  count <- sum(candidate_k(fit, k))
  set_support(fit, fit_partition(fit, k), as.list(seq_len(count)), rep(count, count))
}

# Of `sets` of the `pieces` of the nodes analysed. Each set is looked for in the candidate of a
# refit that has its scale, which in the fit is that of so many communities.
set_support <- function(fit, pieces, sets, scales) {
  # A variational fit can leave its last communities empty.
  size <- c(max(pieces, unlist(sets)), length(sets))
  holds <- sparse_cells(unlist(sets), rep(seq_along(sets), lengths(sets)), NULL, size)
  matches <- lapply(fit_refits(fit, refit_method(fit, searched_again)), function(refit) {
    counts <- vapply(refit$partitions, max, 1L)
    # The fit's choice answers to the refit's, unless another rule made it.
    unit <- if (is.null(refit_method(fit, NULL))) 1 else counts[refit$row] / sum(fit$k)
    best <- numeric(length(sets))
    for (at in split(seq_along(sets), scales)) {
      row <- order(abs(log(counts / (unit * scales[at[1L]]))), seq_along(counts) != refit$row)[1L]
      labels <- refit$partitions[[row]][refit$pieces]
      shared <- sparse_cells(labels, pieces[refit$members], NULL, c(max(labels), size[1L]))
      best[at] <- best_matches(shared %*% holds[, at, drop = FALSE], tabulate(labels))
    }
    best
  })
  Reduce(`+`, matches) / length(matches)
}

# Each set's largest Jaccard index with a community. `shared` counts their common nodes, in a column
# for each set, and the communities have these `sizes`.
best_matches <- function(shared, sizes) {
  cells <- Matrix::mat2triplet(shared)
  jaccard <- cells$x / (sizes[cells$i] + Matrix::colSums(shared)[cells$j] - cells$x)
  rising <- order(jaccard)
  replace(numeric(ncol(shared)), cells$j[rising], jaccard[rising])
}

# Whether a set is solid, weak or in between.
support_grades <- function(support) {
  cut(support, c(-1, weak_support, solid_support, 2), c("weak", "fair", "solid"), right = FALSE)
}
