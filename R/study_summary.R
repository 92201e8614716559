#' Summarise a study as the paper does
#'
#' @param object A study from [run_study()].
#' @param ... Must be empty.
#' @return A data frame with a row per setting and selector:
#'
#'   * `replicates`, and how many `failed`. A selector that gave no answer counts as wrong.
#'   * `proportion` of right answers, and its Monte Carlo standard error `proportion_se`.
#'   * Among the misses, the `median_deviation` of `k` from the truth, its robust standard deviation
#'     `robust_sd` (the interquartile range over 1.349) and the median's error
#'     `median_deviation_se`. As in the paper, they are 0 if there is no miss. With two modes, the
#'     side that is further off counts.
#'   * The mean of each other measure over its finite values, and its error in a `_se` column.
#' @family studies
#' @export
#' @examplesIf requireNamespace("future.apply", quietly = TRUE)
#' two_blocks <- function() simulate_sbm(c(30, 30), c(0.4, 0.05))
#' summary(run_study(two_blocks, "select_k", replicates = 5, seed = 1))
summary.clbic_study <- function(object, ...) {
  check_dots_empty(...)
  fixed <- c("setting", "replicate", "selector", "truth", "k", "error")
  if (!all(fixed %in% names(object))) {
    abort("input", "A study needs the columns ", quoted(fixed, Inf), ". Keep them when subsetting.")
  }
  rows <- as.data.frame(object)
  measures <- setdiff(names(Filter(is.numeric, rows)), c(fixed, "truth_columns", "k_columns"))
  in_order <- function(values) match(values, unique(values))
  cells <- split(rows, list(in_order(rows$selector), in_order(rows$setting)), drop = TRUE)
  do.call(rbind, unname(lapply(cells, summarise_cell, measures)))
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
