# Where a delimited file's table starts, and what shape it has.

# The `sep`, the `header` or NULL, the first rows as `body`, the `width`, the lines to `skip` before
# the body, and any `format` that the layout itself shows. `unsure` says that the body's first row
# may be a header all the same, and `whole` that the body is all there is.
find_table <- function(text, options) {
  seps <- options$sep %||% separators
  samples <- lapply(seps, sample_rows, text = text, options = options)
  if (length(samples[[1L]]$widths) == 0L) {
    abort("file", "It has no rows. Check `skip` and `comment`.")
  }
  # Rows of unequal lengths hide their separator, so those layouts are looked for under each.
  lists <- Map(find_lists, samples, seps, list(options))
  headed <- any(lengths(lists) > 0L) &&
    (options$header %||% any(vapply(samples, has_header_row, NA)))
  layouts <- c(lapply(samples, find_matrix, options), if (!headed) lists)
  at <- match(TRUE, lengths(layouts) > 0L)
  found <- layouts[at][[1L]]
  at <- (at - 1L) %% length(seps) + 1L
  if (is.null(found)) {
    samples <- lapply(samples, with_blank_cells)
    at <- if (length(seps) == 1L) 1L else guess_separator(samples)
    found <- find_columns(samples[[at]], seps[at], options)
  }
  rows <- samples[[at]]
  if (is.null(found[["header"]]) && is.null(options$header)) {
    found$header <- commented_header(text, found$body$lines[1L], seps[at], found$width)
  }
  found$unsure <- isTRUE(found$unsure) && is.null(found[["header"]])
  c(found, list(
    sep = seps[at], skip = found$header_line %||% (found$body$lines[1L] - 1L),
    whole = length(rows$widths) < sampled$rows && sum(rows$widths) < sampled$fields
  ))
}

# A matrix shows itself by a row whose fields name the rows below, however short those are.
find_matrix <- function(rows, options) {
  if (!options$format %in% c("auto", "adjacency") || isFALSE(options$header)) {
    return(NULL)
  }
  for (top in seq_len(max(0L, min(10L, length(rows$widths) - 2L)))) {
    below <- rows$fields[utils::head((top + 1L):length(rows$widths), 50L)]
    header <- matrix_header(rows$fields[[top]], below)
    if (!is.null(header)) {
      body <- keep_rows(rows, -seq_len(top))
      note_titles(rows$fields[seq_len(top - 1L)])
      return(list(
        header = header, body = body, width = max(length(header), body$widths), format = "adjacency"
      ))
    }
  }
}

matrix_header <- function(row, below) {
  at <- which.max(nzchar(below[[1L]]))
  if (!any(c(below[[1L]][at], below[[2L]][at]) %in% row)) {
    return(NULL)
  }
  names <- vapply(below, `[`, "", at)
  if (!is_matrix_body(below, at, names, row)) {
    return(NULL)
  }
  # write.table() leaves out the corner.
  cornerless <- row[at] %in% names
  if (!is_number(row[at]) || cornerless && all(lengths(below) == length(row) + 1L)) {
    if (cornerless) append(row, "", at - 1L) else row
  }
}

# `names` are in column `at` of the rows `below`.
is_matrix_body <- function(below, at, names, row) {
  if (mean(names %in% row) < 0.75 || anyDuplicated(names)) {
    return(FALSE)
  }
  # Off the diagonal, the cells are numbers or marks. An edge has a weight among its names.
  cells <- Map(function(row, own) row[-c(seq_len(at), at + own)], below, seq_along(below))
  cells <- unlist(lapply(cells, utils::head, 50L))
  cells <- cells[!cells %in% c("", "NA")]
  filled <- is_number(cells) | cells %in% c("x", "X")
  isTRUE(mean(filled) > 0.75) && any(is_number(row)) <= any(is_number(names))
}

# Adjacency lists without a header: asked for, or rows of many lengths that start with distinct ids.
find_lists <- function(rows, sep, options) {
  rows <- keep_rows(rows, !rows$marked | all(rows$marked))
  wanted <- switch(options$format,
    adjlist = mean(rows$widths > 1L) > 0.05,
    auto = is.null(options$columns) && is_ragged(rows, sep),
    FALSE
  )
  if (isTRUE(wanted)) {
    list(body = rows, width = max(rows$widths), format = "adjlist")
  }
}

is_ragged <- function(rows, sep) {
  widths <- rows$widths[rows$widths > 1L]
  if (length(unique(widths)) < 3L || mean(widths == usual_width(widths)) > 0.6) {
    return(FALSE)
  }
  heads <- vapply(rows$fields, `[`, "", 1L)
  fields <- unlist(rows$fields)
  numbers <- is_number(fields)
  # Between spaces, names of several words would give the same look.
  alike <- all(grepl("^[0-9]+$", fields)) || !any(numbers) & sep != ""
  alike & !anyDuplicated(heads) & !any(vapply(rows$fields, anyDuplicated, 1L) > 0L) &
    sum(fields %in% heads) > length(heads)
}

# Below a header that fills the width, rows of numbers keep the blank cells at their ends.
with_blank_cells <- function(rows) {
  top <- match(TRUE, rows$widths > 1L & !rows$marked, length(rows$widths))
  below <- which(seq_along(rows$widths) > top & !rows$marked)
  width <- rows$widths[top]
  if (length(unique(rows$widths[below])) < 2L || any(rows$written[below] != width)) {
    return(rows)
  }
  cells <- unlist(lapply(rows$fields[below], `[`, -1L))
  plain <- all(is_number(cells) | cells %in% c("", "NA", "x", "X"))
  if (plain && !is_header_row(rows$fields[[top]])) padded_rows(rows, below, width) else rows
}

padded_rows <- function(rows, at, width) {
  rows$fields[at] <- lapply(rows$fields[at], function(row) c(row, character(width))[1:width])
  rows$widths[at] <- width
  rows
}

find_columns <- function(rows, sep, options) {
  width <- usual_width(rows$widths[!rows$marked | all(rows$marked)])
  rows <- keep_rows(rows, !rows$marked | rows$widths == width)
  # An edge whose last fields are blank is as wide as the rest.
  ids <- unlist(lapply(rows$fields[rows$widths == width], utils::head, 2L))
  blank <- which(rows$widths > 1L & rows$widths < width & rows$written >= width)
  rows <- padded_rows(rows, blank[vapply(rows$fields[blank], is_like_edge, NA, ids)], width)
  first <- if (is.null(options$skip)) first_table_row(rows, width) else 1L
  titles <- rows$fields[seq_len(first - 1L)]
  rows <- keep_rows(rows, first:length(rows$widths))
  edges <- if (any(is_number(rows$fields[[1L]]))) rows$fields else rows$fields[-1L]
  ids <- unlist(lapply(edges, utils::head, 2L))
  note_titles(titles, ids, uneven_advice(c(titles, rows$fields), sep))
  headed <- options$header %||% looks_like_header(rows$fields, width, options)
  header <- if (isTRUE(headed)) sub("^[#%]", "", rows$fields[[1L]])
  body <- keep_rows(rows, if (isTRUE(headed)) -1L else TRUE)
  if (length(body$widths) == 0L) {
    abort("file", "It has a header and no rows. If that line is an edge, set `header = FALSE`.")
  }
  # write.table() leaves out the name of the column of row names.
  if (length(header) == width - 1L) {
    header <- c("", header)
  }
  # A header can itself span lines, and then the body's own line is the safe start.
  one_line <- isTRUE(headed) && !any(grepl("[\r\n]", header))
  list(
    header = header, body = body, width = max(width, length(header)), unsure = is.na(headed),
    header_line = if (one_line) rows$lines[1L]
  )
}

first_table_row <- function(rows, width) {
  top <- utils::head(rows$fields, 30L)
  for (at in seq_len(match(TRUE, vapply(top, is_numeric_row, NA), length(top) + 1L) - 1L)) {
    if (rows$widths[at] >= width - 1L && is_header_row(top[[at]])) {
      return(at)
    }
  }
  first <- first_full_row(rows, top, width)
  short_header <- first > 1L && rows$widths[first - 1L] == width - 1L && width > 3L &&
    any(is_number(rows$fields[[first]][-1L]))
  first - short_header
}

# Where the table ends in numbers, rows of words are titles, up to the header.
first_full_row <- function(rows, top, width) {
  last <- rows$fields[[length(rows$fields)]]
  ends_in_number <- function(row) length(row) == width && is_number(sub("^$", "0", row[width]))
  header <- if (is_number(last[length(last)])) match(TRUE, vapply(top, ends_in_number, NA)) - 1L
  max(match(width, rows$widths), header, na.rm = TRUE)
}

is_numeric_row <- function(row) {
  length(row) > 1L && all(is_number(row[1:2]))
}

is_like_edge <- function(row, ids) {
  is_numeric_row(row) || any(row %in% ids & nzchar(row) & !is_number(row) & !is_header_row(row))
}

# A row that starts like an edge is a damaged edge, not a title.
note_titles <- function(titles, ids = NULL, advice = ".") {
  lines <- vapply(titles, paste, "", collapse = " ")
  if (any(vapply(titles, is_like_edge, NA, ids))) {
    abort(
      "file", "The rows at its top (", quoted(lines, 2L), ") do not match the rest. ",
      "Correct them, or set `skip` to pass over them", advice
    )
  }
  if (length(titles) > 0L) {
    inform(
      "titles", "Passed over ", quoted(lines, 2L), " above the table. `skip` sets where it starts."
    )
  }
}
