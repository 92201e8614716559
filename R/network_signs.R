# The signs that a column or an attribute gives to the edges of a reading.

signed_weights <- function(reading, options) {
  signs <- find_attribute(reading$attributes, "sign")
  if (isTRUE(options$signed) && !is.null(signs)) {
    return(edge_signs(signs, options$missing == "omit") * abs(reading$weights %||% 1))
  }
  note_signs(signs)
  reading$weights
}

negative_mark <- "^\\s*(-|\u2212|\u2013|neg)"

# 1, -1, or 0 for no tie. A blank is NA if there may be `gaps`.
edge_signs <- function(marks, gaps) {
  kinds <- unique(marks)
  signs <- sign(parse_numbers(trimws(replace(as.character(kinds), is.na(kinds), ""))))
  signs[is.na(signs) & grepl("^\\s*([+]|pos)", kinds, ignore.case = TRUE)] <- 1
  signs[is.na(signs) & grepl(negative_mark, kinds, ignore.case = TRUE)] <- -1
  blank <- trimws(kinds) %in% c("", "NA", NA)
  wrong <- is.na(signs) & !(blank & gaps)
  if (any(wrong)) {
    abort(
      "input", "`sign` holds ", quoted(kinds[wrong]), ", which is no sign. Use numbers, ",
      "+ and -, or \"positive\" and \"negative\"",
      if (any(blank & wrong)) "; or `missing = \"omit\"` if that pair was not observed", "."
    )
  }
  signs[match(marks, kinds)]
}

note_signs <- function(signs) {
  kinds <- unique(signs)
  negative <- sum(signs %in% kinds[grepl(negative_mark, kinds, ignore.case = TRUE)])
  if (negative > 0L) {
    inform(
      "signs", "`sign` marks ", counted(negative, "edge"), " as negative. Such an edge counts as ",
      "a tie like the rest, unless you set `signed = TRUE` in select_k() or clbic()."
    )
  }
}
