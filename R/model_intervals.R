# Standard errors and limits of what a block says. Each table has `estimate`, `std.error`, and a
# function of the level that gives the `limits`, for the blocks `from` and `to` of `partition`.

# `errors` is the model about which edges vary.
block_quantities <- function(network, partition, from, to, errors) {
  # In units of the mean weight, which keeps fourth powers in range.
  unit <- mean(network$w %||% 1)
  network$w <- if (is_weighted(network)) network$w / unit
  found <- block_variances(network, partition, errors, from, to)
  twice <- 1 + (from == to & !network$directed)
  blocks <- lapply(found[c("edges", "total", "observed", "pairs")], `/`, twice)
  blocks[c("variance", "df")] <- list(found$variance / twice^2, found$df)
  limits <- if (is_weighted(network)) {
    function(level) unit * weight_limits(blocks, blocks$edges, level)
  } else {
    function(level) share_limits(blocks, level)
  }
  per_pair <- ifelse(blocks$observed > 0, unit / blocks$observed, NA)
  density <- list(
    estimate = unit * block_rate(blocks$total, blocks$observed),
    std.error = sqrt(blocks$variance) * per_pair, limits = limits, df = blocks$df,
    covariance = function() found$covariance() * (per_pair / twice) %o% (per_pair / twice)
  )
  list(density = density, pairs = found$pairs)
}

# The same quantity, in other units for each block.
rescaled <- function(quantity, by) {
  list(
    estimate = quantity$estimate * by, std.error = quantity$std.error * by, df = quantity$df,
    limits = function(level) replace(quantity$limits(level) * by, rep(by == 0, 2L), 0),
    covariance = function() quantity$covariance() * by %o% by
  )
}

# How much a variance grows in effect, for having been estimated on `df` degrees of freedom.
widening <- function(level, df) {
  tail <- (1 + max(level, 0.5)) / 2
  if (tail < 1) (stats::qt(tail, df) / stats::qnorm(tail))^2 else 1
}

# Limits that are exact for a small count are too wide for a large one, so they turn into Jeffreys'.
easing <- function(count) count / (count + 6) / 2

# Beta limits for as many independent pairs as would give this variance.
share_limits <- function(blocks, level) {
  share <- block_rate(blocks$total, blocks$observed)
  pairs <- share * (1 - share) * blocks$observed^2 / blocks$variance / widening(level, blocks$df)
  pairs <- ifelse(is.finite(pairs) & pairs > 0, pairs, blocks$observed)
  hits <- share * pairs
  ease <- easing(pmin(hits, pairs - hits))
  cbind(
    stats::qbeta((1 - level) / 2, hits + ease, pairs - hits + 1 - ease),
    stats::qbeta((1 + level) / 2, hits + 1 - ease, pairs - hits + ease)
  )
}

# Gamma limits for as many equal lumps of weight as would give this variance. A few `edges` say
# little of how heavy the next could be, so the upper limit adds one lump that leans on all blocks.
weight_limits <- function(blocks, edges, level) {
  total <- blocks$total
  variance <- blocks$variance * widening(level, blocks$df)
  lump <- ifelse(total > 0, variance / total, 0)
  typical <- stats::weighted.mean(lump, edges)
  typical <- if (typical > 0) typical else 1
  unseen <- (edges * lump + 2 * typical) / (edges + 2)
  quantile <- function(chance, mean, variance) {
    value <- stats::qgamma(chance, ifelse(variance > 0, mean^2 / variance, 1)) * variance / mean
    ifelse(variance > 0, value, mean)
  }
  limits <- cbind(
    quantile((1 - level) / 2, total, variance),
    quantile((1 + level) / 2, total + unseen, variance + unseen^2)
  ) / blocks$observed
  replace(limits, is.nan(limits), 0)
}

# Each block's weight over what the degrees of its two communities expect, from the `weights` of all
# blocks over ordered pairs. The delta method gives the errors. If `mirrored`, the blocks stand for
# their reverses too.
block_ratios <- function(weights, from, to, mirrored) {
  k <- max(from, to)
  ends <- lapply(list(from, to), function(end) outer(end, seq_len(k), "==") + 0)
  if (mirrored) {
    ends <- rep(list(pmax(ends[[1L]], ends[[2L]])), 2L)
  }
  # The sums that a ratio depends on: what each community sends, what it receives, and all.
  sums <- cbind(ends[[1L]], ends[[2L]], rowSums(ends[[1L]]))
  values <- c(weights$estimate %*% sums)
  used <- cbind(from, k + to, 2L * k + 1L)
  scale <- values[2L * k + 1L] / (values[from] * values[k + to])
  scale[!is.finite(scale)] <- NA
  ratio <- weights$estimate * scale
  covariance <- weights$covariance()
  covariance[is.na(covariance)] <- 0
  across <- covariance %*% sums
  among <- crossprod(sums, across)
  slopes <- ratio * matrix(rep(c(-1, -1, 1), each = length(from)) / values[used], ncol = 3L)
  variance <- scale^2 * diag(covariance)
  for (i in 1:3) {
    variance <- variance + 2 * scale * slopes[, i] * across[cbind(seq_along(from), used[, i])] +
      slopes[, i] * rowSums(slopes * among[cbind(used[, i], c(used))])
  }
  error <- replace(sqrt(pmax(variance, 0)), is.na(weights$std.error), NA)
  # Gamma limits for a count with this relative error. An empty block has only its own.
  limits <- function(level) {
    count <- pmin((ratio / error)^2 / widening(level, weights$df), 1e15)
    found <- ratio / count * cbind(
      stats::qgamma((1 - level) / 2, count + easing(count)),
      stats::qgamma((1 + level) / 2, count + 1 - easing(count))
    )
    ifelse(cbind(ratio, ratio) > 0, found, weights$limits(level) * scale)
  }
  list(estimate = ratio, std.error = error, limits = limits)
}
