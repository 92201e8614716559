# The `ties` of the mixed-membership model, at a cost in the edges and not in the pairs.
mixed_ties <- function(estimates, network, ...) {
  scatter <- pair_scatterer(estimates, network)
  means <- function(pairs) mixed_means(estimates, pairs$from, pairs$to)
  scale <- if (is.null(network$i)) 1 else matching_scale(scatter, means, edge_count(network))
  highest <- scale * max(estimates$theta) * prod(apply(mixed_omega(estimates), 2L, max))
  list(
    chance = function(from, to) pmin(1, scale * mixed_means(estimates, from, to)) * (from != to),
    # A pair that is hit at `surplus` times its chance is hit at all at least as often as it should
    # be drawn, so hits need only be thinned. A chance above 0.9999 falls short by at most 1e-4.
    draw = function(times) {
      top <- min(max(times * highest, 1e-9), 0.9999)
      surplus <- -log1p(-top) / top
      pairs <- scatter$draw(surplus * times * scale)
      pairs <- lapply(pairs, `[`, !duplicated(pairs$from + as.double(network$n) * pairs$to))
      chances <- times * scale * means(pairs)
      lapply(pairs, `[`, stats::runif(length(chances)) * -expm1(-surplus * chances) < chances)
    }
  )
}

# `draw(times)` hits each pair a Poisson number of times, with so many `times` its mean; and `total`
# is the sum of the means.
pair_scatterer <- function(estimates, network) {
  loadings <- lapply(mixed_loadings(estimates), general_sparse)
  sizes <- lapply(loadings, Matrix::colSums)
  # Without directions, a pair can be hit from either end.
  copies <- edge_copies(network)
  blocks <- estimates$theta * outer(sizes[[1L]], sizes[[2L]]) / copies
  ends <- function(weights, communities) {
    counts <- tabulate(communities, ncol(weights))
    nodes <- lapply(which(counts > 0L), function(a) {
      at <- seq(weights@p[a] + 1L, weights@p[a + 1L])
      weights@i[at[sample.int(length(at), counts[a], TRUE, weights@x[at])]] + 1L
    })
    replace(communities, order(communities), as.integer(unlist(nodes)))
  }
  nodes <- seq_len(network$n)
  list(
    total = sum(blocks) - sum(mixed_means(estimates, nodes, nodes)) / copies,
    draw = function(times) {
      hit <- rep(seq_along(blocks), stats::rpois(length(blocks), times * blocks))
      from <- ends(loadings[[1L]], row(blocks)[hit])
      to <- ends(loadings[[2L]], col(blocks)[hit])
      pairs <- if (network$directed) list(from, to) else list(pmin(from, to), pmax(from, to))
      stats::setNames(lapply(pairs, `[`, from != to), c("from", "to"))
    }
  )
}

# The factor on all means at which they expect so many `edges`. Estimates need not, and a pair whose
# mean passes 1 has only one. A sample of hits tells how much that loses.
matching_scale <- function(scatter, means, edges) {
  sample <- means(scatter$draw(2e4 / scatter$total))
  scale <- edges / scatter$total
  for (round in 1:10) {
    scale <- edges / scatter$total / mean(pmin(1, 1 / (scale * sample)))
  }
  scale
}
