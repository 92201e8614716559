# Delimited text: first described, then read as the description says.

read_delimited <- function(text, options) {
  description <- describe_delimited(text, options)
  reading <- switch(description$format,
    edgelist = read_edge_rows(text, description, options),
    adjlist = read_list_rows(text, description, options),
    adjacency = read_matrix_rows(text, description, options)
  )
  revised <- reading$revised
  if (is.null(revised)) reading else read_delimited(text, utils::modifyList(options, revised))
}

# To describe_table()'s answer this adds the `dialect`: `sep`, `comment`, `dec`, the lines to
# `skip`, the rows' `width`, and the `offset` of a table that does not start in the first column.
describe_delimited <- function(text, options) {
  found <- find_table(text, options)
  cells <- lapply(found$body$fields, `[`, seq_len(found$width))
  cells <- matrix(unlist(cells), ncol = found$width, byrow = TRUE)
  cells[is.na(cells)] <- ""
  header <- found[["header"]][seq_len(found$width)]
  header[is.na(header)] <- ""
  header <- if (length(header) > 0L) header
  used <- which(cumsum(colSums(rbind(header, cells) != "")) > 0L)
  cells <- cells[, used, drop = FALSE]
  # A stray word must not turn a matrix into an edge list.
  numeric <- colMeans(matrix(is_number(cells) | cells %in% c("", "NA"), nrow(cells))) > 0.5
  unnamed <- has_default_names(header[used]) || numbers_the_columns(header, cells)
  table <- list(
    header = if (!unnamed) header[used], names = header[used],
    cells = cells, numeric = numeric, rows = if (found$whole) nrow(cells) else Inf
  )
  options$format <- found$format %||% options$format
  c(describe_table(table, options), list(dialect = list(
    sep = found$sep, comment = options$comment, dec = options$dec, width = found$width,
    skip = found$skip, offset = used[1L] - 1L, unsure = found$unsure, headed = !is.null(header)
  )))
}

read_matrix_rows <- function(text, description, options) {
  table <- description$table
  dialect <- description$dialect
  width <- ncol(table$cells)
  # Between spaces, a blank cell cannot be seen; only a lower triangle has short rows there.
  steps <- diff(rowSums(table$cells != ""))
  fewest <- if (dialect$sep == "" && !all(steps == 1L)) dialect$width else 1L
  rows <- read_columns(text, description, NULL, NULL, fewest)$rows
  named <- has_name_column(table) || rows == width - 1L && !options$bipartite
  if (!named && !dialect$headed && is_border(table$cells)) {
    abort("file", "Its first row and column could be node ids or weights. Set `header`.")
  }
  values <- setdiff(seq_len(width), if (named) 1L)
  read <- read_columns(text, description, if (named) 1L, values, fewest, "matrix")
  names <- if (named) check_row_names(read$names[read$ids[[1L]]], table, options)
  cells <- matrix(read$values, read$rows, length(values), TRUE, list(names, table$header[values]))
  check_whole_last_row(cells)
  sociomatrix_reading(cells, table, options)
}

is_border <- function(cells) {
  first_row <- cells[1L, -1L]
  length(first_row) > 2L && !anyDuplicated(first_row) && all(grepl("^[0-9]+$", first_row)) &&
    identical(cells[-1L, 1L], first_row[seq_len(nrow(cells) - 1L)])
}

check_whole_last_row <- function(values) {
  blank <- values == -Inf & row(values) != col(values)
  last <- nrow(values)
  if (last > 2L && any(blank[last, ], na.rm = TRUE) && !any(blank[-last, ], na.rm = TRUE)) {
    abort("file", "Only its last row has blank cells, so it may be cut short. Fill them in with 0.")
  }
}

read_list_rows <- function(text, description, options) {
  dialect <- description$dialect
  rows <- flat_rows(text, dialect$sep, dialect$skip, options$comment %||% "#%")
  row <- rep.int(seq_along(rows$widths), rows$widths)
  column <- sequence(rows$widths) - dialect$offset
  own <- column == description$ends[1L]
  every <- is.null(options$columns) && is.null(numbered_columns(description$table$header))
  named <- if (every) !own else column %in% description$ends[-1L]
  people <- replace(character(length(rows$widths)), row[own], rows$fields[own])
  nominations_reading(people, rows$fields[named], row[named], description, options$na, file_ids)
}
