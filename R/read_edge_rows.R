# An edge list in delimited text. Some doubts can only be settled once every row has been read.

read_edge_rows <- function(text, description, options) {
  used <- c(description$ends, description$weight)
  gaps <- is_reading("missing")
  fewest <- if (gaps || description$dialect$headed) {
    description$dialect$offset + max(if (gaps) description$ends else used)
  } else {
    description$dialect$width
  }
  read <- read_columns(
    text, description, description$ends, description$weight, fewest, if (gaps) "gaps" else "numbers"
  )
  revised <- revised_options(read, description, options)
  if (!is.null(revised)) {
    return(read_delimited(text, utils::modifyList(options, revised)))
  }
  if (read$zeros > 0) {
    return(read_edge_rows(text, with_zeros_seen(description), options))
  }
  check_edge_rows(read, description, options)
  weights <- if (length(used) == 3L) read$values[1L, ]
  if (gaps) {
    weights[which(weights == -Inf)] <- NA
  }
  comments <- if (read$comments > 0) paste("passed over", counted(read$comments, "comment"))
  edges_reading(rows_adjacency(read, weights), description, weights, comments)
}

rows_adjacency <- function(read, weights, build = listed_adjacency) {
  names <- tidy_file_ids(read$names)
  distinct <- if (identical(names, read$names)) names else unique(names)
  order <- order_ids(distinct)
  nodes <- distinct[order]
  position <- if (length(nodes) == length(names)) order(order) else match(names, nodes)
  build(position[read$ids[1L, ]], position[read$ids[2L, ]], weights, nodes)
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
  others <- read$names[tabulate(read$ids[, -1L], length(read$names)) > 0L]
  numbers <- parse_numbers(others)
  first[1L] == length(others) || isTRUE(is_within(first[1L] / max(numbers, length(others)), 1, 2))
}

check_header_is_no_edge <- function(header, nodes) {
  # A word such as "to" may well be a node, so a familiar header needs both its words to recur.
  if (sum(header %in% nodes) > !is.null(named_ends(header))) {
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
  others <- read$ids[, !marked[read$ids[1L, ]]]
  if (length(others) > 0L && all(is_number(read$names[unique(c(others))]))) {
    return(TRUE)
  }
  if (any(hashed) && !any(hashed[read$ids[2L, ]])) {
    stop_comment(paste("The line that starts with", quoted(read$names[hashed], 1L)))
  }
  FALSE
}

# The first row was read as an edge. If neither of its names comes up again, it may be a header.
first_row_is_header <- function(read) {
  if (sum(read$ids <= 2L) > 2L || length(read$names) <= 2L) {
    return(FALSE)
  }
  names <- read$names[1:2]
  stems <- sub("[ _.]?[12abxy]$", "", tolower(names))
  if (stems[1L] != stems[2L] || !nzchar(stems[1L]) ||
      any(startsWith(tolower(read$names[-(1:2)]), stems[1L]))) {
    abort("file", "Its first row, ", quoted(names), ", could be a header or an edge. Set `header`.")
  }
  TRUE
}
