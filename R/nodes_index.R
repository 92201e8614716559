# Nodes have three orders: the input's, the sorted one in which a network is cleaned, and that of
# the nodes analysed. The index holds all that is needed to move between them:
#   n                the number of nodes analysed
#   kept             for each of them, its position in the input
#   n_input, names   the input's size and node names
# Every network carries these fields, and only this file reads `kept`.

# Working in the order of the names makes results the same for every form of one network.
working_order <- function(names, count) {
  if (is.null(names)) seq_len(count) else order_ids(names)
}

# `analysed` holds positions in the working order.
node_index <- function(names, order, analysed) {
  list(n = length(analysed), kept = order[analysed], n_input = length(order), names = names)
}

# The index with only these of the nodes analysed.
index_subset <- function(index, nodes) {
  replace(index, c("n", "kept"), list(length(nodes), index$kept[nodes]))
}

# Values per node analysed (a vector, or a matrix by row), in the input's order and with its names.
to_input_order <- function(values, index) {
  position <- rep(NA_integer_, index$n_input)
  position[index$kept] <- seq_len(index$n)
  values <- take_nodes(values, position)
  if (length(dim(values)) == 2L) {
    `rownames<-`(values, index$names)
  } else {
    stats::setNames(values, index$names)
  }
}

# The reverse, for values that the package itself put in the input's order.
to_analysed_order <- function(values, index) {
  values <- take_nodes(values, index$kept)
  if (is_sparse(values)) set_node_names(values, NULL) else unname(values)
}

take_nodes <- function(values, positions) {
  if (is_sparse(values) && anyNA(positions)) {
    # A sparse matrix has no row for NA until it is given one.
    positions[is.na(positions)] <- nrow(values) + 1L
    values <- rbind(values, NA_real_, deparse.level = 0L)
  }
  if (length(dim(values)) == 2L) values[positions, , drop = FALSE] else values[positions]
}

# The positions in the input, and the names, of the nodes analysed.
input_positions <- function(index) index$kept
analysed_names <- function(index) index$names[index$kept]

# The nodes analysed, in the order in which the input has them.
as_given <- function(index) order(index$kept)

# Each input node's name, or else its position.
node_keys <- function(index) index$names %||% seq_len(index$n_input)

# Renumbers a partition by first appearance in the input's order; with two modes, rows first.
by_first_appearance <- function(labels, index) {
  if (!is.unsorted(index$kept)) {
    return(labels)
  }
  order <- if (is.null(index$sides)) as_given(index) else order(index$sides[index$kept], index$kept)
  match(labels, unique(labels[order]))
}

# Whether the numbers in `columns`, which each have one of `indexes`, are ids and not positions. One
# answer holds for all, so that no call mixes the two.
holds_ids <- function(columns, indexes) {
  numeric <- which(vapply(columns, is.numeric, NA))
  known <- function(at) any(!is.na(match_ids(id_text(unique(columns[[at]])), indexes[[at]]$names)))
  if (any(vapply(numeric, known, NA))) {
    return(TRUE)
  }
  names <- unlist(lapply(indexes[numeric], `[[`, "names"))
  if (length(unlist(columns)) > 0L && any(grepl("^[0-9]+$", names, useBytes = TRUE))) {
    inform(
      "position", "None of these numbers is a node's id, such as ", quoted(names, 3L),
      ", so they are taken as positions."
    )
  }
  FALSE
}

# Where the user's `nodes` are among those analysed. Numbers are positions in the input, unless they
# are meant `by_id` and the nodes have names.
analysed_positions <- function(nodes, index, by_id = FALSE) {
  counted <- is.null(index$names) || is.numeric(nodes) && !by_id
  among <- if (counted) seq_len(index$n_input) else index$names
  position <- match_ids(if (counted) nodes else id_text(nodes), among)
  if (anyNA(position)) {
    abort(
      "input", "The network has no node ", quoted(id_text(nodes)[is.na(position)]), ". Give ",
      if (!is.null(index$names)) paste0("names such as ", quoted(index$names, 3L)),
      if (!is.null(index$names) && !by_id) ", or ",
      if (is.null(index$names) || !by_id) paste("positions from 1 to", commas(index$n_input)), "."
    )
  }
  match(position, index$kept)
}

# A user's vector, or matrix by row, for the nodes analysed: by name if both sides have names, and
# otherwise by position among the input's nodes or among those analysed.
per_node <- function(values, index, what) {
  keys <- if (is.matrix(values)) rownames(values) else names(values)
  take_nodes(values, if (names_match(keys, index$names)) {
    named_positions(keys, analysed_names(index), what)
  } else {
    counted_positions(NROW(values), index, what, ignored = keys)
  })
}

names_match <- function(keys, names) {
  !is.null(names) && any(valid_text(keys) %in% names) && !anyDuplicated(names)
}

named_positions <- function(keys, wanted, what) {
  position <- match_ids(wanted, keys)
  if (anyNA(position)) {
    abort(
      "input", what, " has no entry named ", quoted(wanted[is.na(position)]),
      ". Add it, or unname() them."
    )
  }
  repeated <- intersect(keys[duplicated(keys)], wanted)
  if (length(repeated) > 0L) {
    abort("input", what, " has several entries named ", quoted(repeated), ". Keep one for each.")
  }
  position
}

counted_positions <- function(count, index, what, ignored = NULL) {
  if (!count %in% c(index$n_input, index$n)) {
    abort(
      "input", what, " has ", commas(count), " entries for ", commas(index$n_input), " nodes. ",
      "Give one per node, or name them."
    )
  }
  note_match_by_position(index$names, what, ignored)
  if (count == index$n_input) index$kept else order(as_given(index))
}

# An edge list or a file has no order of its own, so its nodes get sorted. Names that are in that
# order, and are not simply 1, 2, 3, ..., may therefore be in one that the user never saw.
note_match_by_position <- function(names, what, ignored = NULL) {
  if (is.null(names) || identical(names, as.character(seq_along(names)))) {
    return(invisible())
  }
  unmatched <- !is.null(ignored) && !identical(ignored, names)
  if (unmatched || !is.unsorted(order_ids(names))) {
    inform(
      "position", what, if (unmatched) " has names that are no node's, so it", " is matched by ",
      "position to the nodes ", quoted(names, 3L), ". If its order differs, give it their names."
    )
  }
}
