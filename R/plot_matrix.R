# The figures of matrices: the network's, ordered by community on both sides, and theta.

adjacency_figure <- function(fit, k, node_names, style, layer = NULL) {
  network <- network_with_edges(fit)
  partition <- fit_partition(fit, k)
  degree <- Matrix::rowSums(arc_matrix(network))
  orders <- community_orders(fit, k)
  sides <- lapply(1:2, function(side) {
    nodes <- side_index(network, side)$nodes
    places <- match(side_labels(partition[nodes]), orders[[side]])
    nodes <- nodes[order(places, -degree[nodes])]
    bins <- min(length(nodes), 250L)
    bin <- ceiling(seq_along(nodes) / length(nodes) * bins - 1e-9)
    list(
      members = sparseMatrix(nodes, bin, x = 1, dims = c(network$n, bins)),
      ends = cumsum(tabulate(places, length(orders[[side]]))) / length(nodes) * bins,
      first = nodes[!duplicated(bin)]
    )
  })
  layers <- layer_lists(network)[shown_layers(network, layer)]
  side_by_side(lapply(layers, binned_figure, sides, orders, fit, k, node_names, style), network)
}

# Of one `layer`, with its nodes in the bins of `sides`.
binned_figure <- function(layer, sides, orders, fit, k, node_names, style) {
  network <- fit$network
  binned <- function(lists) {
    sent <- arc_matrix(network, lists) %*% sides[[2L]]$members
    as.matrix(Matrix::crossprod(sides[[1L]]$members, sent))
  }
  present <- !seq_len(network$n) %in% layer$absent
  pairs <- do.call(tcrossprod, lapply(sides, function(side) as.vector(present %*% side$members)))
  observed <- pairs - if (is.null(layer$gaps)) 0 else binned(layer$gaps)
  ends <- lapply(sides, `[[`, "ends")
  unit <- if (is_weighted(network)) "Weight" else "Density"
  values <- block_rate(binned(layer), observed)
  # A few heavy weights would leave the rest white.
  top <- if (is_weighted(network)) stats::quantile(values[values > 0], 0.99) else max(values)
  figure <- heat_figure(values, ends, orders, fit, k, style, unit, top)
  figure$shades[observed == 0] <- NA
  opacities <- community_opacities(fit, k, style)
  before <- sum(k) - k[[length(k)]]
  outlined <- c(orders[[1L]], if (has_ordered_blocks(network)) before + orders[[2L]])
  figure$outlines <- cbind(
    block_outlines(ends, has_ordered_blocks(network)),
    colour = faded(outline_colour, opacities[outlined])
  )
  figure$sub <- fading_note(opacities)
  few <- !is.null(network$names) && max(dim(values)) <= 60L
  if (node_names %||% (is_two_mode(network) && few)) {
    # A bin goes by its first node, and a long name by its start.
    names <- as.character(to_analysed_order(node_keys(network), network))
    names <- short_names(names, 24L)
    figure$names <- lapply(sides, function(side) names[side$first])
    figure[c("xlab", "ylab")] <- NULL
  }
  # With a cell for each pair, and no weights, there is no scale to explain.
  if (all(pairs <= 1) && !is_weighted(network)) figure[names(figure) != "key"] else figure
}

# The order of the communities down the rows, and across the columns. With two modes, each column
# community follows the row community with which it has the most ties beyond those expected. A row
# community that is chosen by none follows the one that has its own best partner.
community_orders <- function(fit, k) {
  if (length(k) == 1L || is.null(fit$network$i) || max(k) > limits$label_k) {
    return(lapply(rep_len(k, 2L), seq_len))
  }
  ends <- network_pairs(fit$network)
  blocks <- lapply(ends[c("from", "to")], function(nodes) fit_partition(fit, k)[nodes])
  ties <- as.matrix(sparse_cells(blocks$from, blocks$to - k[[1L]], ends$weight, k))
  expected <- outer(rowSums(ties), colSums(ties)) / sum(ties)
  excess <- (ties - expected) / sqrt(pmax(expected, .Machine$double.xmin))
  owner <- max.col(t(excess), "first")
  chosen <- seq_len(k[[1L]]) %in% owner
  leader <- ifelse(chosen, seq_along(chosen), owner[max.col(excess, "first")])
  list(order(leader, !chosen), order(owner, -apply(excess, 2L, max)))
}

# Rectangles around the diagonal's blocks, or as a `grid` around every row and column of blocks.
block_outlines <- function(ends, grid) {
  starts <- lapply(ends, function(ends) c(0, ends[-length(ends)]))
  rows <- data.frame(top = starts[[1L]], bottom = ends[[1L]])
  columns <- data.frame(left = starts[[2L]], right = ends[[2L]])
  if (!grid) {
    return(cbind(rows, columns))
  }
  rbind(
    cbind(rows, left = 0, right = max(ends[[2L]])),
    cbind(columns, top = 0, bottom = max(ends[[1L]]))
  )
}

theta_figure <- function(fit, k, style, layer = NULL) {
  check_table_k(max(k), "Drawing theta")
  orders <- community_orders(fit, k)
  # The DCBM's theta counts edges, so a large sparse block would look as dark as a small dense one.
  if (fit$model == "dcbm" && !is.null(fit$network$i)) {
    estimates <- layer_estimates(unadjusted(fit$network), fit_partition(fit, k), "sbm")
    tables <- lapply(estimates, `[[`, "theta")
    meaning <- if (is_weighted(fit$network)) weight_theta else density_theta
  } else {
    tables <- layer_thetas(fit, k)
    meaning <- theta_meaning(fit)
  }
  tables <- lapply(tables[shown_layers(fit$network, layer)], full_table)
  side_by_side(lapply(tables, table_figure, meaning, orders, fit, k, style), fit$network)
}

density_theta <- list(title = "Densities of the blocks", unit = "Density", format = "fg")

table_figure <- function(theta, meaning, orders, fit, k, style) {
  theta <- unname(theta)[orders[[1L]], orders[[2L]], drop = FALSE]
  figure <- heat_figure(theta, lapply(dim(theta), seq_len), orders, fit, k, style, meaning$unit)
  figure$main <- meaning$title
  if (max(k) <= 8L) {
    digits <- 2L + (meaning$format == "g")
    figure$text <- trimws(formatC(theta, format = meaning$format, digits = digits, big.mark = ","))
    figure$key <- NULL
  }
  figure
}

# `ends` are where the communities end, in cells and in their `orders`: down the rows, and across
# the columns. The square root keeps sparse blocks visible beside dense ones. NA is not observed.
heat_figure <- function(values, ends, orders, fit, k, style, unit, top = max(values)) {
  top <- max(top, .Machine$double.xmin)
  marks <- Filter(function(mark) mark <= top, pretty(c(0, top), 4L))
  axes <- if (length(k) == 2L) {
    c("Row community", "Column community")
  } else if (fit$network$directed) {
    c("Sending community", "Receiving community")
  } else {
    c("Community", "Community")
  }
  list(
    kind = "heat", square = length(k) == 1L, values = values, shades = sqrt(pmin(values / top, 1)),
    ramp = with_unobserved_colour(heat_ramp(style$col)),
    centres = Map(named_centres, ends, Map(`[`, theta_names(fit, k), orders)),
    key = stats::setNames(sqrt(marks / top), formatC(marks, 1L, digits = 3L, format = "g")),
    unit = unit, xlab = axes[2L], ylab = axes[1L]
  )
}

# At most 16 or so names to a side, evenly spread.
named_centres <- function(ends, names) {
  centres <- ends - diff(c(0, ends)) / 2
  named <- !duplicated(floor(centres / max(ends) * 16)) | length(ends) <= 8L
  named[named] <- c(TRUE, diff(centres[named]) >= max(ends) / 32)
  stats::setNames(centres, names)[named]
}
