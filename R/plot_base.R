# Figures in base graphics.

# Opens an empty panel, with room on the right for `legend` if there is one.
open_panel <- function(figure, xlim, ylim, legend = NULL, ...) {
  graphics::plot.new()
  spare <- if (!is.null(legend)) {
    inches <- max(graphics::strwidth(legend, "inches", cex = 0.85)) + 0.55
    min(0.45, inches / graphics::par("pin")[1L])
  }
  xlim[2L] <- xlim[1L] + diff(xlim) / (1 - spare %||% 0)
  graphics::plot.window(xlim, ylim, ...)
  graphics::title(main = figure$main, xlab = figure$xlab, ylab = figure$ylab)
}

draw_legend <- function(legend, ...) {
  graphics::legend("topright", legend = legend, bty = "n", cex = 0.85, xpd = NA, ...)
}

draw_curves <- function(figure) {
  curves <- figure$curves
  titles <- levels(curves$title)
  colours <- community_colours(length(titles))
  shapes <- c(16L, 17L, 15L, 18L, 8L)[seq_along(titles)]
  open_panel(figure, range(curves$k) + c(-0.2, 0.2), range(0, curves$height, 1.1), titles)
  graphics::segments(0, figure$ticks, max(curves$k), figure$ticks, col = "grey92")
  graphics::axis(1L, figure$k_ticks)
  graphics::axis(
    2L, figure$ticks, names(figure$ticks), las = 1L, cex.axis = 0.75, mgp = c(3, 0.6, 0)
  )
  for (index in rev(seq_along(titles))) {
    curve <- curves[curves$title == titles[index], ]
    graphics::lines(
      curve$k, curve$height, type = "o", col = colours[index], pch = shapes[index], lwd = 1.5
    )
    # Rings of different sizes stay visible when criteria agree.
    graphics::points(
      curve$k[curve$chosen], 0, col = colours[index], cex = 1.5 + 0.6 * index, lwd = 1.5, xpd = NA
    )
  }
  draw_legend(titles, col = colours, pch = shapes, lwd = 1.5)
}

draw_heat <- function(figure) {
  size <- nrow(figure$values)
  colour <- function(shade) heat_colours()[1L + ceiling(shade * (length(heat_colours()) - 1L))]
  shade <- heat_shade(figure$values)
  key <- if (is.null(figure$text)) max(figure$values) * c(1, 0.5, 0.25, 0.1, 0)
  open_panel(
    figure, c(0, size), c(size, 0), if (!is.null(key)) figure$legend, xaxs = "i", yaxs = "i"
  )
  graphics::rasterImage(matrix(colour(shade), size), 0, size, size, 0, interpolate = FALSE)
  lines <- c(0, figure$borders, size)
  graphics::segments(0, lines, size, lines, col = "#D55E00", xpd = NA)
  graphics::segments(lines, 0, lines, size, col = "#D55E00", xpd = NA)
  for (side in 1:2) {
    graphics::axis(side, figure$centres, seq_along(figure$centres), tick = FALSE, las = 1L)
  }
  if (is.null(key)) {
    ink <- ifelse(shade > 0.6, "white", "black")
    graphics::text(col(shade) - 0.5, row(shade) - 0.5, figure$text, col = ink, cex = 0.8)
  } else {
    draw_legend(
      as.character(signif(key, 2L)), fill = colour(heat_shade(key)), title = figure$legend
    )
  }
}

draw_scatter <- function(figure) {
  points <- figure$points
  k <- nlevels(points$community)
  keyed <- is.null(figure$edges) && k <= 16L
  open_panel(figure, range(points$x), range(points$y), if (keyed) levels(points$community))
  if (is.null(figure$edges)) {
    graphics::axis(1L)
    graphics::axis(2L)
  } else {
    edges <- figure$edges
    graphics::segments(edges$x, edges$y, edges$xend, edges$yend, col = "grey82", lwd = 0.6)
  }
  graphics::points(
    points$x, points$y,
    col = community_colours(k)[points$community], pch = community_shapes(k)[points$community],
    cex = point_size(nrow(points))
  )
  if (!is.null(figure$text)) {
    graphics::text(points$x, points$y, figure$text, pos = 3L, offset = 0.35, cex = 0.6, xpd = NA)
  }
  if (keyed) {
    draw_legend(levels(points$community), col = community_colours(k), pch = community_shapes(k))
  }
}

draw_stack <- function(figure) {
  shares <- figure$shares
  k <- ncol(shares)
  tops <- shares %*% upper.tri(diag(k), diag = TRUE)
  open_panel(figure, c(0, nrow(shares)), c(0, 1), seq_len(k), xaxs = "i")
  graphics::axis(2L, las = 1L)
  steps <- rep(0:nrow(shares), each = 2L)
  for (a in k:1) {
    graphics::polygon(
      steps, c(0, rep(tops[, a], each = 2L), 0), col = community_colours(k)[a], border = NA
    )
  }
  draw_legend(seq_len(k), fill = community_colours(k))
}

draw_flows <- function(figure) {
  bars <- figure$bars
  open_panel(figure, range(bars$x) + c(-0.2, 0.2), c(1, 0))
  graphics::axis(1L, seq_along(figure$ticks), figure$ticks, tick = FALSE)
  pale <- grDevices::adjustcolor(figure$colours, 0.35)
  for (ribbon in if (!is.null(figure$ribbons)) split(figure$ribbons, ~ribbon)) {
    graphics::polygon(ribbon$x, ribbon$y, col = pale[ribbon$colour[1L]], border = NA)
  }
  graphics::rect(
    bars$x - bar_half_width, bars$bottom, bars$x + bar_half_width, bars$top,
    col = figure$colours[bars$colour], border = NA
  )
}
