# The one line that says what was read. The `matrices` were made of the `parts` of the `reading`,
# one for each layer.
report_reading <- function(reading, parts, matrices, options) {
  counts <- rowSums(mapply(count_edges, parts, matrices, list(options)))
  x <- matrices[[1L]]
  sides <- if (options$bipartite) dim(x) else tabulate(1L + reading$is_column, 2L)
  zeros <- sum(reading$weights == 0, na.rm = TRUE)
  clauses <- c(
    reading$source, reading$notes,
    paste("took", counted(zeros, "weight"), "of 0 for no edge")[zeros > 0L],
    "among its arcs, an undirected edge counts as two"[counts[["mixed"]] > 0]
  )
  inform(
    "read", "Read ", counted(if (options$bipartite) sum(sides) else nrow(x), "node"),
    paste0(" in two modes (", k_text(sides), ")")[any(sides > 0L)], " and ",
    counted(counts[["edges"]], "edge"),
    if (!is.null(names(parts))) paste(" in", counted(length(parts), "layer")),
    paste0(" (", counted(counts[["gaps"]], "pair"), " missing)")[counts[["gaps"]] > 0], " from ",
    paste(clauses, collapse = "; "), "."
  )
}

count_edges <- function(reading, x, options) {
  both_ways <- !options$bipartite &&
    (all(reading$mutual) || !reading$listed && equals_transpose(x))
  # A loop is stored once even where every other edge is stored twice.
  loops <- if (both_ways) Matrix::diag(x)
  gaps <- (if (anyNA(x@x)) sum(is.na(x@x), is.na(loops)) else 0) / (1 + both_ways)
  c(
    edges = (length(x@x) + sum(!loops %in% 0)) / (1 + both_ways) - gaps, gaps = gaps,
    mixed = !options$bipartite && !both_ways && any(reading$mutual)
  )
}
