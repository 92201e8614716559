# The figure of nodes and edges, and its layouts.
network_figure <- function(fit, k, layout, node_names, style, layer = NULL) {
  network <- network_with_edges(fit)
  partition <- fit_partition(fit, k)
  position <- node_positions(drawn_network(network, NULL), partition, layout)
  figure <- c(scatter_figure(fit, k, position, style), square = TRUE)
  certainty <- label_certainty(network, partition)[thinned(network$n)]
  figure$points$size <- 0.35 + 0.65 * certainty
  notes <- c(figure$sub, if (any(certainty < 0.9)) "Smaller nodes are less certain.")
  figure$sub <- if (length(notes) > 0L) paste(notes, collapse = " ")
  figure$edges <- edge_marks(
    drawn_network(network, layer), partition, position, figure$colours, style
  )
  figure$arrows <- network$directed
  if (node_names) {
    first <- utils::head(order(-diff(network$p)), 500L)
    text <- as.character(to_analysed_order(node_keys(network), network))
    figure$names <- data.frame(x = position[, 1L], y = position[, 2L], text = text)[first, ]
  }
  figure
}

edge_marks <- function(network, partition, position, colours, style) {
  ends <- network_pairs(network)
  ends <- lapply(ends, `[`, thinned(length(ends$from)))
  inner <- partition[ends$from] == partition[ends$to] & colours[ends$from] == colours[ends$to]
  # Edges fade as they crowd. Those inside a community take its colour, and lie on top.
  opacity <- max(0.04, min(0.7, 10 / sqrt(length(inner))))
  colour <- ifelse(inner, colours[ends$from], "grey45")
  # A few heavy weights would leave the rest alike.
  weight <- ends$weight %||% 1
  share <- pmin(weight / stats::quantile(weight, 0.99), 1)
  width <- if (all(weight == weight[1L])) 1 else 0.4 + 5 * share
  start <- position[ends$from, , drop = FALSE]
  step <- position[ends$to, , drop = FALSE] - start
  if (network$directed) {
    # An arrow stops short of its node, which would hide its head.
    span <- max(diff(apply(position, 2L, range)))
    gap <- 0.016 * span * style$cex * point_size(network$n)
    step <- step * pmax(0.5, 1 - gap / sqrt(rowSums(step^2)), na.rm = TRUE)
  }
  data.frame(
    x = start[, 1L], y = start[, 2L], xend = start[, 1L] + step[, 1L],
    yend = start[, 2L] + step[, 2L], width = unname(width), colour = ifelse(
      inner, grDevices::adjustcolor(colour, opacity), grDevices::adjustcolor(colour, opacity / 2)
    )
  )[order(inner), ]
}

# Two coordinates for each node analysed.
node_positions <- function(network, partition, layout) {
  if (is.null(layout) && (network$n > 2000L || max(partition) > longest_legend)) {
    return(disc_layout(partition, diff(network$p)))
  }
  layout <- layout %||% function(graph) igraph::layout_with_fr(graph, grid = "nogrid")
  if (is.function(layout)) {
    # The function saw the order of the nodes, so its answer cannot be in another.
    found <- function_layout(network, layout)
    suppressMessages(check_layout(found, network), "clbic_message_position")
  } else {
    check_layout(layout, network)
  }
}

check_layout <- function(position, network) {
  position <- if (is.data.frame(position)) as.matrix(position) else position
  if (!is.matrix(position) || !is.numeric(position) || ncol(position) != 2L) {
    abort("input", "`layout` must be, or return, a numeric matrix with 2 columns.")
  }
  position <- per_node(position, network, "`layout`")
  if (!all(is.finite(position))) {
    abort("input", "`layout` must give finite coordinates to every node that is drawn.")
  }
  unname(position)
}

function_layout <- function(network, layout) {
  need_package("igraph", "Laying out a network")
  one_mode <- replace(skeleton(network), "rows", list(NULL))
  graph <- igraph::graph_from_adjacency_matrix(given_adjacency(one_mode), "undirected")
  # A seed of its own keeps the nodes in place from one picture of a network to the next.
  with_seed(network$n, layout(graph))
}

# Each community fills a disc, with its best-linked nodes in the middle.
disc_layout <- function(partition, degree) {
  sizes <- tabulate(partition)
  rank <- integer(length(partition))
  rank[order(partition, -degree)] <- sequence(sizes)
  spot <- disc_centres(1.25 * sqrt(sizes))[partition] + sqrt(rank - 0.5) * exp(2.399963i * rank)
  cbind(Re(spot), Im(spot))
}

# Discs of these radii on rings, the largest innermost, as complex numbers.
disc_centres <- function(radii) {
  centres <- complex(length(radii))
  waiting <- order(-radii)
  # A few discs share one ring. Many start from the largest, in the middle.
  filled <- if (length(radii) > 8L) 0 else sum(radii) / 2.6 - max(radii)
  while (length(waiting) > 0L) {
    widest <- radii[waiting[1L]]
    ring <- if (filled == 0) 0 else max(filled, 0) + widest
    angles <- 2 * asin(pmin(1, radii[waiting] / max(ring, 1e-9)))
    taken <- seq_len(if (ring == 0) 1L else max(1L, sum(cumsum(angles) <= 2 * pi)))
    turn <- (cumsum(angles[taken]) - angles[taken] / 2) / sum(angles[taken])
    centres[waiting[taken]] <- ring * exp(2i * pi * turn)
    waiting <- waiting[-taken]
    filled <- ring + widest
  }
  centres
}
