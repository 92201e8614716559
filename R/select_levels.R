# `fit$levels`, for these `rows` of the other arguments, which have an entry per candidate.
level_table <- function(rows, criteria, partitions, inside) {
  sizes <- vapply(partitions[rows], function(labels) range(tabulate(labels)), integer(2L))
  list2DF(c(
    table_rows(as.list(criteria)[names(criteria) %in% c(k_names, "score")], rows),
    list(inside = inside[rows], smallest = sizes[1L, ], largest = sizes[2L, ])
  ))
}

# Rows of a list of columns. The methods for data frames would take a tenth of a small call.
table_rows <- function(columns, rows) list2DF(lapply(columns, `[`, rows))
