# From a reading to the sparse matrix that the options ask for. Beside those of network_options(),
# `relation` picks one relation, `negative` allows negative weights, and `plain` marks a caller that
# offers none of them. `as_written` marks one that keeps directions without modelling them.

# `x` is a network in any form.
network_matrix <- function(x, options) {
  options$format <- options$format %||% "auto"
  if (holds_adjacency(x)) {
    x <- x$adjacency
  }
  if (is_prepared(x)) {
    x <- input_matrices(x)
  }
  if (is_path(x)) {
    check_string(x, "path")
    return(naming_file(x, reading_matrix(read_file(x, options), options), indirect = TRUE))
  }
  explaining_memory(reading_matrix(read_object(x, options), options))
}

# With `layer` it gives a named list of matrices.
reading_matrix <- function(reading, options) {
  layered <- !is.null(options[["layer"]])
  if (!layered) {
    reading <- with_relation(reading, options$relation)
  }
  readings <- if (layered) layer_readings(reading, options[["layer"]]) else list(reading)
  matrices <- once_each(lapply(readings, function(reading) {
    x <- (if (is.null(reading$cells)) edges_matrix else cells_matrix)(reading, options)
    if (options$weights || isTRUE(options$signed)) {
      x <- evened(x, options)
    }
    if (!is.null(reading$path)) {
      x@Dimnames <- Map(function(names, n) names %||% as.character(seq_len(n)), x@Dimnames, dim(x))
    }
    x
  }))
  if (!is.null(reading$source)) {
    report_reading(reading, readings, matrices, options)
  }
  matrices <- once_each(lapply(matrices, with_nonrespondents, options))
  if (layered) matrices else matrices[[1L]]
}

# Without directions, the two entries of a pair are added unless the matrix is symmetric. So it must
# count as that if only rounding is in the way.
evened <- function(x, options) {
  open <- isFALSE(options$directed) && !options$bipartite && !isTRUE(options$as_written)
  turned <- if (open && !is(x, "nMatrix")) mirrored_entries(x)
  if (!is.null(turned) && !identical(x@x, turned) && identical(is.na(x@x), is.na(turned))) {
    near <- abs(x@x - turned) <= rounding * (abs(x@x) + rounding * max(abs(x@x), na.rm = TRUE))
    x@x <- if (all(near, na.rm = TRUE)) x@x / 2 + turned / 2 else x@x
  }
  x
}

edges_matrix <- function(reading, options) {
  check_nodes(reading$nodes)
  lowest <- check_weights(reading$weights %||% 1, options)[1L]
  weights <- signed_weights(reading, options)
  reading["weights"] <- list(weights)
  x <- if (options$bipartite && (reading$listed || !is.null(reading$is_column))) {
    rows_by_columns(reading)
  } else {
    square_matrix(reading, options)
  }
  if (is.null(weights) && !options$weights && max(0, x@x) > 1) {
    adding <- if (!isTRUE(options$plain)) " `weights = TRUE` adds them up."
    inform("repeats", "Counted repeated edges once.", adding)
    x@x <- rep.int(1, length(x@x))
  }
  zeros <- any(lowest <= 0, isTRUE(options$signed))
  if (zeros) structure(Matrix::drop0(x), two_mode = attr(x, "two_mode")) else x
}

cells_matrix <- function(reading, options) {
  x <- reading$cells
  if (options$bipartite) {
    note_both_sides(rownames(x), colnames(x))
  } else if (nrow(x) == ncol(x)) {
    x <- without_diagonal_gaps(align_names(x, options))
  } else {
    abort(
      "input", "An adjacency matrix must be square, and this one is ", k_text(dim(x)), ". ",
      two_mode_advice(options), " For an edge list use as_adjacency(x, format = \"edgelist\")."
    )
  }
  if (!is(x, "nMatrix") && check_weights(x@x, options)[1L] <= 0) Matrix::drop0(x) else x
}

align_names <- function(x, options) {
  rows <- rownames(x)
  columns <- colnames(x)
  if (is.null(rows) || is.null(columns) || identical(rows, columns)) {
    return(set_node_names(x, rows %||% columns))
  }
  position <- column_positions(rows, columns)
  if (is.null(position)) {
    abort(
      "input", "The row and column names differ: ",
      quoted(c(setdiff(rows, columns), setdiff(columns, rows), rows[duplicated(rows)])),
      ". Give both the same distinct names, or drop the column names if the order is the same. ",
      two_mode_advice(options)
    )
  }
  set_node_names(if (is.unsorted(position)) x[, position] else x, rows)
}

# For each row name, the column that bears it; NULL if the two sets of names do not match.
# data.frame() turns a column "1" into "X1", and calls unnamed columns "V1" or "X1".
column_positions <- function(rows, columns) {
  for (spelling in list(rows, make.names(rows, unique = TRUE))) {
    position <- match_ids(spelling, columns)
    if (are_distinct(position)) {
      return(position)
    }
  }
  if (has_default_names(columns)) seq_along(rows)
}

# NA on the diagonal is a custom, and no missing pair.
without_diagonal_gaps <- function(x) {
  if (is(x, "nMatrix") || !anyNA(x@x)) {
    return(x)
  }
  diagonal <- x@i + 1L == rep.int(seq_len(ncol(x)), diff(x@p))
  with_entries(x, replace(x@x, diagonal & is.na(x@x), 0))
}

# Returns the range of the values and 1.
check_weights <- function(values, options) {
  if (!is.numeric(values) && !is.logical(values)) {
    abort("input", "Edge weights must be numbers, not ", quoted(class(values)), ". Convert them.")
  }
  span <- if (length(values) > 0L) rs_span(as.double(values)) else c(1, 1)
  if (anyNA(span)) {
    if (options$missing != "omit") {
      abort(
        "input", "The network has missing (NA) entries. If those pairs were not observed, use ",
        "`missing = \"omit\"` in clbic() or select_k(); if they have no edge, set them to 0."
      )
    }
    return(check_weights(values[!is.na(values)], options))
  }
  if (any(is.infinite(span))) {
    abort("input", "The network has infinite entries. Replace them with finite weights, or 0.")
  }
  if (span[1L] < 0 && !isTRUE(options$negative) && !isTRUE(options$signed)) {
    abort(
      "input", "The network has negative entries. Model them with `signed = TRUE` in select_k() ",
      "or clbic(). Or keep the positive ties: with threshold_network() at quantile 0, or of a ",
      "matrix with `x > 0`."
    )
  }
  span
}
