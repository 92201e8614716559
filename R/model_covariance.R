# Covariances between the blocks' totals, to go with the variances of model_variance.R.

# Blocks are correlated as their nodes' residuals are, less a factor of variance `common`.
with_covariance <- function(variance, wobble, spread, common) {
  covariance <- function(from, to) {
    independent <- independent_covariance(spread, from, to)
    found <- sum_over_nodes(spread, from, to, function(seen, means, own) {
      # Each of a block's two communities answers for half of its pairs' own variance.
      inside <- (from == to)[own]
      half <- independent[own, own, drop = FALSE] * (1 + inside %o% inside) / 2
      without_negative(crossprod(seen - means) - common * crossprod(means) - half, diag(half))
    })
    wanted <- at_blocks(variance, spread$blocks$find(from, to))
    scale <- sqrt(wanted / diag(found))
    scale[!is.finite(scale)] <- 0
    `diag<-`(found * scale %o% scale, wanted)
  }
  df <- pmax(variance^2 / wobble, 3)
  list(variance = variance, df = replace(df, is.na(df), Inf), covariance = covariance)
}

# The nearest matrix without negative eigenvalues, in the units of these `variances`.
without_negative <- function(x, variances) {
  scale <- sqrt(replace(variances, variances <= 0, 1))
  parts <- eigen(x / scale %o% scale, symmetric = TRUE)
  crossprod(t(parts$vectors) * sqrt(pmax(parts$values, 0))) * scale %o% scale
}

# Between the blocks `from` and `to`, if only the two arcs of a pair were correlated.
independent_covariance <- function(spread, from, to) {
  at <- spread$blocks$find(from, to)
  covariance <- diag(at_blocks(spread$alone, at), length(from))
  blocks <- list(from = from, to = to)
  back <- cbind(seq_along(from), reverse_arcs(blocks))[from != to, , drop = FALSE]
  back <- back[!is.na(back[, 2L]), , drop = FALSE]
  replace(covariance, back, at_blocks(spread$echo, at)[back[, 1L]])
}

# A community's nodes touch only the blocks that start or end in it, which are its `own`.
# `part(seen, means, own)` gets their totals there, and gives a matrix to add to those blocks.
sum_over_nodes <- function(spread, from, to, part) {
  totals <- spread$totals
  partition <- spread$terms$partition
  result <- matrix(0, length(from), length(from))
  for (a in seq_len(max(partition))) {
    own <- which(from == a | to == a)
    nodes <- which(partition == a)
    gather <- function(of) {
      t(t(of(totals[[1L]], to[own])) * (from[own] == a)) +
        t(t(of(totals[[2L]], from[own])) * (to[own] == a))
    }
    seen <- gather(function(end, others) as.matrix(end$seen[nodes, others, drop = FALSE]))
    means <- gather(function(end, others) end$omega[nodes] %o% end$reach[a, others])
    result[own, own] <- result[own, own] + part(seen, means, own)
  }
  result
}
