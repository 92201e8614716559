# What each picture shows, apart from how it is drawn. A figure's `kind` picks its renderer.
describe_figure <- function(fit, type, k, main, layout, dimensions, node_names,
                            style = default_style, layer = NULL) {
  fit <- open_fit(fit)
  type <- type %||% if (is.na(fit$criterion)) "adjacency" else "criteria"
  check_choice(type, c(
    "criteria", "levels", "boundaries", "adjacency", "network", "theta", "embedding", "memberships",
    "layers"
  ))
  k <- candidate_k(fit, k)
  check_flag(node_names %||% FALSE, "node_names")
  figure <- switch(type,
    criteria = criteria_figure(fit, style),
    levels = levels_figure(fit, style),
    boundaries = boundaries_figure(fit, style),
    adjacency = adjacency_figure(fit, k, node_names, style, layer),
    network = network_figure(fit, k, layout, isTRUE(node_names), style, layer),
    theta = theta_figure(fit, k, style, layer),
    embedding = embedding_figure(fit, k, dimensions, style),
    memberships = memberships_figure(fit, k, style),
    layers = agreement_figure(fit, k, style)
  )
  finished_figure(replace(figure, "main", figure$main %||% communities_text(k)), main, style)
}

# With two modes, each side gets the chosen criterion's curve, at the best of the other side.
criteria_figure <- function(fit, style) {
  criteria <- fit$criteria
  chosen <- shown_rows(fit)
  if (length(fit$k) == 2L) {
    chosen <- chosen[rep(if (is.na(fit$criterion)) "clbic" else fit$criterion, 2L)]
  }
  columns <- k_names[seq_along(fit$k)]
  names <- if (length(fit$k) == 2L) c("Rows", "Columns") else criterion_titles(names(chosen))
  curves <- do.call(rbind, unname(Map(function(loss, name, row, column) {
    best <- tapply(loss, criteria[[column]], min)
    k <- as.integer(names(best))
    data.frame(
      k = k, height = log10(1 + (c(unname(best)) - min(loss))),
      title = paste0(name, ": ", criteria[[column]][row]),
      chosen = k %in% (fit$levels[[column]] %||% criteria[[column]][row])
    )
  }, losses(criteria)[names(chosen)], names, chosen, columns)))
  titles <- unique(curves$title)
  curves$title <- factor(curves$title, titles)
  k <- sort(unique(curves$k))
  ticks <- c(0, 10^seq_len(max(1, ceiling(max(curves$height)))))
  look <- if (length(fit$k) == 2L) 1:2 else criterion_table[names(chosen), "style"]
  # Candidates that thin out as they grow need a log scale.
  spread <- if (is.null(style[["log"]])) max(k) > 2L * length(k) + min(k) else style[["log"]] == "x"
  list(
    kind = "curves", curves = curves, log_k = spread, k_ticks = count_ticks(k, spread),
    band = range_band(fit, spread),
    ticks = stats::setNames(log10(1 + ticks), short_numbers(ticks)),
    colours = per_group(style$col, titles, community_colours(5L)[look], "`col`"),
    shapes = per_group(style$pch, titles, c(16L, 17L, 15L, 18L, 16L)[look], "`pch`"),
    main = if (is.null(fit$levels)) "What each criterion chose" else "The score and the levels",
    xlab = "Number of communities", ylab = "Distance from the best"
  )
}

# The range for k, a row per side, with a margin so that a single value shows.
range_band <- function(fit, log) {
  if (nrow(fit$criteria) > 1L && is_quick_to_refit(fit)) {
    limits <- k_range(fit)
    margin <- if (log) 0.04 * limits else array(0.3, dim(limits))
    data.frame(left = limits[, 1L] - margin[, 1L], right = limits[, 2L] + margin[, 2L])
  }
}

short_numbers <- function(values) {
  thousands <- findInterval(values, c(1e4, 1e6))
  paste0(commas(values / 1000^thousands), c("", "k", "M")[thousands + 1L])
}

count_ticks <- function(k, spread) {
  ticks <- if (spread) c(outer(c(1, 2, 5), 10^(0:7))) else if (length(k) > 12L) pretty(k, 8L)
  ticks <- ticks[ticks >= min(k) & ticks <= max(k) & ticks == round(ticks %||% 0)]
  if (length(ticks) > 1L) ticks else k
}

embedding_figure <- function(fit, k, dimensions, style) {
  network <- find_model(fit$model)$clustered(network_with_edges(fit))
  largest <- min(network$n, limits$spectral_k)
  embed <- function(method, size) {
    exact <- check_effort(1L, NULL, network)$exact
    size <- as.integer(min(size, largest))
    run_rust(rs_embed, network, method, size, exact, seed = fit[["seed"]] %||% 0)$points
  }
  if (is.null(dimensions)) {
    # Where degrees are uneven, an eigenvector can belong to a few nodes and leave the rest at 0.
    points <- embed("regularized", min(max(3L, k), 30L))
    points <- cbind(stats::prcomp(points, rank. = 2L)$x, 0)[, 1:2]
    return(c(scatter_figure(fit, k, points, style), list(
      main = "The regularized embedding", xlab = "Principal component 1",
      ylab = "Principal component 2"
    )))
  }
  if (length(check_counts(dimensions, upper = largest)) != 2L) {
    abort("input", "`dimensions` must pick two coordinates.")
  }
  spectral <- fit$cluster %in% embedding_methods
  method <- if (spectral) fit$cluster else "regularized"
  points <- embed(method, max(dimensions, min(max(k), if (spectral) largest else 18L)))
  c(scatter_figure(fit, k, points[, dimensions, drop = FALSE], style), list(
    main = paste("The", sub("score", "SCORE", method), "embedding"),
    xlab = paste("Coordinate", dimensions[1L]), ylab = paste("Coordinate", dimensions[2L])
  ))
}

memberships_figure <- function(fit, k, style) {
  shares <- soft_memberships(fit, k)
  if (is.null(shares)) {
    abort(
      "input", "Only fit_vb(), fit_mmb() and `model = \"mmb\"` give soft memberships. Pick ",
      "another `type`."
    )
  }
  ranked <- ranked_shares(shares)
  order <- order(fit_partition(fit, k), -ranked$share[!duplicated(ranked$node)])
  # Past 1,000 nodes, neighbours in that order share a bar.
  bar <- ceiling(seq_along(order) / length(order) * min(length(order), 1000L) - 1e-9)
  means <- sparse_cells(bar, order, 1 / tabulate(bar)[bar], c(max(bar), length(bar))) %*% shares
  list(
    kind = "stack", shares = unname(as.matrix(means)),
    colours = per_group(style$col, community_names(fit, k), community_colours(k), "`col`"),
    xlab = "Nodes, by largest membership", ylab = "Membership"
  )
}
