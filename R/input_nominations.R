# Adjacency lists and nomination tables: each row is a node, and then those that it names.

# `people` has an entry per row. `named` holds all the others, and `rows` the row of each.
nominations_reading <- function(people, named, rows, description, na = NULL, tidy = identity) {
  if (any(people %in% c("", NA))) {
    abort("input", "Row ", which(people %in% c("", NA))[1L], " lacks its own node. Fill it in.")
  }
  ids <- unique(c(people, named))
  named <- match(named, ids)
  own <- ids %in% people
  given <- !ids %in% c("", NA, na)
  # No respondent has these ids, and surveys write them for "nobody".
  nobody <- given & is.null(na) & !own &
    grepl("(?i)^(NaN?|N/A|none|[.]|-|0|-[0-9]+)$", ids, perl = TRUE)
  kept <- (given & !nobody)[named]
  nodes <- own | given & !nobody
  to <- cumsum(nodes)[named[kept]]
  if (is.null(na)) {
    check_no_codes(ids[nodes], own[nodes], rows[kept], to)
  }
  listed_reading(
    match(people, ids)[rows[kept]], to, tidy(ids[nodes]),
    source = paste0(lists_source(description), ", without weights"),
    notes = if (any(nobody)) paste("took", quoted(ids[nobody]), "for nobody (see `na`)")
  )
}

# An id without a row of its `own` may be a code, if it is all nines, fills several places in a row,
# or is a word among numbers. `named` holds positions in `ids`.
check_no_codes <- function(ids, own, rows, named) {
  nines <- !own & grepl("^(9{2,}|7{4,}|8{4,})$", ids, perl = TRUE)
  nines[nines] <- parse_numbers(ids[nines]) > max(0, parse_numbers(ids[!nines]), na.rm = TRUE)
  strangers <- which(!own[named])
  repeated <- strangers[duplicated(as.double(rows[strangers]) * length(ids) + named[strangers])]
  words <- !is_number(ids)
  words <- words & mean(words) < 0.25
  if (any(words & own)) {
    abort(
      "input", "The row ", quoted(ids[words & own]),
      " is unlike the rest. Delete it, or keep it with `na = \"\"`."
    )
  }
  codes <- ids[unique(c(which(nines), named[repeated], which(words)))]
  if (length(codes) > 0L) {
    abort(
      "input", quoted(codes), " may be a code for nobody, or a node. In as_adjacency() or ",
      "read_network(), list such codes in `na`, or set `na = \"\"` if there is none."
    )
  }
}

lists_source <- function(description) {
  names <- description$table$header[description$ends]
  if (is.null(names)) {
    return("lists of neighbours")
  }
  paste("column", quoted(names[1L]), "and the nominees in", quoted(names[-1L], 3L))
}
