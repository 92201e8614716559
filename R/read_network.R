#' Read a network from a file
#'
#' Works out the format from the contents, returns the adjacency matrix, and says in one line what
#' it read. Where a file can be read in two ways, it stops and names the argument that settles it.
#'
#' @section Formats:
#' | `format` | What is read |
#' |---|---|
#' | `"edgelist"`, `"adjacency"`, `"adjlist"` | Delimited text and Excel sheets; see below. |
#' | `"pajek"` | `.net` and `.paj`: arcs, edges, their lists, matrices, relations and two modes. |
#' | `"gml"`, `"graphml"`, `"gexf"` | Nested graphs too. Time is ignored; hyperedges are errors. |
#' | `"mtx"` | Matrix Market, coordinate or array. |
#' | `"dl"` | UCINET: full and half matrices, edge lists and node lists, in one or two modes. |
#' | `"konect"` | `sym`, `asym` and `bip` files. Their fourth column, the time, is ignored. |
#' | `"networkx"` | Edge lists with a dictionary of attributes. |
#' | `"sif"` | Cytoscape's simple interactions. |
#'
#' In these formats an edge without a weight has weight 1. Nodes go by their `name`, `label` or
#' `id`, whichever first tells them all apart. Any other format that is recognised is refused by its
#' name.
#'
#' Fields of delimited text may be separated by commas, semicolons, tabs, bars or spaces, and quoted
#' ones may span lines. Titles, comments, empty rows and stray spaces are passed over. Node ids are
#' text, so `007`, `NA` and 18-digit ids stay as they are; only `1e+05` and `7.0` among numeric ids
#' become plain digits, and accents take their composed Unicode form.
#'
#' @inheritSection as_adjacency Tables
#'
#' @section Two modes:
#' A file that declares two modes gives a square matrix on all its nodes, with an attribute that
#' lets `bipartite = TRUE` in [select_k()] find the sides. If the sides share ids, the names become
#' `"row 1"` and `"column 1"`. `bipartite = TRUE` here gives the rows by the columns at once.
#'
#' @section Limits:
#' A file may be compressed with gzip, bzip2 or xz, or be in a zip archive, and may hold 2 GB once
#' expanded. Lists and XML elements may nest 200 deep. XML that declares entities is refused, and
#' nothing outside the file is ever opened.
#'
#' @inheritParams as_adjacency
#' @param path String: the file.
#' @param ... Must be empty; the arguments after it must be named.
#' @param format String: `"auto"`, or one of the formats below.
#' @param directed Logical. `TRUE` keeps the directions as written, so an edge that is listed once
#'   and not declared undirected fills one entry; `FALSE` gives both entries the larger weight.
#' @param header Logical: whether the table's first row holds column names. `NULL` guesses.
#' @param sep String: the separator; `" "` or `""` for any run of white space. `NULL` guesses.
#' @param dec String: the decimal mark, `"."` or `","`. `NULL` guesses.
#' @param skip Integer: the number of lines above the table and its header. `NULL` guesses.
#' @param comment String: the characters that start a comment line, or `""` for none. `NULL` takes
#'   `#` and `%`, except where they start a node's name.
#' @param encoding String: an encoding that [iconv()] knows. `NULL` detects UTF-8, UTF-16 and
#'   UTF-32, and takes anything else as Windows-1252 (Latin-1), with a message.
#' @param sheet String or integer: the sheet of an Excel file. `NULL` is the first.
#' @param part String or integer: the file in a zip archive, or the network in a file that has
#'   several, where `NULL` is the first.
#' @param relation String or integer: one of a DL file's matrices, or one relation of a Pajek or SIF
#'   file, where `NULL` joins them all.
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
                         encoding = NULL, sheet = NULL, part = NULL, relation = NULL, na = NULL,
                         weights = FALSE, bipartite = FALSE, missing = "error") {
  check_dots_empty(...)
  check_string(path)
  check_choice(format, c("auto", file_formats))
  check_flag(directed)
  options <- c(
    table_options(format, columns, header, sep, dec, skip, comment),
    list(encoding = encoding, sheet = sheet, relation = relation, na = na)
  )
  readings <- options_in_use(network_options(weights, FALSE, bipartite, missing))
  naming_file(path, reading_with(readings, {
    reading <- report_reading(read_any(open_archive(read_bytes(path), path, part), options))
    if (!directed && !reading$rectangular) {
      reading$adjacency <- symmetrised(reading$adjacency, "max")
    }
    as_asked(reading)
  }))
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

read_any <- function(file, options) {
  if (isTRUE(file$workbook) || starts_with_bytes(file$bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    return(read_workbook(file$bytes, options))
  }
  check_not_binary(file$bytes)
  extension <- file_extension(file$name)
  if (startsWith(extension, "##")) {
    refuse_format(foreign_extensions[["##h"]])
  }
  text <- decode_text(file$bytes, options$encoding)
  if (options$format == "auto") {
    options$format <- guess_file_format(text, extension)
  }
  options$part <- file$part
  switch(options$format,
    mtx = read_matrix_market(text),
    dl = read_dl(text, options$relation),
    konect = read_konect(text, options),
    sif = read_sif(text, options),
    auto = ,
    edgelist = ,
    adjacency = ,
    adjlist = read_delimited(text, options),
    read_parsed(text, options$format, options)
  )
}
