# Networks drawn from a fit. They keep, on average, the number of edges of each block, the share of
# arcs that come back, and the weights; and under the DCBM each node's degree.

# A function that draws the pairs of one network, as network_pairs() gives them. With `shrunk` it
# keeps the spread of the degrees, in place of each node's own.
network_drawer <- function(model, estimates, network, shrunk = FALSE) {
  ties <- if (is_adjusted(network)) adjusted_ties else find_model(model)$ties
  ties <- ties(estimates, network, shrunk)
  # A fit saved in format 1 may have no edges to imitate.
  draw <- if (network$directed && !is.null(network$i)) {
    coupled_drawer(ties, reciprocity(network))
  } else {
    function() ties$draw(1)
  }
  if (!is_weighted(network)) {
    return(draw)
  }
  weigh <- weight_drawer(estimates, network)
  function() {
    pairs <- draw()
    c(pairs, list(weight = weigh(pairs)))
  }
}

# The share of the arcs that come back, among those whose reverse was observed; or NaN.
reciprocity <- function(network) {
  arcs <- network_arcs(network)
  gaps <- if (!is.null(network$gaps)) network_arcs(network, network$gaps)
  sum(!is.na(reverse_arcs(arcs))) / sum(is.na(reverse_arcs(arcs, gaps)))
}

# Each arc keeps its chance. The chance of both arcs of a pair moves from their product towards the
# most, or the least, that they allow, until the share `wanted` of all arcs comes back.
coupled_drawer <- function(ties, wanted) {
  # A pair is proposed by its likelier arc, at a chance `bound` that covers both.
  propose <- function() {
    arcs <- ties$draw(2)
    arcs$forth <- ties$chance(arcs$from, arcs$to)
    arcs$back <- ties$chance(arcs$to, arcs$from)
    leads <- arcs$forth > arcs$back | arcs$forth == arcs$back & arcs$from < arcs$to
    arcs <- lapply(arcs, `[`, leads)
    c(arcs, list(
      bound = pmin(1, 2 * arcs$forth), least = pmax(0, arcs$forth + arcs$back - 1),
      free = arcs$forth * arcs$back
    ))
  }
  # Proposals, weighed by their chances, estimate sums over all pairs without visiting them.
  sums <- c(count = 0, arcs = 0, least = 0, free = 0, most = 0)
  for (round in 1:20) {
    pairs <- propose()
    terms <- list(pairs$bound, (pairs$forth + pairs$back) / 2, pairs$least, pairs$free, pairs$back)
    sums <- sums + vapply(terms, function(term) sum(term / pairs$bound), 1)
    if (sums[["count"]] > 5000) break
  }
  lacking <- wanted * sums[["arcs"]] - sums[["free"]]
  rising <- isTRUE(lacking > 0)
  pull <- min(1, lacking / (sums[[if (rising) "most" else "least"]] - sums[["free"]]))
  pull <- if (is.na(pull)) 0 else max(0, pull)
  function() {
    pairs <- propose()
    both <- pairs$free + pull * ((if (rising) pairs$back else pairs$least) - pairs$free)
    place <- stats::runif(length(both)) * pairs$bound
    forth <- place < pairs$forth
    back <- place >= pairs$forth - both & place < pairs$forth - both + pairs$back
    list(from = c(pairs$from[forth], pairs$to[back]), to = c(pairs$to[forth], pairs$from[back]))
  }
}

# A function that gives each drawn pair an observed weight, from the same block and from among the
# edges that expect about as much. That keeps any scale: counts, proportions or dollars.
weight_drawer <- function(estimates, network) {
  edges <- network_pairs(network)
  keys <- function(pairs) {
    block_keys(estimates$partition[pairs$from], estimates$partition[pairs$to], network)
  }
  blocks <- unique(keys(edges))
  # Each pair's block, and its place there from 0 to 1 by the weight that it expects.
  place <- function(pairs, share = 1) {
    block <- match(keys(pairs), blocks)
    noise <- stats::runif(length(block))
    rank <- rank_within(block, share * block_means(estimates, pairs$from, pairs$to), noise)
    list(block = block, at = (rank - stats::runif(length(block))) / tabulate(block)[block])
  }
  # Under the DCBM a heavy edge raises its own ends' omega, which must not count for its place.
  seen <- place(edges, if (is.null(estimates$omega)) 1 else share_of_others(edges, network))
  sizes <- tabulate(seen$block)
  bins <- pmin(sizes, pmax(1, sizes %/% pmax(10, sqrt(sizes))))
  before <- cumsum(bins) - bins
  bin_of <- function(placed) before[placed$block] + ceiling(placed$at * bins[placed$block])
  bin <- bin_of(seen)
  counts <- tabulate(bin, sum(bins))
  sorted <- edges$weight[order(bin, edges$weight)]
  # The two arcs of a pair stand as close in their bins as the observed ones do.
  scores <- stats::qnorm((rank_within(bin, edges$weight, stats::runif(length(bin))) - 0.5) /
                           counts[bin])
  back <- scores[reverse_arcs(edges)]
  likeness <- sum(scores * back, na.rm = TRUE) / max(1, sum(back^2, na.rm = TRUE))
  function(pairs) {
    bin <- bin_of(place(pairs))
    score <- stats::rnorm(length(bin))
    if (likeness != 0) {
      back <- reverse_arcs(pairs)
      second <- which(back < seq_along(back))
      score[second] <- likeness * score[back[second]] + sqrt(max(0, 1 - likeness^2)) * score[second]
    }
    sorted[cumsum(counts)[bin] - floor(stats::pnorm(score) * counts[bin] * (1 - 1e-12))]
  }
}

# For each edge, the product of the shares of its two ends' weight that their other edges hold.
share_of_others <- function(edges, network) {
  x <- arc_matrix(network)
  (1 - edges$weight / Matrix::rowSums(x)[edges$from]) *
    (1 - edges$weight / Matrix::colSums(x)[edges$to])
}

# The rank of each entry in its `group`, a positive integer, by the values in `...`.
rank_within <- function(group, ...) {
  replace(group, order(group, ...), sequence(tabulate(group)))
}
