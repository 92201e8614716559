#' Draw a study
#'
#' * `"proportion"`: the share of the replicates in which each selector is right, by setting, with
#'   its 95% Monte Carlo interval.
#' * `"k"`: the spread of the answers. A dot's area is the share of the replicates that chose that
#'   `k`, and a grey bar marks the truth. With two modes it is the rows' `k`.
#'
#' Settings run along the bottom, or down the side if their names are long.
#' [`tidy()`][summary.clbic_study] gives the numbers.
#'
#' @param x,object A study from [run_study()]. For `"proportion"` its summary will do, as will
#'   [`paper_results(part)`][paper_design].
#' @param type String: `"proportion"` or `"k"`. `NULL` is the first, unless the truth is unknown.
#' @param ... Graphical arguments, as for [the plots of a fit][plot.clbic]. `col` and `pch` have a
#'   value for each selector.
#' @param main String: the title, or `NULL` for none.
#' @return `plot()`: `x`, invisibly. `autoplot()`: a ggplot.
#' @family studies
#' @export
#' @examplesIf requireNamespace("future.apply", quietly = TRUE)
#' plot(paper_results("figure1a"))
#'
#' two_blocks <- function() simulate_sbm(c(30, 30), c(0.4, 0.1), edge_correlation(0.1))
#' plot(run_study(two_blocks, replicates = 10, k = 1:6, seed = 1), "k")
plot.clbic_study <- function(x, type = NULL, ..., main = NULL) {
  given <- split_graphical(list(...), pars = TRUE)
  figure <- study_figure(x, type, main, given$style)
  if (length(given$pars) > 0L) {
    old <- graphics::par(given$pars)
    on.exit(graphics::par(old))
  }
  draw_settings(figure)
  invisible(x)
}

#' @export
plot.summary.clbic_study <- plot.clbic_study

#' @rdname plot.clbic_study
#' @exportS3Method ggplot2::autoplot
autoplot.clbic_study <- function(object, type = NULL, ..., # nolint: object_name_linter.
                                 main = NULL) {
  figure <- study_figure(object, type, main, split_graphical(list(...), pars = FALSE)$style)
  gg_figure(figure, gg_settings(figure))
}

#' @exportS3Method ggplot2::autoplot
autoplot.summary.clbic_study <- autoplot.clbic_study # nolint: object_name_linter.

# A figure of plot_settings.R.
study_figure <- function(x, type, main, style) {
  cells <- if (inherits(x, "clbic_study")) summary(x) else x
  known <- !all(is.na(cells$proportion))
  type <- check_choice(type %||% if (known) "proportion" else "k", c("proportion", "k"), "type")
  figure <- if (type == "proportion") {
    table <- proportion_table(cells, 0.95)
    list(
      points = data.frame(
        table[1:2], value = table$proportion, low = table$conf.low, high = table$conf.high, size = 1
      ),
      range = 0:1, title = "Share right"
    )
  } else if (inherits(x, "clbic_study")) {
    table <- tidy(x, "k")
    table$share <- stats::ave(table$share, table$setting, table$selector, paste(table$k), FUN = sum)
    list(
      points = unique(data.frame(table[1:2], value = table$k, size = 2.2 * sqrt(table$share))),
      truth = unique(data.frame(table[1L], value = table$truth)), title = "Chosen k"
    )
  }
  if (all(is.na(figure$points$value))) {
    abort(
      "input", "There is nothing to draw. `type = \"proportion\"` needs generators that give the ",
      "truth, and `type = \"k\"` a whole study in which some selector answered."
    )
  }
  figure$main <- if (is.language(main) || is.null(main)) main else check_string(main)
  settings_figure(figure, unique(cells$setting), unique(cells$selector), style)
}
