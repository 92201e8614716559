# The variance of each block's total weight, for given labels; docs/inference.md has the formulas.
# Blocks run over ordered pairs, as in model_residuals.R. An empty block has no variance, so only
# the others are listed, and the work does not grow with the square of the communities.

# `model` is the one about which edges vary. For the blocks `from` and `to` it gives:
#   edges, total        their edges and their weight
#   observed, pairs     their observed pairs, and all their pairs
#   variance, df        of the total, and the degrees of freedom of that estimate
#   covariance          a function for the table of them all
block_variances <- function(network, partition, model, from, to) {
  spread <- block_spread(network, partition, "sbm")
  found <- if (model == "sbm") sbm_variances(spread) else dcbm_variances(spread, network)
  blocks <- spread$blocks
  at <- blocks$find(from, to)
  total <- function(lists, weights = NULL) {
    arcs <- network_arcs(network, lists)
    place <- blocks$find(partition[arcs$from], partition[arcs$to])
    at_blocks(group_sums(weights, place, length(blocks$from)), at)
  }
  sizes <- as.double(tabulate(partition))
  pairs <- sizes[from] * (sizes[to] - (from == to))
  list(
    edges = total(network), total = total(network, network$w), pairs = pairs,
    observed = pairs - if (is.null(network$gaps)) 0 else total(network$gaps),
    variance = at_blocks(found$variance, at), df = at_blocks(found$df, at, Inf),
    covariance = function() found$covariance(from, to)
  )
}

# What independent pairs would give under `model`: the variance of each block `alone`, and its
# covariance `echo` with the reverse block. The residuals' `terms`, the nodes' `totals` and the
# `blocks` come along.
block_spread <- function(network, partition, model) {
  terms <- residual_terms(network, partition, model)
  blocks <- listed_blocks(terms$pairs, partition)
  squares <- function(left, right) {
    community_sums(left, partition)[blocks$from] * community_sums(right, partition)[blocks$to]
  }
  omega <- terms$omega
  both <- omega[, 1L] * omega[, 2L]
  theta <- terms$theta[cbind(blocks$from, blocks$to)]
  by_block <- function(values) group_sums(values, blocks$place, length(theta))
  echo <- by_block(terms$echo)
  echo <- (echo + echo[blocks$back]) / 2 + theta * theta[blocks$back] * squares(both, both)
  alone <- by_block(terms$spread) + theta^2 * squares(omega[, 1L]^2, omega[, 2L]^2)
  list(
    terms = terms, blocks = blocks,
    totals = rep_len(lapply(terms$ends, listed_totals, terms, blocks, theta), 2L),
    # Both arcs of a pair lie in the same inner block.
    alone = pmax(alone + blocks$inner * echo, 0), echo = network$directed * (!blocks$inner) * echo
  )
}

# node_totals(), and the same by block, where `from` is the node's own community at either end: the
# `cells` of `seen` with their `place`, and each block's `theta` and `mean` reach.
listed_totals <- function(end, terms, blocks, theta) {
  totals <- node_totals(terms, end)
  cells <- Matrix::mat2triplet(totals$seen)
  theta <- if (end == 1L) theta else theta[blocks$back]
  c(totals, list(
    cells = c(cells, list(place = blocks$find(terms$partition[cells$i], cells$j))), theta = theta,
    mean = theta * community_sums(terms$omega[, 3L - end], terms$partition)[blocks$to]
  ))
}

# Any two pairs that share a node may be correlated. The nodes' squared residuals hold those
# covariances once and each pair's own variance twice, so one copy of that is taken off. It gives:
#   raw       that variance, where the communities are large enough, and otherwise NA
#   wobble    half the variance of that estimate
#   noise     the variance of `raw / alone` under independent pairs
#   sides     the squared residuals of each block's senders, and of its receivers
#   squares   the same for their expected totals
node_variances <- function(spread) {
  partition <- spread$terms$partition
  sizes <- tabulate(partition)
  blocks <- spread$blocks
  inner <- blocks$inner
  squares <- lapply(spread$totals, function(end) end$mean^2 * sizes[blocks$from])
  sides <- Map(spread$totals, squares, f = function(end, squares) {
    cells <- end$cells
    beyond <- cells$x * (cells$x - 2 * end$mean[cells$place])
    squares + group_sums(beyond, cells$place, length(inner))
  })
  # In an inner block a node both sends and receives.
  reach <- spread$totals[[1L]]$mean[inner] + spread$totals[[2L]]$mean[inner]
  own <- lapply(spread$totals, function(end) {
    group_sums(end$cells$x * inner[end$cells$place], end$cells$i, length(partition))
  })
  as_blocks <- function(ends, inside) {
    list(replace(ends[[1L]], inner, inside), ends[[2L]][blocks$back] * !inner)
  }
  sides <- as_blocks(sides, community_sums((own[[1L]] + own[[2L]] - reach[partition])^2, partition))
  squares <- as_blocks(squares, reach^2 * sizes)
  # Residuals are measured from the block's own mean, which shrinks them.
  free <- list(row = sizes[blocks$from] - 1, column = sizes[blocks$to] - 1)
  shrunk <- (1 - 1 / sizes[blocks$from]) * (1 - 1 / sizes[blocks$to])
  shrunk[inner] <- (1 - 2 / sizes) * (sizes - 3) / (sizes - 1)
  shrunk[!(shrunk > 0 & is.finite(shrunk) & spread$alone > 0)] <- NA
  # Totals that vary much have long tails, as a gamma variable has.
  wobbles <- Map(sides, squares, free, f = function(side, squares, free) {
    side^2 / free * (1 + 3 * pmin(3, pmax(0, side - spread$alone) / pmax(squares, 1e-300)))
  })
  list(
    raw = (sides[[1L]] + sides[[2L]] - spread$alone) / shrunk,
    wobble = (wobbles[[1L]] + wobbles[[2L]]) / shrunk^2, sides = sides, squares = squares,
    noise = 2 * (1 / free$row + 1 / free$column) * (1 + inner) / shrunk
  )
}

sbm_variances <- function(spread) {
  nodes <- node_variances(spread)
  excess <- nodes$raw / spread$alone - 1
  known <- which(!is.na(excess))
  trust <- 0 * spread$alone
  for (group in split(known, spread$blocks$inner[known])) {
    trust[group] <- trust_in(excess[group], nodes$noise[group])
  }
  variance <- spread$alone * (1 + trust * pmax(excess, 0, na.rm = TRUE))
  with_covariance(variance, trust^2 * nodes$wobble, spread, 0)
}

# A node's omega makes its totals vary as dependence would, but it stays the same from one draw to
# the next. It acts on all blocks alike, so its variance is taken from the blocks whose nodes vary
# least. The rest counts as dependence, if all blocks together show that there is any.
dcbm_variances <- function(spread, network) {
  own <- block_spread(network, spread$terms$partition, "dcbm")
  pooled <- pooled_excess(own)
  if (pooled[["trust"]] == 0) {
    return(list(
      variance = own$alone, df = rep(Inf, length(own$alone)),
      covariance = function(from, to) independent_covariance(own, from, to)
    ))
  }
  nodes <- node_variances(spread)
  between <- !is.na(nodes$raw) & !spread$blocks$inner
  both <- function(tables) c(tables[[1L]][between], tables[[2L]][between])
  # A block where a node expects less than one edge says less.
  common <- lower_mean(
    (both(nodes$sides) - spread$alone[between]) / both(nodes$squares),
    pmin(1, both(nodes$squares) / spread$alone[between])
  )
  left <- nodes$raw - spread$alone - common * (nodes$squares[[1L]] + nodes$squares[[2L]])
  excess <- pmax(left, 2 * pooled[["excess"]] * own$alone, na.rm = TRUE)
  # Where omega explains most of the nodes' variance, its noise is taken off with it.
  variance <- own$alone + pooled[["trust"]] * excess
  wobble <- pooled[["trust"]]^2 * nodes$wobble * pmin(1, variance / nodes$raw)
  with_covariance(variance, wobble, spread, common)
}

# The mean of the lower half of `values`, and 0 if that is less or there are none.
lower_mean <- function(values, weights) {
  order <- order(values)
  weights <- weights[order]
  taken <- pmax(0, pmin(weights, sum(weights) / 2 - cumsum(weights) + weights))
  max(0, sum(values[order] * taken) / sum(taken), na.rm = TRUE)
}

# The share of each `excess` to believe, given the variance `noise` that chance alone would give it:
# much if the blocks together, or this one alone, stand out from chance.
trust_in <- function(excess, noise) {
  signal <- max(0, stats::weighted.mean(pmax(excess, 0)^2 - noise / 2, noise^-2))
  pmax(signal / (signal + noise), 1 - 4 * noise / excess^2)
}

# By what share the nodes' totals vary more than independent pairs would make them, given each
# node's degree; and how far to trust that, which is not at all unless it stands out from chance.
pooled_excess <- function(spread) {
  nodes <- do.call(rbind, lapply(spread$terms$ends, node_excess, spread))
  excess <- nodes[, "excess"]
  evidence <- mean(excess) * sqrt(length(excess)) / stats::sd(excess)
  trust <- if (isTRUE(evidence > 2)) min(1, evidence - 2) else 0
  c(excess = sum(excess) / sum(nodes[, "independent"]), trust = trust)
}

# For each node that has a choice of communities: what `independent` pairs would make of Pearson's
# statistic of its totals, and the `excess` over that.
node_excess <- function(end, spread) {
  terms <- spread$terms
  totals <- spread$totals[[end]]
  blocks <- spread$blocks
  partition <- terms$partition
  by_row <- function(values) community_sums(values, blocks$from)
  by_node <- function(values, nodes) group_sums(values, nodes, length(partition))
  shares <- totals$mean / pmax(by_row(totals$mean), .Machine$double.xmin)[blocks$from]
  inverse <- ifelse(shares > 0, 1 / shares, 0)
  rest <- inverse * (1 - shares)
  others <- community_sums(terms$omega[, 3L - end]^2, partition)
  place <- if (end == 1L) blocks$place else blocks$back[blocks$place]
  independent <- by_node(terms$spread * rest[place], terms$pairs[[end]]) +
    totals$omega^2 * by_row(totals$theta^2 * rest * others[blocks$to])[partition]
  cells <- totals$cells
  degree <- by_node(cells$x, cells$i)
  excess <- by_node(cells$x^2 * inverse[cells$place], cells$i) - degree^2 - independent
  cbind(independent, excess)[degree > 0 & by_row(sign(shares))[partition] > 1L, , drop = FALSE]
}
