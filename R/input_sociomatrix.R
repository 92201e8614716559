# Matrices as people type them: with blanks, an empty diagonal, one triangle, or totals.

# `blank` marks the cells that were left empty, which hold 0.
tidy_sociomatrix <- function(x, blank = NULL) {
  kept <- without_totals(x)
  if (!identical(lengths(kept), dim(x))) {
    x <- x[kept[[1L]], kept[[2L]], drop = FALSE]
    blank <- blank[kept[[1L]], kept[[2L]], drop = FALSE]
  }
  if (nrow(x) != ncol(x) || is_reading("bipartite") || !anyNA(x) && !any(blank)) {
    return(x)
  }
  mirror_triangle(x, (blank %||% FALSE) | is.na(x) & !is_reading("missing"))
}

# If one triangle is wholly empty and the other full, it was left out as a copy.
mirror_triangle <- function(x, empty) {
  upper <- upper.tri(x)
  halves <- list(empty[upper], t(empty)[upper])
  if (nrow(x) > 2L && all(halves[[1L]] != halves[[2L]]) && length(unique(halves[[1L]])) == 1L) {
    inform("sociomatrix", "Only one triangle of the matrix is filled in, so it was mirrored.")
    diag(empty) <- FALSE
    x[empty] <- t(x)[empty]
  }
  x
}

total_pattern <- "^(row|col|column|grand)?(totals?|sums?|all|margin|summe|gesamt|(in|out)?degree)$"

# The rows and the columns to keep.
without_totals <- function(x) {
  named <- vapply(1:2, function(side) {
    any(grepl(total_pattern, name_keys(utils::tail(dimnames(x)[[side]], 1L))))
  }, NA)
  corner <- if (min(dim(x)) > 2L) x[nrow(x), ncol(x)]
  # Without such a name, only a grand total in the corner tells.
  unnamed <- !any(named) && isTRUE(corner > 0)
  kept <- Map(function(n, margin) seq_len(n - margin), dim(x), named | unnamed)
  if (!any(named | unnamed)) {
    return(kept)
  }
  if (are_totals(x, kept, if (unnamed) corner)) {
    inform("sociomatrix", "Left out the totals in the last row or column.")
    return(kept)
  }
  if (any(named)) {
    inform(
      "sociomatrix", "The last row or column is named like totals but is not, so it is a node."
    )
  }
  lapply(dim(x), seq_len)
}

are_totals <- function(x, kept, corner) {
  body <- x[kept[[1L]], kept[[2L]], drop = FALSE]
  # Totals may have been rounded for print.
  agree <- function(margin, sums) isTRUE(all(abs(margin - sums) <= 0.005 * abs(sums)))
  sum(body, na.rm = TRUE) > 0 && agree(corner, sum(body, na.rm = TRUE)) &&
    agree(x[-kept[[1L]], kept[[2L]]], colSums(body, na.rm = TRUE)) &&
    agree(x[kept[[1L]], -kept[[2L]]], rowSums(body, na.rm = TRUE))
}

# Numbers from a table, where minus infinity stands for a blank.
sociomatrix_reading <- function(values, table) {
  blank <- !is.na(values) & values == -Inf
  values[blank] <- 0
  values <- tidy_sociomatrix(values, blank)
  if (nrow(values) != ncol(values) && !is_reading("bipartite")) {
    stop_unclear(
      table, "This table of numbers has ", nrow(values), " rows and ", ncol(values),
      " columns, so ",
      "it is not a square adjacency matrix. For two modes set `bipartite = TRUE`; for an edge ",
      "list, `columns`; for lists of neighbours, `format = \"adjlist\"`; and if a file's first ",
      "row ",
      "holds node ids, `header = TRUE`,"
    )
  }
  blanks <- sum(blank & row(blank) != col(blank))
  matrix_reading(
    checked_matrix(values), "an adjacency matrix, whose cells are the weights",
    if (blanks > 0L) paste(counted(blanks, "cell"), "blank")
  )
}

# NA on the diagonal is a custom, and no missing pair.
without_diagonal_gaps <- function(x) {
  if (is(x, "nMatrix") || !anyNA(x@x)) {
    return(x)
  }
  diagonal <- x@i + 1L == rep.int(seq_len(ncol(x)), diff(x@p))
  with_entries(x, replace(x@x, diagonal & is.na(x@x), 0))
}
