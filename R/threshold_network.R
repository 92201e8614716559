#' Keep the strong ties of a weighted network
#'
#' Combines the two directions of each pair into one weight, and keeps the pairs whose weight
#' reaches a quantile. With its defaults this is how the paper builds its trade network.
#'
#' Weights may be negative, as in a correlation matrix. They count in the quantile, but only a
#' positive weight becomes an edge; use `abs(x)` to keep strong ties of either sign. The diagonal
#' is ignored.
#'
#' @inheritParams as_adjacency
#' @param quantile Number from 0 to 1, as in [stats::quantile()].
#' @param symmetrize String: how to combine the two directions; `"sum"`, `"mean"`, `"max"`, or
#'   `"min"`, which keeps only mutual ties.
#' @param among String: whether the quantile is over all `"pairs"` of distinct nodes, zeros
#'   included; over the `"edges"`, the pairs of positive weight; or over the whole `"matrix"`, which
#'   holds each pair twice and a diagonal of zeros.
#' @return A symmetric sparse matrix of zeros and ones, with the node names and no loops.
#' @family input
#' @export
#' @examples
#' flows <- data.frame(from = c("a", "b", "a", "c"), to = c("b", "a", "c", "b"), weight = 4:1)
#' threshold_network(flows, quantile = 0.5)
#'
#' threshold_network(cor(mtcars), quantile = 0.8)
threshold_network <- function(x, quantile = 0.5, symmetrize = "sum", among = "pairs") {
  quantile <- check_number(quantile, 0, 1)
  check_choice(symmetrize, c("sum", "mean", "max", "min"))
  check_choice(among, c("pairs", "edges", "matrix"))
  x <- network_matrix(x, plain_options(negative = TRUE))
  if (nrow(x) < 2L) {
    abort("input", "The network has no pairs of nodes. Check how it was read.")
  }
  pairs <- Matrix::mat2triplet(Matrix::triu(symmetrised(x, symmetrize), 1L))
  weights <- switch(among, pairs = pairs$x, edges = pairs$x[pairs$x > 0], matrix = rep(pairs$x, 2L))
  count <- switch(among, pairs = choose(nrow(x), 2), edges = length(weights), matrix = nrow(x)^2)
  cut <- quantile_with_zeros(weights, count - length(weights), quantile)
  if (cut <= 0 && quantile > 0) {
    warn(
      "threshold", "That quantile of the pairs' weights is not above 0, so every tie is kept. ",
      "Use `among = \"edges\"`, or a higher `quantile`."
    )
  }
  strong <- pairs$x >= cut & pairs$x > 0
  sparse_edges(pairs$i[strong], pairs$j[strong], NULL, nrow(x), rownames(x), mutual = TRUE)
}

# stats::quantile() of `values` and that many zeros, without storing the zeros.
quantile_with_zeros <- function(values, zeros, probability) {
  position <- 1 + (length(values) + zeros - 1) * probability
  ranks <- c(floor(position), ceiling(position))
  negatives <- sum(values < 0)
  ends <- sort(c(values, 0))[ifelse(ranks <= negatives, ranks, pmax(ranks - zeros, negatives) + 1)]
  if (length(values) == 0L) 0 else ends[1L] + (position - floor(position)) * (ends[2L] - ends[1L])
}
