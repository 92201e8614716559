# Data frames, read as describe_table() says.

read_frame <- function(x, options) {
  if (options$bipartite && any(options[["by"]] %in% names(x)) && is.null(named_ends(names(x)))) {
    rownames(x) <- distinct_ids(x[[options$by]], options$by)
    values <- as.matrix(x[names(x) != options$by])
    return(read_matrix(values, options[names(options) != "by"]))
  }
  description <- describe_table(frame_table(x), options)
  switch(description$format,
    edgelist = frame_edges(x, description, options),
    adjlist = frame_lists(x, description, options$na),
    adjacency = frame_matrix(x, description$table, options)
  )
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

frame_edges <- function(x, description, options) {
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
  if (is.character(ids)) {
    note_alike_ids(ids)
  }
  weights <- if (length(description$weight) > 0L) bare_ids(x[[description$weight]])
  columns_reading(
    match(ends[[1L]], ids), match(ends[[2L]], ids), plain_ids(ids), weights,
    as.list(x)[-c(description$ends, description$weight)], description, isTRUE(options$signed),
    layer_labels = if (!is.null(description[["layer"]])) x[[description[["layer"]]]]
  )
}

frame_lists <- function(x, description, na) {
  columns <- lapply(x[description$ends], function(column) plain_ids(id_text(frame_ids(column))))
  nominations_reading(
    columns[[1L]], unlist(columns[-1L], use.names = FALSE),
    rep(seq_len(nrow(x)), length(columns) - 1L), description, na
  )
}

frame_matrix <- function(x, table, options) {
  names <- if (.row_names_info(x) > 0L) rownames(x)
  if (starts_with_names(x, table, options)) {
    names <- check_row_names(id_text(x[[1L]]), table, options)
    x <- x[-1L]
  }
  values <- frame_cells(x, table, options)
  dimnames(values) <- list(names, if (!is.null(names) || !has_default_names(names(x))) names(x))
  sociomatrix_reading(values, table, options)
}

starts_with_names <- function(x, table, options) {
  own <- has_name_column(table[names(table) != "row_names"])
  spare <- ncol(x) == nrow(x) + 1L && !options$bipartite
  spare || own && (is.null(table$row_names) || !table$numeric[1L])
}

# A blank cell is -Inf, so a real one changes its sign.
frame_cells <- function(x, table, options) {
  values <- if (all(utils::tail(table$numeric, ncol(x)))) as.matrix(x) + 0 else typed_cells(x)
  values[values %in% -Inf & all(table$numeric[-1L])] <- Inf
  # read.csv() makes NA of the blanks in a matrix whose ties alone are filled in.
  if (options$missing != "omit" && mean(is.na(values)) > 0.25 + 1 / nrow(x) && !0 %in% values) {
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
