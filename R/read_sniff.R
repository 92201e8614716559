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
    lists <- any(vapply(samples, function(rows) mean(lengths(rows) > 1L) > 0.05, NA), na.rm = TRUE)
    abort(
      "file", "Most of its rows have one field. If it holds a table, set `sep`",
      if (lists) "; if lists of neighbours, `format = \"adjlist\"`", "."
    )
  }
  # A tab that follows a comma only aligns the columns.
  fits[1L] <- fits[1L] && !(fits[3L] && all(endsWith(vapply(samples[[1L]], `[`, "", 1L), ",")))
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
  fields <- grep(",", unlist(last), fixed = TRUE, value = TRUE)
  # The commas of "1, 2, 3" and "1 ,2 ,3" would pass for decimal ones.
  parting <- any(endsWith(fields, ","), startsWith(vapply(last, `[`, "", 2L), ","))
  all(lengths(last) > 2L) && all(is_number(fields)) && !parting
}
