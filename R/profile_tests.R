# The tests of profile_communities(): each of the `groups`, numbered from 1, against the others.

# Fisher's exact test, with the smaller tail doubled. Of TRUE and FALSE, one level says all.
level_tests <- function(values, groups) {
  counts <- unclass(table(groups, droplevels(values)))
  if (setequal(colnames(counts), c("FALSE", "TRUE"))) {
    counts <- counts[, "TRUE", drop = FALSE]
  }
  nodes <- tabulate(groups)[row(counts)]
  having <- unname(colSums(counts))[col(counts)]
  tail <- function(...) stats::phyper(m = having, n = length(groups) - having, k = nodes, ...)
  inside <- c(counts) / nodes
  outside <- (having - c(counts)) / (length(groups) - nodes)
  list(
    group = c(row(counts)), level = colnames(counts)[col(counts)], nodes = nodes, inside = inside,
    outside = outside, effect = inside - outside,
    p.value = pmin(1, 2 * tail(c(counts)), 2 * tail(c(counts) - 1L, lower.tail = FALSE))
  )
}

# Ranks are pooled into so many scores, which loses next to nothing and bounds the work.
rank_scores <- 256L

rank_tests <- function(values, groups) {
  total <- length(values)
  nodes <- tabulate(groups)
  sums <- function(x) c(rowsum(x, groups))
  ranks <- rank(values)
  scores <- stats::ave(ranks / total, ceiling(ranks / total * rank_scores))
  scores <- scores - mean(scores)
  distinct <- sort(unique(scores))
  counts <- tabulate(match(scores, distinct))
  # A sum moves in steps, of which half is taken off.
  excess <- sums(scores)
  excess <- sign(excess) * pmax(0, abs(excess) - max(diff(distinct)) / 2)
  z <- abs(excess) / sqrt(as.double(nodes) * (total - nodes) / total * stats::var(scores))
  for (group in which(z > 1.5)) {
    z[group] <- min(z[group], likelihood_z(distinct, counts, nodes[group], excess[group]))
  }
  list(
    group = seq_along(nodes), level = NA_character_, nodes = nodes, inside = sums(values) / nodes,
    outside = (sum(values) - sums(values)) / (total - nodes),
    effect = (2 * sums(ranks) / nodes - total - 1) / (total - nodes), p.value = 2 * stats::pnorm(-z)
  )
}

# The root of the deviance that the `scores`, of which there are these `counts`, explain in a
# logistic regression of membership. That needs only the number of members and the sum of their
# scores.
likelihood_z <- function(scores, counts, members, sum) {
  unit <- sqrt(sum(counts * scores^2) / sum(counts))
  design <- cbind(1, scores / unit)
  totals <- c(members, sum / unit)
  loss <- function(b) -sum(counts * stats::plogis(-design %*% b, log.p = TRUE)) - sum(b * totals)
  slope <- function(b) c(crossprod(design, counts * stats::plogis(design %*% b))) - totals
  start <- c(stats::qlogis(members / sum(counts)), 0)
  sqrt(2 * max(0, loss(start) - stats::nlminb(start, loss, slope)$objective))
}
