# `fit$levels`, for these `rows` of the other arguments, which have an entry per candidate.
level_table <- function(rows, criteria, partitions, inside) {
  sizes <- vapply(partitions[rows], function(labels) range(tabulate(labels)), integer(2L))
  data.frame(
    criteria[rows, names(criteria) %in% c(k_names, "score")], inside = inside[rows],
    smallest = sizes[1L, ], largest = sizes[2L, ], row.names = NULL
  )
}
