# Figures as lists of ggplot2 layers.

# aes() from column names, which keeps them out of R CMD check's list of unknown variables.
mapping <- function(...) {
  do.call(ggplot2::aes, lapply(list(...), as.name))
}

gg_picture <- function(figure) {
  gg_figure(figure, switch(figure$kind,
    curves = gg_curves,
    heat = gg_heat,
    scatter = gg_scatter,
    stack = gg_stack,
    flows = gg_flows,
    bars = gg_bars
  )(figure))
}

# The whole plot, from a figure's `layers`.
gg_figure <- function(figure, layers) {
  zoom <- if (figure$square) ggplot2::coord_fixed else ggplot2::coord_cartesian
  ggplot2::ggplot() +
    ggplot2::theme_minimal() +
    ggplot2::labs(title = figure$main, x = figure$xlab, y = figure$ylab) +
    ggplot2::labs(caption = figure[["sub"]]) +
    layers +
    zoom(xlim = figure$xlim, ylim = figure$ylim, clip = if (is_zoomed(figure)) "on" else "off") +
    (if (!figure$axes) ggplot2::theme(axis.text = ggplot2::element_blank())) +
    if (!figure$legend) ggplot2::theme(legend.position = "none")
}

gg_curves <- function(figure) {
  curves <- figure$curves
  rings <- curves[curves$chosen, ]
  aesthetics <- mapping(x = "k", y = "height", colour = "title")
  x_scale <- if (figure$log_k) ggplot2::scale_x_log10 else ggplot2::scale_x_continuous
  list(
    if (!is.null(figure$band)) {
      sides <- mapping(xmin = "left", xmax = "right")
      ggplot2::geom_rect(sides, figure$band, ymin = -Inf, ymax = Inf, fill = band_colour)
    },
    if (anyDuplicated(curves$title)) gg_lines(ggplot2::geom_line, aesthetics, curves, 0.6, figure),
    ggplot2::geom_point(
      mapping(x = "k", y = "height", colour = "title", shape = "title"), curves,
      size = 2 * figure$cex
    ),
    ggplot2::geom_point(
      aesthetics, rings, shape = 1L, size = figure$cex * (3 + 1.6 * as.integer(rings$title)),
      show.legend = FALSE
    ),
    ggplot2::scale_colour_manual(NULL, values = figure$colours),
    ggplot2::scale_shape_manual(NULL, values = figure$shapes),
    x_scale(breaks = figure$k_ticks, minor_breaks = NULL),
    ggplot2::scale_y_continuous(breaks = figure$ticks, minor_breaks = NULL)
  )
}

# ggplot2 3.4 renamed the width of lines.
gg_lines <- function(geom, aesthetics, data, width, figure, ...) {
  name <- if (utils::packageVersion("ggplot2") >= "3.4.0") "linewidth" else "size"
  do.call(geom, c(list(aesthetics, data, ...), stats::setNames(list(width * figure$lwd), name)))
}

gg_heat <- function(figure) {
  shades <- figure$shades
  cells <- data.frame(x = c(col(shades)) - 0.5, y = c(row(shades)) - 0.5, shade = c(shades))
  cells$text <- c(figure$text)
  rectangles <- function(sides, width, colour) {
    corners <- mapping(xmin = "left", xmax = "right", ymin = "top", ymax = "bottom")
    gg_lines(ggplot2::geom_rect, corners, sides, width, default_style, colour = colour, fill = NA)
  }
  list(
    ggplot2::geom_raster(mapping(x = "x", y = "y", fill = "shade"), cells),
    if (!is.null(figure$outlines)) {
      rectangles(figure$outlines, outline(figure) / 2.5, figure$outlines$colour)
    },
    rectangles(
      data.frame(left = 0, right = ncol(shades), top = 0, bottom = nrow(shades)), 0.3, "grey40"
    ),
    if (!is.null(figure$text)) {
      ggplot2::geom_text(
        mapping(x = "x", y = "y", label = "text"), cells, colour = ink_on(figure$ramp(shades)),
        size = figure$cex * min(3.2, 20 / max(dim(shades)))
      )
    },
    ggplot2::scale_fill_gradientn(
      figure$unit, colours = figure$ramp(0:16 / 16), limits = 0:1, breaks = figure$key,
      na.value = unobserved,
      guide = if (is.null(figure$key)) "none" else "colourbar"
    ),
    gg_axis(ggplot2::scale_x_continuous, figure, 2L),
    gg_axis(ggplot2::scale_y_reverse, figure, 1L),
    ggplot2::theme(panel.grid = ggplot2::element_blank()),
    if (!is.null(figure$names)) {
      text <- function(side, ...) {
        size <- figure$cex * max(5, min(9, 280 / length(figure$names[[side]])))
        if (figure$axes) ggplot2::element_text(size = size, ...)
      }
      ggplot2::theme(
        axis.text.y.left = text(1L),
        axis.text.x.bottom = text(2L, angle = 90, hjust = 1, vjust = 0.5)
      )
    }
  )
}

# Where the nodes are named, the communities go on the opposite side.
gg_axis <- function(scale, figure, side) {
  centres <- figure$centres[[side]]
  names <- figure$names[[side]]
  apart <- ggplot2::guide_axis(check.overlap = TRUE)
  if (is.null(names)) {
    return(scale(breaks = centres, expand = c(0, 0), guide = apart))
  }
  shown <- seq(1L, length(names), ceiling(length(names) / 80))
  scale(
    breaks = shown - 0.5, labels = names[shown], expand = c(0, 0),
    sec.axis = if (is.null(centres)) {
      ggplot2::waiver()
    } else {
      ggplot2::dup_axis(breaks = unname(centres), labels = names(centres), guide = apart)
    }
  )
}

gg_scatter <- function(figure) {
  points <- figure$points
  key <- figure[["key"]]
  size <- 1.8 * figure$cex * point_size(nrow(points)) * points$size %||% 1
  words <- function(labels, ...) {
    if (!is.null(labels)) {
      at <- mapping(x = "x", y = "y", label = "text")
      ggplot2::geom_text(at, labels, check_overlap = TRUE, na.rm = TRUE, ...)
    }
  }
  list(
    if (!is.null(figure$edges)) gg_edges(figure),
    if (is.null(key)) {
      ggplot2::geom_point(
        mapping(x = "x", y = "y"), points, colour = faded(points$colour, points$opacity),
        shape = points$shape, size = size
      )
    } else {
      list(
        ggplot2::geom_point(
          mapping(x = "x", y = "y", colour = "group"), points, shape = points$shape, size = size,
          alpha = if (any(points$opacity < 1)) points$opacity else NA
        ),
        ggplot2::scale_colour_manual(
          key$title[1L], values = key$colour, limits = key$name, guide = gg_key(key, 1L)
        )
      )
    },
    if (!is.null(figure$shape_key)) gg_shapes(figure$shape_key, points[1L, c("x", "y")]),
    if (figure$legend) words(figure$tags, size = 2.8, fontface = "bold"),
    words(figure$names, size = 2.5, vjust = -0.9)
  )
}

gg_key <- function(key, order) {
  look <- list(size = 2.5, shape = key$shape, alpha = 1)
  ggplot2::guide_legend(order = order, override.aes = look)
}

# An unseen layer, which only brings the legend of the shapes.
gg_shapes <- function(key, spot) {
  list(
    ggplot2::geom_point(
      mapping(x = "x", y = "y", shape = "name"), data.frame(key, spot, row.names = NULL),
      colour = key$colour[1L], alpha = 0
    ),
    ggplot2::scale_shape_manual(
      key$title[1L], values = key$shape, limits = key$name, guide = gg_key(key, 2L)
    )
  )
}

gg_edges <- function(figure) {
  ends <- mapping(x = "x", y = "y", xend = "xend", yend = "yend")
  blank <- ggplot2::element_blank()
  edges <- figure$edges
  head <- ggplot2::arrow(20, ggplot2::unit(arrow_inches(figure), "inches"))
  list(
    gg_lines(
      ggplot2::geom_segment, ends, edges, 0.25 * (edges$width %||% 1), figure,
      colour = edges$colour, arrow = if (isTRUE(figure$arrows)) head
    ),
    ggplot2::theme(panel.grid = blank, axis.text = blank)
  )
}

gg_stack <- function(figure) {
  shares <- figure$shares
  bars <- data.frame(node = c(row(shares)), community = factor(col(shares)), share = c(shares))
  list(
    ggplot2::geom_col(
      mapping(x = "node", y = "share", fill = "community"), bars, width = 1,
      position = ggplot2::position_stack(reverse = TRUE),
      show.legend = ncol(shares) <= longest_legend
    ),
    ggplot2::scale_fill_manual("Community", values = figure$colours),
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
      width = 2 * bar_half_width, alpha = bars$opacity
    ),
    ggplot2::scale_fill_identity(
      "Community", breaks = figure$colours[figure[["key"]]], labels = figure[["key"]],
      guide = if (is.null(figure[["key"]])) "none" else "legend"
    ),
    gg_upright(figure),
    ggplot2::scale_x_continuous(breaks = seq_along(figure$ticks), labels = figure$ticks),
    ggplot2::scale_y_reverse(breaks = NULL),
    ggplot2::theme(panel.grid = ggplot2::element_blank())
  )
}

gg_bars <- function(figure) {
  list(
    ggplot2::geom_col(
      mapping(x = "x", y = "height", fill = "kind"), figure$bars, width = bar_width(figure)
    ),
    ggplot2::scale_fill_manual(NULL, values = figure$colours, limits = levels(figure$bars$kind)),
    ggplot2::scale_x_continuous(breaks = figure$ticks),
    ggplot2::scale_y_continuous(limits = 0:1),
    ggplot2::theme(
      panel.grid.major.x = ggplot2::element_blank(), panel.grid.minor = ggplot2::element_blank()
    ),
    gg_upright(figure)
  )
}

gg_upright <- function(figure) {
  if (isTRUE(figure$upright) && figure$axes) {
    ggplot2::theme(axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5))
  }
}
