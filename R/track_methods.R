#' Labels, tables and plots of communities over time
#'
#' @param x,object The result of [track_communities()].
#' @param what String: `"nodes"`, or the table `"steps"`, `"changes"` or `"moves"` of the result.
#' @param data A [node table][node_tables], whose columns are added to each of a node's rows; or
#'   `NULL`.
#' @param type String: `"alluvial"` shows each community as a bar, and the nodes that pass from step
#'   to step as ribbons. Of many steps it shows about 20, with those on either side of the first
#'   changes. `"k"` shows the number of communities, with a ring at each change.
#' @param ... For `plot()` and `autoplot()`, as in [`plot()`][plot.clbic] of a fit; `col` has a
#'   colour for each community. `tidy()` and `glance()` ignore it, and otherwise it must be empty.
#' @inheritParams tidy.clbic
#' @inheritParams plot.clbic
#' @return
#'   * `labels()`: an integer matrix of nodes by steps, with `NA` where a node has no edge.
#'   * `tidy()`: a row for each `node` and `time` at which it has an edge, with its `community` and
#'     the `certainty` of that label, given the other nodes' labels.
#'   * `augment()`: the same rows with `.community`, `.certainty` and `.moved`, and any `data`.
#'   * `glance()`: one row that sums the result up.
#'   * `plot()`: the result, invisibly. `autoplot()`: a ggplot.
#' @name labels.clbic_track
#' @family time
#' @export
#' @examples
#' set.seed(1)
#' fit <- track_communities(simulate_changing(c(40, 40), c(0.2, 0.02), steps = 6, drift = 0.02))
#' head(labels(fit))
#' head(tidy(fit))
#' tidy(fit, "moves")
#' plot(fit, "k")
labels.clbic_track <- function(object, ...) {
  check_dots_empty(...)
  open_track(object)$labels
}

open_track <- function(track) {
  if (!isTRUE(track$format_version <= track_format)) {
    abort("version", "This result was saved by a later version of clbic. Update the package.")
  }
  track
}

#' @rdname labels.clbic_track
#' @export
tidy.clbic_track <- function(x, what = "nodes", ...) {
  labels <- labels(x)
  if (check_choice(what, c("nodes", "steps", "changes", "moves")) != "nodes") {
    return(x[[what]])
  }
  at <- which(!is.na(labels), arr.ind = TRUE)
  at <- at[order(at[, 1L]), , drop = FALSE]
  data.frame(
    node = rownames(labels)[at[, 1L]], time = x$time[at[, 2L]], community = labels[at],
    certainty = x$certainty[at]
  )
}

#' @rdname labels.clbic_track
#' @export
augment.clbic_track <- function(x, data = NULL, ..., by = NULL) {
  check_dots_empty(...)
  long <- tidy(x)
  added <- list(
    .community = long$community, .certainty = long$certainty,
    .moved = duplicated(long$node) & c(FALSE, diff(long$community) != 0L)
  )
  if (!is.null(data)) {
    nodes <- seq_len(nrow(x$labels))
    position <- table_nodes(data, node_index(rownames(x$labels), nodes, nodes), by)
    check_one_row_each(position, rownames(x$labels))
    rows <- match(match(long$node, rownames(x$labels)), position)
    columns <- setdiff(names(data), c(attr(position, "key"), "node", "time"))
    added <- c(as.data.frame(data)[rows, columns, drop = FALSE], added)
  }
  list2DF(c(long[c("node", "time")], added))
}

#' @rdname labels.clbic_track
#' @export
glance.clbic_track <- function(x, ...) {
  data.frame(
    nodes = nrow(labels(x)), steps = length(x$k), edges = sum(x$steps$edges),
    communities = max(x$labels, na.rm = TRUE), changes = nrow(x$changes), moves = nrow(x$moves),
    mobility = x$mobility, persistence = x$persistence
  )
}

#' @export
print.clbic_track <- function(x, ...) {
  whole <- glance(x)
  k <- range(x$k[x$k > 0L])
  moves <- x$moves
  shown <- utils::head(x$changes, 8L)
  writeLines(c(
    paste0(
      if (k[1L] < k[2L]) paste(k[1L], "to "), communities_text(k[2L]), " in ",
      counted(whole$steps, "step"),
      if (whole$steps > 1L) paste0(", from ", names(x$k)[1L], " to ", names(x$k)[whole$steps])
    ),
    paste0(
      "Network: ", counted(whole$nodes, "node"), ", ", counted(whole$edges, "edge"),
      if (any(x$k == 0L)) paste0("; ", counted(sum(x$k == 0L), "step"), " without any")
    ),
    paste0("Moves:   ", if (nrow(moves) == 0L) "none" else paste0(
      commas(nrow(moves)), ", by ", counted(length(unique(moves$node)), "node"), "; ",
      commas(sum(moves$certainty >= 0.9)), " with a certainty of 0.9 or more"
    )),
    paste0("Changes: ", if (whole$changes == 0L) "none" else commas(whole$changes)),
    strwrap(
      sprintf("%s, %s: %s", names(x$k)[shown$step], shown$what, short_names(shown$detail, 140L)),
      indent = 2L, exdent = 4L
    ),
    if (whole$changes > nrow(shown)) "  ... and more in tidy(fit, \"changes\").",
    lag_text(x),
    if (x$persistence >= 0.2 && k[2L] > 1L) {
      sprintf(
        "Pairs keep their state %.0f%% of the time, which is no new evidence.", 100 * x$persistence
      )
    }
  ))
  invisible(x)
}

lag_text <- function(track) {
  times <- names(track$k)[track$k > 0L]
  if (length(times) < 2L || !isTRUE(track$lag > 1)) {
    return(character())
  }
  paste("Limits: ", if (track$lag >= length(times)) {
    "the edges may be too few to show a split."
  } else {
    paste0(
      "a split takes about ", track$lag, " steps to show, so one after ",
      times[length(times) - track$lag + 1L], " may be missed."
    )
  })
}
