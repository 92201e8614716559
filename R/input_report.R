# What a reader found, and the one line that says so.

# `source` says where the edges came from, and `notes` what else happened to the rows. `mutual` is
# whether every edge is stored in both directions. A two-mode network is either `rectangular`, or
# square with `is_column` for each node.
new_reading <- function(adjacency, source, notes = NULL, mutual = FALSE, rectangular = FALSE,
                        is_column = NULL) {
  list(
    adjacency = adjacency, source = source, notes = notes, mutual = mutual,
    rectangular = rectangular, is_column = is_column
  )
}

# For a matrix that was read cell by cell.
matrix_reading <- function(adjacency, source, notes = NULL, rectangular = is_reading("bipartite")) {
  force(adjacency)
  mutual <- !rectangular && equals_transpose(adjacency)
  new_reading(adjacency, source, notes, mutual, rectangular)
}

equals_transpose <- function(x) {
  turned <- transposed(x)
  identical(x@p, turned@p) && identical(x@i, turned@i) && identical(x@x, turned@x)
}

# For the columns of a table. `weights` are the values read.
edges_reading <- function(adjacency, description, weights, notes = NULL) {
  table <- description$table
  shown <- function(at) if (is.null(table$header)) as.character(at) else quoted(table$names[at])
  used <- c(description$ends, description$weight)
  ignored <- setdiff(which(nzchar(table$names) & colSums(table$cells != "") > 0L), used)
  source <- paste0(
    "columns ", shown(description$ends[1L]), " and ", shown(description$ends[2L]),
    if (is.null(weights)) ", without weights" else ", with weights from column ",
    if (!is.null(weights)) shown(description$weight)
  )
  notes <- c(
    if (length(ignored) > 0L) paste0("ignored ", toString(shown(ignored)), " (see `columns`)"),
    zeros_note(weights), notes
  )
  new_reading(adjacency, source, notes, rectangular = is_reading("bipartite"))
}

zeros_note <- function(weights) {
  zeros <- sum(weights == 0, na.rm = TRUE)
  if (zeros > 0L) paste("took", counted(zeros, "weight"), "of 0 for no edge")
}

report_reading <- function(reading) {
  x <- reading$adjacency
  # A loop is stored once even where every other edge is stored twice.
  loops <- if (reading$mutual) Matrix::diag(x)
  gaps <- (if (anyNA(x@x)) sum(is.na(x@x), is.na(loops)) else 0) / (1 + reading$mutual)
  edges <- (length(x@x) + sum(!loops %in% 0)) / (1 + reading$mutual) - gaps
  sides <- if (reading$rectangular) dim(x) else tabulate(1L + reading$is_column, 2L)
  inform(
    "read", "Read ", counted(if (reading$rectangular) sum(sides) else nrow(x), "node"),
    if (any(sides > 0L)) paste0(" in two modes (", k_text(sides), ")"), " and ",
    counted(edges, "edge"),
    if (gaps > 0) paste0(" (", counted(gaps, "pair"), " missing)"), " from ",
    paste(c(reading$source, reading$notes), collapse = "; "), "."
  )
  reading
}
