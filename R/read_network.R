#' Read a network from a file
#'
#' Works out the format from the contents and returns the adjacency matrix. Where a file can be
#' read in two ways, it stops and names the argument that settles it.
#'
#' @section Formats:
#' * **Delimited text and Excel sheets**, holding an edge list or an adjacency matrix. Fields may be
#'   separated by commas, semicolons, tabs, bars or spaces. Titles, comment lines, empty rows and
#'   stray spaces are passed over. Node ids are text, so `007`, `NA` and 18-digit ids stay as they
#'   are; only `1e+05` and `7.0` among numeric ids become plain digits, and accents take their
#'   composed Unicode form. Columns are picked as in [as_adjacency()].
#' * **Matrix Market**, coordinate or array.
#' * **UCINET DL**, as `fullmatrix`, `lowerhalf`, `upperhalf`, `edgelist1` or `nodelist1`.
#' * **Pajek, GML and GraphML**, through igraph.
#'
#' Any of them may be compressed with gzip, bzip2 or xz, and hold up to 2 GB once expanded.
#'
#' @inheritParams as_adjacency
#' @param path String: the file.
#' @param ... Must be empty; the arguments after it must be named.
#' @param format String: `"auto"`, `"edgelist"`, `"adjacency"`, `"mtx"`, `"dl"`, `"pajek"`, `"gml"`
#'   or `"graphml"`.
#' @param directed Logical. `TRUE` keeps the directions as written, so an edge listed once fills
#'   one entry; `FALSE` gives both entries the larger weight.
#' @param header Logical: whether the table's first row holds column names. `NULL` guesses.
#' @param sep String: the separator; `" "` or `""` for any run of white space. `NULL` guesses.
#' @param dec String: the decimal mark, `"."` or `","`. `NULL` guesses.
#' @param skip Integer: the number of lines above the table and its header. `NULL` guesses.
#' @param comment String: the characters that start a comment line, or `""` for none. `NULL` takes
#'   `#` and `%`, except where they start a node's name.
#' @param encoding String: an encoding that [iconv()] knows. `NULL` detects UTF-8, UTF-16 and
#'   UTF-32, and takes anything else as Windows-1252 (Latin-1), with a message.
#' @param sheet String or integer: the sheet of an Excel file. `NULL` is the first.
#' @return A sparse `dgCMatrix` with the node names as its dimnames. Nodes without names
#'   are numbered.
#' @family input
#' @export
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("Our network", "from;to;weight", "007;Ann;0,5", "Ann;NA;2"), path)
#' read_network(path)
read_network <- function(path, ..., format = "auto", columns = NULL, directed = TRUE,
                         header = NULL, sep = NULL, dec = NULL, skip = NULL, comment = NULL,
                         encoding = NULL, sheet = NULL) {
  check_dots_empty(...)
  check_string(path)
  check_choice(format, c("auto", "edgelist", "adjacency", "mtx", "dl", "pajek", "gml", "graphml"))
  check_flag(directed)
  options <- table_options(format, columns, header, sep, dec, skip, comment)
  x <- naming_file(path, read_any(read_bytes(path), options, encoding, sheet))
  if (!directed) {
    x <- symmetrised(x, "max")
  }
  x@Dimnames <- Map(function(names, n) names %||% as.character(seq_len(n)), x@Dimnames, dim(x))
  x
}

table_options <- function(format, columns, header, sep, dec, skip, comment) {
  if (!is.null(sep) && nchar(check_string(sep)) > 1L) {
    abort("input", "`sep` must be one character.")
  }
  list(
    format = format, columns = columns,
    header = if (!is.null(header)) check_flag(header),
    sep = if (!is.null(sep)) sub(" ", "", enc2utf8(sep), fixed = TRUE),
    dec = if (!is.null(dec)) check_choice(dec, c(".", ",")),
    skip = if (!is.null(skip)) check_count(skip, lower = 0L),
    comment = if (!is.null(comment)) enc2utf8(check_string(comment))
  )
}

# Whatever is wrong with the contents is an error of the file, and names it.
naming_file <- function(path, code) {
  rename <- function(kind) {
    function(error) abort(kind, "Cannot read ", quoted(path), ". ", conditionMessage(error))
  }
  tryCatch(
    code,
    clbic_error_file = rename("file"), clbic_error_input = rename("file"),
    clbic_error_size = rename("size")
  )
}

read_any <- function(bytes, options, encoding, sheet) {
  if (is_workbook(bytes)) {
    return(read_workbook(bytes, options, sheet))
  }
  text <- decode_text(bytes, encoding)
  format <- if (options$format == "auto") guess_file_format(text) else options$format
  switch(format,
    mtx = read_matrix_market(text),
    dl = read_dl(text),
    pajek = ,
    gml = ,
    graphml = read_with_igraph(text, format),
    read_delimited(text, options)
  )
}

guess_file_format <- function(text) {
  start <- text_start(text)
  patterns <- c(
    mtx = "(?i)^\\s*%%MatrixMarket",
    graphml = "(?s)^\\s*<.*<graphml|^\\s*<graphml",
    dl = "(?i)^\\s*DL\\b[\\s\\S]*\\bN[RC]?\\s*(=\\s*\\d|\\s\\d[\\s\\S]*\\bDATA\\b)",
    pajek = "(?im)^\\s*\\*vertices\\s",
    gml = "(?m)^\\s*graph\\s*\\["
  )
  found <- names(patterns)[vapply(patterns, grepl, NA, start, perl = TRUE, useBytes = TRUE)]
  if (length(found) == 0L &&
      grepl("^\\s*(<[?!a-z]|[{[]\\s*[{[\"])", start, perl = TRUE, useBytes = TRUE)) {
    abort(
      "file", "It looks like XML, HTML or JSON. Export an edge list or GraphML, or set `format`."
    )
  }
  c(found, "table")[1L]
}
