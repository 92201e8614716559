# Figures as lists of ggplot2 layers.

# aes() from column names, which keeps them out of R CMD check's list of unknown variables.
mapping <- function(...) {
  do.call(ggplot2::aes, lapply(list(...), as.name))
}

gg_curves <- function(figure) {
  curves <- figure$curves
  rings <- curves[curves$chosen, ]
  aesthetics <- mapping(x = "k", y = "height", colour = "title")
  list(
    ggplot2::geom_line(
      aesthetics, curves[curves$title %in% curves$title[duplicated(curves$title)], ]
    ),
    ggplot2::geom_point(
      mapping(x = "k", y = "height", colour = "title", shape = "title"), curves, size = 2
    ),
    ggplot2::geom_point(
      aesthetics, rings, shape = 1L, size = 3 + 1.6 * seq_len(nrow(rings)), show.legend = FALSE
    ),
    ggplot2::scale_colour_manual(NULL, values = community_colours(nrow(rings)), drop = FALSE),
    ggplot2::scale_shape_manual(NULL, values = c(16L, 17L, 15L, 18L, 8L), drop = FALSE),
    ggplot2::scale_x_continuous(breaks = figure$k_ticks, minor_breaks = NULL),
    ggplot2::scale_y_continuous(breaks = figure$ticks, minor_breaks = NULL)
  )
}

gg_heat <- function(figure) {
  values <- figure$values
  cells <- data.frame(x = c(col(values)) - 0.5, y = c(row(values)) - 0.5, value = c(values))
  cells$text <- c(figure$text)
  lines <- c(0, figure$borders, nrow(values))
  numbers <- seq_along(figure$centres)
  list(
    ggplot2::geom_tile(mapping(x = "x", y = "y", fill = "value"), cells, width = 1, height = 1),
    ggplot2::geom_hline(yintercept = lines, colour = "#D55E00"),
    ggplot2::geom_vline(xintercept = lines, colour = "#D55E00"),
    if (!is.null(figure$text)) {
      ink <- ifelse(c(heat_shade(values)) > 0.6, "white", "black")
      ggplot2::geom_text(mapping(x = "x", y = "y", label = "text"), cells, colour = ink, size = 3)
    },
    ggplot2::scale_fill_gradientn(
      figure$legend, colours = heat_colours(), trans = "sqrt", limits = c(0, NA)
    ),
    ggplot2::scale_x_continuous(breaks = figure$centres, labels = numbers, expand = c(0, 0)),
    ggplot2::scale_y_reverse(breaks = figure$centres, labels = numbers, expand = c(0, 0)),
    ggplot2::coord_fixed()
  )
}

gg_scatter <- function(figure) {
  points <- figure$points
  points$text <- figure$text
  k <- nlevels(points$community)
  list(
    if (!is.null(figure$edges)) {
      ends <- mapping(x = "x", y = "y", xend = "xend", yend = "yend")
      list(ggplot2::geom_segment(ends, figure$edges, colour = "grey82"), ggplot2::theme_void())
    },
    ggplot2::geom_point(
      mapping(x = "x", y = "y", colour = "community", shape = "community"), points,
      size = 2 * point_size(nrow(points))
    ),
    if (!is.null(figure$text)) {
      ggplot2::geom_text(mapping(x = "x", y = "y", label = "text"), points, size = 2.5, vjust = -1)
    },
    ggplot2::scale_colour_manual("Community", values = community_colours(k), drop = FALSE),
    ggplot2::scale_shape_manual("Community", values = community_shapes(k), drop = FALSE),
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(size = 2.5)))
  )
}

gg_stack <- function(figure) {
  shares <- figure$shares
  bars <- data.frame(node = c(row(shares)), community = factor(col(shares)), share = c(shares))
  list(
    ggplot2::geom_col(
      mapping(x = "node", y = "share", fill = "community"), bars,
      width = 1, position = ggplot2::position_stack(reverse = TRUE)
    ),
    ggplot2::scale_fill_manual("Community", values = community_colours(ncol(shares))),
    ggplot2::scale_x_continuous(breaks = NULL, expand = c(0, 0))
  )
}

gg_flows <- function(figure) {
  bars <- figure$bars
  bars$y <- (bars$top + bars$bottom) / 2
  bars$height <- bars$bottom - bars$top
  painted <- function(shapes) `$<-`(shapes, "colour", figure$colours[shapes$colour])
  list(
    if (!is.null(figure$ribbons)) {
      outline <- mapping(x = "x", y = "y", group = "ribbon", fill = "colour")
      ggplot2::geom_polygon(outline, painted(figure$ribbons), alpha = 0.35)
    },
    ggplot2::geom_tile(
      mapping(x = "x", y = "y", height = "height", fill = "colour"), painted(bars),
      width = 2 * bar_half_width
    ),
    ggplot2::scale_fill_identity(),
    ggplot2::scale_x_continuous(breaks = seq_along(figure$ticks), labels = figure$ticks),
    ggplot2::scale_y_reverse(breaks = NULL),
    ggplot2::theme(panel.grid = ggplot2::element_blank())
  )
}
