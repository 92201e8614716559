# The one line that says what was read. `x` is the matrix that was made of the `reading`.
report_reading <- function(reading, x, options) {
  both_ways <- !options$bipartite &&
    (all(reading$mutual) || !reading$listed && equals_transpose(x))
  # A loop is stored once even where every other edge is stored twice.
  loops <- if (both_ways) Matrix::diag(x)
  gaps <- (if (anyNA(x@x)) sum(is.na(x@x), is.na(loops)) else 0) / (1 + both_ways)
  edges <- (length(x@x) + sum(!loops %in% 0)) / (1 + both_ways) - gaps
  sides <- if (options$bipartite) dim(x) else tabulate(1L + reading$is_column, 2L)
  zeros <- sum(reading$weights == 0, na.rm = TRUE)
  mixed <- !options$bipartite && !both_ways && any(reading$mutual)
  clauses <- c(
    reading$source, reading$notes,
    paste("took", counted(zeros, "weight"), "of 0 for no edge")[zeros > 0L],
    "among its arcs, an undirected edge counts as two"[mixed]
  )
  inform(
    "read", "Read ", counted(if (options$bipartite) sum(sides) else nrow(x), "node"),
    paste0(" in two modes (", k_text(sides), ")")[any(sides > 0L)], " and ", counted(edges, "edge"),
    paste0(" (", counted(gaps, "pair"), " missing)")[gaps > 0], " from ",
    paste(clauses, collapse = "; "), "."
  )
}
