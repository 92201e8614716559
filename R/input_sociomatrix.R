# Matrices as people type them: with blanks, an empty diagonal, one triangle, or totals.

# `blank` marks the cells that were left empty, which hold 0.
tidy_sociomatrix <- function(x, options, blank = NULL) {
  ids <- if (options$bipartite) id_column(x, options[["by"]])
  if (!is.null(ids)) {
    rownames(x) <- distinct_ids(x[, ids], colnames(x)[ids])
    x <- x[, -ids, drop = FALSE]
    blank <- blank[, -ids, drop = FALSE]
  }
  kept <- without_totals(x)
  if (!identical(lengths(kept), dim(x))) {
    x <- x[kept[[1L]], kept[[2L]], drop = FALSE]
    blank <- blank[kept[[1L]], kept[[2L]], drop = FALSE]
  }
  if (nrow(x) != ncol(x) || options$bipartite || !anyNA(x) && !any(blank)) {
    return(x)
  }
  mirror_triangle(x, (blank %||% FALSE) | is.na(x) & options$missing != "omit")
}

# The column of a two-mode table that holds its rows' ids and no ties, or NULL.
id_column <- function(x, by) {
  if (any(by %in% colnames(x))) {
    return(match(by, colnames(x)))
  }
  if (is.null(colnames(x)) || any(dim(x) < c(4L, 3L))) {
    return(NULL)
  }
  is_distinct <- function(at) !anyDuplicated(x[, at]) && are_whole(x[, at])
  distinct <- Filter(is_distinct, which(x[1L, ] != x[2L, ] & x[3L, ] != x[4L, ]))
  keys <- name_keys(colnames(x)[distinct])
  titled <- is_id_title(colnames(x)[distinct]) | grepl(paste0("^(", id_words, ")s?$"), keys)
  counting <- vapply(distinct, function(at) diff(range(x[, at])) == nrow(x) - 1L, NA)
  # Ranks count too, and then all columns do.
  found <- distinct[titled | counting & nrow(x) >= 10L & sum(counting) == 1L]
  if (length(found) > 0L) {
    inform("ids", "Took the column ", quoted(colnames(x)[found[1L]]), " for the rows' ids.")
    return(found[[1L]])
  }
  if (length(distinct) == 1L && nrow(x) >= 10L) {
    inform(
      "ids", "Took the column ", quoted(colnames(x)[distinct]),
      " for a node, though it differs in every row. If it holds the rows' ids, name it in `by`."
    )
  }
  NULL
}

distinct_ids <- function(column, name) {
  ids <- id_text(column)
  if (!are_distinct(ids)) {
    abort("input", "The ids in ", quoted(name), " repeat or are NA. Give each row its own.")
  }
  ids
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
sociomatrix_reading <- function(values, table, options) {
  blank <- !is.na(values) & values == -Inf
  values[blank] <- 0
  values <- tidy_sociomatrix(values, options, blank)
  if (nrow(values) != ncol(values) && !options$bipartite) {
    stop_not_square(table, options, paste0(" (it is ", k_text(dim(values)), ")"))
  }
  blanks <- sum(blank & row(blank) != col(blank))
  new_reading(
    cells = general_sparse(values), source = "an adjacency matrix, whose cells are the weights",
    notes = if (blanks > 0L) paste(counted(blanks, "cell"), "blank")
  )
}

# A first column that repeats itself holds weights, not names.
check_row_names <- function(names, table, options) {
  if (anyDuplicated(names) && all(is_number(names))) stop_not_square(table, options) else names
}

stop_not_square <- function(table, options, size = "") {
  rows <- lapply(asplit(table$cells, 1L), function(row) row[row != ""])
  stop_unclear(
    table, "This table of numbers is not a square adjacency matrix", size, ". ",
    two_mode_advice(options), " For an edge list set `columns`",
    if (could_be_lists(rows)) "; for lists of neighbours, `format = \"adjlist\"`",
    "; and if a file's first row holds node ids, `header = TRUE`,"
  )
}

# Functions that take only `plain` networks have no such argument.
two_mode_advice <- function(options) {
  if (isTRUE(options$plain)) {
    "This function cannot take a two-mode network; clbic() and select_k() can."
  } else {
    "For a two-mode network set `bipartite = TRUE`."
  }
}
