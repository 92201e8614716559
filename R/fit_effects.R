# The effects of the covariates, as a quantity of fit_blocks.R with a `term` in place of its blocks.

effects_quantity <- function(fit, k) {
  if (!is_adjusted(fit$network)) {
    abort("input", "This fit has no covariates, and so no effects. Give them with `adjust`.")
  }
  parts <- lapply(layer_fits(fit, k), function(layer) {
    found <- explaining_memory(effect_estimates(layer$network, layer$partitions[[1L]], fit$model))
    error <- sqrt(diag(found$covariance))
    list(
      term = names(found$estimate), estimate = unname(found$estimate), std.error = error,
      limits = function(level) {
        unname(found$estimate) + error %o% stats::qt((1 + c(-level, level)) / 2, found$df)
      }
    )
  })
  quantity <- if (is_layered(fit$network)) stacked_quantities(parts, "term") else parts[[1L]]
  if (anyNA(quantity$estimate)) {
    warn(
      "effects", "The effect of ", quoted(quantity_names(quantity)[is.na(quantity$estimate)]),
      " has no finite estimate: the communities or the degrees already explain it, or it has one ",
      "value on all edges. Leave it out, or use other communities."
    )
  }
  quantity
}

# The `quantity` of a block's plain theta, as one of its theta where all covariates are 0. Their
# effects add to its variance, in proportion to their means on the block's edges.
adjusted_quantity <- function(quantity, blocks, estimates, network, model) {
  edges <- network_pairs(network)
  ends <- lapply(edges[c("from", "to")], function(nodes) estimates$partition[nodes])
  if (!network$directed) {
    ends <- list(from = do.call(pmin, ends), to = do.call(pmax, ends))
  }
  block <- reverse_arcs(list(from = ends$to, to = ends$from), blocks)
  values <- cbind(1, covariate_values(network$covariates, edges$from, edges$to))
  values <- values * edges$weight %||% 1
  # An empty block is taken to be like the whole.
  sums <- matrix(colSums(values), nrow(blocks), ncol(values), byrow = TRUE)
  sums[sort(unique(block)), ] <- rowsum(values, block)
  means <- sums[, -1L, drop = FALSE] / sums[, 1L]
  effects <- effect_estimates(network, estimates$partition, model)$covariance
  effects[is.na(effects)] <- 0
  added <- rowSums(means %*% effects * means)
  found <- rescaled(quantity, adjustment_ratios(quantity$estimate, blocks, estimates))
  list(
    estimate = found$estimate, std.error = sqrt(found$std.error^2 + added * found$estimate^2),
    limits = function(level) {
      limits <- found$limits(level)
      reach <- sqrt(log(limits / found$estimate)^2 + stats::qnorm((1 + level) / 2)^2 * added)
      wider <- found$estimate * exp(t(t(reach) * c(-1, 1)))
      ifelse(is.finite(wider), wider, limits)
    },
    covariance = function() {
      found$covariance() + (found$estimate * means) %*% effects %*% t(found$estimate * means)
    }
  )
}

# Each block's theta over its `plain` one; for an empty block, that of all together.
adjustment_ratios <- function(plain, blocks, estimates) {
  own <- estimates$theta[cbind(blocks$from, blocks$to)]
  ifelse(plain > 0, own / plain, sum(own) / sum(plain))
}
