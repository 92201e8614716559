#' @rdname labels.clbic_track
#' @export
plot.clbic_track <- function(x, type = "alluvial", ..., main = NULL) {
  given <- split_graphical(list(...), pars = TRUE)
  draw_figure(track_figure(x, type, main, given$style), given$pars)
  invisible(x)
}

#' @rdname labels.clbic_track
#' @exportS3Method ggplot2::autoplot
autoplot.clbic_track <- function(object, type = "alluvial", ..., # nolint: object_name_linter.
                                 main = NULL) {
  gg_picture(track_figure(object, type, main, split_graphical(list(...), pars = FALSE)$style))
}

track_figure <- function(track, type, main, style) {
  describe <- switch(
    check_choice(type, c("alluvial", "k")), alluvial = alluvial_figure, k = k_figure
  )
  style$legend <- style$legend && type != "k"
  finished_figure(describe(open_track(track), style), main, style)
}

k_figure <- function(track, style) {
  steps <- which(track$k > 0L)
  room <- max(2, 45 %/% max(nchar(names(track$k))))
  ticks <- seq(1L, length(track$k), ceiling(length(track$k) / min(12, room)))
  counts <- Filter(function(k) k == round(k) && k <= max(track$k), pretty(c(0, track$k)))
  list(
    kind = "curves", log_k = FALSE, k_ticks = stats::setNames(ticks, names(track$k)[ticks]),
    curves = data.frame(
      k = steps, height = unname(track$k[steps]), title = factor("k"),
      chosen = steps %in% track$changes$step
    ),
    ticks = stats::setNames(counts, commas(counts)), ylim = c(0, 1.08 * max(track$k)),
    colours = per_group(style$col, "k", community_colours(1L), "`col`"),
    shapes = per_group(style$pch, "k", if (length(steps) > 60L) 46L else 16L, "`pch`"),
    main = "Communities over time", xlab = "Time", ylab = "Number of communities",
    sub = if (nrow(track$changes) > 0L) "A ring marks a change."
  )
}

# More columns than about this would leave no room for the ribbons.
most_columns <- 20L

alluvial_figure <- function(track, style) {
  steps <- which(track$k > 0L)
  changed <- match(utils::head(track$changes$step, most_columns %/% 4L), steps)
  spaced <- round(seq(1, length(steps), length.out = most_columns - 2L * length(changed)))
  chosen <- sort(unique(c(spaced, changed, changed - 1L)))
  shown <- if (length(steps) > most_columns) steps[chosen] else steps
  labels <- track$labels[, shown, drop = FALSE]
  count <- max(track$labels, na.rm = TRUE)
  places <- community_places(track)
  columns <- lapply(asplit(labels, 2L), function(own) {
    used <- sort(unique(own[!is.na(own)]))
    stack_bars(match(own[!is.na(own)], used), places[used], used)
  })
  ribbons <- lapply(seq_along(shown)[-1L], function(at) {
    both <- which(!is.na(labels[, at - 1L] + labels[, at]))
    ends <- lapply(at - 1:0, function(column) match(labels[both, column], columns[[column]]$colour))
    if (length(both) > 0L) {
      ribbon_outlines(do.call(shared_nodes, ends), columns[[at - 1L]], columns[[at]], at)
    }
  })
  marked <- diff(c(0L, findInterval(shown, track$changes$step))) > 0L
  names <- colnames(labels)
  list(
    kind = "flows", ribbons = do.call(rbind, ribbons),
    bars = do.call(rbind, Map(cbind, unname(columns), x = seq_along(shown), opacity = 1)),
    colours = per_group(style$col, as.character(seq_len(count)), community_colours(count), "`col`"),
    key = if (count <= longest_legend) order(places),
    ticks = paste0(names, ifelse(marked, "*", "")),
    upright = length(names) * (2L + max(nchar(names))) > 60L, main = "Communities over time",
    sub = if (any(marked)) "* The structure has changed."
  )
}

# Where each community stands, from the top. A new one follows the one that gave it most nodes.
community_places <- function(track) {
  order <- seq_len(max(track$labels, na.rm = TRUE))
  for (label in setdiff(unique(track$moves$to), track$labels[, which.max(track$k > 0L)])) {
    parent <- which.max(tabulate(track$moves$from[track$moves$to == label]))
    order <- append(setdiff(order, label), label, match(parent, setdiff(order, label)))
  }
  order(order)
}
