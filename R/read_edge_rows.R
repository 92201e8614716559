# An edge list in delimited text. Some doubts can only be settled once every row has been read.

# Gives a reading, or the `revised` options under which to start again.
read_edge_rows <- function(text, description, options) {
  dialect <- description$dialect
  kept <- attribute_columns(description$table, c(description$ends, description$weight))
  kept <- union(description[["layer"]], kept)
  # Without a header or `columns`, a short row may lack any of its fields.
  known <- dialect$headed || options$missing == "omit" || !is.null(options$columns)
  fewest <- if (known) dialect$offset + max(description$ends) else dialect$width
  read <- read_columns(
    text, description, description$ends, description$weight, fewest, labels = kept
  )
  check_brackets(description$table$cells[, description$ends])
  revised <- revised_options(read, description, options)
  if (!is.null(revised)) {
    return(list(revised = revised))
  }
  if (read$zeros > 0) {
    return(read_edge_rows(text, with_zeros_seen(description), options))
  }
  check_edge_rows(read, description, options)
  attributes <- lapply(read$labels, function(column) column$texts[column$at])
  ids <- file_ids(read$names)
  columns_reading(
    read$ids[[1L]], read$ids[[2L]], ids, row_weights(read, description, options),
    stats::setNames(attributes, description$table$names[kept]), description, isTRUE(options$signed),
    c(
      if (read$comments > 0) paste("passed over", counted(read$comments, "comment")),
      shortfall_note(text, read$rows)
    ),
    sorted = identical(ids, read$names),
    layer_labels = if (!is.null(description[["layer"]])) attributes[[1L]]
  )
}

# SNAP counts the edges in a comment. People keep that above a sample, so fewer are no error.
shortfall_note <- function(text, rows) {
  start <- text_start(text)
  at <- regexpr("(?m)^# *Nodes: *\\d+\\s+Edges: *\\K\\d+", start, perl = TRUE, useBytes = TRUE)
  promised <- as.numeric(regmatches(start, at))
  if (isTRUE(promised > rows)) {
    paste0("its header promises ", counted(promised, "edge"), ", so it may be cut short")
  }
}

row_weights <- function(read, description, options) {
  if (is.na(read$gap_line)) {
    return(if (length(description$weight) > 0L) read$values)
  }
  gaps <- is.na(read$values) | read$values == -Inf
  if (options$missing != "omit") {
    abort(
      "file", "Line ", read$gap_line, " has ",
      if (is.na(read$values[gaps][1L])) "NA for its weight" else "a blank weight",
      ". Fill it in (0 means no edge); or set `columns = c(", toString(description$ends),
      ")` to do without weights, or `missing = \"omit\"` if that pair was not observed."
    )
  }
  replace(read$values, gaps, NA)
}

revised_options <- function(read, description, options) {
  if (is.null(options$comment) && marks_are_comments(read)) {
    list(comment = "#%")
  } else if (description$dialect$unsure && first_row_is_header(read)) {
    list(header = TRUE)
  }
}

check_edge_rows <- function(read, description, options) {
  dialect <- description$dialect
  if (is.null(options$header)) {
    check_header_is_no_edge(description$table$header[description$ends], read$names)
  }
  if (dialect$headed && dialect$sep != "" && !is.na(read$doubtful_line)) {
    stop_comment(paste("Line", read$doubtful_line))
  }
  open <- !dialect$headed && is.null(options$skip) && identical(description$ends, 1:2)
  if (open && starts_with_counts(read, description$table)) {
    abort(
      "file", "Its first row, ", quoted(description$table$cells[1L, ]), ", could be an edge or ",
      "the numbers of nodes and edges. Set `skip = ", dialect$skip + 1L, "` to pass over it, or ",
      "`skip = ", dialect$skip, "` to keep it."
    )
  }
  broken <- read$names[grepl("\n", read$names, fixed = TRUE, useBytes = TRUE)]
  swallowed <- grep("\n.*[,;\t|]", broken, value = TRUE)
  if (length(swallowed) > 0L) {
    abort("file", "A stray quote makes one node of ", quoted(swallowed, 1L), ". Remove the quote.")
  }
}

stop_comment <- function(line) {
  abort(
    "file", line, " could be a comment or an edge. Set `comment = \"#%\"` or `comment = \"\"`."
  )
}

# Whether the first row gives the numbers of nodes and of edges that follow it.
starts_with_counts <- function(read, table) {
  first <- parse_numbers(table$cells[1L, ])
  if (anyNA(first) || read$rows < 3 || !any(first[-1L] %in% (c(1, 2, 0.5) * (read$rows - 1)))) {
    return(FALSE)
  }
  others <- read$names[tabulate(unlist(lapply(read$ids, `[`, -1L)), length(read$names)) > 0L]
  numbers <- parse_numbers(others)
  first[1L] == length(others) || isTRUE(is_within(first[1L] / max(numbers, length(others)), 1, 2))
}

check_header_is_no_edge <- function(header, nodes) {
  # A word such as "to" may well be a node, so a familiar header needs both its words to recur.
  if (sum(nodes %in% header) > !is.null(named_ends(header))) {
    abort(
      "file", "The header ", quoted(header), " also appears among the edges. ",
      "Correct that row or delete its repeats, or set `header`."
    )
  }
}

# Rows that start with # or % were read as edges. Were they comments?
marks_are_comments <- function(read) {
  hashed <- startsWith(read$names, "#")
  marked <- hashed | startsWith(read$names, "%")
  if (!any(marked) || any(grepl(spreadsheet_error, read$names[hashed]))) {
    return(FALSE)
  }
  others <- unlist(lapply(read$ids, `[`, !marked[read$ids[[1L]]]))
  if (length(others) > 0L && all(is_number(read$names[unique(others)]))) {
    return(TRUE)
  }
  if (any(hashed) && !any(hashed[read$ids[[2L]]])) {
    stop_comment(paste("The line that starts with", quoted(read$names[hashed], 1L)))
  }
  FALSE
}

# The first row was read as an edge. If neither of its names comes up again, it may be a header.
first_row_is_header <- function(read) {
  first <- vapply(read$ids, `[`, 1L, 1L)
  uses <- Reduce(`+`, lapply(read$ids, tabulate, length(read$names)))[first]
  if (any(uses > 1L) || length(read$names) <= 2L) {
    return(FALSE)
  }
  names <- read$names[first]
  stems <- sub("[ _.]?[12abxy]$", "", tolower(names))
  if (stems[1L] != stems[2L] || !nzchar(stems[1L]) ||
      any(startsWith(tolower(read$names[-first]), stems[1L]))) {
    abort("file", "Its first row, ", quoted(names), ", could be a header or an edge. Set `header`.")
  }
  TRUE
}
