#' @rdname profile_communities
#' @export
plot.clbic_profile <- function(x, ..., most = 30, main = NULL) {
  given <- split_graphical(list(...), pars = TRUE)
  draw_figure(profile_figure(x, most, main, given$style), given$pars)
  invisible(x)
}

#' @rdname profile_communities
#' @exportS3Method ggplot2::autoplot
autoplot.clbic_profile <- function(object, ..., most = 30, # nolint: object_name_linter.
                                   main = NULL) {
  gg_picture(profile_figure(object, most, main, split_graphical(list(...), pars = FALSE)$style))
}

# A row for each attribute or level, beside the community in which it is highest.
profile_figure <- function(profile, most, main, style) {
  needed <- c("community", "attribute", "level", "effect", "p.adjusted")
  if (!all(needed %in% names(profile)) || nrow(profile) == 0L) {
    abort("input", "A profile needs a row, and the columns ", quoted(needed), ", to be drawn.")
  }
  rows <- paste0(profile$attribute, ifelse(is.na(profile$level), "", paste(":", profile$level)))
  communities <- sort(unique(profile$community))
  column <- match(profile$community, communities)
  found <- profile$p.adjusted <= 0.05
  rank <- rank_within(column, -profile$effect * (1 + found))
  shown <- utils::head(unique(rows[order(!found, rank)]), check_count(most))
  at <- cbind(match(rows, shown), column)[rows %in% shown, , drop = FALSE]
  cells <- function(values, empty) {
    replace(matrix(empty, length(shown), length(communities)), at, values[rows %in% shown])
  }
  effects <- cells(profile$effect, NA_real_)
  highest <- replace(effects, is.na(effects), -2)
  order <- order(max.col(highest, "first"), -apply(highest, 1L, max))
  ramp <- heat_ramp(style$col %||% c("#0072B2", "#FFFFFF", "#D55E00"))
  finished_figure(main = main, style = style, list(
    kind = "heat", values = effects[order, , drop = FALSE], ramp = with_unobserved_colour(ramp),
    shades = (effects[order, , drop = FALSE] + 1) / 2, unit = "Effect",
    text = cells(ifelse(found, "*", ""), "")[order, , drop = FALSE],
    key = stats::setNames(0:4 / 4, -2:2 / 2), main = "What goes with each community",
    names = list(short_names(shown[order], 32L), short_names(as.character(communities), 24L)),
    xlab = if (is.numeric(communities)) "Community", sub = "* Adjusted p-value of at most 0.05"
  ))
}
