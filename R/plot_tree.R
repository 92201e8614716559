# A tree of communities as boxes inside boxes, in base graphics and in ggplot2.

#' @rdname community_tree
#' @export
plot.clbic_tree <- function(x, ..., main = "Communities at every scale") {
  figure <- tree_figure(x, main, split_graphical(list(...), pars = FALSE)$style)
  boxes <- figure$boxes
  box <- open_panel(figure, c(0, tree_width), 0:1, c(names(figure$key), figure$unit))
  graphics::rect(
    boxes$left, boxes$bottom, boxes$right, boxes$top, col = boxes$fill, border = boxes$border,
    lwd = figure$lwd * boxes$line, xpd = NA
  )
  cex <- 0.7 * figure$cex
  fits <- graphics::strwidth(boxes$text, cex = cex) < boxes$right - boxes$left &
    graphics::strheight("0", cex = cex) < boxes$room
  graphics::text(
    (boxes$left + boxes$right) / 2, boxes$top - boxes$room / 2, ifelse(fits, boxes$text, ""),
    cex = cex, col = ink_on(boxes$fill), font = 1L + boxes$chosen
  )
  if (figure$legend) {
    draw_scale(figure, box, 0)
  }
  invisible(x)
}

#' @rdname community_tree
#' @exportS3Method ggplot2::autoplot
autoplot.clbic_tree <- function(object, ..., # nolint: object_name_linter.
                                main = "Communities at every scale") {
  figure <- tree_figure(object, main, split_graphical(list(...), pars = FALSE)$style)
  boxes <- figure$boxes
  named <- boxes[boxes$room >= 0.018 * figure$cex &
                   boxes$right - boxes$left >= 0.013 * figure$cex * nchar(boxes$text), ]
  named[c("x", "y")] <- list((named$left + named$right) / 2, named$top - named$room / 2)
  corners <- mapping(xmin = "left", xmax = "right", ymin = "bottom", ymax = "top", fill = "support")
  blank <- ggplot2::element_blank()
  gg_figure(figure, list(
    gg_lines(ggplot2::geom_rect, corners, boxes, boxes$line / 2.5, figure, colour = boxes$border),
    ggplot2::geom_text(
      mapping(x = "x", y = "y", label = "text"), named, colour = ink_on(named$fill),
      size = 2.5 * figure$cex, fontface = 1L + named$chosen
    ),
    ggplot2::scale_fill_gradientn(figure$unit, colours = figure$ramp(0:16 / 16), limits = 0:1),
    ggplot2::theme(panel.grid = blank, axis.text = blank)
  ))
}

# The picture is 1 high.
tree_width <- 1.4

tree_figure <- function(tree, main, style) {
  columns <- c("community", "parent", "size", "support", "chosen")
  if (!all(columns %in% names(tree)) || nrow(tree) == 0L) {
    abort("input", "To draw a tree, keep a row or more, and the columns ", quoted(columns), ".")
  }
  colours <- heat_ramp(style$col)
  # Most supports are high, so the scale spends its contrast there.
  ramp <- function(support) colours(support^2)
  boxes <- tree_boxes(match(tree$parent, tree$community, nomatch = 0L), tree$size)
  own <- tree[boxes$row, ]
  boxes <- data.frame(
    boxes, support = own$support, chosen = own$chosen, text = own$community,
    fill = ramp(own$support), border = ifelse(own$chosen, outline_colour, "grey85"),
    line = ifelse(own$chosen, max(0.5, min(2, 12 / sqrt(sum(own$chosen)))), 0.5)
  )
  c(style[!names(style) %in% c("xlim", "ylim")], list(
    boxes = boxes, ramp = ramp, key = stats::setNames(0:4 / 4, 0:4 / 4), unit = "Support",
    main = main, square = FALSE
  ))
}

# The sides of each set's box, parents first, with its `row` and the `room` that is free at its top.
tree_boxes <- function(parent, size) {
  children <- split(seq_along(parent), factor(parent, c(0L, seq_along(parent))))
  fill <- function(rows, loose, box) {
    rows <- rows[order(-size[rows])]
    cells <- divided_box(c(size[rows], loose[loose > 0]), box)
    do.call(rbind, Map(one, rows, cells[seq_along(rows)]))
  }
  one <- function(row, box) {
    inner <- children[[row + 1L]]
    spans <- box[c(2L, 4L)] - box[c(1L, 3L)]
    if (length(inner) == 0L) {
      return(c(row, box, spans[2L]))
    }
    # A parent shows as a frame, with a strip for its number where it is large enough.
    frame <- min(0.004, spans / 20)
    strip <- if (spans[2L] > 0.2) 0.028 else frame
    inside <- box + c(frame, -frame, frame, -strip)
    rbind(c(row, box, strip), fill(inner, size[row] - sum(size[inner]), inside))
  }
  boxes <- fill(children[[1L]], 0, c(0, tree_width, 0, 1))
  stats::setNames(data.frame(boxes), c("row", "left", "right", "bottom", "top", "room"))
}

# A box is its left, right, bottom and top. It is cut across its longer side, as near the middle as
# the `sizes` allow, until each has a box.
divided_box <- function(sizes, box) {
  if (length(sizes) == 1L) {
    return(list(box))
  }
  shares <- cumsum(sizes)[-length(sizes)] / sum(sizes)
  first <- seq_len(which.min(abs(shares - 0.5)))
  ends <- if (box[2L] - box[1L] >= box[4L] - box[3L]) 1:2 else 4:3
  cut <- box[ends[1L]] + shares[length(first)] * diff(box[ends])
  c(
    divided_box(sizes[first], replace(box, ends[2L], cut)),
    divided_box(sizes[-first], replace(box, ends[1L], cut))
  )
}
