# Colours, shapes and the user's graphical arguments.

# What a figure looks like unless the user says otherwise.
default_style <- list(cex = 1, lwd = 1, legend = TRUE, axes = TRUE, fade = TRUE)

# Parts `...` into the figure's own style and, for base graphics, settings of par().
split_graphical <- function(given, pars) {
  own <- c(names(default_style), "xlab", "ylab", "sub", "xlim", "ylim", "asp", "log", "col", "pch")
  names <- names(given) %||% character(length(given))
  unknown <- setdiff(names, c(own, if (pars) names(graphics::par(no.readonly = TRUE))))
  if (length(unknown) > 0L) {
    abort(
      "input", "Unknown argument ", quoted(unknown), ". Name one of ", quoted(own, Inf),
      if (pars) ", or a setting of par()", "."
    )
  }
  style <- utils::modifyList(default_style, given[names %in% own])
  check_number(style$cex, 0, 100, "cex")
  check_number(style$lwd, 0, 100, "lwd")
  check_flag(style$legend, "legend")
  check_flag(style$axes, "axes")
  check_flag(style$fade, "fade")
  check_choice(style[["log"]] %||% "", c("", "x"), "log")
  check_number(style$asp %||% 1, 1, 1, "asp")
  for (name in intersect(c("xlim", "ylim"), names(style))) {
    if (length(style[[name]]) != 2L || !is_within(style[[name]], -Inf, Inf)) {
      abort("input", "`", name, "` must be two finite numbers.")
    }
  }
  style$col <- if (!is.null(style$col)) hex_colours(style$col)
  if (is.factor(style$pch)) {
    style$pch <- of_levels(style$pch, distinct_shapes(nlevels(style$pch)), 4L)
  }
  list(style = style, pars = given[!names %in% own])
}

is_zoomed <- function(figure) !is.null(figure$xlim %||% figure$ylim)

# Names, codes and numbers as R's graphics read them, in one form that ggplot2 shares.
hex_colours <- function(col) {
  values <- if (!is.factor(col)) tryCatch(grDevices::col2rgb(col, alpha = TRUE), error = identity)
  if (is.matrix(values)) {
    hex <- grDevices::rgb(t(values), alpha = values[4L, ], maxColorValue = 255)
    return(stats::setNames(hex, names(col)))
  }
  # Words that recur are groups, and not misspelt colours.
  if (!is.factor(col) && (!is.character(col) || are_distinct(col))) {
    abort("input", "`col` must hold colours, or be a factor: ", conditionMessage(values))
  }
  col <- as.factor(valid_text(col))
  of_levels(col, community_colours(nlevels(col)), "#BBBBBB")
}

# A colour or shape for each of `groups`, which stay attached for the legend.
of_levels <- function(groups, looks, unknown) {
  levels(groups) <- valid_text(levels(groups))
  values <- replace(looks[groups], is.na(groups), unknown)
  structure(values, names = names(groups), groups = addNA(groups, ifany = TRUE))
}

# The user's `values` for each of the groups `names`, or else `default`.
per_group <- function(values, names, default, what) {
  if (is.null(values)) {
    default
  } else if (all(names %in% names(values))) {
    unname(values[names])
  } else if (length(values) == 1L || length(values) >= length(names)) {
    unname(rep_len(values, length(names)))
  } else {
    abort("input", what, " has ", length(values), " values, and ", length(names), " are needed.")
  }
}

# Whether `values` are meant for the nodes, not the communities `names`.
is_per_node <- function(values, names, index) {
  length(values) %in% c(index$n, index$n_input) ||
    !all(names %in% names(values)) && names_match(names(values), index$names)
}

# Okabe and Ito's palette, with the palest colours last; then hues a golden angle apart.
community_colours <- function(k) {
  first <- c("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#333333", "#C9BC1F")
  more <- seq_len(max(0L, k - 8L))
  hues <- grDevices::hcl(285 + 137.5 * more, 65, rep_len(c(38, 72, 55), length(more)))
  c(first, hues)[seq_len(k)]
}

# For each community of a candidate: 1 if it is solid, and less the lower its support.
community_opacities <- function(fit, k, style) {
  if (!style$fade) {
    return(rep(1, sum(k)))
  }
  stats::approx(c(0.5, solid_support), c(0.25, 1), community_support(fit, k), rule = 2L)$y
}

faded <- function(colours, opacities) {
  values <- grDevices::col2rgb(rep_len(colours, length(opacities)), alpha = TRUE)
  seen <- grDevices::rgb(t(values), alpha = values[4L, ] * opacities, maxColorValue = 255)
  ifelse(opacities < 1, seen, colours)
}

fading_note <- function(opacities) if (any(opacities < 1)) "Paler communities have less support."

outline_colour <- "#D55E00"

community_shapes <- function(k) rep_len(c(16L, 17L, 15L, 18L), k)

# For groups that no colour tells apart.
distinct_shapes <- function(k) rep_len(c(16:17, 15L, 18L, 1:2, 0L, 5:6, 3L, 7:12), k)

# A function from shades between 0 and 1 to colours.
heat_ramp <- function(col) {
  stops <- col %||% c("#FFFFFF", grDevices::hcl.colors(9L, "Blues 3", rev = TRUE)[-1L])
  ramp <- grDevices::colorRamp(if (length(stops) == 1L) c("#FFFFFF", stops) else stops)
  function(shade) grDevices::rgb(ramp(c(shade)), maxColorValue = 255)
}

# Black or white, whichever reads better on these colours.
ink_on <- function(colours) {
  ifelse(c(c(0.3, 0.59, 0.11) %*% grDevices::col2rgb(colours)) < 130, "white", "black")
}

# Smaller marks as a picture fills up.
point_size <- function(count) max(0.25, min(1.5, 16 / sqrt(count)))

# More communities than this get numbers in the picture, in place of a legend.
longest_legend <- 16L

# Up to 20,000 of `count` things, evenly spaced.
thinned <- function(count) unique(round(seq(1, count, length.out = min(count, 20000L))))

arrow_inches <- function(figure) 0.03 + 0.04 * figure$cex * point_size(nrow(figure$points))

# Bars that are too many to name touch, or their gaps would make stripes.
bar_width <- function(figure) if (is.null(figure$ticks)) 1 else 0.8

band_colour <- "#0072B21F"

# A figure with the user's title and `style`.
finished_figure <- function(figure, main, style) {
  if (!is.null(main)) {
    figure$main <- if (is.language(main)) main else check_string(main)
  }
  figure$square <- isTRUE(figure$square) || !is.null(style$asp)
  shared <- setdiff(names(style), c("col", "pch"))
  replace(figure, shared, style[shared])
}

unobserved <- "#F3E3C3"

# A `ramp` that also has a colour for NA.
with_unobserved_colour <- function(ramp) {
  function(shades) replace(ramp(pmax(shades, 0, na.rm = TRUE)), is.na(shades), unobserved)
}
