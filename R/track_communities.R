#' Follow communities over time
#'
#' Cuts a network with times into *steps*, and gives each node a community at each step at which it
#' has an edge. A label means the same community at every step. The result says how many there are,
#' when the structure changed, and who moved. Nothing needs tuning: how readily nodes move is learnt
#' from the data. It is this package's own method; `vignette("time")` follows the paper's trade
#' network.
#'
#' @section Times and steps:
#' Times can be numbers, dates, date-times or an ordered factor. As text or in a file they can be
#' numbers, such as years or Unix seconds; ISO dates and date-times, with or without a zone; a
#' workbook's dates; or dates such as `31/01/2020` and `Jan 31, 2020`. Where day and month could be
#' swapped, or a time is missing, it stops.
#'
#' `step` is a width. Steps start at its multiples, so `step = 60` cuts minutes at the full hours.
#' For dates a number counts days, and for date-times seconds. Those and Unix times also take
#' `"hour"`, `"day"`, `"week"`, `"month"`, `"quarter"`, `"year"`, or several, as in `"6 hours"`.
#' Weeks start on Mondays. Steps without an edge are kept, and have no community.
#'
#' Without `step`, each distinct time is a step. But past 2,000 times, or past 100 at which a node
#' has under one edge on average, it picks a width that gives at most about 50 steps, and says so.
#'
#' Days follow the clocks of the times' own zone, also when those change. Times that name no zone
#' are taken as UTC unless you give `tz`, so the computer's own zone has no effect.
#'
#' @section The model:
#' Each step is a degree-corrected blockmodel with one rate inside communities and one between.
#' Their ratio is the step's *contrast*. From one step to the next a node keeps its label, or moves
#' with a small chance, the *mobility*. A community may also have an event, at which many of its
#' nodes move. An edge that was there a step ago counts only as far as it could have been drawn
#' again, given the pairs' *persistence*. Dependence among edges is charged for as in [select_k()],
#' whose search on windows of steps gives the starts.
#'
#' It finds communities that are denser inside than out. It takes no two modes, signs, layers or
#' covariates. Where steps are sparse, a short change cannot be seen, and `k` counts the communities
#' that the nodes present belong to, not those that the step alone would show.
#'
#' @section Changes:
#' | `what` | Meaning |
#' |---|---|
#' | split | A new community has two thirds of its nodes from one old one. |
#' | birth | A new community draws on several, or on nodes that are new. |
#' | merger | A community loses three quarters of its nodes, two thirds of them to one other. |
#' | death | They scatter, or its nodes are not seen again. |
#' | reshuffle | Far more nodes move than at an ordinary step. |
#' | more mixing, less mixing | The contrast falls or rises by more than chance explains. |
#'
#' After a split the larger part keeps the label. Beside another change, the mixing is named only
#' if the contrast doubles or halves.
#'
#' @inheritParams network_kinds
#' @inheritParams clbic
#' @param x An edge list with a column of times, as a data frame or the path of a file; a graph
#'   whose edges have times; or a list of networks in order, whose nodes are matched by name.
#' @param time String or integer: the column, or the attribute, that holds the times. `NULL` takes
#'   the one that is named like `time`, `date` or `year`. For a list of networks it is a vector with
#'   the time of each, and `NULL` takes the list's names or positions.
#' @param step Number, string or `difftime`: the width of a step, or `NULL`.
#' @param ... For a table or a file, arguments of [read_network()] that say how it is written, such
#'   as `columns`, `header` and `sheet`.
#' @param tz String: the time zone whose clocks the steps follow, such as `"Europe/Paris"`; or
#'   `NULL`.
#' @return A `clbic_track`, which is plain R data. Its [methods][labels.clbic_track] give the
#'   labels, tables and plots. It has:
#'
#'   * `k`: the number of communities at each step, and `time`: when each step starts.
#'   * `changes`: a data frame with a row for each step at which the structure changed: its `time`,
#'     in the input's units, its number `step`, `what` happened, and a sentence of `detail`.
#'   * `moves`: a row for each `node` that moved: the `time` and `step` at which it was first seen
#'     in its new community, `from`, `to`, and the `certainty` that it was in the one and then in
#'     the other.
#'   * `steps`: a row for each step: its `time`, `nodes`, `edges`, `k`, the nodes that `moved`, and
#'     the `contrast`.
#'   * `mobility` and `persistence`.
#'   * `lag`: for about how many steps with edges a split must last to be found, if it halves a
#'     community of the mean size. A later split may be missed, and the `certainty` does not allow
#'     for that. It is `NA` with one community, and `Inf` if all steps would be too few.
#' @family time
#' @export
#' @examples
#' set.seed(1)
#' contacts <- simulate_changing(c(60, 40, 40), c(0.15, 0.02), steps = 8, change = "split", at = 5)
#' head(contacts$edges)
#' fit <- track_communities(contacts$edges, time = "time")
#' fit
#' plot(fit)
track_communities <- function(x, time = NULL, step = NULL, weights = FALSE, ..., directed = FALSE,
                              tz = NULL, threads = NULL) {
  options <- c(network_options(weights, check_flag(directed)), file_options(...))
  if (!is.null(tz) && !check_string(tz) %in% c("UTC", OlsonNames())) {
    abort("input", "`tz` must be one of OlsonNames(), such as \"Europe/Paris\".")
  }
  explaining_memory({
    timeline <- as_timeline(x, time, step, options, tz, threads)
    counts <- tabulate(timeline$step)
    found <- run_rust(
      rs_track, timeline$network, cumsum(c(0L, counts[counts > 0L])), timeline$node - 1L,
      threads = threads, seed = draw_seed()
    )
    new_track(timeline, found)
  })
}

track_format <- 1L

new_track <- function(timeline, found) {
  count <- length(timeline$time)
  used <- unique(timeline$step)
  path <- list(node = timeline$node, step = match(timeline$step, used), label = found$labels)
  path$certainty <- found$certainty
  path$before <- earlier_appearances(path$node)
  path$label <- settled_labels(path)
  by_node <- function(values) {
    table <- matrix(values[NA_integer_], length(timeline$names), count)
    table[cbind(timeline$order[path$node], timeline$step)] <- values
    `dimnames<-`(table, list(timeline$names, timeline$steps))
  }
  moves <- path_moves(path)
  moves$step <- used[moves$step]
  contrast <- log_contrasts(found$mixing, found$dispersion)
  changes <- path_changes(path, found$mobility, contrast)
  distinct <- !duplicated(timeline$step * as.double(max(path$label)) + path$label)
  k <- tabulate(timeline$step[distinct], count)
  edges <- group_sums(
    diff(timeline$network$p), timeline$step, count
  ) / edge_copies(timeline$network)
  structure(class = "clbic_track", list(
    format_version = track_format, k = stats::setNames(k, timeline$steps), time = timeline$time,
    changes = list2DF(
      c(list(time = timeline$time[used[changes$step]], step = used[changes$step]), changes[-1L])
    ),
    moves = list2DF(c(
      list(node = timeline$names[timeline$order[moves$node]], time = timeline$time[moves$step]),
      moves[-1L]
    )),
    steps = data.frame(
      time = timeline$time, nodes = tabulate(timeline$step, count), edges, k,
      moved = tabulate(moves$step, count),
      contrast = exp(contrast$value)[match(seq_len(count), used)]
    ),
    mobility = found$mobility, persistence = found$persistence,
    lag = split_lag(path, found$mixing, contrast, found$dispersion), labels = by_node(path$label),
    certainty = by_node(path$certainty)
  ))
}
