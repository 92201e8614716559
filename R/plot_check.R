# The pictures of check_fit(), in base graphics and in ggplot2.

check_titles <- function(x) {
  data.frame(
    row.names = c("degrees", "triangles", "distances", "blocks"),
    main = c("Degrees", if (x$two_mode) "Shared partners" else "Triangles", "Distances", "Blocks"),
    xlab = c(
      "Degree", if (x$two_mode) "Further shared partners" else "Triangles on an edge",
      "Steps apart", "Pair of communities"
    ),
    ylab = c("Share of nodes", "Share of edges", "Share of pairs", "Spread of residuals")
  )
}

# The points of each panel that `type` asks for.
check_panels <- function(x, type, layer) {
  layer <- checked_layer(x, layer)
  curves <- if (is.null(layer)) x$curves else x$curves[x$curves$layer == layer, ]
  types <- rownames(check_titles(x))
  type <- unique(vapply(type %||% types, check_choice, "", types, "type", USE.NAMES = FALSE))
  lapply(stats::setNames(nm = type), function(name) {
    points <- curves[curves$type == name, ]
    cbind(points, at = seq_len(nrow(points)))
  })
}

# The name of the layer that is `wanted`, or else of the one that fits worst; NULL without layers.
checked_layer <- function(x, wanted) {
  names <- unique(x$parts[["layer"]])
  if (is.null(wanted)) {
    x$parts[["layer"]][which.max(x$parts$z)]
  } else {
    names[pick_layers(wanted, names)[1L]]
  }
}

simulated_colour <- "#9ECAE1"

#' @rdname check_fit
#' @param x,object A result of `check_fit()`.
#' @param type Character vector: which of the plots to draw, or `NULL` for all four.
#' @param layer String or integer: the layer to draw. `NULL` is the one that fits worst.
#' @export
plot.clbic_check <- function(x, type = NULL, ..., layer = NULL) {
  check_dots_empty(...)
  panels <- check_panels(x, type, layer)
  if (length(panels) > 1L) {
    old <- graphics::par(mfrow = grDevices::n2mfrow(length(panels)), mar = c(4, 4.5, 2.5, 1))
    on.exit(graphics::par(old))
  }
  for (name in names(panels)) {
    points <- panels[[name]]
    titles <- check_titles(x)[name, ]
    titles$main <- paste(c(titles$main, checked_layer(x, layer)), collapse = ": ")
    figure <- c(default_style, titles, square = FALSE)
    heights <- padded(c(0, points$high, points$observed))
    box <- open_panel(figure, c(0.4, nrow(points) + 0.6), heights)
    draw_axis(1L, box, points$at, points$label, tick = FALSE, gap.axis = 0.5)
    draw_axis(2L, box)
    sides <- list(points$at - 0.4, points$at + 0.4)
    graphics::rect(
      sides[[1L]], points$low, sides[[2L]], points$high, col = simulated_colour, border = NA
    )
    graphics::segments(sides[[1L]], points$median, sides[[2L]], col = "#3182BD")
    graphics::lines(points$at, points$observed, if (name == "blocks") "p" else "o", pch = 20L)
    if (name == names(panels)[1L]) {
      graphics::legend(
        "topright", c("Observed", "Simulated"), pch = c(20L, 15L), pt.cex = c(1, 2), bty = "n",
        col = c("black", simulated_colour), cex = legend_size
      )
    }
  }
  invisible(x)
}

#' @rdname check_fit
#' @exportS3Method ggplot2::autoplot
autoplot.clbic_check <- function(object, type = NULL, ..., # nolint: object_name_linter.
                                 layer = NULL) {
  check_dots_empty(...)
  points <- do.call(rbind, check_panels(object, type, layer))
  titles <- check_titles(object)[points$type, ]
  panel <- paste(titles$ylab, "by", tolower(titles$xlab))
  points$panel <- factor(panel, unique(panel))
  # Panels share one scale's order, so each needs keys of its own.
  keys <- sprintf("%05d %s", seq_len(nrow(points)), points$label)
  points$key <- factor(keys, keys)
  band <- mapping(x = "key", y = "median", ymin = "low", ymax = "high")
  seen <- mapping(x = "key", y = "observed", group = "panel")
  joined <- points$type != "blocks" & points$type %in% points$type[points$at > 1L]
  ggplot2::ggplot(points) +
    ggplot2::geom_crossbar(band, fill = simulated_colour, colour = "#6BAED6") +
    ggplot2::geom_line(seen, points[joined, ]) +
    ggplot2::geom_point(seen, size = 1) +
    ggplot2::facet_wrap("panel", scales = "free") +
    ggplot2::scale_x_discrete(
      labels = function(keys) substring(keys, 7L), guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(x = NULL, y = NULL, caption = "Points are observed, and bars are simulated.") +
    ggplot2::labs(title = checked_layer(object, layer)) +
    ggplot2::theme_minimal()
}
