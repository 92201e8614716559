# A file that declares two modes reads as a square matrix on all its nodes, like any other. Its
# attribute `two_mode` holds `is_column` and the nodes' own `names`, from which `bipartite = TRUE`
# gets the rows by the columns.

# The reading as a rectangle if two modes were asked for, and otherwise as a square.
as_asked <- function(reading) {
  x <- reading$adjacency
  x@Dimnames <- Map(function(names, n) names %||% as.character(seq_len(n)), x@Dimnames, dim(x))
  if (reading$rectangular) {
    return(if (is_reading("bipartite")) x else joined_sides(x))
  }
  if (!is.null(reading$is_column)) {
    attr(x, "two_mode") <- list(is_column = reading$is_column, names = rownames(x))
  }
  if (is_reading("bipartite")) rows_by_columns(x) else x
}

joined_sides <- function(x) {
  cells <- Matrix::mat2triplet(x)
  names <- c(rownames(x), colnames(x))
  sides <- rep(c("row", "column"), dim(x))
  shown <- if (any(rownames(x) %in% colnames(x))) paste(sides, names) else names
  structure(
    edges_adjacency(cells$i, nrow(x) + cells$j, cells$x, sum(dim(x)), shown, mirror = TRUE),
    two_mode = list(is_column = sides == "column", names = names)
  )
}

rows_by_columns <- function(x) {
  sides <- attr(x, "two_mode")
  if (length(sides$is_column) != nrow(x)) {
    if (!is.null(rownames(x)) && identical(rownames(x), colnames(x))) {
      inform("sides", "Rows and columns have the same names, so each node is now on both sides.")
    }
    return(x)
  }
  columns <- sides$is_column
  forward <- x[!columns, columns, drop = FALSE]
  back <- transposed(x[columns, !columns, drop = FALSE])
  x <- if (identical(forward, back)) forward else forward + back
  x@Dimnames <- list(sides$names[!columns], sides$names[columns])
  x
}
