# The one guess about a table, be it a file's or a data frame. It sees the first rows:
#   header     the names of the columns, or NULL
#   cells      a matrix of text, with "" for a blank
#   numeric    whether each column mostly holds numbers
#   rows       the number of rows in the whole table, or Inf if that is not known
#   row_names  those of a data frame
# and gives a description: the `format`, and for lists the columns `ends`, `weight`, `watched`
# and `layer`.
describe_table <- function(table, options) {
  format <- options$format
  table$names <- table$names %||% table$header %||% paste0("V", seq_len(ncol(table$cells)))
  if (!is.null(options[["layer"]])) {
    return(describe_layers(table, options))
  }
  if (format == "auto") {
    format <- if (is.null(options$columns)) table_format(table) else "edgelist"
  }
  parts <- switch(format,
    edgelist = edge_columns(table, options),
    adjlist = list(ends = list_columns(table, options$columns))
  )
  c(list(format = format, table = table), parts)
}

# The other columns are read as they would be without that of the layers, or if `timed` of the
# times.
describe_layers <- function(table, options) {
  layer <- options[["layer"]]
  at <- if (isTRUE(layer)) {
    if (isTRUE(options$timed)) time_column(table) else match(TRUE, is_headed(table, "relation"))
  } else {
    match(layer, if (is.character(layer)) table$names else seq_along(table$names))
  }
  if (is.na(at) && isTRUE(options$timed)) {
    abort("input", "`time` must name or number one of the columns ", quoted(table$names, 10L), ".")
  }
  if (is.na(at) || !options$format %in% c("auto", "edgelist")) {
    abort(
      "input", "`layer` must name or number a column of an edge list, and this table has ",
      quoted(table$names, 10L), ". It may be `layer = ", likely_layer(table), "`."
    )
  }
  others <- seq_along(table$names)[-at]
  rest <- c(table, list(numbers = others))
  rest$cells <- table$cells[, others, drop = FALSE]
  for (field in c("names", "header", "numeric")) {
    rest[[field]] <- table[[field]][others]
  }
  if (is.numeric(options$columns)) {
    options$columns <- match(options$columns, others)
  }
  parts <- lapply(edge_columns(rest, options), function(columns) others[columns])
  c(list(format = "edgelist", table = table, layer = at), parts)
}

# The only column that is named like times, or else that holds dates or Unix times; or NA.
time_column <- function(table) {
  dated <- apply(table$cells, 2L, function(cells) {
    looks_like_time(cells) || all(grepl("^[0-9]{4}-[0-9]{2}", cells))
  })
  found <- Filter(
    length, lapply(list(name_keys(table$names) == "time", is_headed(table, "time"), dated), which)
  )
  if (length(found) > 0L && length(found[[1L]]) == 1L) found[[1L]] else NA
}

# The column whose name says so, or else the one with fewest values.
likely_layer <- function(table) {
  named <- grepl("layer|relation", name_keys(table$names))
  kinds <- apply(table$cells, 2L, function(cells) length(unique(cells)))
  order(!named, is_headed(table, c("weight", "sign")), kinds < 2L, kinds)[1L]
}

table_format <- function(table) {
  width <- ncol(table$cells)
  if (width < 2L || !is.null(named_ends(table$header))) {
    return("edgelist")
  }
  if (names_its_rows(table) || is_incidence(table)) {
    return("adjacency")
  }
  if (is_nominations(table)) "adjlist" else format_by_shape(table, width)
}

format_by_shape <- function(table, width) {
  # One column of text must not turn a square matrix into an edge list.
  square <- (width - table$rows) %in% 0:1 && sum(table$numeric) > max(3L, width / 2)
  if (!square && (!all(table$numeric[-1L]) || has_named_pair(table))) {
    check_not_matrix(table)
    "edgelist"
  } else if (width > 3L) {
    "adjacency"
  } else {
    small_table_format(table)
  }
}

has_named_pair <- function(table) {
  length(paired_names(table$header)) > 0L && (table$rows > 3L || !all(table$numeric))
}

# Whether the rows bear the names of the columns. read.csv() turns the name "1" into "X1".
names_its_rows <- function(table) {
  names <- table$row_names %||% table$cells[, 1L]
  others <- if (is.null(table$row_names)) table$header[-1L] else table$header
  listed <- names %in% others | make.names(names) %in% others
  length(names) > 1L && !anyDuplicated(names) && mean(listed) >= 0.75
}

# Distinct names, each with a row of zeros and ones.
is_incidence <- function(table) {
  rest <- table$cells[, -1L, drop = FALSE]
  !table$numeric[1L] && min(dim(rest)) >= 2L && table$rows > 2L &&
    !anyDuplicated(table$cells[, 1L]) && all(rest %in% c("0", "1", ""))
}

is_nominations <- function(table) {
  run <- numbered_columns(table$header)
  if (is.null(run)) {
    return(FALSE)
  }
  nominees <- setdiff(table$cells[, run], c("", "NA"))
  people <- table$cells[, person_column(table, run)]
  known <- length(run) > 2L && mean(nominees %in% people) > 0.5 &&
    !any(apply(table$cells[, run, drop = FALSE], 1L, anyDuplicated, c("", "NA")))
  !all(nominees %in% c("0", "1")) && (is_named(table$header[run[1L]], "nominee") || known)
}

# Of the columns before the nominees, the one that holds most of them.
person_column <- function(table, run) {
  nominees <- unique(c(table$cells[, run]))
  before <- seq_len(run[1L] - 1L)
  held <- vapply(before, function(column) sum(nominees %in% table$cells[, column]), 1L)
  order(-held, is_named(table$names[before], "row"))[1L]
}

# The node's column, and then those of its neighbours.
list_columns <- function(table, wanted) {
  if (!is.null(wanted)) {
    return(wanted_columns(table$names, wanted, Inf))
  }
  run <- numbered_columns(table$header)
  if (is.null(run)) seq_along(table$names) else c(person_column(table, run), run)
}

# A column that lists the other columns' names belongs to a matrix, wherever it stands.
check_not_matrix <- function(table) {
  lists_header <- function(column) all(column %in% table$header)
  rows <- nrow(table$cells)
  if (rows > 2L && rows < length(table$header) && any(apply(table$cells, 2L, lists_header))) {
    abort(
      "input", "This looks like an adjacency matrix with a stray column. Keep the node names in ",
      "the first column and numbers in the rest, or set `format = \"edgelist\"`."
    )
  }
}

# A table of two or three columns is an edge list, unless it is plainly a tiny matrix.
small_table_format <- function(table) {
  values <- matrix(parse_numbers(table$cells), nrow(table$cells))
  square <- table$rows == ncol(values) && !anyNA(values[row(values) != col(values)])
  if (square && all(diag(values) %in% c(0, NA, NaN))) {
    return("adjacency")
  }
  body <- values[-1L, , drop = FALSE]
  headed <- all(is.null(table$header), dim(body) == 3L) && are_distinct(values[1L, ])
  if (headed && (all(diag(body) %in% 0) || isSymmetric(body))) {
    stop_unclear(
      table, "This table could be an edge list, or an adjacency matrix below a row of node ids. ",
      "Set `format = \"edgelist\"` or `header = TRUE`"
    )
  }
  if (square && nrow(values) == 3L) {
    stop_unclear(
      table, "This table of three rows and three columns could be an edge list or an adjacency ",
      "matrix. Say which with `format`"
    )
  }
  "edgelist"
}

# Whether a matrix's first column holds names, as far as its first rows show.
has_name_column <- function(table) {
  corner <- name_keys(table$header[1L]) %in% c("", "x", "id", "name", "node")
  words <- mean(is_number(table$cells[, 1L]) | table$cells[, 1L] %in% c("", "NA")) < 0.5
  names_its_rows(table) || words || any(corner) && !anyDuplicated(table$cells[, 1L])
}
