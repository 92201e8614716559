# The SBM and the DCBM of one layer with covariates.

# As block_estimates(), and with covariates also their `effects`.
model_estimates <- function(network, partition, model, k = partition_k(partition, network)) {
  plain <- block_estimates(network, partition, model, k)
  if (!is_adjusted(network)) {
    return(plain)
  }
  used <- unique(partition)
  raw <- run_rust(rs_adjusted, network, model, match(partition, used), "")
  if (model == "dcbm") {
    raw$omega <- with_unobserved(raw$omega, cbind(plain$omega), match(partition, used))
    sums <- rowsum(raw$omega, match(partition, used))
    plain$omega[] <- raw$omega / pmax(sums[match(partition, used), ], .Machine$double.xmin)
    raw$rates <- raw$rates * sums[raw$a, 1L] * sums[raw$b, ncol(sums)]
  }
  blocks <- lapply(list(a = used[raw$a], b = used[raw$b]), `[`, network$directed | raw$a <= raw$b)
  table <- function(values) {
    block_table(blocks, values[network$directed | raw$a <= raw$b], network, k)
  }
  at <- cbind(used[raw$a], used[raw$b])
  relative <- if (model == "dcbm") plain$se[at] / plain$theta[at] else sqrt(raw$variances)
  list(
    theta = table(raw$rates), se = table(raw$rates * relative), omega = plain$omega,
    effects = stats::setNames(raw$effects, names(network$covariates))
  )
}

# A node none of whose pairs was observed has a `plain` omega, but none of its own in `omega`. It
# gets the mean of the rest of its community.
with_unobserved <- function(omega, plain, partition) {
  unseen <- omega == 0 & plain > 0
  means <- rowsum(omega, partition) / pmax(rowsum(1 - unseen, partition), 1)
  replace(omega, unseen, means[partition, , drop = FALSE][unseen])
}

# With the function of pairs by which block_means() multiplies.
with_multiplier <- function(estimates, network) {
  effects <- estimates[["effects"]]
  estimates$multiplier <- if (!is.null(effects)) {
    function(from, to) pair_multipliers(network$covariates, effects, from, to)
  }
  estimates
}

# The effects' `estimate`, their `covariance`, and its degrees of freedom `df`. An effect that the
# data leave open is NA.
effect_estimates <- function(network, partition, model) {
  network$w <- if (is_weighted(network)) network$w / mean(network$w)
  raw <- run_rust(rs_adjusted, network, model, partition, "scatter")
  scale <- sqrt(pmax(raw$scatter$spreads, .Machine$double.xmin))
  parts <- lapply(raw$scatter[c("information", "pairs", "nodes")], `/`, scale %o% scale)
  # Blocks and nodes only take information away. More than there can be shows that the fit ran off.
  if (!all(is.finite(unlist(parts))) || any(diag(parts$information) > 1e3)) {
    parts <- lapply(parts, function(part) diag(0, nrow(part)))
  }
  spectrum <- eigen(parts$information, symmetric = TRUE)
  firm <- spectrum$values > 1e-7
  open <- rowSums(spectrum$vectors[, !firm, drop = FALSE]^2) > 1e-4
  inverse <- crossprod(t(spectrum$vectors[, firm, drop = FALSE]) / sqrt(spectrum$values[firm]))
  # The nodes' sums hold each pair's own variance twice, and what pairs share once.
  alone <- without_negative((parts$pairs + t(parts$pairs)) / 2, diag(parts$information))
  shared <- without_negative(parts$nodes - 2 * alone, diag(parts$information))
  covariance <- inverse %*% (alone + shared) %*% inverse
  # Where every edge is fitted exactly, nothing is left to tell the error by.
  open <- open | diag(covariance) <= 1e-6 * diag(inverse)
  covariance <- covariance / scale %o% scale
  covariance[open, ] <- covariance[, open] <- NA
  list(
    estimate = stats::setNames(replace(raw$effects, open, NA), names(network$covariates)),
    covariance = covariance, df = max(3, network$n - max(partition))
  )
}

# A function that divides the weights of a network like this one by their multipliers, so that a
# plain blockmodel describes them. The least multipliers are raised, or a few edges would be all.
flattener <- function(network, estimates) {
  if (is.null(estimates$multiplier)) {
    return(identity)
  }
  multipliers <- function(network) do.call(estimates$multiplier, network_arcs(network))
  least <- stats::quantile(multipliers(network), 0.01, names = FALSE)
  function(network) {
    replace(network, "w", list((network$w %||% 1) * pmin(1, least / multipliers(network))))
  }
}
