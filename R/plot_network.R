# The figure of nodes and edges, and its layout.
network_figure <- function(fit, k, layout, node_names, style, layer = NULL) {
  network <- network_with_edges(fit)
  partition <- fit_partition(fit, k)
  whole <- strongest_ties(summed_layers(network))
  drawn <- if (is.null(layer)) whole else strongest_ties(summed_layers(network, layer))
  position <- node_positions(whole, layout)
  figure <- c(scatter_figure(fit, k, position, style), square = TRUE)
  certainty <- label_certainty(network, partition)[thinned(network$n)]
  figure$points$size <- 0.35 + 0.65 * certainty
  notes <- c(
    figure$sub, if (any(certainty < 0.9)) "Smaller nodes are less certain.", drawn[["note"]]
  )
  lines <- strwrap(paste(notes, collapse = " "), 75L)
  figure$sub <- if (length(notes) > 0L) paste(lines, collapse = "\n")
  figure$edges <- edge_marks(drawn, partition, position, figure$colours, style)
  figure$arrows <- network$directed
  if (node_names) {
    first <- utils::head(order(-diff(network$p)), 500L)
    text <- as.character(to_analysed_order(node_keys(network), network))
    figure$names <- data.frame(x = position[, 1L], y = position[, 2L], text = text)[first, ]
  }
  figure
}

# A weighted network with more edges for each node than twice this shows only its strongest ties.
ties_shown <- 5L

# Where most pairs have some weight, all edges together show nothing. A tie is strong relative to
# its two ends, or each node would point to the same few hubs.
strongest_ties <- function(network) {
  if (length(unique(network[["w"]])) < 2L || edge_count(network) <= 2 * ties_shown * network$n) {
    return(network)
  }
  pairs <- network_pairs(network)
  ends <- c(pairs$from, pairs$to)
  roots <- sqrt(group_sums(rep(pairs$weight, 2L), ends, network$n))
  relative <- pairs$weight / roots[pairs$from] / roots[pairs$to]
  kept <- rowSums(matrix(rank_within(ends, -rep(relative, 2L)) <= ties_shown, ncol = 2L)) > 0
  network$gaps <- NULL
  network$note <- paste0("Nodes show their ", ties_shown, " strongest ties.")
  with_pairs(network, lapply(pairs, `[`, kept))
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
node_positions <- function(network, layout) {
  if (is.null(layout)) {
    return(run_rust(rs_layout, skeleton(network)[c("p", "i")]))
  }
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
  one_mode <- skeleton(replace(network, "rows", list(NULL)))
  graph <- igraph::graph_from_adjacency_matrix(given_adjacency(one_mode), "undirected")
  # A seed of its own keeps the nodes in place from one picture of a network to the next.
  with_seed(network$n, layout(graph))
}
