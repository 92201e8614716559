# General matrices of compressed columns. Matrix would build and transpose them in CHOLMOD's shared
# workspace; once that has failed to grow, a later call can crash R.

# Repeated cells add up. Without `values` each is 1.
sparse_cells <- function(row, column, values, dims, names = NULL) {
  dims <- as.integer(dims)
  slots <- run_rust(
    rs_compress, as.integer(row), as.integer(column), as.double(values), dims, threads = 1L
  )
  with_slots(slots, dims, names)
}

# The sum of the `values` in each of `count` numbered groups.
group_sums <- function(values, groups, count) {
  cells <- run_rust(
    rs_compress, rep(1L, length(groups)), as.integer(groups), as.double(values),
    c(1L, as.integer(count)), threads = 1L
  )
  replace(numeric(count), diff(cells$p) > 0L, cells$x)
}

# `from` and `to` are node numbers. An edge that is `mutual` is stored in both directions.
sparse_edges <- function(from, to, weights, nodes, names = NULL, mutual = FALSE) {
  if (any(mutual)) {
    back <- mutual & from != to
    weights <- c(weights, weights[back])
    return(sparse_edges(c(from, to[back]), c(to, from[back]), weights, nodes, names))
  }
  sparse_cells(from, to, weights, c(nodes, nodes), list(names, names))
}

# A pattern becomes ones.
transposed <- function(x) {
  slots <- run_rust(rs_transpose, x@p, x@i, if (!is(x, "nMatrix")) x@x, x@Dim, threads = 1L)
  with_slots(slots, rev(x@Dim), rev(x@Dimnames))
}

# The entries of the transpose, if it has them in the same cells.
mirrored_entries <- function(x) {
  # Counting each row's entries settles most cases.
  turned <- if (identical(tabulate(x@i + 1L, nrow(x)), diff(x@p))) transposed(x)
  if (!is.null(turned) && identical(x@i, turned@i)) turned@x
}

equals_transpose <- function(x) identical(x@x, mirrored_entries(x))

# Slot by slot, which skips a pass that would only check Rust's work.
with_slots <- function(slots, dims, names) {
  x <- methods::new("dgCMatrix")
  x@Dim <- dims
  x@Dimnames <- names %||% list(NULL, NULL)
  x@p <- slots$p
  x@i <- slots$i
  x@x <- slots$x
  x
}

general_sparse <- function(x) {
  if (is.matrix(x)) {
    if (!is.numeric(x) && !is.logical(x)) {
      abort("input", "An adjacency matrix must hold numbers or logicals, not ", typeof(x), ".")
    }
    # Matrix's own coercion takes a nearly symmetric matrix for a symmetric one.
    at <- which(x != 0 | is.na(x))
    ends <- arrayInd(at, dim(x))
    return(sparse_cells(ends[, 1L], ends[, 2L], x[at], dim(x), unname(dimnames(x))))
  }
  if (is_plain_sparse(x)) {
    return(x)
  }
  valid <- methods::validObject(x, test = TRUE)
  if (is.character(valid)) {
    abort("input", "The sparse matrix is corrupt (", valid[1L], "). Rebuild it.")
  }
  x <- as(as(x, "CsparseMatrix"), "generalMatrix")
  if (is(x, "lMatrix")) as(x, "dMatrix") else x
}

# A sound square dgCMatrix, the usual input. validObject() would take a tenth of a small call.
is_plain_sparse <- function(x) {
  if (!identical(class(x)[[1L]], "dgCMatrix")) {
    return(FALSE)
  }
  nodes <- length(x@p) - 1L
  types <- vapply(list(x@p, x@i, x@x, x@Dimnames), typeof, "")
  named <- function(names) is.null(names) || is.character(names) && length(names) == nodes
  all(
    identical(types, c("integer", "integer", "double", "list")), identical(x@Dim, c(nodes, nodes)),
    length(x@x) == length(x@i), length(x@Dimnames) == 2L, vapply(x@Dimnames, named, NA)
  ) && rs_are_lists(x@p, x@i)
}

is_sparse <- function(x) isS4(x) && is(x, "sparseMatrix")

set_node_names <- function(x, names) {
  x@Dimnames <- list(names, names)
  x
}

# `x` with other values in its stored entries, less the zeros.
with_entries <- function(x, values) {
  x@x <- as.double(values)
  Matrix::drop0(x)
}

symmetrised <- function(x, how) {
  x <- as(x, "dMatrix")
  reverse <- transposed(x)
  # Selecting by a mask keeps each weight to its last digit, which (a + b + |a - b|) / 2 would not.
  swap <- function(mask) x - x * mask + reverse * mask
  combined <- switch(how,
    sum = x + reverse,
    mean = (x + reverse) / 2,
    max = swap(reverse > x),
    # Of two opposite ties that are as strong, the positive one stays.
    strongest = swap(abs(reverse) + 1e-9 * reverse > abs(x) + 1e-9 * x),
    min = swap(reverse < x)
  )
  set_node_names(Matrix::drop0(general_sparse(combined)), rownames(x))
}
