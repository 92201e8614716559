# Matrices and tables of any class.

read_matrix <- function(x, options) {
  check_nodes(max(dim(x)))
  if (is.matrix(x) && (is.numeric(x) || is.logical(x))) {
    x <- tidy_sociomatrix(x, options)
  }
  if (is.table(x)) {
    if (!options$bipartite && !setequal(rownames(x) %||% colnames(x), colnames(x))) {
      return(table_reading(x))
    }
    x <- array(x, dim(x), dimnames(x))
  }
  x <- general_sparse(x)
  sides <- attr(x, "two_mode")
  if (!options$bipartite || length(sides$is_column) != nrow(x)) {
    return(new_reading(cells = x))
  }
  # read_network() gave this square matrix for a file that declares two modes.
  cells <- Matrix::mat2triplet(x)
  new_reading(
    from = cells$i, to = cells$j, weights = cells$x, nodes = nrow(x), names = sides$names,
    is_column = sides$is_column
  )
}

# table(from, to) lacks the rows of nodes that send nothing, and the columns of those never named.
table_reading <- function(x) {
  at <- which(x != 0 | is.na(x), arr.ind = TRUE)
  ids <- plain_ids(c(rownames(x), colnames(x)))
  listed_reading(at[, 1L], nrow(x) + at[, 2L], ids, weights = x[at])
}
