# A reading's edges as a matrix of one mode or of two.

# Two declared modes give a square matrix too. Its attribute `two_mode` holds `is_column` and the
# nodes' own `names`, from which `bipartite = TRUE` later gets the rows by the columns.
square_matrix <- function(reading, options) {
  shown <- names <- if (!is.null(reading$names)) id_text(reading$names)
  columns <- reading$is_column
  if (!is.null(columns) && any(names[columns] %in% names[!columns])) {
    shown <- paste(ifelse(columns, "column", "row"), names)
  }
  if (options$bipartite) {
    note_both_sides(names, names)
  }
  x <- sparse_edges(reading$from, reading$to, reading$weights, reading$nodes, shown, reading$mutual)
  attr(x, "two_mode") <- if (!is.null(columns)) list(is_column = columns, names = names)
  x
}

note_both_sides <- function(rows, columns) {
  if (!is.null(rows) && identical(rows, columns)) {
    inform("sides", "Rows and columns have the same names, so each node is now on both sides.")
  }
}

rows_by_columns <- function(reading) {
  columns <- reading$is_column
  if (is.null(columns)) {
    # In a list, an id at both ends is two nodes.
    sides <- lapply(reading$all_ends %||% reading[c("from", "to")], function(ends) {
      used <- which(tabulate(ends, reading$nodes) > 0L)
      used[order_ids(reading$names[used])]
    })
    return(side_cells(reading$from, reading$to, reading$weights, unname(sides), reading))
  }
  turned <- columns[reading$from]
  within <- match(TRUE, turned == columns[reading$to])
  if (!is.na(within)) {
    ends <- c(reading$from[within], reading$to[within])
    abort(
      "input", "The edge between ", quoted(reading$names[ends] %||% ends),
      " lies within one side. Drop such edges, or leave `bipartite` out."
    )
  }
  row <- ifelse(turned, reading$to, reading$from)
  column <- ifelse(turned, reading$from, reading$to)
  sides <- list(which(!columns), which(columns))
  cells <- function(at) side_cells(row[at], column[at], reading$weights[at], sides, reading)
  # Arcs that all come back with the same weight are one tie each.
  back <- turned & !reading$mutual
  cells(if (any(back) && identical(cells(back), cells(!back))) back else seq_along(row))
}

# `sides` holds the nodes of the rows, and those of the columns.
side_cells <- function(row, column, weights, sides, reading) {
  place <- function(side) replace(integer(reading$nodes), side, seq_along(side))
  names <- if (!is.null(reading$names)) lapply(sides, function(side) id_text(reading$names[side]))
  sparse_cells(place(sides[[1L]])[row], place(sides[[2L]])[column], weights, lengths(sides), names)
}
