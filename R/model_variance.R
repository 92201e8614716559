# The variance of each block's total weight, for given labels; docs/inference.md has the formulas.
# Tables are k x k and over ordered pairs, as in model_residuals.R.

# `model` is the one about which edges vary. It gives:
#   total, observed, pairs   each block's weight, its observed pairs, and all its pairs
#   variance, df             of the total, and the degrees of freedom of that estimate
#   covariance               a function of the blocks' `from` and `to`
block_variances <- function(network, partition, model) {
  spread <- block_spread(network, partition, "sbm")
  found <- if (model == "sbm") sbm_variances(spread) else dcbm_variances(spread, network)
  c(block_totals(network, partition), found)
}

# What independent pairs would give under `model`: the variance of each block `alone`, and its
# covariance `echo` with the reverse block. The residuals' `terms` and nodes' `totals` come along.
block_spread <- function(network, partition, model) {
  terms <- residual_terms(network, partition, model)
  squares <- function(left, right) {
    community_sums(left, partition) %o% community_sums(right, partition)
  }
  omega <- terms$omega
  both <- omega[, 1L] * omega[, 2L]
  by_block <- function(values) block_sums(terms$pairs, values, partition)
  echo <- by_block(terms$echo)
  echo <- (echo + t(echo)) / 2 + terms$theta * t(terms$theta) * squares(both, both)
  alone <- by_block(terms$spread) + terms$theta^2 * squares(omega[, 1L]^2, omega[, 2L]^2)
  inner <- diag(nrow(echo))
  list(
    terms = terms, totals = rep_len(lapply(terms$ends, node_totals, terms = terms), 2L),
    # Both arcs of a pair lie in the same inner block.
    alone = pmax(alone + inner * echo, 0), echo = network$directed * (1 - inner) * echo
  )
}

block_sums <- function(pairs, values, partition) {
  k <- max(partition)
  as.matrix(sparse_cells(partition[pairs$from], partition[pairs$to], values, c(k, k)))
}

block_totals <- function(network, partition) {
  sizes <- as.double(tabulate(partition))
  pairs <- sizes %o% sizes - diag(sizes, length(sizes))
  gaps <- if (!is.null(network$gaps)) {
    block_sums(network_arcs(network, network$gaps), NULL, partition)
  }
  list(
    total = block_sums(network_arcs(network), network$w, partition), pairs = pairs,
    observed = pairs - gaps %||% 0
  )
}

# The sum of a sparse matrix's rows in each community.
rows_by_community <- function(x, partition) {
  cells <- Matrix::mat2triplet(x)
  as.matrix(sparse_cells(partition[cells$i], cells$j, cells$x, rep(max(partition), 2L)))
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
  inner <- diag(length(sizes)) == 1
  squares <- lapply(spread$totals, function(end) end$reach^2 * sizes)
  sides <- Map(spread$totals, squares, f = function(end, squares) {
    rows_by_community(end$seen^2, partition) + squares -
      2 * end$reach * rows_by_community(end$seen, partition)
  })
  # In an inner block a node both sends and receives.
  reach <- diag(spread$totals[[1L]]$reach) + diag(spread$totals[[2L]]$reach)
  own <- lapply(spread$totals, function(end) end$seen[cbind(seq_along(partition), partition)])
  as_blocks <- function(ends, inside) list(`diag<-`(ends[[1L]], inside), t(ends[[2L]]) * !inner)
  sides <- as_blocks(sides, community_sums((own[[1L]] + own[[2L]] - reach[partition])^2, partition))
  squares <- as_blocks(squares, reach^2 * sizes)
  # Residuals are measured from the block's own mean, which shrinks them.
  free <- list(row = (sizes - 1)[row(inner)], column = (sizes - 1)[col(inner)])
  shrunk <- (1 - 1 / sizes) %o% (1 - 1 / sizes)
  diag(shrunk) <- (sizes - 2) * (sizes - 3) / (sizes * (sizes - 1))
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
  for (group in split(known, (row(trust) == col(trust))[known])) {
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
      variance = own$alone, df = array(Inf, dim(own$alone)),
      covariance = function(from, to) independent_covariance(own, from, to)
    ))
  }
  nodes <- node_variances(spread)
  between <- !is.na(nodes$raw) & row(nodes$raw) != col(nodes$raw)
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
  ends <- spread$terms$ends
  nodes <- do.call(rbind, Map(node_excess, list(spread$terms), spread$totals[ends], ends))
  excess <- nodes[, "excess"]
  evidence <- mean(excess) * sqrt(length(excess)) / stats::sd(excess)
  trust <- if (isTRUE(evidence > 2)) min(1, evidence - 2) else 0
  c(excess = sum(excess) / sum(nodes[, "independent"]), trust = trust)
}

# For each node that has a choice of communities: what `independent` pairs would make of Pearson's
# statistic of its totals, and the `excess` over that.
node_excess <- function(terms, totals, end) {
  partition <- terms$partition
  theta <- if (end == 1L) terms$theta else t(terms$theta)
  shares <- totals$reach / pmax(rowSums(totals$reach), .Machine$double.xmin)
  inverse <- ifelse(shares > 0, 1 / shares, 0)
  rest <- inverse * (1 - shares)
  weighed <- function(x, table) {
    x@x <- x@x * table[cbind(partition[x@i + 1L], rep.int(seq_len(ncol(x)), diff(x@p)))]
    Matrix::rowSums(x)
  }
  empty <- (theta^2 * rest) %*% community_sums(terms$omega[, 3L - end]^2, partition)
  independent <- weighed(by_node_and_community(terms, terms$spread, end), rest) +
    totals$omega^2 * empty[partition]
  degree <- Matrix::rowSums(totals$seen)
  excess <- weighed(totals$seen^2, inverse) - degree^2 - independent
  cbind(independent, excess)[degree > 0 & rowSums(shares > 0)[partition] > 1L, , drop = FALSE]
}
