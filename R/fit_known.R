# The labels that select_k() is given. A fit keeps them as `known`:
#   given    for each side, the label of each input node, or NA; whole numbers, or a factor
#   values   for each side, the label of each community

# The argument `known`, as the field `given`.
known_labels <- function(known, network, by) {
  if (inherits(known, fit_classes) && length(known$k) == 2L) {
    known <- lapply(stats::setNames(nm = side_names), function(side) labels(known, side = side))
  }
  sides <- lapply(seq_along(side_sizes(network)), side_index, network = network)
  given <- if (is.list(known) && !is.object(known)) {
    known_by_side(known, sides, by)
  } else {
    known_of_all(known, network, sides, by)
  }
  if (all(is.na(unlist(given)))) {
    abort("input", "`known` labels none of the nodes. Give some labels, or leave it out.")
  }
  given <- lapply(unname(given), unname)
  whole <- function(x) all(is.na(x)) || are_whole(x[!is.na(x)]) && max(abs(x), na.rm = TRUE) < 2^30
  if (all(vapply(given, whole, NA))) lapply(given, as.integer) else lapply(given, label_factor)
}

label_factor <- function(labels) {
  text <- replace(id_text(labels), is.na(labels), NA)
  used <- unique(text[!is.na(text)])
  factor(text, if (is.factor(labels)) intersect(id_text(levels(labels)), used) else sort_ids(used))
}

known_by_side <- function(known, sides, by) {
  if (length(sides) == 1L || length(known) == 0L || !all(names(known) %||% "" %in% side_names)) {
    abort(
      "input", "`known` must be a vector of labels. Only with two modes can it be a list, of ",
      "`rows`, `columns` or both."
    )
  }
  Map(unname(known[side_names]), sides, f = function(own, index) {
    if (is.null(own)) rep(NA, index$n_input) else matched_labels(own, index, by)
  })
}

# With two modes, labels that are as many as the nodes of one side are that side's.
known_of_all <- function(known, network, sides, by) {
  alone <- length(sides) == 2L & vapply(sides, `[[`, 1L, "n_input") == NROW(known)
  others <- unlist(lapply(sides[!alone], `[[`, "names"))
  own <- unlist(lapply(sides[alone], `[[`, "names"))
  if (sum(alone) == 1L && !any(names(known) %in% setdiff(others, own))) {
    return(known_by_side(stats::setNames(list(known), side_names[alone]), sides, by))
  }
  split(matched_labels(known, network, by), network$sides %||% 1L)
}

# A label for each input node of `index`.
matched_labels <- function(known, index, by) {
  if (is.data.frame(known)) {
    position <- table_nodes(known, index, by, "`known`")
    columns <- node_attributes(known, position)
    if (length(columns) != 1L) {
      abort("input", "`known` must have one column of labels, besides any ids. Drop the others.")
    }
    known <- columns[[1L]]
  } else {
    known <- check_label_vector(known, "`known`")
    position <- label_positions(names(known), length(known), index)
  }
  known <- if (is.factor(known)) known else bare_ids(known)
  known[known %in% ""] <- NA
  position[is.na(known)] <- NA
  first <- match(position, position)
  twice <- which(!is.na(position) & known != known[first])
  if (length(twice) > 0L) {
    abort(
      "input", "`known` gives two labels to ", quoted(node_keys(index)[position[twice]], 1L),
      ". Keep one."
    )
  }
  known[match(seq_len(index$n_input), position)]
}

label_positions <- function(keys, count, index) {
  nodes <- id_text(node_keys(index))
  position <- match_ids(keys, nodes)
  if (all(is.na(position)) && count == index$n_input) {
    note_match_by_position(index$names, "`known`", keys)
    return(seq_len(count))
  }
  if (all(is.na(position))) {
    abort(
      "input", "`known` has ", commas(count), " entries for ", commas(index$n_input),
      " nodes, and none is named like ", quoted(nodes, 3L),
      ". Name them, or give NA for each unknown node."
    )
  }
  if (any(keys %in% nodes[duplicated(nodes)])) {
    abort(
      "input", "Several nodes share a name in `known`. With two modes, give a list of `rows` and ",
      "`columns`; otherwise unname() it."
    )
  }
  if (anyNA(position)) {
    inform("unmatched", "The network has no node ", quoted(keys[is.na(position)]), " of `known`.")
  }
  position
}

# The `given` labels of each side's nodes analysed.
analysed_labels <- function(given, network) {
  Map(to_analysed_order, unname(given), lapply(seq_along(given), side_index, network = network))
}

# The field `known` of a network. Labels are numbered in their order, side by side.
known_numbers <- function(given, network, max_k) {
  ranks <- lapply(analysed_labels(given, network), function(own) match(own, sort(unique(own))))
  counts <- vapply(ranks, function(own) max(0L, own, na.rm = TRUE), 1L)
  if (max(counts) > max_k) {
    abort(
      "input", "`known` has ", commas(max(counts)), " labels, so `max_k` must be at least that."
    )
  }
  numbers <- unlist(Map(`+`, ranks, cumsum(counts) - counts))
  replace(numbers, is.na(numbers), 0L)
}

# For each side, the number of known labels.
known_counts <- function(network) {
  known <- network[["known"]]
  vapply(side_nodes(network), function(nodes) length(setdiff(known[nodes], 0L)), 1L)
}

# Numbers the communities: on each side those with known labels first, and then by first appearance.
in_label_order <- function(partition, network) {
  partition <- by_first_appearance(partition, network)
  known <- which(network[["known"]] > 0L)
  if (length(known) == 0L) {
    return(partition)
  }
  all <- seq_len(max(partition))
  label <- network$known[known][match(all, partition[known])]
  match(partition, order(node_sides(network)[match(all, partition)], label))
}

with_known <- function(fit, given) {
  if (is.null(given)) {
    return(fit)
  }
  kept <- lapply(analysed_labels(given, fit$network), function(own) sort(unique(own)))
  added <- fit$k - lengths(kept)
  largest <- if (!is.factor(given[[1L]])) max(unlist(given), na.rm = TRUE)
  values <- Map(kept, given, added, cumsum(added) - added, f = function(own, all, count, before) {
    if (is.factor(own)) {
      taken <- unique(unlist(lapply(given, levels)))
      new <- setdiff(paste("new", seq_len(before + count + length(taken))), taken)
      c(as.character(own), new[before + seq_len(count)])
    } else {
      c(own, seq_len(count) + if (all(is.na(all))) 0L else largest + before)
    }
  })
  fit$known <- list(given = given, values = values)
  labels <- labels(fit)
  replace(fit, "membership", list(stats::setNames(as.integer(labels), names(labels))))
}

# The label of each community, where one vector divides all the nodes. The columns' numbers then
# move up if they would meet the rows'.
joint_values <- function(values) {
  if (length(values) == 2L && is.integer(values[[1L]]) && anyDuplicated(unlist(values))) {
    values[[2L]] <- values[[2L]] + max(values[[1L]]) - min(values[[2L]]) + 1L
  }
  unlist(values, use.names = FALSE)
}

# The numbers by which tables know the communities.
known_order <- function(fit) {
  values <- joint_values(fit$known$values)
  if (is.integer(values)) values else seq_along(values)
}

# The numbers from 1 in `labels`, of one `side` or of all nodes, as the user's own. A known node
# without an edge keeps its label too.
as_known <- function(labels, fit, side) {
  sides <- if (is.null(side)) seq_along(fit$k) else match(side, side_names)
  values <- joint_values(fit$known$values[sides])
  given <- lapply(fit$known$given[sides], as.vector)
  given <- if (length(sides) == 2L) unsplit(given, fit$network$sides) else given[[1L]]
  found <- ifelse(is.na(labels), given, values[labels])
  if (is.character(values)) factor(found, union(values, sort_ids(given[!is.na(given)]))) else found
}

describe_known <- function(fit) {
  kept <- sum(known_counts(fit$network))
  paste0(
    "Known:   ", counted(sum(fit$network$known > 0L), "node"), " with ", counted(kept, "label"),
    "; ", counted(sum(fit$k) - kept, "community is", "communities are"), " new"
  )
}
