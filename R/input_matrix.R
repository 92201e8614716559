# Adjacency matrices of any class, to a general compressed-column matrix.

matrix_adjacency <- function(x) {
  check_nodes(max(dim(x)))
  if (is.matrix(x) && (is.numeric(x) || is.logical(x))) {
    x <- tidy_sociomatrix(x)
  }
  if (is.table(x)) {
    if (!is_reading("bipartite") && !setequal(rownames(x) %||% colnames(x), colnames(x))) {
      return(table_adjacency(x))
    }
    x <- array(x, dim(x), dimnames(x))
  }
  checked_matrix(x)
}

checked_matrix <- function(x) {
  two_mode <- is_reading("bipartite")
  if (!two_mode && nrow(x) != ncol(x)) {
    abort(
      "input", "An adjacency matrix must be square, and this one is ", nrow(x), " x ", ncol(x),
      ". For a two-mode network set `bipartite = TRUE`; for an edge list use ",
      "as_adjacency(x, format = \"edgelist\")."
    )
  }
  x <- general_sparse(x)
  x <- if (two_mode) rows_by_columns(x) else without_diagonal_gaps(align_names(x))
  if (!is(x, "nMatrix") && check_weights(x@x)[1L] <= 0) {
    x <- Matrix::drop0(x)
  }
  x
}

general_sparse <- function(x) {
  if (is.matrix(x)) {
    if (!is.numeric(x) && !is.logical(x)) {
      abort("input", "An adjacency matrix must hold numbers or logicals, not ", typeof(x), ".")
    }
    # Matrix's own coercion takes a nearly symmetric matrix for a symmetric one.
    at <- which(x != 0 | is.na(x))
    cells <- sparse_cells((at - 1) %% nrow(x) + 1, (at - 1) %/% nrow(x) + 1, x[at], dim(x))
    cells@Dimnames <- unname(dimnames(x)) %||% list(NULL, NULL)
    return(cells)
  }
  valid <- methods::validObject(x, test = TRUE)
  if (is.character(valid)) {
    abort("input", "The sparse matrix is corrupt (", valid[1L], "). Rebuild it.")
  }
  x <- as(as(x, "CsparseMatrix"), "generalMatrix")
  if (is(x, "lMatrix")) as(x, "dMatrix") else x
}

# table(from, to) lacks the rows of nodes that send nothing, and the columns of those never named.
table_adjacency <- function(x) {
  nodes <- sort_ids(union(rownames(x), colnames(x)))
  at <- which(x != 0 | is.na(x), arr.ind = TRUE)
  edges_adjacency(
    match(rownames(x), nodes)[at[, 1L]], match(colnames(x), nodes)[at[, 2L]], x[at],
    length(nodes), nodes
  )
}

align_names <- function(x) {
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
      "For a two-mode network set `bipartite = TRUE`."
    )
  }
  set_node_names(if (is.unsorted(position)) x[, position] else x, rows)
}

# For each row name, the column that bears it; NULL if the two sets of names do not match.
# data.frame() turns a column "1" into "X1", and calls unnamed columns "V1" or "X1".
column_positions <- function(rows, columns) {
  for (spelling in list(rows, make.names(rows, unique = TRUE))) {
    position <- match(spelling, columns)
    if (are_distinct(position)) {
      return(position)
    }
  }
  if (has_default_names(columns)) seq_along(rows)
}
