# Matrix::readMM() allocates for whatever the header claims, and cannot read the array format.
read_matrix_market <- function(text) {
  # The Network Repository writes one percent sign where the standard has two.
  first <- paste(flat_rows(text, comment = "", most = 1)$fields, collapse = " ")
  banner <- strsplit(sub("^%+ ?", "", tolower(first)), " ", fixed = TRUE)[[1L]]
  allowed <- list(
    "matrixmarket", "matrix", c("coordinate", "array"), c("real", "double", "integer", "pattern"),
    c("general", "symmetric")
  )
  if (length(banner) != 5L || !all(mapply(`%in%`, banner, allowed))) {
    abort(
      "file", "Its first line is ", quoted(first), ". Export a real, ",
      "integer or pattern matrix that is general or symmetric."
    )
  }
  sparse <- banner[3L] == "coordinate"
  symmetric <- banner[5L] == "symmetric"
  line <- text_rows(text, comment = "%", most = 1)
  size <- check_market_size(parse_numbers(unlist(line$fields)), sparse, symmetric)
  width <- if (!sparse) 1L else if (banner[4L] == "pattern") 2L else 3L
  values <- text_table(text, NULL, seq_len(width), width, skip = line$lines, comment = "%")$values
  x <- if (sparse) {
    market_entries(values, size, symmetric)
  } else {
    filled_matrix(values, size, if (symmetric) "upperhalf" else "fullmatrix", by_row = FALSE)
  }
  new_reading(
    x,
    paste("Matrix Market,", if (width == 2L) "without weights" else "with its values as weights"),
    if (width == 3L) zeros_note(values[3L, ]), symmetric, rectangular = size[1L] != size[2L]
  )
}

market_entries <- function(values, size, symmetric) {
  check_entry_count(ncol(values), size[3L])
  ends <- lapply(1:2, function(side) check_node_numbers(values[side, ], size[side]))
  weights <- if (nrow(values) == 3L) values[3L, ]
  if (symmetric) {
    edges_adjacency(ends[[1L]], ends[[2L]], weights, size[1L], mirror = TRUE)
  } else {
    cells_adjacency(ends[[1L]], ends[[2L]], weights, size[1:2], list(NULL, NULL))
  }
}

check_market_size <- function(size, sparse, symmetric) {
  if (length(size) != 2L + sparse || !is_within(size, 0, Inf) || any(size != round(size))) {
    abort(
      "file", "The line with the numbers of rows and columns is missing or damaged. Correct it."
    )
  }
  if (symmetric && size[1L] != size[2L]) {
    abort("file", "Its matrix is ", k_text(size[1:2]), ", so it cannot be symmetric. Correct that.")
  }
  check_nodes(max(size[1:2]))
  size
}

check_entry_count <- function(found, promised) {
  if (found != promised) {
    abort(
      "file", "Its header promises ", commas(promised), " entries, and it has ", commas(found),
      ". Correct the header, or get a whole copy."
    )
  }
}

check_node_numbers <- function(numbers, nodes) {
  wrong <- is.na(numbers) | numbers < 1 | numbers > nodes | numbers != round(numbers)
  if (any(wrong)) {
    abort(
      "file", "It has the node number ", numbers[wrong][1L], ", but nodes run from 1 to ",
      commas(nodes), ". Correct the header or the number."
    )
  }
  numbers
}

# `values` run along the rows of the whole matrix or of one triangle, which is then mirrored.
filled_matrix <- function(values, size, shape, diagonal = TRUE, by_row = TRUE) {
  cells <- prod(size) - min(size)
  check_entry_count(length(values), cells / (1 + (shape != "fullmatrix")) + diagonal * min(size))
  # R fills by column, so `x` is the transpose of what the file shows.
  x <- if (by_row) matrix(0, size[2L], size[1L]) else matrix(0, size[1L], size[2L])
  given <- switch(
    shape, fullmatrix = TRUE, lowerhalf = row(x) <= col(x), upperhalf = row(x) >= col(x)
  )
  x[given & (diagonal | row(x) != col(x))] <- values
  if (shape != "fullmatrix") {
    x[!given] <- t(x)[!given]
  }
  x <- general_sparse(if (by_row) t(x) else x)
  check_weights(x@x)
  x
}
