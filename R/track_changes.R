# The steps at which the structure changed; ?track_communities defines what can happen.

# The chance, over all steps, with which each kind of test may find a change where there is none.
false_alarms <- 0.005

# The `step` of each, `what` happened, and the `detail`.
path_changes <- function(path, mobility, contrast) {
  moving <- lapply(moving_steps(path), flow_changes, path = path, mobility = mobility)
  found <- do.call(rbind, c(moving, list(arrivals(path), departures(path))))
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
  list2DF(
    list(
      step = rep_len(step, length(detail)), what = rep_len(what, length(detail)), detail = detail
    )
  )
}

flow_changes <- function(at, path, mobility) {
  events <- step_events(path, at)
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
    tests <- max(path$step) * length(nodes)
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
lifetimes <- function(path) {
  labels <- seq_len(max(path$label))
  first <- path$step[match(labels, path$label)]
  last <- rev(path$step)[match(labels, rev(path$label))]
  seen <- tabulate(path$label) / (last - first + 1)
  list(first = first, last = last, unseen = log(length(labels) / false_alarms) / seen)
}

# Communities that begin with nodes that are new, and those whose nodes leave for good.
arrivals <- function(path) {
  lives <- lifetimes(path)
  opening <- path$step == lives$first[path$label] & !is.na(path$before)
  born <- which(
    lives$first - 1 > lives$unseen & tabulate(path$label[opening], length(lives$first)) < 2L
  )
  change_rows(lives$first[born], "birth", sprintf("%d arrives.", born))
}

departures <- function(path) {
  lives <- lifetimes(path)
  closing <- which(path$step[path$before] == lives$last[path$label[path$before]])
  going_on <- tabulate(path$label[path$before[closing]], length(lives$last))
  dead <- which(max(path$step) - lives$last > lives$unseen & going_on < 2L)
  change_rows(lives$last[dead] + 1L, "death", sprintf("%d leaves.", dead))
}

# For each step, the `value` of the log of its contrast and its `variance`; NA with one community.
log_contrasts <- function(mixing, dispersion) {
  edges <- cbind(mixing$inside, pmax(0, mixing$between)) + 0.5
  share <- replace(mixing$expected, mixing$expected <= 1e-9 | mixing$expected >= 1 - 1e-9, NA)
  list(
    value = log(edges[, 1L] / edges[, 2L]) - stats::qlogis(share),
    variance = dispersion * rowSums(1 / edges)
  )
}

# Contrasts may differ by about this share from step to step without that being a change, however
# many edges show it.
contrast_wobble <- 0.05

# Communities of other sizes have other degrees, which alone can shift the contrast by half. So at a
# step that has changed otherwise, a shift must be by this factor.
contrast_leap <- 2

# The best division into runs of one contrast, where each further run pays a fee. At a step that has
# `changed` anyway it pays none, or its shift could be put at the step beside it.
mixing_changes <- function(contrast, changed) {
  steps <- which(!is.na(contrast$value))
  weights <- 1 / (contrast$variance[steps] + contrast_wobble^2)
  sums <- lapply(0:1, function(power) cumsum(c(0, weights * contrast$value[steps]^power)))
  fee <- 2 * log(length(steps) / false_alarms)
  fees <- c(0, fee * !steps[-1L] %in% changed, 0)
  best <- start <- numeric(length(steps) + 1L)
  for (end in seq_along(steps) + 1L) {
    from <- seq_len(end - 1L)
    gains <- best[from] +
      (sums[[2L]][end] - sums[[2L]][from])^2 / (sums[[1L]][end] - sums[[1L]][from])
    start[end] <- which.max(gains)
    best[end] <- max(gains) - fees[end]
  }
  cuts <- length(start)
  while (cuts[1L] > 1L) {
    cuts <- c(start[cuts[1L]], cuts)
  }
  weights <- diff(sums[[1L]][cuts])
  levels <- diff(sums[[2L]][cuts]) / weights
  clear <- diff(levels)^2 / (1 / weights[-1L] + 1 / weights[-length(weights)]) > fee
  alone <- !steps[cuts[-c(1L, length(cuts))]] %in% changed
  at <- which(clear & (alone | abs(diff(levels)) > log(contrast_leap)))
  shown <- signif(exp(levels), 2L)
  change_rows(
    steps[cuts[at + 1L]], c("less mixing", "more mixing")[1L + (diff(levels)[at] < 0)],
    sprintf("The contrast goes from %s to %s.", shown[at], shown[at + 1L])
  )
}
