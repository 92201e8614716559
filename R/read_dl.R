# UCINET's DL format: a header of keywords, "DATA:", then numbers or labels.

read_dl <- function(text, relation) {
  dl <- split_dl(text)
  check_nodes(max(dl$rows, dl$columns, dl$matrices))
  dl$size <- c(dl$rows, dl$columns)
  # A square matrix has two modes if no row is called like a column.
  apart <- all(lengths(dl[c("row_labels", "column_labels")]) > 0L) &&
    !any(toupper(dl$row_labels) %in% toupper(dl$column_labels))
  dl$two_mode <- dl$rows != dl$columns || endsWith(dl$format, "2") || apart
  dl$names <- if (dl$two_mode) list(dl$row_labels, dl$column_labels) else list(dl$labels, dl$labels)
  if (!all(lengths(dl$names) == 0L | lengths(dl$names) == dl$size)) {
    abort(
      "file", "It lists ", k_text(unique(lengths(dl$names))), " labels for ",
      k_text(unique(dl$size)), " nodes. Correct the header."
    )
  }
  titles <- if (length(dl$matrix_labels) == dl$matrices) dl$matrix_labels else seq_len(dl$matrices)
  if (dl$matrices > 1 && is.null(relation)) {
    abort("file", "It holds the matrices ", quoted(titles, 10L), ". Pick one with `relation`.")
  }
  dl$wanted <- pick(relation %||% 1L, titles, "`relation`")
  rows <- flat_rows(dl$data, comment = "")
  x <- if (grepl("list", dl$format, fixed = TRUE)) {
    dl_lists(dl, rows)
  } else {
    dl_matrix(dl, rows$fields)
  }
  source <- paste("a DL", dl$format, "with any values as weights")
  if (dl$matrices > 1) {
    source <- paste0(source, "; it is number ", dl$wanted, " of ", quoted(titles))
  }
  matrix_reading(x, source, rectangular = dl$two_mode)
}

# A line with only "!" ends a matrix. The others may name nodes that the wanted one does not.
dl_lists <- function(dl, rows) {
  first <- cumsum(rows$widths) - rows$widths + 1L
  ending <- rows$widths == 1L & rows$fields[first] == "!"
  matrix <- 1L + cumsum(ending)
  check_entry_count(max(1L, matrix[!ending]), dl$matrices)
  rows <- c(keep_rows(rows[c("widths", "lines")], !ending), list(fields = rows$fields))
  ties <- if (startsWith(dl$format, "edge")) {
    dl_pairs(rows, first[!ending])
  } else {
    dl_neighbours(rows, first[!ending], if (dl$format == "nodelist1b") matrix[!ending])
  }
  ends <- if (dl$two_mode) {
    Map(dl_positions, list(c(ties$from, ties$heads), ties$to), dl$names, dl$size, dl$embedded)
  } else {
    rep(
      list(dl_positions(c(rbind(ties$from, ties$to), ties$heads), dl$labels, dl$rows, dl$embedded)),
      2L
    )
  }
  kept <- matrix[!ending][ties$row] == dl$wanted
  cells_adjacency(
    ends[[1L]]$find(ties$from[kept]), ends[[2L]]$find(ties$to[kept]), ties$weights[kept],
    c(ends[[1L]]$count, ends[[2L]]$count), lapply(ends, `[[`, "names")
  )
}

dl_pairs <- function(rows, first) {
  wrong <- which(rows$widths > 3L)
  if (length(wrong) > 0L) {
    abort(
      "file", "Line ", rows$lines[wrong[1L]], " has more than two nodes and a value. Correct it."
    )
  }
  # A node by itself has no tie.
  row <- which(rows$widths > 1L)
  valued <- rows$widths[row] == 3L
  weights <- if (any(valued)) {
    replace(rep(1, length(row)), valued, dl_numbers(rows$fields[first[row][valued] + 2L]))
  }
  list(
    from = rows$fields[first[row]], to = rows$fields[first[row] + 1L], weights = weights, row = row,
    heads = rows$fields[first]
  )
}

# In nodelist1b, whose rows come with their `matrix`, line i is node i and starts with a count.
dl_neighbours <- function(rows, first, matrix) {
  heads <- rows$fields[first]
  if (!is.null(matrix)) {
    wrong <- which(dl_numbers(heads) != rows$widths - 1L)
    if (length(wrong) > 0L) {
      abort("file", "Line ", rows$lines[wrong[1L]], " does not have as many nodes as it says.")
    }
    heads <- as.character(sequence(tabulate(matrix)))
  }
  row <- rep.int(seq_along(first), rows$widths - 1L)
  to <- rows$fields[sequence(rows$widths - 1L, first + 1L)]
  list(from = heads[row], to = to, row = row, heads = heads)
}

# One side's `count` of nodes, their `names`, and a function to `find` the positions of `fields`.
dl_positions <- function(fields, labels, count, embedded) {
  if (!embedded) {
    check_node_numbers(parse_numbers(unique(fields)), count)
    return(list(count = count, names = labels, find = parse_numbers))
  }
  names <- union(labels, fields)
  # UCINET ignores case, but other programs may need it to reach the stated number of nodes.
  key <- if (length(names) == count) identity else toupper
  names <- names[!duplicated(key(names))]
  if (length(names) > count) {
    abort(
      "file", "It names ", length(names), " nodes, and its header says ", count, ". Correct that."
    )
  }
  list(count = length(names), names = names, find = function(x) match(key(x), key(names)))
}

dl_matrix <- function(dl, fields) {
  full <- dl$format == "fullmatrix"
  unread <- if (full) dl$embedded & !dl$diagonal else dl$embedded | dl$two_mode
  if (unread) {
    abort("file", "Embedded labels and two modes are read only with a full matrix. Export one.")
  }
  fields <- fields[fields != "!"]
  each <- length(fields) %/% dl$matrices
  check_entry_count(length(fields), each * dl$matrices)
  fields <- fields[(dl$wanted - 1L) * each + seq_len(each)]
  names <- if (dl$two_mode) dl$names else list(dl$labels, dl$column_labels)
  if (dl$embedded) {
    check_entry_count(length(fields), prod(dl$size + 1) - 1)
    cells <- matrix(c("", fields), dl$columns + 1L)
    names <- list(cells[1L, -1L], cells[-1L, 1L])
    fields <- cells[-1L, -1L]
  }
  x <- filled_matrix(dl_numbers(fields), dl$size, dl$format, dl$diagonal)
  if (!length(names[[2L]]) %in% c(0L, dl$columns)) {
    abort(
      "file", "It lists ", length(names[[2L]]), " labels for ", dl$columns,
      " columns. Correct that."
    )
  }
  x@Dimnames <- names
  if (dl$two_mode) x else align_names(x)
}

dl_numbers <- function(fields) {
  values <- parse_numbers(fields)
  if (anyNA(values)) {
    abort(
      "file", "It has ", quoted(fields[is.na(values)], 1L), " where a number should be. Correct it."
    )
  }
  values
}
