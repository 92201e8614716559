# The `ties` of the SBM and the DCBM: which pairs hold an edge, whatever its weight.
block_ties <- function(estimates, network, shrunk) {
  # The generator wants the nodes in community order, and no community empty.
  used <- sort(unique(estimates$partition))
  partition <- match(estimates$partition, used)
  nodes <- order(partition)
  sizes <- tabulate(partition)
  model <- if (is.null(estimates$omega)) "sbm" else "dcbm"
  fitted <- if (is.null(network$i)) {
    list(theta = estimates$theta[used, used, drop = FALSE], omega = estimates$omega)
  } else {
    block_estimates(replace(network, "w", list(NULL)), partition, model)
  }
  fitted$theta <- unname(if (is_two_mode(network)) across_sides(fitted$theta) else fitted$theta)
  fitted$omega <- matrix(fitted$omega %||% 1, network$n, 2L)[nodes, , drop = FALSE]
  if (model == "dcbm") {
    omega <- if (shrunk) shrunk_omega(fitted, partition[nodes]) else fitted$omega
    fitted <- run_rust(rs_match_totals, sizes, fitted$theta, omega, network$directed)
  }
  kind <- list(directed = network$directed, capped = TRUE, dispersion = 0)
  independent <- edge_correlation()
  by_node <- list(
    theta = fitted$theta, omega = fitted$omega[order(nodes), , drop = FALSE], partition = partition
  )
  list(
    chance = function(from, to) pmin(1, block_means(by_node, from, to)),
    draw = function(times) {
      drawn <- draw_ties(sizes, times * fitted$theta, fitted$omega, independent, kind)
      matrix_pairs(drawn, network$directed, nodes)
    }
  )
}

# Degrees vary by omega and by chance, and the estimates hold both. Drawn from them, degrees would
# vary by chance twice. This moves omega towards its mean until they vary as the observed ones do.
shrunk_omega <- function(fitted, partition) {
  sizes <- tabulate(partition)
  squares <- rowsum(fitted$omega^2, partition)
  vapply(1:2, FUN.VALUE = numeric(length(partition)), function(end) {
    theta <- if (end == 1L) fitted$theta else t(fitted$theta)
    totals <- rowSums(theta)
    chance <- (totals - squares[, end] * c(theta^2 %*% squares[, 3L - end])) * (1 - 1 / sizes)
    spread <- totals^2 * (squares[, end] - 1 / sizes)
    kept <- sqrt(pmin(1, pmax(0, 1 - chance / spread, na.rm = TRUE)))
    kept[partition] * fitted$omega[, end] + ((1 - kept) / sizes)[partition]
  })
}

# The pairs of an adjacency matrix whose rows are these `nodes`.
matrix_pairs <- function(x, directed, nodes = seq_len(nrow(x))) {
  pairs <- list(from = nodes[x@i + 1L], to = rep.int(nodes, diff(x@p)))
  if (directed) pairs else lapply(pairs, `[`, pairs$from < pairs$to)
}
