# From UTF-8 bytes to rows and tables.

# Up to `most` rows: their `widths`, which `written` gives with the blanks at the end; their
# `lines`; whether each is `marked` like a comment; and all their `fields`, if those are to be kept.
flat_rows <- function(text, sep = "", skip = 0L, comment = NULL, most = Inf, most_fields = Inf,
                      keep = TRUE) {
  options <- list(sep = sep, skip = skip, comment = comment, keep = keep)
  run_rust(rs_rows, text, options, most, most_fields, threads = 1L)
}

# The same, with a vector of `fields` for each row.
text_rows <- function(...) {
  rows <- flat_rows(...)
  rows$fields <- unname(
    split(as.character(rows$fields), rep.int(seq_along(rows$widths), rows$widths))
  )
  rows
}

keep_rows <- function(rows, keep) {
  lapply(rows, `[`, keep)
}

# The `columns` named `ids`, `values`, `labels` and `watched`, of rows whose numbers of fields lie
# in the range `widths`. Each column of ids holds positions in the sorted `names`. The values run by
# row, with minus infinity for a blank. `cells` is "numbers", "gaps" to allow NA, or "matrix" to
# allow any mark on the diagonal too.
text_table <- function(text, columns, widths, dialect, cells = "numbers", numbers = plain_numbers) {
  kinds <- c(ids = "ids", values = "values", labels = "labels", watched = "watched")
  options <- c(
    lapply(kinds, function(kind) as.integer(columns[[kind]])), numbers, sep = dialect$sep,
    list(comment = dialect$comment, skip = dialect$skip, cells = cells),
    fewest = min(widths), width = max(widths)
  )
  table <- run_rust(rs_table, text, options, threads = 1L)
  if (!is.na(table$misfit_line)) {
    rows <- function(skip, most) text_rows(text, dialect$sep, skip, dialect$comment, most)$fields
    row <- rows(table$misfit_line - 1L, 1L)
    abort(
      "file", "Line ", table$misfit_line, " has ", counted(lengths(row), "field"), " where ",
      max(widths), " are expected: ", quoted(row[[1L]], 8L), ". Correct that line, or set `sep`, ",
      "`skip` or `comment`", uneven_advice(unique(c(rows(dialect$skip, 200L), row)), dialect$sep)
    )
  }
  table
}

read_columns <- function(text, description, ids, values, fewest, cells = "gaps", labels = NULL) {
  dialect <- description$dialect
  columns <- list(ids = ids, values = values, labels = labels, watched = description$watched)
  text_table(
    text, lapply(columns, `+`, dialect$offset), c(fewest, dialect$width), dialect, cells,
    guess_numbers(description$table$cells[, values], dialect$dec)
  )
}
