# What a fit says of each block. A *quantity* has the blocks' `from` and `to`, their `estimate` and
# `std.error`, and functions for the `limits(level)` and the `covariance()`.

block_quantity_names <- c("theta", "density", "ratio")

# If only some blocks are `asked` for, by `layer`, `from` and `to`, others may be left out.
fit_quantity <- function(fit, k, what, errors, asked = NULL) {
  switch(what,
    effects = effects_quantity(fit, k),
    alpha = alpha_quantity(fit, k),
    block_quantity(fit, k, what, errors, asked)
  )
}

block_quantity <- function(fit, k, what = "theta", errors = "fixed", asked = NULL) {
  check_choice(errors, c("fixed", "sampled", "jackknife"))
  layers <- layer_fits(fit, k)
  names <- names(layers) %||% ""
  wanted <- is.null(asked) | names %in% asked$layer
  parts <- Map(layers[wanted], names[wanted], f = function(layer, name) {
    numbers <- layer_numbers(layer, candidate_k(fit, k))
    own <- if (!is.null(asked)) Map(match, asked[asked$layer %in% name, names(numbers)], numbers)
    part <- layer_quantity(layer, layer$k, what, errors, own)
    replace(part, names(numbers), Map(`[`, numbers, part[names(numbers)]))
  })
  per_layer(fit$network, parts, function(parts) stacked_quantities(parts, c("from", "to")))
}

layer_quantity <- function(fit, k, what, errors, asked) {
  estimates <- fit_estimates(fit, k)
  # A ratio rests on all the blocks.
  blocks <- block_grid(estimates$theta, fit$network, if (what != "ratio") asked)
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
  to <- blocks$to + column_offset(network, estimates$theta)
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
      weights, blocks$from[held], to[held], !has_ordered_blocks(network)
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

# Every block; or those that are `asked` for, with those that hold an edge, since they share what is
# estimated of the dependence.
block_grid <- function(theta, network, asked = NULL) {
  size <- dim(theta)
  if (is.null(asked)) {
    check_table_k(max(size), "A row for every block")
    from <- rep(seq_len(size[1L]), each = size[2L])
    to <- rep(seq_len(size[2L]), size[1L])
  } else {
    held <- Matrix::mat2triplet(general_sparse(theta))
    known <- asked$from %in% seq_len(size[1L]) & asked$to %in% seq_len(size[2L])
    keys <- unique(c(held$i, asked$from[known]) * (size[2L] + 1) + c(held$j, asked$to[known]))
    from <- as.integer(keys %/% (size[2L] + 1))
    to <- as.integer(keys %% (size[2L] + 1))
  }
  kept <- has_ordered_blocks(network) | from <= to
  data.frame(from = from[kept], to = to[kept])
}

# The `layer`, `from` and `to` of the blocks that have these `names`; and of the first block, by
# which an error can show what a name looks like.
named_blocks <- function(names, fit) {
  form <- data.frame(layer = c(names(fit$network[["layers"]]), "")[1L], from = 1, to = 1)
  pattern <- "(?s)^(.*?):?[a-z]+[[]([0-9]+),([0-9]+)]$"
  rbind(utils::strcapture(pattern, paste(names), form, perl = TRUE), form)
}

# The names of the blocks at these `positions`, or NA. They run along the rows, layer by layer.
numbered_blocks <- function(positions, fit, k) {
  layers <- layer_fits(fit, k)
  numbers <- lapply(layers, layer_numbers, k)
  counts <- lapply(numbers, function(own) {
    length(own$to) - (seq_along(own$from) - 1) * !has_ordered_blocks(fit$network)
  })
  layer <- rep(seq_along(layers), lengths(counts))
  from <- unlist(lapply(numbers, `[[`, "from"))
  ends <- cumsum(unlist(counts))
  vapply(positions, FUN.VALUE = "", USE.NAMES = FALSE, function(position) {
    if (!is_within(position, 1, max(ends)) || position != round(position)) {
      return(NA_character_)
    }
    row <- findInterval(position - 1, ends) + 1L
    to <- numbers[[layer[row]]]$to
    to <- to[length(to) - ends[row] + position]
    quantity_names(list(layer = names(layers)[layer[row]], from = from[row], to = to))
  })
}

check_covariance_k <- function(fit, k, task) {
  check_table_k(sum(candidate_k(fit, k)), task, if (fit$network$directed) 70L else 100L)
}
