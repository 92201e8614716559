# A *path* has, for each appearance: its `node`, its `step` among those with edges, its `label` with
# its `certainty`, and the same node's appearance `before`, or NA.

earlier_appearances <- function(nodes) {
  order <- order(nodes)
  replace(
    order, order, ifelse(c(FALSE, diff(nodes[order]) == 0L), c(NA, order[-length(order)]), NA)
  )
}

# A *spell* is a run of a node's appearances with one label. A move leads from one to the next, and
# is as certain as those two are at their surest.
path_moves <- function(path) {
  moved <- which(path$label != path$label[path$before])
  order <- order(path$node)
  starts <- is.na(path$before) | seq_along(order) %in% moved
  spell <- replace(order, order, cumsum(starts[order]))
  rising <- order(path$certainty)
  surest <- replace(numeric(max(spell)), spell[rising], path$certainty[rising])
  list(
    node = path$node[moved], step = path$step[moved], from = path$label[path$before[moved]],
    to = path$label[moved], certainty = surest[spell[moved]] * surest[spell[moved] - 1L]
  )
}

# The steps after the first at which a label changes, each with its appearances.
moving_steps <- function(path) {
  moved <- unique(path$step[which(path$label != path$label[path$before])])
  split(seq_along(path$step), path$step)[moved]
}

# What happens at the step of these appearances: the labels that are `founded` and those that have
# `ended`, each with its `partner`: the community that gave or took two thirds of its nodes, or NA.
step_events <- function(path, at, lives) {
  to <- path$label[at]
  from <- path$label[path$before[at]]
  count <- length(lives$first)
  present <- seq_len(count) %in% lives$present[[path$step[at[1L]] - 1L]]
  moved <- which(from != to)
  stayed <- tabulate(to[which(from == to)], count)
  came <- tabulate(to[moved], count)
  left <- tabulate(from[moved], count)
  with_partners <- function(labels, own, other, nodes) {
    partner <- vapply(labels, FUN.VALUE = 1L, function(label) {
      counts <- tabulate(other[moved][own[moved] == label])
      if (3L * max(counts) >= 2L * nodes[label]) which.max(counts) else NA_integer_
    })
    list(label = labels, partner = partner)
  }
  list(
    from = from, to = to,
    founded = with_partners(
      which(!present & came > pmax(1L, stayed)), to, from, tabulate(to, count)
    ),
    ended = with_partners(which(present & left >= pmax(2L, 3L * stayed)), from, to, left)
  )
}

# The score does not care which part of a split keeps the label, which of two in a merger does, or
# whether labels trade places in a reshuffle. So this gives each label to the community that
# overlaps it most, and of two about equal ones to that of the earlier nodes. Labels are then
# numbered as they appear.
settled_labels <- function(path) {
  for (at in moving_steps(path)) {
    swap <- outranking_flow(path, at)
    # Nodes that are away at this step have a say too.
    later <- if (!is.null(swap)) at[1L]:length(path$label)
    crossing <- later[which(path$before[later] < at[1L])]
    while (!is.null(swap) && !is.null(swap <- outranking_flow(path, crossing))) {
      path$label[later] <- replace(seq_len(max(path$label)), swap, rev(swap))[path$label[later]]
    }
  }
  match(path$label, unique(path$label))
}

# The two labels of the best overlap among these appearances, if it beats that of either with
# itself.
outranking_flow <- function(path, at) {
  at <- at[!is.na(path$before[at])]
  ends <- list(path$label[path$before[at]], path$label[at])
  tables <- lapply(list(NULL, path$node[at]), function(values) {
    Matrix::mat2triplet(
      sparse_cells(ends[[1L]], ends[[2L]], values, rep(max(0L, unlist(ends)), 2L))
    )
  })
  flows <- tables[[1L]]
  either <- tabulate(ends[[1L]])[flows$i] + tabulate(ends[[2L]])[flows$j] - flows$x
  # Without the last factor, one doubtful node would decide between two equal flows.
  rank <- flows$x / either * (tables[[2L]]$x / flows$x)^-0.05
  stays <- flows$i == flows$j
  staying <- replace(numeric(max(0L, unlist(ends))), flows$i[stays], rank[stays])
  better <- which(rank > pmax(staying[flows$i], staying[flows$j]) & flows$x >= 2)
  best <- better[which.max(rank[better])]
  if (length(best) > 0L) c(flows$i[best], flows$j[best])
}
