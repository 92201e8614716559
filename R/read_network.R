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
#' | `"gml"`, `"graphml"`, `"gexf"` | With defaults, mixed directions and nested graphs. |
#' | `"mtx"` | Matrix Market, coordinate or array. |
#' | `"dl"` | UCINET: full and half matrices, edge lists and node lists, in one or two modes. |
#' | `"konect"` | `sym`, `asym` and `bip` files, checked against their line of counts. |
#' | `"networkx"` | Edge lists with a dictionary of attributes, or with tuples for nodes. |
#' | `"sif"` | Cytoscape's simple interactions. |
#' | `"mpx"` | multinet's multiplex and multilayer files. Actors are nodes, and layers relations. |
#' | `"infomap"` | Link lists; also with names, two modes, layers or states. |
#'
#' In these formats an edge's weight is its `weight` or `value`, or with `weights = TRUE` also its
#' `strength`. An edge without one has weight 1. Nodes go by their `name`, `label` or `id`,
#' whichever first tells them all apart. A network that changes is read over all its time, and an
#' edge that has several weights over time, or is rated twice, gets their mean. From a `dynamic`
#' KONECT file come the edges that are left at the end. Hyperedges are errors, and any other format
#' that is recognised is refused by its name.
#'
#' Fields of delimited text may be separated by commas, semicolons, tabs, bars or spaces, and quoted
#' ones may span lines. Titles, comments, empty rows and stray spaces are passed over. Node ids are
#' text, so `007`, `NA` and 18-digit ids stay as they are; only `1e+05` and `7.0` among numeric ids
#' become plain digits, and accents take their composed Unicode form.
#'
#' A sheet is read as if it had been saved as CSV: numbers have up to 15 digits, dates are written
#' as `2020-01-31`, and an error cell is its text, such as `#DIV/0!`. In the older `.xls` format an
#' error cell cannot be told from a blank one.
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
#'   and not declared undirected fills one entry; `FALSE` gives both entries the stronger weight.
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
#' @param relation String or integer: one of a DL file's matrices; or one relation or layer, where
#'   `NULL` joins them all. A number is the one that the file gives the relation, or else its place.
#'   A column or edge attribute named `relation` or `layer` holds relations too. `layer = TRUE`
#'   keeps them all, as layers.
#' @return A sparse `dgCMatrix` with the node names as its dimnames. Nodes without names
#'   are numbered. With `layer`, a named list of such matrices.
#' @family input
#' @export
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("Our network", "from;to;weight", "007;Ann;0,5", "Ann;NA;2"), path)
#' read_network(path)
read_network <- function(path, ..., format = "auto", columns = NULL, directed = TRUE,
                         header = NULL, sep = NULL, dec = NULL, skip = NULL, comment = NULL,
                         encoding = NULL, sheet = NULL, part = NULL, relation = NULL, na = NULL,
                         weights = FALSE, bipartite = FALSE, missing = "error", layer = NULL,
                         signed = FALSE, by = NULL) {
  check_dots_empty(...)
  check_string(path)
  options <- network_options(
    weights, FALSE, bipartite, missing, layer = layer, signed = signed, by = by
  )
  if (!is.null(relation) && !is.null(options[["layer"]])) {
    abort("input", "`relation` keeps one relation, and `layer` keeps all. Leave one of them out.")
  }
  options <- c(
    options, file_options(format, columns, header, sep, dec, skip, comment, encoding, sheet, part),
    list(relation = relation, na = na, as_written = check_flag(directed))
  )
  naming_file(path, {
    x <- reading_matrix(read_file(path, options), options)
    if (directed || bipartite) x else without_directions(x, signed)
  })
}

without_directions <- function(x, signed) {
  if (is.list(x)) {
    return(lapply(x, without_directions, signed))
  }
  structure(symmetrised(x, if (signed) "strongest" else "max"), two_mode = attr(x, "two_mode"))
}
