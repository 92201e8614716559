#' Simulate a network whose communities change
#'
#' Draws a blockmodel at each step, for [track_communities()].
#'
#' | `change` | What happens |
#' |---|---|
#' | `"split"` | The last `share` of the first community's nodes form a new one. |
#' | `"merger"` | The last community joins the first. |
#' | `"birth"` | A random `share` of all nodes form a new community. |
#' | `"death"` | The last community's nodes scatter over the others. |
#' | `"reshuffle"` | A random `share` of all nodes move to another community. |
#' | `"mixing"` | The second value of `theta` rises by a `share` of its gap to the first. |
#'
#' @param sizes Integer vector: the sizes of the communities at the first step.
#' @param theta Two numbers: the chance of an edge inside a community, and between two.
#' @param steps Integer: the number of steps.
#' @param ... Must be empty; the arguments after it must be named.
#' @param change Character vector: what happens, from the table below; or `NULL` for nothing.
#' @param at Integer vector: the first step after each change. `NULL` spreads them evenly.
#' @param share Number from 0 to 1, or one for each change.
#' @param drift Number: the chance that a node moves to another community at each step.
#' @param persistence Number: the chance that a pair keeps its state from one step to the next, in
#'   place of being drawn again.
#' @param absent Number: the chance that a node is away at a step, and has no edge there.
#' @param directed Logical: whether to draw arcs.
#' @return A `clbic_changing`: a list of `edges`, a data frame of `from`, `to` and `time`; the true
#'   `labels`, as a matrix of nodes by steps; `k` at each step; and the `changes`, a data frame of
#'   `time` and `what`.
#' @family time
#' @export
#' @examples
#' set.seed(1)
#' drawn <- simulate_changing(c(50, 50, 50), c(0.2, 0.02), change = c("split", "merger"))
#' drawn
#' track_communities(drawn)$changes
simulate_changing <- function(sizes, theta, steps = 12, ..., change = NULL, at = NULL, share = 0.4,
                              drift = 0, persistence = 0, absent = 0, directed = FALSE) {
  check_dots_empty(...)
  steps <- check_count(steps, upper = limits$steps)
  changes <- planned_changes(change, at, share, steps)
  if (length(theta) != 2L || !is_within(theta, 0, 1)) {
    abort("input", "`theta` must be two chances from 0 to 1: inside a community, and between two.")
  }
  drift <- check_number(drift, 0, 1)
  persistence <- check_number(persistence, 0, 1)
  absent <- check_number(absent, 0, 1)
  state <- list(
    labels = rep(seq_along(check_counts(sizes)), sizes), theta = theta, used = length(sizes)
  )
  nodes <- check_nodes(length(state$labels))
  labels <- matrix(0L, nodes, steps, dimnames = list(seq_len(nodes), seq_len(steps)))
  edges <- vector("list", steps)
  for (step in seq_len(steps)) {
    state$labels <- scattered(state$labels, stats::runif(nodes) < drift & step > 1L)
    for (row in which(changes$time == step)) {
      state <- changed(state, changes$what[row], changes$share[row])
    }
    labels[, step] <- state$labels
    drawn <- step_pairs(state, check_flag(directed))
    pairs <- if (step > 1L && persistence > 0) persisting(pairs, drawn, persistence) else drawn
    ends <- list(from = as.integer(pairs %% nodes) + 1L, to = as.integer(pairs %/% nodes) + 1L)
    here <- stats::runif(nodes) >= absent
    edges[[step]] <- lapply(
      c(ends, list(time = rep(step, length(pairs)))), `[`, here[ends$from] & here[ends$to]
    )
  }
  structure(class = "clbic_changing", list(
    format_version = 1L, edges = list2DF(do.call(Map, c(list(c), edges))), labels = labels,
    k = apply(labels, 2L, function(own) length(unique(own))), changes = changes[c("time", "what")]
  ))
}

planned_changes <- function(change, at, share, steps) {
  kinds <- c("split", "merger", "birth", "death", "reshuffle", "mixing")
  what <- vapply(as.list(change), check_choice, "", kinds, "change")
  at <- at %||% (1 + (steps * seq_along(what)) %/% (length(what) + 1))
  matching <- length(at) == length(what) && length(share) %in% c(1L, length(what))
  if (!matching || !is_within(share, 0, 1)) {
    abort(
      "input",
      "Give one step in `at` for each `change`, and one `share` from 0 to 1 for all or for each."
    )
  }
  time <- if (length(at) > 0L) check_counts(at, 2L, steps) else integer()
  data.frame(time, what, share = rep_len(share, length(what)))
}

# Each node that is `moving` takes another of the labels in use.
scattered <- function(labels, moving, used = sort(unique(labels))) {
  if (length(used) < 2L) {
    return(labels)
  }
  shift <- sample.int(length(used) - 1L, sum(moving), TRUE)
  replace(labels, moving, used[(match(labels[moving], used) - 1L + shift) %% length(used) + 1L])
}

changed <- function(state, what, share) {
  labels <- state$labels
  some <- seq_along(labels) %in% sample.int(length(labels), round(share * length(labels)))
  first <- which(labels == min(labels))
  state$used <- state$used + what %in% c("split", "birth")
  state$theta[2L] <- state$theta[2L] - (what == "mixing") * share * diff(state$theta)
  state$labels <- switch(what,
    split = replace(labels, utils::tail(first, round(share * length(first))), state$used),
    merger = replace(labels, labels == max(labels), min(labels)),
    birth = replace(labels, some, state$used),
    death = scattered(labels, labels == max(labels)),
    reshuffle = scattered(labels, some),
    mixing = labels
  )
  state
}

# Each edge as one number.
step_pairs <- function(state, directed) {
  sizes <- tabulate(compact_labels(state$labels))
  theta <- state$theta[2L] + diag(state$theta[1L] - state$theta[2L], length(sizes))
  cells <- Matrix::mat2triplet(simulate_sbm(sizes, theta, directed = directed)$adjacency)
  ends <- lapply(cells[c("i", "j")], function(at) order(state$labels)[at] - 1)
  (ends$i + ends$j * length(state$labels))[directed | ends$i < ends$j]
}

persisting <- function(old, drawn, persistence) {
  kept <- stats::runif(length(old)) < persistence | old %in% drawn
  c(old[kept], drawn[stats::runif(length(drawn)) >= persistence & !drawn %in% old])
}

#' @export
labels.clbic_changing <- function(object, ...) {
  check_dots_empty(...)
  object$labels
}

#' @export
print.clbic_changing <- function(x, ...) {
  writeLines(c(
    paste0(
      "A simulated network of ", counted(nrow(x$labels), "node"), " and ",
      counted(nrow(x$edges), "edge"),
      " in ", counted(ncol(x$labels), "step")
    ),
    paste(
      "Changes:",
      if (nrow(x$changes) == 0L) "none" else toString(paste(x$changes$what, "at", x$changes$time))
    )
  ))
  invisible(x)
}
