# What to tell a user whose table does not settle its own reading.

# `...` ends by naming the argument that settles it.
stop_unclear <- function(table, ...) {
  rows <- rbind(table$header, utils::head(table$cells, 3L))
  shown <- apply(rows, 1L, quoted, most = 8L)
  abort(
    "input", ..., " in as_adjacency() or read_network(). Its first rows are:\n",
    paste0("  ", shown, collapse = "\n")
  )
}

# Whether `rows` of fields may each be a node and its neighbours, and so hold no weight.
could_be_lists <- function(rows) {
  fields <- unlist(rows)
  alike <- all(grepl("^[0-9]+$", fields)) || !any(is_number(fields))
  ends <- unlist(lapply(rows, utils::head, 2L))
  known <- isTRUE(mean(unlist(lapply(rows, `[`, -(1:2))) %in% ends) > 0.5)
  alike && !anyDuplicated(vapply(rows, `[`, "", 1L)) && (known || max(lengths(rows)) > 4L) &&
    all(vapply(rows, are_distinct, NA))
}

# The formats that would read `rows` of unequal lengths, as the end of a sentence.
uneven_advice <- function(rows, sep) {
  links <- sep %in% c("", "\t") && all(lengths(rows) %in% 2:3) &&
    all(is_number(vapply(rows[lengths(rows) == 3L], `[`, "", 3L)))
  paste0(
    if (could_be_lists(rows)) "; if each row is a node and its neighbours, `format = \"adjlist\"`",
    if (links) "; if a line without a weight has weight 1, `format = \"infomap\"`", "."
  )
}
