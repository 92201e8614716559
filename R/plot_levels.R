# The figure of how communities split from one level to the next: a column of bars for each level,
# coarsest first, and a ribbon for the nodes that two neighbouring bars share.
levels_figure <- function(fit, style = default_style) {
  if (is.null(fit$levels)) {
    abort("input", "Only a fit from select_k() has levels. Pick another `type`.")
  }
  levels <- lapply(seq_len(nrow(fit$levels)), table_k, table = fit$levels)
  best <- order(vapply(levels, sum, 1L)) == 1L
  levels <- levels[order(vapply(levels, sum, 1L))]
  k <- vapply(levels, sum, 1L)
  partitions <- lapply(levels, fit_partition, fit = fit)
  columns <- list(stack_bars(partitions[[1L]], seq_len(k[1L]), seq_len(k[1L])))
  ribbons <- NULL
  for (index in seq_along(k)[-1L]) {
    left <- columns[[index - 1L]]
    shared <- shared_nodes(partitions[[index - 1L]], partitions[[index]])
    # Each community sits beside the one that gives it the most nodes, and takes its colour.
    largest <- shared[order(shared$to, -shared$nodes), ]
    parent <- largest$from[!duplicated(largest$to)]
    columns[[index]] <- stack_bars(partitions[[index]], left$bottom[parent], left$colour[parent])
    ribbons <- rbind(ribbons, ribbon_outlines(shared, left, columns[[index]], index))
  }
  opacities <- lapply(levels, community_opacities, fit = fit, style = style)
  list(
    kind = "flows", ribbons = ribbons, sub = fading_note(unlist(opacities)),
    colours = per_group(
      style$col, community_names(fit, levels[[1L]]), community_colours(k[1L]), "`col`"
    ),
    bars = do.call(rbind, Map(cbind, columns, x = seq_along(k), opacity = opacities)),
    ticks = paste0(vapply(levels, k_text, ""), ifelse(best, " (best)", "")),
    main = "How the communities split", xlab = "Number of communities"
  )
}

bar_half_width <- 0.07

# A bar for each community, stacked by `position` from the top with gaps between, within 0 and 1.
stack_bars <- function(partition, position, colour) {
  sizes <- tabulate(partition)
  order <- order(position, -sizes)
  gap <- min(0.02, 0.15 / length(sizes))
  unit <- (1 - gap * (length(sizes) - 1L)) / length(partition)
  bottom <- numeric(length(sizes))
  bottom[order] <- cumsum(sizes[order] * unit + gap) - gap
  data.frame(
    community = seq_along(sizes), top = bottom - sizes * unit, bottom = bottom, unit = unit,
    colour = colour
  )
}

shared_nodes <- function(from, to) {
  cells <- Matrix::mat2triplet(Matrix::sparseMatrix(from, to, x = 1))
  data.frame(from = cells$i, to = cells$j, nodes = cells$x)
}

# The corners of each ribbon that ends in column `index`, as smooth steps.
ribbon_outlines <- function(shared, left, right, index) {
  top_in <- function(bars, own, other) {
    order <- order(own, other)
    before <- numeric(length(own))
    before[order] <- stats::ave(shared$nodes[order], own[order], FUN = cumsum)
    bars$top[own] + (before - shared$nodes) * bars$unit[own]
  }
  start <- top_in(left, shared$from, right$top[shared$to])
  end <- top_in(right, shared$to, left$top[shared$from])
  along <- c(0:20, 20:0) / 20
  lower <- rep(0:1, each = 21L)
  step <- along^2 * (3 - 2 * along)
  # Ribbons too thin to see would only swell the file.
  shown <- which(shared$nodes >= 2e-4 * sum(shared$nodes))
  side <- function(top, bars) outer(lower, shared$nodes[shown] * bars$unit[1L]) + top[shown][col]
  col <- rep(seq_along(shown), each = length(along))
  data.frame(
    ribbon = sprintf("%d %d", index, col),
    x = rep(index - 1 + bar_half_width + along * (1 - 2 * bar_half_width), length(shown)),
    y = c(side(start, left) * (1 - step) + side(end, right) * step),
    colour = left$colour[shared$from[shown]][col]
  )
}
