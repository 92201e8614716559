# Data frames, read as describe_table() says.

frame_adjacency <- function(x, format, columns, na) {
  description <- describe_table(frame_table(x), format, columns)
  reading <- switch(description$format,
    edgelist = frame_edges(x, description),
    adjlist = frame_lists(x, description, na),
    adjacency = frame_matrix(x, description$table)
  )
  report_reading(reading)$adjacency
}

frame_table <- function(x) {
  first <- seq_len(min(nrow(x), 1000L, max(5L, 2e5 %/% max(1L, ncol(x)))))
  as_text <- function(column) {
    plain <- is.atomic(column) && is.null(dim(column))
    text <- if (plain) as.character(bare_ids(column[first])) else character(length(first))
    replace(text, is.na(text), "")
  }
  list(
    names = names(x), header = if (!has_default_names(names(x))) names(x),
    cells = matrix(as.character(unlist(lapply(x, as_text))), length(first), ncol(x)),
    rows = nrow(x),
    numeric = vapply(x, function(v) is.numeric(v) || is.logical(v), NA, USE.NAMES = FALSE),
    row_names = if (is.character(attr(x, "row.names"))) rownames(x)
  )
}

frame_ids <- function(column) {
  if (!is.atomic(column)) {
    abort("input", "The ends of edges must be plain columns of names or numbers, not lists.")
  }
  bare_ids(column)
}

frame_edges <- function(x, description) {
  if (!is.null(description$watched) && any(x[[description$watched]] == 0, na.rm = TRUE)) {
    description <- with_zeros_seen(description)
  }
  ends <- lapply(x[description$ends], frame_ids)
  if (!all(vapply(ends, is.numeric, NA)) || any(vapply(ends, is.object, NA))) {
    ends <- lapply(ends, id_text)
  }
  ids <- unique(c(ends[[1L]], ends[[2L]]))
  if (anyNA(ids) || "" %in% ids) {
    row <- which(ends[[1L]] %in% c(NA, "") | ends[[2L]] %in% c(NA, ""))[1L]
    abort("input", "Row ", row, " of the edge list lacks a node. Fill it in or drop the row.")
  }
  ids <- sort_ids(ids)
  if (is.character(ids)) {
    note_alike_ids(ids)
  }
  weights <- if (length(description$weight) > 0L) bare_ids(x[[description$weight]])
  adjacency <- listed_adjacency(match(ends[[1L]], ids), match(ends[[2L]], ids), weights, ids)
  edges_reading(adjacency, description, weights)
}

frame_lists <- function(x, description, na) {
  columns <- lapply(x[description$ends], function(column) id_text(frame_ids(column)))
  nominations_reading(
    columns[[1L]], unlist(columns[-1L], use.names = FALSE),
    rep(seq_len(nrow(x)), length(columns) - 1L),
    lists_source(description), na
  )
}

lists_source <- function(description) {
  names <- description$table$header[description$ends]
  if (is.null(names)) {
    return("lists of neighbours")
  }
  paste("column", quoted(names[1L]), "and the nominees in", quoted(names[-1L], 3L))
}

frame_matrix <- function(x, table) {
  names <- if (.row_names_info(x) > 0L) rownames(x)
  if (starts_with_names(x, table)) {
    names <- check_row_names(id_text(x[[1L]]), table)
    x <- x[-1L]
  }
  values <- frame_cells(x, table)
  dimnames(values) <- list(names, if (!is.null(names) || !has_default_names(names(x))) names(x))
  sociomatrix_reading(values, table)
}

starts_with_names <- function(x, table) {
  own <- has_name_column(table[names(table) != "row_names"])
  spare <- ncol(x) == nrow(x) + 1L && !is_reading("bipartite")
  spare || own && (is.null(table$row_names) || !table$numeric[1L])
}

# A blank cell is -Inf.
frame_cells <- function(x, table) {
  values <- if (all(utils::tail(table$numeric, ncol(x)))) as.matrix(x) + 0 else typed_cells(x)
  if (any(values == -Inf, na.rm = TRUE) && all(table$numeric[-1L])) {
    check_weights(-Inf)
  }
  # read.csv() makes NA of the blanks in a matrix whose ties alone are filled in.
  if (!is_reading("missing") && mean(is.na(values)) > 0.25 + 1 / nrow(x) && !0 %in% values) {
    values[is.na(values)] <- -Inf
  }
  values
}

# A mark on the diagonal turns a whole column into text.
typed_cells <- function(x) {
  text <- trimws(vapply(x, as.character, character(nrow(x))))
  values <- matrix(parse_numbers(replace(text, is.na(text), "")), nrow(x))
  values[text %in% ""] <- -Inf
  wrong <- is.na(values) & !is.na(text) & row(values) != col(values)
  if (any(wrong)) {
    abort("input", "An adjacency matrix must hold numbers, not ", quoted(text[wrong], 1L), ".")
  }
  values
}

# Whether a matrix's first column holds names, as far as its first rows show.
has_name_column <- function(table) {
  corner <- name_keys(table$header[1L]) %in% c("", "x", "id", "name", "node")
  words <- mean(is_number(table$cells[, 1L]) | table$cells[, 1L] %in% c("", "NA")) < 0.5
  names_its_rows(table) || words || any(corner) && !anyDuplicated(table$cells[, 1L])
}

# A first column that repeats itself holds weights, not names.
check_row_names <- function(names, table) {
  if (anyDuplicated(names) && all(is_number(names))) {
    stop_unclear(
      table, "This table of numbers is not a square adjacency matrix. For two modes set ",
      "`bipartite = TRUE`, for an edge list `columns`, and if a file's first row holds node ids ",
      "`header = TRUE`,"
    )
  }
  names
}
