# Whether a row of a delimited file is a header.

has_header_row <- function(rows) any(vapply(utils::head(rows$fields, 10L), is_header_row, NA))

is_header_row <- function(row) {
  !is.null(named_ends(row)) || any(is_named(row[numbered_columns(row)], "nominee")) &&
    !is_named(row[1L], "nominee")
}

# SNAP and others name the columns in the last comment above the rows.
commented_header <- function(text, line, sep, width) {
  above <- if (line > 1L) strsplit(text_start(text), "\n", fixed = TRUE, useBytes = TRUE)[[1L]]
  above <- above[line - 1L]
  if (isTRUE(grepl("^[#%].*[a-zA-Z]", above, useBytes = TRUE)) && validUTF8(above)) {
    words <- charToRaw(sub("^[#%]+", "", above, useBytes = TRUE))
    for (fields in lapply(c(sep, ""), function(sep) flat_rows(words, sep)$fields)) {
      if (length(fields) == width && (is_header_row(fields) || length(paired_names(fields)) > 0L)) {
        return(fields)
      }
    }
  }
}

# TRUE, FALSE, or NA if only the rest of the file can tell.
looks_like_header <- function(rows, width, options) {
  first <- rows[[1L]]
  if (length(first) != width || is_header_row(first)) {
    return(TRUE)
  }
  below <- do.call(rbind, utils::head(rows[-1L][lengths(rows[-1L]) == width], 200L))
  if (is.null(below)) {
    first[1L] == "" || width > 2L && !any(is_number(first))
  } else {
    differs_from_rows(first, below, options)
  }
}

differs_from_rows <- function(first, below, options) {
  if (numbers_the_columns(first, below)) {
    inform("header", "Took the row ", quoted(first), " for a header. `header = FALSE` keeps it.")
    return(TRUE)
  }
  # The name of a column that the options ask for does not come up in that column.
  kinds <- c(
    relation = isTRUE(options[["layer"]]), sign = isTRUE(options$signed),
    time = isTRUE(options$timed)
  )
  asked <- first %in% unlist(Filter(is.character, options[c("layer", "by", "columns")])) |
    any(kinds) & is_named(first, names(which(kinds)))
  if (names_the_rows(first, below) || any(asked & colSums(t(t(below) == first)) == 0L)) {
    return(TRUE)
  }
  numbers <- colSums(matrix(is_number(below), nrow(below)))
  numeric <- numbers > 0 & numbers == colSums(below != "")
  words <- !is_number(first) & !first %in% c("", if (options$missing == "omit") "NA")
  # An id such as "NA" or "a1" among numbers is no header; a header has words for all of them.
  if (any(numeric) && all(words[numeric])) {
    return(TRUE)
  }
  if (all(words)) NA else FALSE
}

# The header of a matrix, or of a table with row numbers, has a blank or a word in its corner.
names_the_rows <- function(first, below) {
  # A sheet's table need not start in its first column.
  if (length(first) > 1L && first[1L] == "" && all(below[, 1L] == "")) {
    return(names_the_rows(first[-1L], below[, -1L, drop = FALSE]))
  }
  first[1L] == "" || length(first) > 3L && !is_number(first[1L]) && !anyDuplicated(first) &&
    all(below[, 1L] %in% first[-1L])
}

# pandas heads columns that have no names with 0, 1, ..., which shows above a column of words.
numbers_the_columns <- function(first, below) {
  width <- length(first)
  width > 1L && width == ncol(below) && identical(first, as.character(seq_len(width) - 1L)) &&
    nrow(below) > 1L && (!any(is_number(below[, 1L])) || !any(is_number(below[, 2L])))
}
