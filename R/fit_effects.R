# The effects of the covariates, as a quantity of fit_blocks.R with a `term` in place of its blocks.

effects_quantity <- function(fit, k) {
  if (!is_adjusted(fit$network)) {
    abort("input", "This fit has no covariates, and so no effects. Give them with `adjust`.")
  }
  draws <- explaining_memory(likely_labels(fit, k))
  parts <- lapply(layer_networks(fit$network), function(layer) {
    found <- pooled_effects(lapply(draws, function(labels) {
      explaining_memory(effect_estimates(layer, compact_labels(labels[layer$members]), fit$model))
    }))
    error <- unname(sqrt(diag(found$covariance)))
    list(
      term = names(found$estimate), estimate = unname(found$estimate), std.error = error,
      limits = function(level) {
        unname(found$estimate + (error * stats::qt((1 + level) / 2, found$df)) %o% c(-1, 1))
      }
    )
  })
  quantity <- per_layer(fit$network, parts, function(parts) stacked_quantities(parts, "term"))
  if (anyNA(quantity$estimate)) {
    warn(
      "effects", "The effect of ", quoted(quantity_names(quantity)[is.na(quantity$estimate)]),
      " has no finite estimate: the communities or the degrees already explain it, it has one ",
      "value on all edges, or the edges are too few. Leave it out, or use other communities."
    )
  }
  quantity
}

# The labels as they were given, or else draws from their posterior. Where labels are wrong, a
# covariate that goes along with the communities stands in for them, and seems to have an effect.
likely_labels <- function(fit, k) {
  partition <- fit_partition(fit, k)
  if (!has_estimated_labels(fit) || max(partition) == 1L) {
    return(list(partition))
  }
  network <- fit$network
  draws <- list()
  # Each run has the effects of the draw before. The first is left out, as it has the fit's.
  for (seed in 0:min(10, max(3, 1e6 %/% length(network$i)))) {
    partition <- label_sampler(network, partition)(10L, seed)$labels
    draws[seed] <- list(partition)
  }
  draws
}

# Rubin's rules, for what effect_estimates() `found` under each draw of the labels.
pooled_effects <- function(found) {
  estimates <- do.call(rbind, lapply(found, `[[`, "estimate"))
  draws <- length(found)
  within <- Reduce(`+`, lapply(found, `[[`, "covariance")) / draws
  between <- if (draws > 1L) (1 + 1 / draws) * stats::cov(estimates) else 0 * within
  share <- diag(between) / diag(within + between)
  list(
    estimate = colMeans(estimates), covariance = within + between,
    df = 1 / (1 / found[[1L]]$df + share^2 / max(1, draws - 1))
  )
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
