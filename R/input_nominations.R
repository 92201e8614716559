# Adjacency lists and nomination tables: each row is a node, and then those that it names.

# `people` has an entry per row. `named` holds all the others, and `rows` the row of each.
nominations_reading <- function(people, named, rows, description, na = NULL, tidy = identity) {
  if (any(people %in% c("", NA))) {
    abort("input", "Row ", which(people %in% c("", NA))[1L], " lacks its own node. Fill it in.")
  }
  given <- !named %in% c("", NA, na)
  # No respondent has these ids, and surveys write them for "nobody".
  nobody <- given & is.null(na) & !named %in% people &
    grepl("(?i)^(NaN?|N/A|none|[.]|-|0|-[0-9]+)$", named, perl = TRUE)
  if (is.null(na)) {
    check_no_codes(named[given & !nobody], rows[given & !nobody], people)
  }
  ids <- unique(c(people, named[given & !nobody]))
  listed_reading(
    match(people, ids)[rows[given & !nobody]], match(named[given & !nobody], ids), tidy(ids),
    source = paste0(lists_source(description), ", without weights"),
    notes = if (any(nobody)) paste("took", quoted(unique(named[nobody])), "for nobody (see `na`)")
  )
}

# An id that no row belongs to may be a code, if it is all nines, fills several places in a row, or
# is a word among numbers.
check_no_codes <- function(named, rows, people) {
  strangers <- !named %in% people
  nines <- grepl("^(9{2,}|7{4,}|8{4,})$", named) & strangers
  largest <- if (any(nines)) max(0, parse_numbers(c(people, named[!nines])), na.rm = TRUE) else 0
  nines[nines] <- parse_numbers(named[nines]) > largest
  repeated <- duplicated(paste(rows[strangers], named[strangers]))
  ids <- unique(c(people, named))
  words <- ids[!is_number(ids)]
  words <- if (length(words) < length(ids) / 4) words
  if (any(words %in% people)) {
    abort(
      "input", "The row ", quoted(intersect(words, people)),
      " is unlike the rest. Delete it, or keep it with `na = \"\"`."
    )
  }
  codes <- unique(c(named[nines], named[strangers][repeated], words))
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
