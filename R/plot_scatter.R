# The nodes at `position`. Communities get a `key` or, if they are many, `tags` in the picture.
scatter_figure <- function(fit, k, position, style) {
  partition <- fit_partition(fit, k)
  names <- community_names(fit, k)
  k <- sum(k)
  look <- function(values, default, what) {
    if (is_per_node(values, names, fit$network)) {
      return(list(nodes = unname(per_node(values, fit$network, what))))
    }
    groups <- per_group(values, names, default, what)
    list(nodes = groups[partition], groups = groups)
  }
  colours <- look(style$col, community_colours(k), "`col`")
  shapes <- look(style$pch, community_shapes(k), "`pch`")
  points <- data.frame(
    x = position[, 1L], y = position[, 2L], community = factor(names[partition], sort_ids(names)),
    colour = colours$nodes, shape = shapes$nodes, row.names = NULL
  )
  figure <- list(kind = "scatter", colours = colours$nodes)
  figure$points <- points[thinned(nrow(points)), ]
  if (k > longest_legend) {
    largest <- utils::head(order(-tabulate(partition, k)), 60L)
    middle <- function(values) unname(tapply(values, factor(partition, largest), stats::median))
    figure$tags <- data.frame(x = middle(points$x), y = middle(points$y), text = names[largest])
  } else if (!is.null(colours$groups)) {
    key <- data.frame(name = names, colour = colours$groups, shape = shapes$groups %||% 16L)
    figure$key <- key[order_ids(names), ]
  }
  figure
}
