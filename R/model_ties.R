# The `ties` of the SBM and the DCBM: which pairs hold an edge, whatever its weight.
block_ties <- function(estimates, network, shrunk) {
  model <- tie_model(estimates, network)
  if (!is.null(estimates$omega)) {
    model$omega <- if (shrunk) shrunk_omega(model) else model$omega
    model[c("theta", "omega")] <- run_rust(rs_match_totals, model)
  }
  list(
    chance = function(from, to) pmin(1, tie_means(model, from, to, network)),
    draw = function(times) draw_pairs(model, times)
  )
}

# The model of the ties, as the core draws it: the `theta` of each block from `a` to `b` that holds
# an edge, the nodes' `partition`, their `omega` as senders and as receivers, and any `effects`.
tie_model <- function(estimates, network) {
  partition <- estimates$partition
  # A fit saved in format 1 may have no edges.
  if (!is.null(network$i)) {
    partition <- compact_labels(partition)
    name <- if (is.null(estimates$omega)) "sbm" else "dcbm"
    estimates <- model_estimates(replace(network, "w", list(NULL)), partition, name)
  }
  cells <- Matrix::mat2triplet(general_sparse(estimates$theta))
  cells$j <- cells$j + column_offset(network, estimates$theta)
  kept <- (network$directed | cells$i <= cells$j) & pmax(cells$i, cells$j) <= max(partition)
  list(
    a = cells$i[kept], b = cells$j[kept], theta = cells$x[kept], partition = partition,
    omega = matrix(estimates$omega %||% 1, network$n, 2L), directed = network$directed,
    effects = estimates[["effects"]]
  )
}

# Each pair's place among the model's blocks, or NA.
tie_blocks <- function(model, from, to, network) {
  match(
    block_keys(model$partition[from], model$partition[to], network),
    block_keys(model$a, model$b, network)
  )
}

# Before any multiplier or cap.
tie_means <- function(model, from, to, network, blocks = tie_blocks(model, from, to, network)) {
  replace(model$omega[from, 1L] * model$theta[blocks] * model$omega[to, 2L], is.na(blocks), 0)
}

# As network_pairs() gives them, each at so many `times` its mean.
draw_pairs <- function(model, times) {
  model$theta <- times * model$theta
  pairs <- run_rust(rs_draw_pairs, model, threads = 1L, seed = draw_seed())
  if (model$directed) pairs else list(from = do.call(pmin, pairs), to = do.call(pmax, pairs))
}

# Degrees vary by omega and by chance, and the estimates hold both. Drawn from them, degrees would
# vary by chance twice. This moves omega towards its mean until they vary as the observed ones do.
shrunk_omega <- function(model) {
  partition <- model$partition
  k <- max(partition)
  sizes <- pmax(1, tabulate(partition))
  squares <- apply(model$omega^2, 2L, group_sums, partition, k, simplify = FALSE)
  sent <- sparse_edges(model$a, model$b, model$theta, k, mutual = !model$directed)
  vapply(1:2, FUN.VALUE = numeric(length(partition)), function(end) {
    theta <- if (end == 1L) sent else transposed(sent)
    totals <- Matrix::rowSums(theta)
    chance <- (totals - squares[[end]] * as.vector(theta^2 %*% squares[[3L - end]])) *
      (1 - 1 / sizes)
    spread <- totals^2 * (squares[[end]] - 1 / sizes)
    kept <- sqrt(pmin(1, pmax(0, 1 - chance / spread, na.rm = TRUE)))
    kept[partition] * model$omega[, end] + ((1 - kept) / sizes)[partition]
  })
}
