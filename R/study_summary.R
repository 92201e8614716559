#' Summarise a study as the paper does
#'
#' `summary()` has every figure, and prints the main ones. `format()` of it gives that table as
#' text, for `knitr::kable()`. `tidy()` gives what [`plot()`][plot.clbic_study] draws.
#'
#' @param object,x A study from [run_study()]; for `format()`, its summary.
#' @param ... Must be empty, except in `tidy()` and `format()`, which ignore it.
#' @param what String: `"proportion"` or `"k"`.
#' @param conf.level Number between 0 and 1: the level of the intervals.
#' @return `summary()`: a data frame with a row per setting and selector.
#'
#'   * `replicates`, and how many `failed`. A selector that gave no answer counts as wrong.
#'   * `proportion` of right answers, and its Monte Carlo standard error `proportion_se`.
#'   * Among the misses, the `median_deviation` of `k` from the truth, its robust standard deviation
#'     `robust_sd` (the interquartile range over 1.349) and the median's error
#'     `median_deviation_se`. As in the paper, they are 0 if there is no miss. With two modes, the
#'     side that is further off counts.
#'   * The mean of each other measure over its finite values, and its error in a `_se` column.
#'
#'   `tidy()`: a data frame with each `setting`, `selector`, its `replicates`, the `proportion` that
#'   is right, its `std.error`, and Wilson's interval `conf.low` to `conf.high`. With `what = "k"`
#'   it has a row for each answer: `truth`, `k`, its `count`, and its `share` of the replicates.
#' @family studies
#' @export
#' @examplesIf requireNamespace("future.apply", quietly = TRUE)
#' two_blocks <- function() simulate_sbm(c(30, 30), c(0.4, 0.05))
#' study <- run_study(two_blocks, "select_k", replicates = 5, seed = 1)
#' summary(study)
#' tidy(study)
summary.clbic_study <- function(object, ...) {
  check_dots_empty(...)
  measures <- setdiff(
    names(Filter(is.numeric, as.data.frame(object))), c(study_keys, "truth_columns", "k_columns")
  )
  as_study_summary(do.call(rbind, lapply(study_cells(object), summarise_cell, measures)))
}

as_study_summary <- function(rows) structure(rows, class = c("summary.clbic_study", "data.frame"))

study_keys <- c("setting", "replicate", "selector", "truth", "k", "error")

# The rows of each setting and selector.
study_cells <- function(study) {
  if (!all(study_keys %in% names(study)) || nrow(study) == 0L) {
    abort(
      "input", "A study needs a row, and the columns ", quoted(study_keys, Inf),
      ". Keep them when subsetting."
    )
  }
  rows <- as.data.frame(study)
  in_order <- function(values) match(values, unique(values))
  unname(split(rows, list(in_order(rows$selector), in_order(rows$setting)), drop = TRUE))
}

#' @rdname summary.clbic_study
#' @export
tidy.clbic_study <- function(x, what = "proportion", ...,
                             conf.level = 0.95) { # nolint: object_name_linter.
  if (check_choice(what, c("proportion", "k")) == "proportion") {
    return(proportion_table(summary(x), conf.level))
  }
  keys <- intersect(c("setting", "selector", "truth", "truth_columns", k_names), names(x))
  do.call(rbind, lapply(study_cells(x), function(rows) {
    answers <- rows[do.call(order, unname(rows[keys])), keys]
    first <- !duplicated(answers)
    count <- tabulate(cumsum(first))
    data.frame(answers[first, ], count, share = count / nrow(rows), row.names = NULL)
  }))
}

# Wilson's interval has a width at 0 and at 1, where studies often end.
proportion_table <- function(cells, level) {
  z <- stats::qnorm((1 + check_number(level, 0, 1 - 1e-12, "conf.level")) / 2)
  extra <- z^2 / cells$replicates
  centre <- (cells$proportion + extra / 2) / (1 + extra)
  reach <- sqrt(extra * cells$proportion * (1 - cells$proportion) + extra^2 / 4) / (1 + extra)
  data.frame(
    as.data.frame(cells)[c("setting", "selector", "replicates", "proportion")],
    std.error = cells$proportion_se, conf.low = pmin(pmax(centre - reach, 0), cells$proportion),
    conf.high = pmax(pmin(centre + reach, 1), cells$proportion), row.names = NULL
  )
}

summarise_cell <- function(rows, measures) {
  deviation <- rows$k - rows$truth
  if (!all(is.na(rows$truth_columns))) {
    columns <- (rows$k_columns %||% NA) - rows$truth_columns
    deviation <- ifelse(abs(columns) > abs(deviation), columns, deviation)
  }
  proportion <- if (all(is.na(rows$truth) & !is.na(rows$k))) NA_real_ else mean(deviation %in% 0L)
  misses <- deviation[!deviation %in% c(0L, NA)]
  if (length(misses) == 0L) {
    misses <- if (all(is.na(deviation))) NA_real_ else 0
  }
  robust_sd <- stats::IQR(misses, na.rm = TRUE) / 1.349
  cell <- data.frame(
    setting = rows$setting[1L], selector = rows$selector[1L], replicates = nrow(rows),
    failed = sum(!is.na(rows$error)), proportion = proportion,
    proportion_se = sqrt(proportion * (1 - proportion) / nrow(rows)),
    median_deviation = as.double(stats::median(misses)), robust_sd = robust_sd,
    median_deviation_se = sqrt(pi / 2 / length(misses)) * robust_sd
  )
  for (name in measures) {
    values <- rows[[name]][is.finite(rows[[name]])]
    cell[[name]] <- mean(values)
    cell[[paste0(name, "_se")]] <- stats::sd(values) / sqrt(length(values))
  }
  cell
}
