# A user's data frame about the nodes, matched to the input's nodes.

key_names <- c("name", "names", "node", "id", "vertex", "vertex.names", "label")

# For each row of `data`, its node's position in the input, or NA. `by` names the key column.
# Only the argument `data` comes with `by`; others are called `what`.
table_nodes <- function(data, index, by = NULL, what = "`data`") {
  if (!is.data.frame(data)) {
    abort("input", "`data` must be a data frame with a row per node.")
  }
  nodes <- id_text(node_keys(index))
  keys <- if (is.null(by)) find_keys(data, index, what) else data[[check_choice(by, names(data))]]
  if (is.null(keys)) {
    return(rows_by_position(data, index, what))
  }
  if (anyDuplicated(nodes)) {
    abort("input", "Several nodes share a name, so `by` cannot tell them apart. Leave it out.")
  }
  position <- match_ids(id_text(keys), nodes)
  if (all(is.na(position))) {
    abort("input", "Column ", quoted(by), " names none of the nodes ", quoted(nodes, 3L), ".")
  }
  if (anyNA(position)) {
    inform(
      "unmatched", "The network has no node for ", counted(sum(is.na(position)), "row"),
      " of ", what, ": ", quoted(keys[is.na(position)]), "."
    )
  }
  position
}

# The column, or the row names, that holds the node names; NULL if there is none.
find_keys <- function(data, index, what) {
  if (is.null(index$names) || anyDuplicated(index$names)) {
    return(NULL)
  }
  # Numbers match node ids by accident too easily, unless their column says that they are ids.
  titled <- tolower(names(data)) %in% key_names
  text <- vapply(data, function(column) is.character(column) || is.factor(column), NA)
  columns <- as.list(data)[vapply(data, is.atomic, NA) & (titled | text)]
  if (is.character(attr(data, "row.names"))) {
    columns$`row names` <- rownames(data)
  }
  columns <- lapply(columns, id_text)
  matched <- vapply(columns, function(keys) length(intersect(keys, index$names)), 1L)
  best <- columns[matched == max(0L, matched) & 2L * matched > min(nrow(data), index$n_input)]
  if (any(tolower(names(best)) %in% key_names)) {
    best <- best[tolower(names(best)) %in% key_names]
  }
  if (length(unique(best)) > 1L) {
    remedy <- if (what == "`data`") "Choose one with `by`." else "Keep one of them."
    abort("input", quoted(names(best)), " could each name the nodes. ", remedy)
  }
  if (length(best) > 0L) best[[1L]]
}

rows_by_position <- function(data, index, what) {
  by <- what == "`data`"
  if (nrow(data) != index$n_input) {
    abort(
      "input", what, " has ", counted(nrow(data), "row"), " for ", commas(index$n_input),
      " nodes, and no column of their names. Add one", if (by) ", and name it in `by`", "."
    )
  }
  ids <- Filter(is.atomic, as.list(data)[tolower(names(data)) %in% key_names])
  nodes <- id_text(node_keys(index))
  shuffled <- function(keys) setequal(id_text(keys), nodes) && !identical(id_text(keys), nodes)
  other <- if (is.null(index$names)) Filter(shuffled, ids) else ids
  if (length(other) > 0L) {
    inform(
      "position", what, " is matched to the nodes by position, not by its column ",
      quoted(names(other)[1L]), ". If its order differs, ",
      if (by) "name a column of node ids in `by`." else "sort it, or name the nodes."
    )
  } else {
    note_match_by_position(index$names, what)
  }
  seq_len(nrow(data))
}
