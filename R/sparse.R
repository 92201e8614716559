# Matrix would do these two jobs in CHOLMOD's shared workspace. Once that has failed to grow, a
# later call can crash R.

# Repeated cells add up. Without `values` each is 1.
sparse_cells <- function(row, column, values, dims) {
  dims <- as.integer(dims)
  slots <- run_rust(
    rs_compress, as.integer(row), as.integer(column), as.double(values), dims, threads = 1L
  )
  with_slots(slots, dims)
}

# Of a general matrix of compressed columns. A pattern becomes ones.
transposed <- function(x) {
  values <- if (!is(x, "nMatrix")) x@x
  turned <- with_slots(run_rust(rs_transpose, x@p, x@i, values, x@Dim, threads = 1L), rev(x@Dim))
  turned@Dimnames <- rev(x@Dimnames)
  turned
}

# Slot by slot, which skips a pass that would only check Rust's work.
with_slots <- function(slots, dims) {
  x <- methods::new("dgCMatrix")
  x@Dim <- dims
  x@p <- slots$p
  x@i <- slots$i
  x@x <- slots$x
  x
}
