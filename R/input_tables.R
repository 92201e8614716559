# A table of nodes with one of edges, as igraph, tidygraph, visNetwork and networkD3 give a graph.

# The `nodes` and the `edges`, if `x` is such a list and no list of layers.
graph_tables <- function(x) {
  frames <- if (is.list(x) && !is.object(x) && length(x) <= 8L) Filter(is.data.frame, x)
  if (length(frames) != 2L) {
    return(NULL)
  }
  ended <- lengths(lapply(lapply(frames, names), named_ends)) > 0L
  nodes <- name_keys(names(frames) %||% c("", "")) %in% c("nodes", "node", "vertices", "vertex")
  if (all(!nodes, length(x) == 2L, sum(ended) == 1L)) {
    nodes <- !ended & describes_nodes(frames[!ended][[1L]], frames[ended][[1L]])
  }
  if (identical(unname(ended[nodes]), FALSE)) {
    links <- "links" %in% name_keys(names(frames))
    list(nodes = frames[nodes][[1L]], edges = frames[!nodes][[1L]], links = links)
  }
}

# A layer has the ids in a second column, or in its header.
describes_nodes <- function(table, edges) {
  ids <- unique(unlist(lapply(as.list(edges)[named_ends(names(edges))], id_text)))
  columns <- id_columns(table, is_id_title(names(table)) | vapply(table, is_text, NA))
  holding <- vapply(columns, function(keys) mean(keys %in% ids) > 0.5, NA)
  others <- lapply(Filter(are_whole, as.list(table)[!names(table) %in% names(columns)]), id_text)
  nominees <- !is.null(numbered_columns(names(table))) && length(others) > 1L
  length(unique(columns[holding])) == 1L && !anyDuplicated(columns[holding][[1L]]) &&
    !any(c(ids, make.names(ids)) %in% names(table)) && !nominees
}

read_tables <- function(tables, options) {
  nodes <- as.data.frame(tables$nodes)
  by <- intersect(options[["by"]], names(nodes))
  options[c("format", "by")] <- list("edgelist", NULL)
  reading <- read_frame(as.data.frame(tables$edges), options)
  found <- table_places(reading$names, nodes, by, tables$links)
  type <- nodes[["type"]]
  sided <- options$bipartite && is.logical(type) && !anyNA(type)
  reading[c("from", "to")] <- lapply(reading[c("from", "to")], function(ends) found$places[ends])
  reading[c("nodes", "names", "listed")] <- list(nrow(nodes), found$names, !sided)
  reading$is_column <- if (sided) type
  replace(reading, "notes", list(c(reading$notes, found$note)))
}

# The `places` of the edges' `ids` among the rows of the `nodes`, and the `names` of those.
table_places <- function(ids, nodes, by, links) {
  titled <- is_id_title(names(nodes))
  nodes <- nodes[order(!titled, name_keys(names(nodes)) != "id")]
  wanted <- is_id_title(names(nodes)) | vapply(nodes, is_text, NA)
  keys <- if (length(by) > 0L) lapply(nodes[by], id_text) else id_columns(nodes, wanted)
  keys <- Filter(are_distinct, keys)
  places <- lapply(keys, match_ids, ids = id_text(ids))
  key <- match(FALSE, vapply(places, anyNA, NA))
  if (!is.na(key)) {
    note <- paste("the nodes are those in", quoted(names(keys)[key]), "of their table")
    return(list(places = places[[key]], names = keys[[key]], note = note))
  }
  first <- first_row(ids, nrow(nodes), links)
  numbered <- any(vapply(keys, function(own) all(is_number(own)), NA))
  if (length(by) > 0L || numbered || is.null(first)) {
    lacking <- if (length(keys) > 0L) is.na(places[[which.min(colSums(is.na(data.frame(places))))]])
    abort(
      "input", "The table of nodes has no row for ", quoted(ids[lacking %||% TRUE]),
      ", or repeats an id. Give it one row for each node, and name its column of ids in `by`."
    )
  }
  list(
    places = as.integer(ids - first + 1), names = if (length(keys) > 0L) keys[[1L]],
    note = paste("took the ends for rows of the table of nodes, counted from", first)
  )
}

# The number of the first row if the `ids` could count rows, or else NULL. networkD3 counts from 0,
# and calls the edges links.
first_row <- function(ids, rows, links) {
  first <- if (0 %in% ids || links && !rows %in% ids) 0 else 1
  if (are_whole(ids) && is_within(ids - first, 0, rows - 1)) first
}
