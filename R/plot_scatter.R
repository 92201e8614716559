# The nodes at `position`. Their colours get a `key`; so do their shapes, as `shape_key`, if those
# show other groups. Communities that are too many for a key get `tags` in the picture.
scatter_figure <- function(fit, k, position, style) {
  partition <- fit_partition(fit, k)
  names <- community_names(fit, k)
  opacities <- community_opacities(fit, k, style)
  k <- sum(k)
  community <- factor(names[partition], sort_ids(names))
  look <- function(values, default, what) {
    if (!is_per_node(values, names, fit$network)) {
      looks <- per_group(values, names, default, what)
      return(list(nodes = looks[partition], groups = community, title = "Community"))
    }
    at <- per_node(stats::setNames(seq_along(values), names(values)), fit$network, what)
    list(nodes = unname(values[at]), groups = unname(attr(values, "groups")[at]), title = "Group")
  }
  colours <- look(style$col, community_colours(k), "`col`")
  by_colour <- colours$title == "Community"
  shapes <- look(style$pch, if (by_colour) community_shapes(k) else distinct_shapes(k), "`pch`")
  points <- data.frame(
    x = position[, 1L], y = position[, 2L], community = community, colour = colours$nodes,
    shape = shapes$nodes, group = paste(colours$groups %||% NA), opacity = opacities[partition],
    row.names = NULL
  )
  alike <- identical(colours$groups, shapes$groups)
  figure <- list(
    kind = "scatter", colours = colours$nodes, points = points[thinned(nrow(points)), ],
    sub = fading_note(opacities),
    key = look_key(colours, colours$nodes, if (alike) shapes$nodes else 16L),
    shape_key = if (!alike && !all(shapes$nodes == shapes$nodes[1L])) {
      look_key(shapes, "grey30", shapes$nodes)
    }
  )
  if (k > longest_legend) {
    largest <- utils::head(order(-tabulate(partition, k)), 60L)
    middle <- function(values) unname(tapply(values, factor(partition, largest), stats::median))
    figure$tags <- data.frame(x = middle(points$x), y = middle(points$y), text = names[largest])
  }
  figure
}

# A row for each of the groups that a node has, or NULL if there are none or too many.
look_key <- function(look, colour, shape) {
  first <- match(sort(unique(as.integer(look$groups))), as.integer(look$groups))
  if (length(first) %in% seq_len(longest_legend)) {
    key <- data.frame(name = paste(look$groups), colour, shape, title = look$title)[first, ]
    `rownames<-`(key, NULL)
  }
}
