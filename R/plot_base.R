# Figures in base graphics.

legend_size <- 0.85

# Under these settings of par().
draw_figure <- function(figure, pars) {
  if (length(pars) > 0L) {
    old <- graphics::par(pars)
    on.exit(graphics::par(old))
  }
  switch(figure$kind,
    curves = draw_curves,
    heat = draw_heat,
    scatter = draw_scatter,
    stack = draw_stack,
    flows = draw_flows,
    bars = draw_bars
  )(figure)
}

# Opens an empty panel with its titles, and returns the limits of the data's box. That leaves room
# for a legend of `entries` on its right, and `inset` inches on its left, below and above.
open_panel <- function(figure, xlim, ylim, entries = NULL, inset = c(0, 0, 0)) {
  graphics::plot.new()
  box <- list(x = figure$xlim %||% xlim, y = figure$ylim %||% ylim)
  box <- lapply(box, function(limits) if (diff(limits) == 0) limits + c(-1, 1) else limits)
  room <- graphics::par("pin")
  spare <- if (figure$legend && length(entries) > 0L) {
    max(graphics::strwidth(entries, "inches", cex = legend_size)) + 3 * graphics::par("csi")
  }
  inches <- room - pmin(room / 2, c(sum(spare, inset[1L]), sum(inset[2:3])))
  spans <- vapply(box, diff, 1)
  if (figure$square) {
    inches <- abs(spans) * min(inches / abs(spans))
  }
  # The box stands on the lower margin, and with its legend in the middle of the width.
  left <- inset[1L] + figure$square * max(0, room[1L] - sum(inches[1L], spare, inset[1L])) / 2
  graphics::plot.window(
    box$x[1L] + spans[1L] * (c(0, room[1L]) - left) / inches[1L],
    box$y[1L] + spans[2L] * (c(0, room[2L]) - inset[2L]) / inches[2L],
    xaxs = "i", yaxs = "i"
  )
  gaps <- c(left - inset[1L], room[2L] - inches[2L] - sum(inset[2:3]))
  draw_titles(figure, box, gaps / graphics::par("csi"))
  c(box, axes = figure$axes)
}

# `gaps` are the lines between the margins and the box, on the left and at the top.
draw_titles <- function(figure, box, gaps) {
  put <- function(text, side, line, role) {
    look <- graphics::par(paste0(c("cex.", "col.", "font."), role))
    if (!is.null(text) && graphics::par("ann")) {
      graphics::mtext(
        text, side, line, at = mean(box[[2L - side %% 2L]]), las = 0L,
        cex = look[[1L]] * graphics::par("cex"), col = look[[2L]], font = look[[3L]]
      )
    }
  }
  put(figure$main, 3L, 0.7 - gaps[2L], "main")
  put(figure$xlab, 1L, 2.4, "lab")
  put(figure$ylab, 2L, 3 - gaps[1L], "lab")
  put(figure[["sub"]], 1L, 3.6, "sub")
}

# An axis along the box, with only the marks that fall inside it.
draw_axis <- function(side, box, at = pretty(box[[side]]), labels = names(at), las = 1L, ...) {
  if (!box$axes) {
    return(invisible())
  }
  inside <- at >= min(box[[side]]) & at <= max(box[[side]])
  graphics::axis(
    side, at[inside], labels[inside] %||% TRUE, pos = box[[3L - side]][1L], las = las,
    cex.axis = 0.85 * graphics::par("cex.axis"), mgp = c(3, 0.7, 0), ...
  )
}

# Runs `code` with drawing kept inside the box if the user chose the limits.
within_box <- function(figure, box, code) {
  if (is_zoomed(figure)) {
    graphics::clip(box$x[1L], box$x[2L], box$y[1L], box$y[2L])
    on.exit(do.call(graphics::clip, as.list(graphics::par("usr"))))
  }
  code
}

draw_legend <- function(figure, box, entries, ...) {
  if (figure$legend) {
    graphics::legend(box$x[2L], box$y[2L], entries, bty = "n", cex = legend_size, xpd = NA, ...)
  }
}

padded <- function(values) grDevices::extendrange(values, f = 0.05)

draw_curves <- function(figure) {
  curves <- figure$curves
  titles <- levels(curves$title)
  place <- if (figure$log_k) log else identity
  figure$xlim <- if (!is.null(figure$xlim)) place(pmax(figure$xlim, 0.5))
  box <- open_panel(figure, padded(place(curves$k)), padded(c(0, curves$height, 1.1)), titles)
  draw_axis(1L, box, place(figure$k_ticks), names(figure$k_ticks) %||% commas(figure$k_ticks))
  draw_axis(2L, box, figure$ticks)
  within_box(figure, box, {
    if (!is.null(figure$band)) {
      sides <- lapply(figure$band, function(k) pmin(pmax(place(k), min(box$x)), max(box$x)))
      graphics::rect(sides$left, box$y[1L], sides$right, box$y[2L], col = band_colour, border = NA)
    }
    graphics::segments(box$x[1L], figure$ticks, box$x[2L], figure$ticks, col = "grey92")
    for (index in rev(seq_along(titles))) {
      curve <- curves[curves$title == titles[index], ]
      graphics::lines(
        place(curve$k), curve$height, type = "o", col = figure$colours[index],
        pch = figure$shapes[index], lwd = 1.5 * figure$lwd, cex = figure$cex
      )
      # Rings of different sizes stay visible when criteria agree.
      graphics::points(
        place(curve$k[curve$chosen]), curve$height[curve$chosen], col = figure$colours[index],
        pch = 1L, cex = figure$cex * (1.4 + 0.6 * index), lwd = 1.5
      )
    }
  })
  draw_legend(figure, box, titles, col = figure$colours, pch = figure$shapes, lwd = 1.5)
}

draw_heat <- function(figure) {
  size <- dim(figure$values)
  colours <- matrix(figure$ramp(figure$shades), size[1L])
  keyed <- figure$legend && !is.null(figure$key)
  entries <- if (keyed) c(names(figure$key), "Dens.")
  named <- figure$axes && !is.null(figure$names)
  line <- graphics::par("csi")
  cex <- figure$cex * pmax(0.45, pmin(0.8, 0.85 * min(graphics::par("pin")) / size / line))
  inset <- if (named) c(name_insets(figure$names, cex), 0.8 * line) else c(0, 0, 0)
  box <- open_panel(figure, c(0, size[2L]), c(size[1L], 0), c(entries, if (named) "1"), inset)
  within_box(figure, box, {
    graphics::rasterImage(colours, 0, size[1L], size[2L], 0, interpolate = FALSE)
    if (!is.null(figure$outlines)) {
      corners <- unname(figure$outlines[c("left", "bottom", "right", "top")])
      look <- list(border = figure$outlines$colour, lwd = outline(figure))
      do.call(graphics::rect, c(corners, look))
    }
    if (!is.null(figure$text)) {
      fitting <- min(0.85, 0.9 / max(graphics::strwidth(figure$text))) * figure$cex
      graphics::text(
        col(colours) - 0.5, row(colours) - 0.5, figure$text, col = ink_on(colours), cex = fitting
      )
    }
  })
  graphics::rect(box$x[1L], box$y[1L], box$x[2L], box$y[2L], border = "grey40", xpd = NA)
  if (named) {
    draw_names(figure, box, cex)
  } else if (!is.null(figure$centres)) {
    Map(draw_axis, 2:1, list(box), figure$centres, tick = FALSE)
  }
  if (keyed) {
    draw_scale(figure, box, if (named) max(0, nchar(names(figure$centres[[1L]]))) + 0.5 else 0)
  }
}

# The inches that the names of the rows, and of the columns, need beyond the margins.
name_insets <- function(names, cex) {
  widths <- mapply(function(text, cex) max(graphics::strwidth(text, "inches", cex)), names, cex)
  pmax(0, widths + graphics::par("csi") - graphics::par("mai")[2:1])
}

# Nodes on the left and below, and so communities on the right and above. axis() leaves out the
# names that would overlap.
draw_names <- function(figure, box, cex) {
  for (side in 1:2) {
    along <- box[[3L - side]]
    write <- function(edge, at, labels, ...) {
      inside <- at >= min(along) & at <= max(along)
      graphics::axis(
        c(2L, 1L, 4L, 3L)[side + 2L * (edge - 1L)], at[inside], labels[inside], FALSE,
        pos = box[[side]][edge], mgp = c(3, 0.25, 0), gap.axis = 0.1, ...
      )
    }
    names <- figure$names[[side]]
    write(1L, seq_along(names) - 0.5, names, las = 2L, cex.axis = cex[side])
    centres <- figure$centres[[side]]
    if (!is.null(centres)) write(2L, centres, names(centres), las = 1L, cex.axis = 0.85)
  }
}

# Thinner outlines around more communities.
outline <- function(figure) figure$lwd * max(0.2, min(1.2, 4 / sqrt(nrow(figure$outlines))))

# It starts `shift` characters further right.
draw_scale <- function(figure, box, shift) {
  x <- box$x[2L] + graphics::par("cxy")[1L] * graphics::par("cex") * (shift + c(0.8, 1.8))
  y <- box$y[1L] + diff(box$y) * c(0.35, 0.88)
  graphics::rasterImage(figure$ramp(64:0 / 64), x[1L], y[1L], x[2L], y[2L], xpd = NA)
  graphics::rect(x[1L], y[1L], x[2L], y[2L], border = "grey40", xpd = NA)
  write <- function(...) graphics::text(..., cex = legend_size, xpd = NA)
  write(x[2L], y[1L] + diff(y) * figure$key, names(figure$key), pos = 4L, offset = 0.25)
  write(x[1L], box$y[2L], figure$unit, adj = c(0, 1))
}

draw_scatter <- function(figure) {
  points <- figure$points
  edges <- figure$edges
  keys <- Filter(length, figure[c("key", "shape_key")])
  titled <- length(keys) > 1L
  entries <- unlist(lapply(keys, `[`, c("name", if (titled) "title")))
  box <- open_panel(figure, padded(points$x), padded(points$y), entries)
  size <- figure$cex * point_size(nrow(points))
  within_box(figure, box, {
    if (!is.null(edges)) {
      # arrows() warns of an arc that is too short to see.
      suppressWarnings(graphics::arrows(
        edges$x, edges$y, edges$xend, edges$yend, arrow_inches(figure), 20,
        2L * isTRUE(figure$arrows), edges$colour, lwd = 0.7 * figure$lwd * (edges$width %||% 1)
      ))
    }
    graphics::points(
      points$x, points$y, col = faded(points$colour, points$opacity), pch = points$shape,
      cex = size * points$size %||% 1
    )
  })
  if (is.null(edges)) {
    lapply(1:2, draw_axis, box)
  }
  if (figure$legend) {
    draw_apart(figure$tags, box, 0.7, reach = 0, font = 2L)
  }
  draw_apart(figure$names, box, 0.65, reach = 0.3 * size, font = 1L)
  for (key in keys) {
    drawn <- draw_legend(
      figure, box, key$name, col = key$colour, pch = key$shape, pt.cex = 1.2,
      title = if (titled) key$title[1L], title.adj = 0
    )
    box$y[2L] <- box$y[2L] - sum(drawn$rect$h)
  }
}

# Writes each of `labels` at the first free spot `reach` lines around its point, or leaves it out.
draw_apart <- function(labels, box, cex, reach, font) {
  between <- function(values, limits) values >= min(limits) & values <= max(limits)
  labels <- labels[which(between(labels$x, box$x) & between(labels$y, box$y)), ]
  if (NROW(labels) == 0L) {
    return(invisible())
  }
  unit <- abs(graphics::xyinch(graphics::par("csi"), FALSE))
  width <- abs(graphics::strwidth(labels$text, cex = cex, font = font)) + 0.2 * unit[1L]
  height <- 0.8 * cex * unit[2L]
  sides <- cbind(c(0, 0, 1, -1, 1, -1, 1, -1), c(1, -1, 0, 0, 1, 1, -1, -1)) * (reach > 0)
  rightward <- sign(diff(box$x))
  kept <- logical(nrow(labels))
  for (index in seq_along(kept)) {
    x <- labels$x[index] + sides[, 1L] * (width[index] / 2 + reach * unit[1L])
    # The legend stands to the right of the box.
    x <- rightward * pmin(rightward * x, rightward * box$x[2L] - width[index] / 2)
    y <- labels$y[index] + sides[, 2L] * (height / 2 + reach * unit[2L])
    clash <- abs(outer(labels$x[kept], x, "-")) < (width[kept] + width[index]) / 2 &
      abs(outer(labels$y[kept], y, "-")) < height
    free <- match(0, colSums(clash))
    if (!is.na(free)) {
      labels[index, c("x", "y")] <- c(x[free], y[free])
      kept[index] <- TRUE
    }
  }
  labels <- labels[kept, ]
  graphics::rect(
    labels$x - width[kept] / 2, labels$y - height / 2, labels$x + width[kept] / 2,
    labels$y + height / 2, col = "#FFFFFFA0", border = NA, xpd = NA
  )
  graphics::text(labels$x, labels$y, labels$text, cex = cex, font = font, xpd = NA)
}

draw_stack <- function(figure) {
  shares <- figure$shares
  k <- ncol(shares)
  tops <- shares %*% upper.tri(diag(k), diag = TRUE)
  entries <- if (k <= longest_legend) seq_len(k)
  box <- open_panel(figure, c(0, nrow(shares)), c(0, 1), entries)
  draw_axis(2L, box)
  steps <- rep(0:nrow(shares), each = 2L)
  within_box(figure, box, for (a in k:1) {
    heights <- c(0, rep(tops[, a], each = 2L), 0)
    graphics::polygon(steps, heights, col = figure$colours[a], border = NA)
  })
  if (!is.null(entries)) {
    draw_legend(figure, box, entries, fill = figure$colours, border = NA)
  }
}

draw_flows <- function(figure) {
  bars <- figure$bars
  upright <- isTRUE(figure$upright) && figure$axes
  below <- upright * (name_insets(list("", figure$ticks), 0.85)[2L] + 1.5 * graphics::par("csi"))
  box <- open_panel(figure, range(bars$x) + c(-0.2, 0.2), c(1, 0), figure[["key"]], c(0, below, 0))
  draw_axis(1L, box, seq_along(figure$ticks), figure$ticks, 1L + upright, tick = FALSE)
  if (!is.null(figure[["key"]])) {
    draw_legend(figure, box, figure$key, fill = figure$colours[figure$key], border = NA)
  }
  pale <- grDevices::adjustcolor(figure$colours, 0.35)
  for (ribbon in if (!is.null(figure$ribbons)) split(figure$ribbons, ~ribbon)) {
    graphics::polygon(ribbon$x, ribbon$y, col = pale[ribbon$colour[1L]], border = NA)
  }
  graphics::rect(
    bars$x - bar_half_width, bars$bottom, bars$x + bar_half_width, bars$top,
    col = faded(figure$colours[bars$colour], bars$opacity), border = NA
  )
}

draw_bars <- function(figure) {
  bars <- figure$bars
  upright <- isTRUE(figure$upright) && figure$axes && !is.null(figure$ticks)
  below <- if (upright) name_insets(list("", names(figure$ticks)), 0.85)[2L] else 0
  box <- open_panel(
    figure, c(0.4, max(1L, bars$x) + 0.6), c(0, 1), levels(bars$kind), c(0, below, 0)
  )
  draw_axis(2L, box)
  if (upright) {
    draw_axis(1L, box, figure$ticks, tick = FALSE, gap.axis = 0.1, las = 2L)
  } else if (!is.null(figure$ticks)) {
    draw_axis(1L, box, figure$ticks, tick = FALSE, padj = 0.4, gap.axis = 0.1)
  }
  half <- bar_width(figure) / 2
  within_box(figure, box, graphics::rect(
    bars$x - half, 0 * bars$height, bars$x + half, bars$height, col = figure$colours[bars$kind],
    border = NA
  ))
  draw_legend(figure, box, levels(bars$kind), fill = figure$colours, border = NA)
}
