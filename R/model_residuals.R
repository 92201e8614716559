# Residuals of the SBM and the DCBM: each observed weight, less what the model expects of its pair.
# Sums run over ordered pairs, so an undirected pair comes twice, and no sum visits an empty pair.

# The model for `partition`, which must use every number up to its largest:
#   theta    square even with two modes, and sparse if the communities are many
#   omega    a column for sending and one for receiving; 1 in the SBM
#   pairs    the edges, and the gaps and loops, whose `weight` is their `mean` and so leaves nothing
#   spread, echo   for each of those, what it adds to the sum of the squared residuals, and of their
#            products with those of the reverse pairs, beyond what it would add if it were empty
residual_terms <- function(network, partition, model) {
  estimates <- block_estimates(network, partition, model)
  theta <- if (is_two_mode(network)) across_sides(estimates$theta) else estimates$theta
  omega <- matrix(estimates$omega %||% 1, network$n, 2L)
  arcs <- network_arcs(network)
  gaps <- if (!is.null(network$gaps)) network_arcs(network, network$gaps)
  pairs <- lapply(c(from = "from", to = "to"), function(end) {
    c(arcs[[end]], gaps[[end]], seq_len(network$n))
  })
  means <- function(from, to) {
    omega[from, 1L] * omega[to, 2L] * theta[cbind(partition[from], partition[to])]
  }
  mean <- means(pairs$from, pairs$to)
  weight <- replace(mean, seq_along(arcs$from), network$w %||% 1)
  spread <- weight * (weight - 2 * mean)
  echo <- if (network$directed) {
    back <- weight[reverse_arcs(pairs)]
    weight * (replace(back, is.na(back), 0) - 2 * means(pairs$to, pairs$from))
  }
  list(
    theta = theta, omega = omega, partition = partition, pairs = pairs, weight = weight,
    spread = spread, echo = echo %||% spread, ends = seq_len(1L + network$directed)
  )
}

# The blocks of these `pairs` and their reverses, with the `inner` ones first. `back` is the place
# of a block's reverse, `place` that of each pair, and `find(from, to)` that of any block, or NA.
listed_blocks <- function(pairs, partition) {
  k <- as.double(max(partition))
  key <- function(from, to) (from - 1) * k + to
  ends <- lapply(pairs, function(nodes) partition[nodes])
  keys <- unique(c(key(seq_len(k), seq_len(k)), key(ends$from, ends$to), key(ends$to, ends$from)))
  find <- function(from, to) match(key(from, to), keys)
  from <- (keys - 1) %/% k + 1
  to <- (keys - 1) %% k + 1
  list(
    from = from, to = to, inner = from == to, back = find(to, from),
    place = find(ends$from, ends$to), find = find
  )
}

at_blocks <- function(values, at, empty = 0) replace(values[at], is.na(at), empty)

community_sums <- function(values, partition) c(rowsum(values, partition))

# What nodes send, at `end` 1, or receive, at `end` 2. The residual of node i of community a with
# all of community b is `seen[i, b] - omega[i] * reach[a, b]`.
node_totals <- function(terms, end) {
  theta <- if (end == 1L) terms$theta else Matrix::t(terms$theta)
  others <- community_sums(terms$omega[, 3L - end], terms$partition)
  partition <- terms$partition
  seen <- sparse_cells(
    terms$pairs[[end]], partition[terms$pairs[[3L - end]]], terms$weight,
    c(length(partition), max(partition))
  )
  list(seen = seen, omega = terms$omega[, end], reach = Matrix::t(Matrix::t(theta) * others))
}

# The weight that tells as much as one independent edge: how far `pairs`, and how far the `nodes`'
# totals with each community, vary about a DCBM, over their means. An arc that only repeats its
# reverse doubles both. `choice` is near 0 where the nodes have no choice of communities to link to.
dispersions <- function(network, partition) {
  terms <- residual_terms(network, partition, "dcbm")
  sums <- function(values) community_sums(values, partition)
  form <- function(table, left, right) sum(sums(left) * as.vector(table %*% sums(right)))
  both <- terms$omega[, 1L] * terms$omega[, 2L]
  squares <- sum(terms$spread) + form(terms$theta^2, terms$omega[, 1L]^2, terms$omega[, 2L]^2)
  echoes <- sum(terms$echo) + form(terms$theta * Matrix::t(terms$theta), both, both)
  nodes <- rowSums(vapply(terms$ends, FUN.VALUE = numeric(2L), function(end) {
    totals <- node_totals(terms, end)
    cells <- Matrix::mat2triplet(totals$seen)
    means <- totals$omega[cells$i] * totals$reach[cbind(partition[cells$i], cells$j)]
    squared <- Matrix::rowSums(totals$reach^2)
    volumes <- Matrix::rowSums(totals$reach)
    c(
      sum(cells$x * (cells$x - 2 * means)) + sum(sums(totals$omega^2) * squared),
      sum(volumes - squared / volumes, na.rm = TRUE)
    )
  }))
  total <- sum(network$w %||% length(network$i))
  repeats <- 1 + if (network$directed && squares > 0) max(0, echoes / squares) else 0
  found <- c(pairs = squares / total, nodes = nodes[1L] / max(nodes[2L], 1e-6 * total))
  # A perfect fit would otherwise make every edge decisive.
  c(pmax(found * repeats, 1e-3 * total / length(network$i)), choice = max(nodes[2L] / total, 1e-6))
}
