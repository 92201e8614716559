# Numbers as people write them.

plain_numbers <- list(dec = ".", grouped = FALSE)

parse_numbers <- function(fields, dec = ".", grouped = FALSE) {
  run_rust(rs_numbers, as.character(fields), list(dec = dec, grouped = grouped), threads = 1L)
}

is_number <- function(fields) {
  !is.na(parse_numbers(fields, ".", TRUE)) | !is.na(parse_numbers(fields, ",", TRUE))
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

has_fractions <- function(numbers) any(numbers != round(numbers), na.rm = TRUE)
