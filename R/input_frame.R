# Data frames: edge lists, and adjacency matrices with or without a column of names.

end_names <- list(
  from = c(
    "from", "source", "src", "fromnodeid", "sender", "ego", "node1", "tail", "exporter", "origin"
  ),
  to = c(
    "to", "target", "dst", "tonodeid", "receiver", "alter", "node2", "head", "importer",
    "destination"
  )
)
weight_names <- c("weight", "weights", "value", "strength")

frame_adjacency <- function(x, format, columns) {
  if (format == "auto") {
    format <- if (is.null(columns)) guess_frame_format(x) else "edgelist"
  }
  if (format == "edgelist") edgelist_adjacency(x, columns) else wide_adjacency(x)
}

guess_frame_format <- function(x) {
  numeric <- vapply(x, function(column) is.numeric(column) || is.logical(column), NA)
  # One column of text must not turn a square matrix into an edge list.
  square <- (ncol(x) - nrow(x)) %in% 0:1 & sum(numeric) > max(3L, ncol(x) / 2)
  if (!is.null(named_ends(names(x))) || !(all(numeric[-1L]) || square) || ncol(x) < 2L) {
    check_not_matrix(names(x), x)
    "edgelist"
  } else if (ncol(x) > 3L) {
    "adjacency"
  } else if (nrow(x) > 3L) {
    "edgelist"
  } else {
    labelled <- setequal(rownames(x), names(x)) | setequal(x[[1L]], names(x)[-1L])
    small_table_format(if (numeric[1L]) as.matrix(x), labelled)
  }
}

# A column that lists the other columns' names belongs to a matrix, wherever it stands.
check_not_matrix <- function(header, columns) {
  lists_header <- function(column) {
    length(column) > 2L && length(column) < length(header) && all(column %in% header)
  }
  if (any(vapply(columns, lists_header, NA))) {
    abort(
      "input", "This looks like an adjacency matrix with a stray column. Keep the node names in ",
      "the first column and numbers in the rest, or set `format = \"edgelist\"`."
    )
  }
}

# A table of two or three columns is an edge list, unless it is plainly a tiny matrix.
small_table_format <- function(values, labelled) {
  square <- !is.null(values) && !anyNA(values) && nrow(values) == ncol(values)
  if (labelled || square && all(diag(values) == 0)) {
    return("adjacency")
  }
  if (square && nrow(values) == 3L) {
    abort(
      "input", "This table of three rows and three columns could be an edge list or an ",
      "adjacency matrix. Say which with `format` in as_adjacency() or read_network()."
    )
  }
  "edgelist"
}

# Read as an edge list, a matrix that lost a row would become a network of the nodes 0 and 1.
stop_rectangular <- function(rows, columns) {
  abort(
    "input", "This table of numbers has ", rows, " rows and ", columns, " columns, so it is not ",
    "a square adjacency matrix. In as_adjacency() or read_network(), pick an edge list's ",
    "`columns`; if a file's first row holds node ids, set `header = TRUE`."
  )
}

# A first column that repeats itself holds weights, not names.
check_row_names <- function(names) {
  if (anyDuplicated(names) && all(is_number(names))) {
    stop_rectangular(length(names), length(names) + 1L)
  }
  names
}

named_ends <- function(names) {
  keys <- gsub("[^a-z0-9]", "", tolower(names))
  found <- vapply(end_names, function(known) match(TRUE, keys %in% known), 1L)
  if (!anyNA(found)) unname(found)
}

wide_adjacency <- function(x) {
  names <- if (.row_names_info(x) > 0L) rownames(x)
  two_mode <- is_reading("bipartite")
  if (if (two_mode) !is.numeric(x[[1L]]) && !is.logical(x[[1L]]) else ncol(x) == nrow(x) + 1L) {
    names <- check_row_names(id_text(x[[1L]]))
    x <- x[-1L]
  } else if (!two_mode && ncol(x) != nrow(x)) {
    stop_rectangular(nrow(x), ncol(x))
  }
  values <- as.matrix(x)
  dimnames(values) <- list(names, if (!is.null(names) || !has_default_names(names(x))) names(x))
  matrix_adjacency(values)
}

edgelist_adjacency <- function(x, columns) {
  columns <- edge_columns(names(x), ncol(x) == 3L && is.numeric(x[[3L]]), columns)
  ends <- lapply(x[columns[1:2]], function(v) if (is.factor(v)) as.character(v) else v)
  if (!all(vapply(ends, is.atomic, NA))) {
    abort("input", "The ends of edges must be plain columns of names or numbers, not lists.")
  }
  if (!is.numeric(ends[[1L]]) || !is.numeric(ends[[2L]]) || any(vapply(ends, is.object, NA))) {
    ends <- lapply(ends, id_text)
  }
  ids <- unique(c(ends[[1L]], ends[[2L]]))
  if (anyNA(ids) || "" %in% ids) {
    row <- which(ends[[1L]] %in% c(NA, "") | ends[[2L]] %in% c(NA, ""))[1L]
    abort("input", "Row ", row, " of the edge list lacks a node. Fill it in or drop the row.")
  }
  ids <- sort_ids(ids)
  weights <- if (length(columns) == 3L) x[[columns[3L]]]
  listed_adjacency(match(ends[[1L]], ids), match(ends[[2L]], ids), weights, ids)
}

# The positions among `names` of the senders, the receivers and any weights.
edge_columns <- function(names, numeric_third, wanted) {
  if (length(names) < 2L) {
    abort("input", "An edge list needs two columns, one for each end of an edge.")
  }
  if (!is.null(wanted)) {
    return(wanted_columns(names, wanted))
  }
  ends <- named_ends(names) %||% 1:2
  weight <- setdiff(which(tolower(names) %in% weight_names), ends)
  unnamed <- length(names) == 3L && has_default_names(names) && numeric_third
  columns <- c(ends, if (unnamed) 3L else utils::head(weight, 1L))
  ignored <- setdiff(names[-ends], "")
  if (length(columns) == 2L && length(ignored) > 0L) {
    inform(
      "columns", "Took the edges from ", quoted(names[ends]), " and ignored ", quoted(ignored),
      ". `columns` in as_adjacency() or read_network() picks others."
    )
  }
  columns
}

wanted_columns <- function(names, wanted) {
  position <- match(wanted, if (is.character(wanted)) names else seq_along(names))
  if (!length(position) %in% 2:3 || anyNA(position) || anyDuplicated(position)) {
    abort("input", "`columns` must pick two or three of the columns ", quoted(names, 10L), ".")
  }
  position
}
