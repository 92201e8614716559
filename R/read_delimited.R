# Delimited text: an edge list or an adjacency matrix.

read_delimited <- function(text, options) {
  options$sep <- options$sep %||% guess_separator(text, options)
  table <- find_table(sample_rows(text, options$sep, options), options)
  cells <- lapply(table$body$fields, `[`, seq_len(table$width))
  table$cells <- matrix(unlist(cells), ncol = table$width, byrow = TRUE)
  blank <- colSums(rbind(table$header[seq_len(table$width)], table$cells) != "", na.rm = TRUE) == 0L
  # A sheet's table need not start in its first column.
  table$columns <- which(cumsum(!blank) > 0L)
  format <- options$format
  if (format == "auto") {
    format <- if (is.null(options$columns)) guess_table_format(table) else "edgelist"
  }
  if (format == "edgelist") {
    read_edge_rows(text, table, options)
  } else {
    read_matrix_rows(text, table, options)
  }
}

read_columns <- function(text, table, options, ids, values, fewest = table$width) {
  fields <- table$cells[, values]
  text_table(
    text, ids, values, table$width, fewest,
    skip = table$body$lines[1L] - 1L, sep = options$sep, comment = options$comment,
    numbers = guess_numbers(fields[!is.na(fields)], options$dec)
  )
}

guess_table_format <- function(table) {
  cells <- table$cells[, table$columns, drop = FALSE]
  header <- table$header[table$columns]
  values <- cells[, -1L, drop = FALSE]
  # A stray word must not turn a matrix into an edge list.
  numeric <- colMeans(matrix(is_number(values) | values %in% c("", NA, "NA"), nrow(values))) > 0.5
  if (!is.null(named_ends(header)) || ncol(cells) < 2L || !all(numeric)) {
    check_not_matrix(header, asplit(cells, 2L))
    return("edgelist")
  }
  if (ncol(cells) > 3L) {
    return("adjacency")
  }
  labelled <- !is.null(header) && setequal(header[-1L], cells[, 1L]) && nrow(cells) == ncol(values)
  small_table_format(matrix(parse_numbers(cells), nrow(cells)), labelled)
}

read_matrix_rows <- function(text, table, options) {
  columns <- table$columns
  header <- table$header[columns]
  # The first column may hold names or numbers; the count of rows tells.
  read <- read_columns(text, table, options, columns[1L], columns[-1L])
  first <- read$names[read$ids]
  values <- t(read$values)
  if (nrow(values) == ncol(values)) {
    dimnames(values) <- list(check_row_names(first), header[-1L])
    return(matrix_adjacency(values))
  }
  if (nrow(values) != ncol(values) + 1L || !all(is_number(first))) {
    stop_rectangular(nrow(values), ncol(values) + 1L)
  }
  if (is.null(options$header) && is.null(header) && is_border(first, values[1L, ])) {
    abort("file", "Its first row and column could be node ids or weights. Set `header`.")
  }
  values <- t(read_columns(text, table, options, NULL, columns)$values)
  dimnames(values) <- list(NULL, if (!is.null(header) && !has_default_names(header)) header)
  matrix_adjacency(values)
}

is_border <- function(first_column, first_row) {
  length(first_row) > 2L && !anyDuplicated(first_row) && all(first_row == round(first_row)) &&
    identical(parse_numbers(first_column[-1L]), first_row)
}

read_edge_rows <- function(text, table, options) {
  columns <- edge_row_columns(table, options$columns)
  fewest <- if (is.null(table$header)) table$width else max(columns)
  read <- read_columns(text, table, options, columns[1:2], columns[-(1:2)], fewest)
  if (is.null(options$comment) && marks_are_comments(read)) {
    return(read_delimited(text, utils::modifyList(options, list(comment = "#%"))))
  }
  if (table$unsure && first_row_is_header(read)) {
    return(read_delimited(text, utils::modifyList(options, list(header = TRUE))))
  }
  if (is.null(options$header)) {
    check_header_is_no_edge(table$header[columns[1:2]], read$names)
  }
  names <- tidy_file_ids(read$names)
  nodes <- sort_ids(unique(names))
  position <- match(names, nodes)
  weights <- if (length(columns) == 3L) read$values[1L, ]
  listed_adjacency(position[read$ids[1L, ]], position[read$ids[2L, ]], weights, nodes)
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

edge_row_columns <- function(table, wanted) {
  columns <- table$columns
  # A nameless first column holds row numbers.
  if (is.null(wanted) && identical(table$header[columns[1L]], "") && length(columns) > 2L) {
    columns <- columns[-1L]
  }
  names <- table$header[columns] %||% paste0("V", seq_along(columns))
  third <- if (length(columns) == 3L) table$cells[, columns[3L]]
  columns[edge_columns(names, mean(is_number(third)) > 0.5, wanted)]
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
    abort(
      "file", "The line that starts with ", quoted(read$names[hashed], 1L), " could be a comment ",
      "or an edge. Set `comment = \"#\"` or `comment = \"\"`."
    )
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
