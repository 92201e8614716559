# What a fit says of each block. A *quantity* has the blocks' `from` and `to`, their `estimate` and
# `std.error`, and functions for the `limits(level)` and the `covariance()`.

block_quantity_names <- c("theta", "density", "ratio")

fit_quantity <- function(fit, k, what, errors) {
  switch(what,
    effects = effects_quantity(fit, k),
    alpha = alpha_quantity(fit, k),
    block_quantity(fit, k, what, errors)
  )
}

block_quantity <- function(fit, k, what = "theta", errors = "fixed") {
  check_choice(errors, c("fixed", "sampled", "jackknife"))
  if (is_layered(fit$network)) {
    parts <- lapply(layer_fits(fit, k), function(layer) {
      part <- block_quantity(layer, layer$k, what, errors)
      # With two modes, the columns' communities count on from the rows'.
      rows <- is_two_mode(fit$network) * c(layer$k[[1L]], candidate_k(fit, k)[[1L]])
      ends <- list(layer$used[part$from], layer$used[part$to + rows[1L]] - rows[2L])
      replace(part, c("from", "to"), ends)
    })
    return(stacked_quantities(parts, c("from", "to")))
  }
  estimates <- fit_estimates(fit, k)
  blocks <- block_grid(estimates$theta, fit$network)
  c(blocks, if (needs_jackknife(fit, what, errors)) {
    jackknife_quantity(fit, k, blocks, estimates)
  } else {
    robust_quantity(fit, k, blocks, estimates, what, errors)
  })
}

needs_jackknife <- function(fit, what, errors) {
  only <- errors == "jackknife" || !fit$model %in% block_models
  if (only && what != "theta") {
    abort(
      "input", "The ", what, " needs an SBM or a DCBM, with `errors` of \"fixed\" or ",
      "\"sampled\". Ask for \"theta\", or fit one of those."
    )
  }
  if (!only && what == "theta" && is.null(fit$network$i)) {
    inform(
      "version", "This fit was saved without its network, so its errors are the jackknife's, ",
      "which are too large. Fit it again for better ones."
    )
    return(TRUE)
  }
  only
}

robust_quantity <- function(fit, k, blocks, estimates, what, errors) {
  if (what == "ratio") {
    check_covariance_k(fit, k, "The ratios' errors")
  }
  partition <- estimates$partition
  network <- network_with_edges(fit)
  to <- blocks$to + if (is_two_mode(network)) max(blocks$from) else 0L
  # A variational fit can leave its last communities empty.
  held <- which(pmax(blocks$from, to) <= max(partition))
  found <- explaining_memory(block_quantities(
    network, partition, blocks$from[held], to[held], if (errors == "fixed") fit$model else "sbm"
  ))
  weights <- rescaled(found$density, found$pairs)
  theta <- if (fit$model == "dcbm") weights else found$density
  if (is_adjusted(network) && what != "density") {
    weights <- rescaled(weights, adjustment_ratios(theta$estimate, blocks, estimates))
    theta <- adjusted_quantity(theta, blocks, estimates, network, fit$model)
  }
  quantity <- switch(what,
    theta = theta,
    density = found$density,
    ratio = block_ratios(
      weights, blocks$from[held], to[held], !network$directed && !is_two_mode(network)
    )
  )
  own <- if (what == "theta") estimates$theta[cbind(blocks$from, blocks$to)]
  for_all_blocks(quantity, match(seq_along(to), held), own)
}

# `at` has each block's place in `quantity`, or NA. The limits take in the fit's `own` estimate,
# which under a prior can lie outside them.
for_all_blocks <- function(quantity, at, own) {
  estimate <- own %||% quantity$estimate[at]
  unseen <- which(is.na(at) & !is.na(estimate))
  list(
    estimate = estimate, std.error = quantity$std.error[at],
    limits = function(level) {
      limits <- quantity$limits(level)[at, , drop = FALSE]
      limits[unseen, ] <- rep(0:1, each = length(unseen))
      cbind(pmin(limits[, 1L], estimate), pmax(limits[, 2L], estimate))
    },
    covariance = function() quantity$covariance()[at, at, drop = FALSE]
  )
}

block_grid <- function(theta, network) {
  check_table_k(max(dim(theta)), "A row for every block")
  whole <- network$directed || is_two_mode(network)
  blocks <- which(t(whole | row(theta) <= col(theta)), arr.ind = TRUE)
  data.frame(from = blocks[, 2L], to = blocks[, 1L], row.names = NULL)
}

check_covariance_k <- function(fit, k, task) {
  check_table_k(sum(candidate_k(fit, k)), task, if (fit$network$directed) 70L else 100L)
}
