# Which columns of an edge list hold the ends, and which the weights.

edge_columns <- function(table, options) {
  if (length(table$names) < 2L) {
    abort("input", "An edge list needs two columns, one for each end of an edge.")
  }
  if (!is.null(options$columns)) {
    columns <- wanted_columns(table$names, options$columns, 3L)
    return(list(ends = columns[1:2], weight = columns[-(1:2)]))
  }
  ends <- named_ends(table$header) %||% check_not_nodes(table, unnamed_ends(table), options)
  c(list(ends = ends), weight_columns(table, ends, options))
}

# Gephi and others export a table of nodes beside that of edges, with a row for each id.
check_not_nodes <- function(table, ends, options) {
  keys <- name_keys(table$header)
  titled <- "id" %in% keys && any(keys[ends] %in% c("label", "name")) && !options$bipartite
  first <- table$cells[, ends[1L]]
  if (titled && !anyDuplicated(first) && !any(first %in% table$cells[, ends[2L]])) {
    stop_unclear(
      table, "This looks like a table of nodes, not of edges. If each row is an edge, set `columns`"
    )
  }
  ends
}

wanted_columns <- function(names, wanted, most) {
  position <- match(wanted, if (is.character(wanted)) names else seq_along(names))
  if (!is_within(length(position), 2L, most) || !are_distinct(position)) {
    abort(
      "input", "`columns` must pick two or ", if (most == 3L) "three" else "more",
      " of the columns ", quoted(names, 10L), "."
    )
  }
  position
}

# As the user counts them, if the table has lost its column of layers.
column_numbers <- function(table, columns) toString(table[["numbers"]][columns] %||% columns)

is_headed <- function(table, kinds) {
  if (is.null(table$header)) logical(length(table$names)) else is_named(table$header, kinds)
}

counts_rows <- function(values) {
  numbers <- parse_numbers(values)
  !anyNA(numbers) && all(diff(numbers) == 1)
}

# Columns that only number the rows.
row_columns <- function(table) {
  named <- is_headed(table, "row")
  # A column called `id` may as well hold the first end, unless names follow it.
  id <- name_keys(table$names) == "id" & (seq_along(named) > 1L | !table$numeric[2L])
  counting <- vapply(seq_along(named), function(column) {
    (named[column] || id[column]) && counts_rows(table$cells[, column])
  }, NA)
  counting | name_keys(table$names) %in% c("", "edgeid", "key")
}

# Without telling names, the ends are the first two columns that can hold ids, if the values agree.
unnamed_ends <- function(table) {
  values <- lapply(seq_along(table$names), function(at) setdiff(table$cells[, at], ""))
  fractional <- vapply(values, function(x) has_fractions(parse_numbers(x)), NA)
  open <- which(
    !row_columns(table) & !is_headed(table, c("weight", "time")) & lengths(values) > 0L &
      !(seq_along(values) > 2L & (fractional | is_headed(table, c("count", "tie")) & table$numeric))
  )
  if (length(open) <= 2L) {
    return(if (length(open) == 2L) open else 1:2)
  }
  pairs <- Filter(function(pair) all(pair %in% open), paired_names(table$header))
  if (length(pairs) > 0L) {
    # Of `id1, id2, class1, class2`, the nodes have the most values.
    return(
      pairs[[which.max(vapply(pairs, function(pair) length(unique(unlist(values[pair]))), 1L))]]
    )
  }
  rival <- rival_ends(table, values, utils::head(open, 12L))
  if (!is.null(rival)) {
    stop_unclear(
      table, "Nothing says which columns hold the ends of the edges. Set `columns`, perhaps to c(",
      column_numbers(table, rival), "),"
    )
  }
  open[1:2]
}

# Another pair among `open` that may be the ends, or NULL. The two ends draw on one set of ids.
rival_ends <- function(table, values, open) {
  pairs <- utils::combn(open, 2L, simplify = FALSE)
  # Small whole weights are ids by accident, so numbers count only beside each other.
  pairs <- c(pairs[1L], Filter(function(at) diff(at) == 1L || !any(table$numeric[at]), pairs[-1L]))
  size <- vapply(pairs, function(pair) length(unique(unlist(values[pair]))), 1L)
  shared <- (vapply(pairs, function(pair) sum(lengths(values[pair])), 1L) - size) / size
  better <- if (is.null(table$header)) shared >= 4 * shared[1L] else shared > shared[1L]
  # A few values that recur, such as the classes of the two ends, are no rival to many.
  many <- size >= min(lengths(values[pairs[[1L]]])) / 2
  strong <- shared >= 0.3 & (better & many | size > 2 * size[1L])
  strong[1L] <- FALSE
  if (any(strong)) {
    return(pairs[strong][[which.max(size[strong])]])
  }
  if (is_first_suspect(table, values, open, shared[1L])) open[2:3]
}

# A first column that counts the rows; or text further on, while the first two share no id.
is_first_suspect <- function(table, values, open, shared) {
  many <- lengths(values[open])
  long <- nrow(table$cells) > 20L || !is.null(table$header)
  counting <- long && counts_rows(table$cells[, open[1L]]) && many[3L] >= many[2L] / 2 &&
    table$numeric[open[2L]] == table$numeric[open[3L]]
  later <- !table$numeric[open[-(1:2)]]
  counting || shared == 0 && any(later & many[-(1:2)] > min(many[1:2]))
}

# The `weight`; or a `watched` column, whose zeros may mark ties that are absent.
weight_columns <- function(table, ends, options) {
  others <- setdiff(which(!row_columns(table) & !is_headed(table, "time")), ends)
  others <- setdiff(others, which(isTRUE(options$signed) & is_headed(table, "sign")))
  named <- intersect(which(is_headed(table, "weight")), others)
  if (length(named) > 0L) {
    return(list(weight = named[1L]))
  }
  others <- Filter(function(at) !looks_like_time(table$cells[, at]), others)
  check_no_answers(table, ends, others)
  numeric <- Filter(function(at) table$numeric[at] && any(table$cells[, at] != ""), others)
  telling <- intersect(which(is_headed(table, c("count", "tie"))), numeric)
  candidates <- if (length(telling) > 0L) telling else numeric
  if (length(candidates) != 1L) {
    check_no_zeros(table, ends, candidates, length(telling) > 0L)
    return(list())
  }
  unnamed <- is.null(table$header) && length(table$names) == 3L
  wanted <- unnamed || options$weights || isTRUE(options$signed)
  if (wanted) list(weight = candidates) else list(watched = candidates)
}

# Seconds or milliseconds since 1970, from 1989 to 2039.
looks_like_time <- function(values) {
  numbers <- parse_numbers(values)
  !anyNA(numbers) && (
    all(numbers > 6e8 & numbers < 2.2e9) || all(numbers > 6e11 & numbers < 2.2e12)
  )
}

# A table of all pairs lists the absent ties too.
lists_most_pairs <- function(table, ends) {
  nodes <- length(unique(c(table$cells[, ends])))
  senders <- length(unique(table$cells[, ends[1L]]))
  pairs <- sum(!duplicated(table$cells[, ends, drop = FALSE]))
  pairs >= 0.4 * senders * (nodes - 1) && pairs >= nodes
}

check_no_answers <- function(table, ends, others) {
  answers <- function(at) {
    words <- setdiff(tolower(table$cells[, at]), "")
    all(words %in% c("yes", "no", "y", "n")) && any(startsWith(words, "n"))
  }
  found <- Filter(answers, others)
  if (length(found) > 0L && (length(others) == 1L || lists_most_pairs(table, ends))) {
    stop_unclear(
      table, "Column ", quoted(table$names[found[1L]]),
      " may say which ties are absent. Keep only ",
      "the rows that are ties; if all are, set `columns = c(", column_numbers(table, ends), ")`"
    )
  }
}

check_no_zeros <- function(table, ends, candidates, telling) {
  zeros <- Filter(function(at) 0 %in% parse_numbers(table$cells[, at]), candidates)
  if (length(zeros) > 0L && (telling || lists_most_pairs(table, ends))) {
    stop_zeros(table, ends, zeros)
  }
}

stop_zeros <- function(table, ends, columns) {
  stop_unclear(
    table, "The zeros in ", quoted(table$names[columns]), " may mark ties that are absent. If so, ",
    "set `columns = c(", column_numbers(table, c(ends, columns[1L])),
    ")`, and if every row is a tie, ",
    "`columns = c(", column_numbers(table, ends), ")`,"
  )
}

# The description to follow once the watched column has shown a zero.
with_zeros_seen <- function(description) {
  if (!is_headed(description$table, c("count", "tie"))[description$watched]) {
    stop_zeros(description$table, description$ends, description$watched)
  }
  replace(description, c("weight", "watched"), list(description$watched, NULL))
}

# A file's other columns are kept if they can sort the edges into kinds, as layers and signs do.
attribute_columns <- function(table, used) {
  kinds <- apply(table$cells, 2L, function(cells) length(unique(cells)))
  recurring <- kinds <= nrow(table$cells) / 2 & !is_headed(table, "time") & !is.null(table$header)
  setdiff(which(recurring | is_headed(table, c("sign", "relation", "type"))), used)
}
