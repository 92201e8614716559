# The steps at which the structure changed; ?track_communities defines what can happen.

# The chance, over all steps, with which each kind of test may find a change where there is none.
false_alarms <- 0.005

# The `step` of each, `what` happened, and the `detail`.
path_changes <- function(path, mobility, contrast) {
  lives <- lifetimes(path)
  moving <- lapply(moving_steps(path), flow_changes, path, lives, mobility)
  found <- do.call(rbind, c(moving, list(arrivals(path, lives), departures(path, lives))))
  found <- rbind(found, mixing_changes(contrast, found$step))
  joined <- function(texts, by) {
    vapply(split(texts, found$step), function(own) paste(unique(own), collapse = by), "")
  }
  list(
    step = sort(unique(found$step)), what = unname(joined(found$what, ", ")),
    detail = unname(joined(found$detail, " "))
  )
}

change_rows <- function(step, what, detail) {
  list2DF(lapply(list(step = step, what = what, detail = detail), rep_len, length(detail)))
}

mixing_changes <- function(contrast, changed) {
  shifts <- contrast_shifts(contrast, changed, false_alarms)
  change_rows(
    shifts$step, c("less mixing", "more mixing")[1L + (shifts$after < shifts$before)],
    sprintf("The contrast goes from %s to %s.", signif(shifts$before, 2L), signif(shifts$after, 2L))
  )
}

flow_changes <- function(at, path, lives, mobility) {
  events <- step_events(path, at, lives)
  founded <- events$founded
  ended <- events$ended
  step <- path$step[at[1L]]
  # A node that was away may only be catching up with an earlier change.
  plain <- which(
    path$step[path$before[at]] == step - 1L &
      !events$to %in% founded$label & !events$from %in% ended$label
  )
  moved <- events$from[plain] != events$to[plain]
  is_unusual <- function(movers, nodes, share) {
    tests <- length(lives$present) * length(nodes)
    chance <- stats::pbinom(movers - 1L, nodes, mobility, lower.tail = FALSE)
    any(movers >= pmax(3, max(share, 2 * mobility) * nodes) & chance < false_alarms / tests)
  }
  rows <- rowsum(cbind(moved, rep(1L, length(moved))), events$from[plain])
  shuffled <- is_unusual(sum(moved), length(moved), 0.05) ||
    is_unusual(rows[, 1L], rows[, 2L], 0.25)
  either <- function(partner, with, without) c(with, without)[1L + is.na(partner)]
  rbind(
    change_rows(step, either(founded$partner, "split", "birth"), sprintf(
      "%d %s.", founded$label,
      ifelse(is.na(founded$partner), "is born", paste("splits from", founded$partner))
    )),
    change_rows(step, either(ended$partner, "merger", "death"), sprintf(
      "%d %s.", ended$label, ifelse(is.na(ended$partner), "scatters", paste("joins", ended$partner))
    )),
    change_rows(
      step, "reshuffle",
      paste(counted(sum(moved), "node"), "of", commas(length(moved)), "move.")[shuffled]
    )
  )
}

# For each label: its `first` and `last` step, and for how many steps it could go unseen by chance.
# For each step, the labels that are `present`.
lifetimes <- function(path) {
  labels <- seq_len(max(path$label))
  first <- path$step[match(labels, path$label)]
  last <- rev(path$step)[match(labels, rev(path$label))]
  seen <- tabulate(path$label) / (last - first + 1)
  list(
    first = first, last = last, unseen = log(length(labels) / false_alarms) / seen,
    present = lapply(split(path$label, path$step), unique)
  )
}

# Communities that begin with nodes that are new, and those whose nodes leave for good.
arrivals <- function(path, lives) {
  opening <- path$step == lives$first[path$label] & !is.na(path$before)
  born <- which(
    lives$first - 1 > lives$unseen & tabulate(path$label[opening], length(lives$first)) < 2L
  )
  change_rows(lives$first[born], "birth", sprintf("%d arrives.", born))
}

departures <- function(path, lives) {
  closing <- which(path$step[path$before] == lives$last[path$label[path$before]])
  going_on <- tabulate(path$label[path$before[closing]], length(lives$last))
  dead <- which(max(path$step) - lives$last > lives$unseen & going_on < 2L)
  change_rows(lives$last[dead] + 1L, "death", sprintf("%d leaves.", dead))
}
