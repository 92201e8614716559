test_that("cells are compressed and transposed as Matrix does it", {
  withr::local_seed(1)
  for (run in 1:100) {
    dims <- sample(12L, 2L, replace = TRUE)
    cells <- sample(0:60, 1L)
    row <- sample(dims[1L], cells, replace = TRUE)
    column <- sample(dims[2L], cells, replace = TRUE)
    values <- sample(c(0:5, NA), cells, replace = TRUE) / 4
    expected <- Matrix::sparseMatrix(row, column, x = values, dims = dims)
    expect_identical(sparse_cells(row, column, values, dims), expected)
    rownames(expected) <- letters[seq_len(dims[1L])]
    expect_identical(transposed(expected), Matrix::t(expected))
  }
})

test_that("cells without values, and patterns, count as ones", {
  expect_identical(sparse_cells(c(2, 1, 2), c(1, 1, 1), NULL, c(2, 1))@x, c(1, 2))
  pattern <- Matrix::sparseMatrix(1, 2, dims = c(1, 3))
  expect_identical(as.matrix(transposed(pattern)), matrix(c(0, 1, 0)))
})

test_that("a cell outside the matrix is an error", {
  for (cell in list(c(0, 1), c(1, 0), c(3, 1), c(1, 4), c(NA, 1), c(1, NA))) {
    expect_error(sparse_cells(cell[1L], cell[2L], 1, 2:3), "not a node", class = "clbic_error")
  }
})
