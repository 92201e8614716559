# Guesses at a delimited file's dialect, from its first rows.

sampled <- list(rows = 1000, fields = 2e5)

sample_rows <- function(text, sep, options) {
  text_rows(text, sep, options$skip %||% 0L, options$comment, sampled$rows, sampled$fields)
}

# The width that most rows have; of the last row, on a tie, because titles come first.
usual_width <- function(widths) {
  widths <- rev(widths)
  distinct <- unique(widths)
  distinct[which.max(tabulate(match(widths, distinct)))]
}

separators <- c("\t", ";", ",", "|", "")

# `samples` has the rows under each of the `separators`.
guess_separator <- function(samples) {
  samples <- lapply(samples, function(rows) rows$fields[!rows$marked | all(rows$marked)])
  fits <- vapply(samples, function(rows) length(rows) > 0L && usual_width(lengths(rows)) > 1L, NA)
  if (!any(fits)) {
    abort(
      "file", "It has no rows of two or more fields. If it holds a table, set `sep`; if lists of ",
      "neighbours, `format = \"adjlist\"`."
    )
  }
  best <- which(fits)[1L]
  if (fits[5L] && spaces_fit_better(samples[[5L]], samples[[best]], separators[best])) 5L else best
}

# Spaces win if they split the last rows further into plain numbers, or if the commas are decimal.
spaces_fit_better <- function(spaced, delimited, sep) {
  if (usual_width(lengths(spaced)) <= usual_width(lengths(delimited)) && sep != ",") {
    return(FALSE)
  }
  last <- utils::tail(spaced, ceiling(length(spaced) / 2))
  if (sep != ",") {
    return(all(is_number(unlist(last))))
  }
  fields <- unlist(last)
  all(lengths(last) > 2L) && all(is_number(fields[grepl(",", fields, fixed = TRUE)]))
}

guess_numbers <- function(fields, dec) {
  if (!is.null(dec)) {
    return(list(dec = dec, grouped = TRUE))
  }
  fields <- unique(fields[grepl("[.,]", fields)])
  if (!any(grepl(",", fields, fixed = TRUE))) {
    return(plain_numbers)
  }
  with_point <- parse_numbers(fields, ".", TRUE)
  with_comma <- parse_numbers(fields, ",", TRUE)
  if (!anyNA(c(with_point, with_comma))) {
    abort(
      "file", "The comma in ", quoted(grep(",", fields, fixed = TRUE, value = TRUE), 1L),
      " could mark decimals or thousands. Set `dec` to \",\" or \".\"."
    )
  }
  list(dec = if (sum(is.na(with_comma)) < sum(is.na(with_point))) "," else ".", grouped = TRUE)
}
