# What each picture shows, apart from how it is drawn. A figure's `kind` picks its renderer.
describe_figure <- function(fit, type, k, main, layout, dimensions, node_names) {
  check_choice(
    type, c("criteria", "levels", "adjacency", "network", "theta", "embedding", "memberships")
  )
  partition <- fit_partition(fit, k)
  figure <- switch(type,
    criteria = criteria_figure(fit),
    levels = levels_figure(fit),
    adjacency = adjacency_figure(fit$network, partition),
    network = network_figure(fit$network, partition, layout, check_flag(node_names)),
    theta = theta_figure(fit, k),
    embedding = embedding_figure(fit, partition, dimensions),
    memberships = memberships_figure(fit, k)
  )
  figure$main <- if (is.null(main)) {
    figure$main %||% counted(k, "community", "communities")
  } else {
    check_string(main)
  }
  figure
}

criteria_figure <- function(fit) {
  chosen <- shown_choices(fit)
  titles <- paste0(criterion_titles[names(chosen)], ": ", chosen)
  curves <- do.call(rbind, Map(function(loss, title, choice) {
    k <- fit$criteria$k
    data.frame(k = k, height = log10(1 + loss - min(loss)), title = title, chosen = k == choice)
  }, losses(fit$criteria, ties = FALSE)[names(chosen)], titles, chosen))
  curves <- curves[is.finite(curves$height), ]
  curves$title <- factor(curves$title, titles)
  ticks <- c(0, 10^seq_len(max(1, ceiling(max(curves$height)))))
  k <- fit$criteria$k
  list(
    kind = "curves", curves = curves, k_ticks = if (length(k) <= 20L) k else pretty(k),
    ticks = stats::setNames(log10(1 + ticks), commas(ticks)),
    main = "What each criterion chose", xlab = "Number of communities",
    ylab = "Distance from the best"
  )
}

adjacency_figure <- function(network, partition) {
  bins <- min(network$n, 250L)
  bin <- integer(network$n)
  bin[order(partition, -diff(network$p))] <- ceiling(seq_len(network$n) / network$n * bins - 1e-9)
  arcs <- network_arcs(network)
  counts <- matrix(tabulate(bin[arcs$from] + bins * (bin[arcs$to] - 1L), bins^2), bins)
  ends <- cumsum(tabulate(partition)) / network$n * bins
  list(
    kind = "heat", values = counts / tcrossprod(tabulate(bin, bins)), borders = ends[-length(ends)],
    centres = ends - diff(c(0, ends)) / 2, legend = "Density", xlab = "Community",
    ylab = "Community"
  )
}

theta_figure <- function(fit, k) {
  theta <- fit_estimates(fit, check_table_k(k, "Drawing theta"))$theta
  counts <- fit$model == "dcbm"
  text <- formatC(theta, format = if (counts) "d" else "g", digits = 2L, big.mark = ",")
  list(
    kind = "heat", values = theta, borders = numeric(), centres = seq_len(nrow(theta)) - 0.5,
    text = if (nrow(theta) <= 10L) trimws(text),
    legend = if (counts) "Edge ends" else "Probability",
    main = if (counts) "Theta: edge ends between communities" else "Theta: edge probabilities",
    xlab = "Community", ylab = "Community"
  )
}

network_figure <- function(network, partition, layout, node_names) {
  if (network$n > 5000L) {
    abort("size", "Over 5,000 nodes are too many to draw one by one. Use `type = \"adjacency\"`.")
  }
  if (is.null(layout)) {
    need_package("igraph", "Laying out a network")
    # One fixed seed keeps the nodes in place from one picture of a network to the next.
    position <- keeping_seed({
      set.seed(1L)
      igraph::layout_with_fr(network_igraph(network), grid = "nogrid")
    })
  } else if (is.numeric(layout) && identical(dim(layout), c(network$n_input, 2L))) {
    position <- layout[network$kept, ]
  } else {
    abort("input", "`layout` must be a numeric matrix of ", network$n_input, " rows and 2 columns.")
  }
  ends <- network_edges(network)
  edges <- data.frame(position[ends$from, , drop = FALSE], position[ends$to, , drop = FALSE])
  list(
    kind = "scatter", points = scatter_points(position, partition),
    edges = stats::setNames(edges, c("x", "y", "xend", "yend")),
    text = if (node_names) (network$names %||% seq_len(network$n_input))[network$kept]
  )
}

embedding_figure <- function(fit, partition, dimensions) {
  network <- undirected(fit$network)
  dimensions <- check_counts(dimensions, upper = min(network$n, limits$spectral_k))
  if (length(dimensions) != 2L) {
    abort("input", "`dimensions` must pick two coordinates.")
  }
  spectral <- fit$cluster %in% embedding_methods
  method <- if (spectral) fit$cluster else "regularized"
  size <- max(dimensions, min(max(partition), if (spectral) limits$spectral_k else 18L))
  exact <- check_effort(1L, NULL, network)$exact
  points <- run_rust(rs_embed, network, method, size, exact, seed = fit$seed)$points
  shown <- seq(1L, network$n, by = ceiling(network$n / 20000))
  list(
    kind = "scatter", points = scatter_points(points[, dimensions], partition)[shown, ],
    main = paste("The", sub("score", "SCORE", method), "embedding"),
    xlab = paste("Coordinate", dimensions[1L]), ylab = paste("Coordinate", dimensions[2L])
  )
}

scatter_points <- function(position, partition) {
  data.frame(
    x = position[, 1L], y = position[, 2L], community = factor(partition), row.names = NULL
  )
}

memberships_figure <- function(fit, k) {
  if (fit$model != "mmb") {
    abort("input", "Only a fit with `model = \"mmb\"` has mixed memberships. Pick another `type`.")
  }
  estimates <- fit_estimates(fit, k)
  shares <- estimates$memberships
  order <- order(estimates$partition, -apply(shares, 1L, max))
  list(
    kind = "stack", shares = shares[order, , drop = FALSE],
    xlab = "Nodes, by largest membership", ylab = "Membership"
  )
}

# Shading by the square root keeps sparse blocks visible beside dense ones.
heat_shade <- function(values) {
  sqrt(values / max(values, .Machine$double.xmin))
}

# Smaller marks as a picture fills up.
point_size <- function(count) {
  max(0.3, min(1.4, 16 / sqrt(count)))
}
