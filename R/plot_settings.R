# Values by setting and selector, in base graphics and in ggplot2.

# `figure` has the values' `title`, any `range` and `truth`, and `points`: a `setting`, a
# `selector`, a `value`, a `size`, and any limits `low` and `high`. They become `points`, `bars` and
# `marks` in x and y.
settings_figure <- function(figure, settings, selectors, style) {
  settings <- as.character(settings)
  upright <- length(settings) * max(nchar(settings, "width") + 1L) <= 64L
  place <- function(setting) match(setting, settings) * if (upright) 1 else -1
  xy <- function(along, value, names = c("x", "y")) {
    stats::setNames(data.frame(along, value), if (upright) names else rev(names))
  }
  points <- figure$points[!is.na(figure$points$value), ]
  selector <- factor(points$selector, selectors)
  step <- min(0.7 / length(selectors), if (is.null(points$low)) 0.3 else 0.12)
  shift <- step * (as.integer(selector) - (length(selectors) + 1) / 2)
  at <- place(points$setting) + shift * place(settings[1L])
  truth <- figure$truth[!is.na(figure$truth$value), ]
  segments <- function(along, low, high, half = 0) {
    cbind(xy(along - half, low), xy(along + half, high, c("x2", "y2")))
  }
  values <- range(figure$range, points$value, truth$value)
  # A margin for the largest dots.
  values <- values + c(-1, 1) * max(0.05 * diff(values), 0.4 * is.null(figure$range))
  ticks <- Filter(function(tick) tick == round(tick) || !is.null(figure$range), pretty(values, 6L))
  axes <- list(
    list(limits = range(place(settings)) + c(-0.5, 0.5), at = place(settings), labels = settings),
    list(limits = values, at = ticks, labels = format(ticks, trim = TRUE), title = figure$title)
  )[if (upright) 1:2 else 2:1]
  found <- list(
    points = cbind(xy(at, points$value), selector, size = points$size),
    bars = if (!is.null(points$low)) cbind(segments(at, points$low, points$high), selector),
    marks = if (NROW(truth) > 0L) segments(place(truth$setting), truth$value, truth$value, 0.45),
    joined = upright && !is.null(points$low) && anyDuplicated(selector) > 0L, scales = axes,
    xlab = axes[[1L]]$title, ylab = axes[[2L]]$title, main = figure$main, square = FALSE,
    colours = per_group(style$col, selectors, community_colours(length(selectors)), "`col`"),
    shapes = per_group(style$pch, selectors, selector_shapes(length(selectors), points), "`pch`")
  )
  shared <- setdiff(names(style), c("col", "pch"))
  replace(found, shared, style[shared])
}

# Where area counts, all have one shape.
selector_shapes <- function(count, points) {
  if (is.null(points$low)) rep(16L, count) else distinct_shapes(count)
}

draw_settings <- function(figure) {
  points <- figure$points
  selectors <- levels(points$selector)
  scales <- figure$scales
  # The left margin holds about three characters, and the names of settings need more.
  wide <- max(graphics::strwidth(scales[[2L]]$labels, "inches", cex = 0.85))
  inset <- max(0, wide + 0.2 - graphics::par("mai")[2L])
  box <- open_panel(figure, scales[[1L]]$limits, scales[[2L]]$limits, selectors, c(inset, 0, 0))
  for (side in 1:2) {
    draw_axis(side, box, scales[[side]]$at, scales[[side]]$labels, gap.axis = 0.2)
  }
  draw <- function(lines, ...) graphics::segments(lines$x, lines$y, lines$x2, lines$y2, ...)
  within_box(figure, box, {
    rules <- Filter(function(y) y >= min(box$y) && y <= max(box$y), scales[[2L]]$at)
    graphics::segments(box$x[1L], rules, box$x[2L], rules, col = "grey92")
    if (!is.null(figure$marks)) draw(figure$marks, col = truth_colour, lwd = 4, lend = 1L)
    if (!is.null(figure$bars)) {
      draw(figure$bars, col = figure$colours[figure$bars$selector], lwd = figure$lwd)
    }
    for (index in seq_along(selectors)) {
      own <- points[as.integer(points$selector) == index, ]
      graphics::lines(
        own$x, own$y, if (figure$joined) "o" else "p", col = figure$colours[index],
        pch = figure$shapes[index], cex = figure$cex * own$size, lwd = figure$lwd
      )
    }
  })
  draw_legend(figure, box, selectors, col = figure$colours, pch = figure$shapes)
}

truth_colour <- "grey70"

gg_settings <- function(figure) {
  at <- function(...) mapping(x = "x", y = "y", ...)
  segments <- function(data, width, aesthetics, ...) {
    if (!is.null(data)) gg_lines(ggplot2::geom_segment, aesthetics, data, width, figure, ...)
  }
  axis <- function(scale, own) {
    scale(
      breaks = own$at, labels = own$labels, limits = own$limits, minor_breaks = NULL,
      expand = c(0, 0)
    )
  }
  points <- figure$points
  points$size <- 2.4 * figure$cex * points$size
  list(
    segments(figure$marks, 1.6, at(xend = "x2", yend = "y2"), colour = truth_colour),
    segments(figure$bars, 0.5, at(xend = "x2", yend = "y2", colour = "selector")),
    if (figure$joined) gg_lines(ggplot2::geom_line, at(colour = "selector"), points, 0.5, figure),
    ggplot2::geom_point(at(colour = "selector", shape = "selector", size = "size"), points),
    ggplot2::scale_size_identity(),
    ggplot2::scale_colour_manual(NULL, values = figure$colours, drop = FALSE),
    ggplot2::scale_shape_manual(NULL, values = figure$shapes, drop = FALSE),
    axis(ggplot2::scale_x_continuous, figure$scales[[1L]]),
    axis(ggplot2::scale_y_continuous, figure$scales[[2L]])
  )
}
