# Formats that list nodes and ties: those that the core parses, and two that are rows of fields.

format_titles <- c(
  pajek = "Pajek", gml = "GML", graphml = "GraphML", gexf = "GEXF",
  networkx = "a NetworkX edge list"
)

read_parsed <- function(text, format, options) {
  networks <- run_rust(rs_parse, text, format, threads = 1L)
  titles <- vapply(networks, `[[`, "", "title")
  at <- pick(options$part %||% 1L, titles, "`part`")
  found <- networks[[at]]
  nodes <- check_nodes(found$nodes)
  chosen <- choose_relation(found$relation, found$relations, options$relation)
  ties <- lapply(found[c("from", "to", "weights", "mutual")], `[`, chosen$kept)
  back <- ties$mutual & ties$from != ties$to
  names <- node_names(found$attributes, nodes, partly = format == "pajek")
  adjacency <- edges_adjacency(
    c(ties$from, ties$to[back]), c(ties$to, ties$from[back]), c(ties$weights, ties$weights[back]),
    nodes, names$names
  )
  if (format == "networkx") {
    adjacency <- adjacency[order_ids(names$names), order_ids(names$names), drop = FALSE]
  }
  notes <- c(
    names$note, chosen$note, zeros_note(ties$weights),
    if (any(back) && !all(ties$mutual)) "among its arcs, an undirected edge counts as two",
    if (length(titles) > 1L) paste0("it is number ", at, " of ", quoted(titles), " (see `part`)"),
    if (length(found$undeclared) > 0L) paste("added the undeclared", quoted(found$undeclared))
  )
  weights <- if (is.null(ties$weights)) "without weights" else paste("with each", found$weight_name)
  new_reading(
    adjacency, paste0(format_titles[[format]], ", ", weights), notes,
    mutual = all(ties$mutual), is_column = declared_sides(found, ties)
  )
}

# Several relations are joined, unless one is wanted.
choose_relation <- function(relation, relations, wanted) {
  if (!is.null(wanted)) {
    return(list(kept = relation == pick(wanted, relations, "`relation`")))
  }
  list(kept = rep(TRUE, length(relation)), note = if (length(relations) > 1L) {
    paste0("joined the relations ", quoted(relations), " (see `relation`)")
  })
}

node_attribute <- function(attributes, key, nodes) {
  has <- attributes$key == key
  replace(rep(NA_character_, nodes), attributes$node[has], attributes$value[has])
}

# The first attribute that tells every node from the others. If labels may be given `partly`, the
# other nodes go by their numbers.
node_names <- function(attributes, nodes, partly) {
  keys <- intersect(c("name", "label", "id"), attributes$key)
  for (key in keys) {
    values <- node_attribute(attributes, key, nodes)
    absent <- which(values %in% c("", NA))
    values[absent] <- if (partly) absent else NA
    if (are_distinct(values)) {
      return(list(names = values, note = ids_note[key == "id" & length(keys) > 1L]))
    }
  }
  list(note = ids_note[length(keys) > 0L])
}

ids_note <- "nodes go by their ids, as their labels repeat or are lacking"

# Pajek's two modes, NetworkX's `bipartite` or igraph's `type`, if every tie joins the two sides.
declared_sides <- function(found, ties) {
  is_column <- if (found$rows > 0) {
    seq_len(found$nodes) > found$rows
  } else if ("side" %in% found$attributes$key) {
    side <- tolower(node_attribute(found$attributes, "side", found$nodes))
    c(FALSE, TRUE)[(match(side, c("0", "1", "false", "true")) - 1L) %% 2L + 1L]
  }
  across <- is_column[ties$from] != is_column[ties$to]
  if (!anyNA(is_column) && length(across) > 0L && all(across)) is_column
}

# Cytoscape's SIF: a node, a relation, and any number of other nodes.
read_sif <- function(text, options) {
  tabs <- length(grepRaw("\t", text, fixed = TRUE)) > 0L
  rows <- flat_rows(text, options$sep %||% if (tabs) "\t" else "", options$skip %||% 0L, "")
  if (any(rows$widths == 2L)) {
    abort(
      "file", "Line ", rows$lines[rows$widths == 2L][1L], " has two fields, where SIF has a node, ",
      "a relation and a node. Correct it, or set `format`."
    )
  }
  column <- sequence(rows$widths)
  first <- (seq_along(column) - column + 1L)[column > 2L]
  relations <- unique(rows$fields[column == 2L])
  chosen <- choose_relation(match(rows$fields[first + 1L], relations), relations, options$relation)
  ids <- sort_ids(setdiff(rows$fields[column != 2L], ""))
  ends <- lapply(list(first, column > 2L), function(at) match(rows$fields[at], ids)[chosen$kept])
  if (anyNA(unlist(ends))) {
    abort("file", "One of its rows lacks a node. Fill it in.")
  }
  new_reading(
    listed_adjacency(ends[[1L]], ends[[2L]], NULL, ids), "SIF columns 1 and 3, without weights",
    chosen$note, rectangular = is_reading("bipartite")
  )
}

# KONECT: "% sym|asym|bip <kind of weight>", then rows of from, to, weight and time.
read_konect <- function(text, options) {
  declared <- setdiff(sub("^%", "", flat_rows(text, comment = "", most = 1)$fields), "")
  weighted <- if (is.null(options$columns)) {
    declared[2L] != "unweighted"
  } else {
    length(options$columns) > 2L
  }
  read <- text_table(text, 1:2, if (isTRUE(weighted)) 3L, width = 4L, fewest = 2L, comment = "%")
  weights <- if (any(read$values != -Inf)) replace(c(read$values), read$values == -Inf, 1)
  build <- switch(declared[1L],
    bip = function(...) reading_with("bipartite", listed_adjacency(...)),
    sym = function(from, to, weights, ids) {
      edges_adjacency(from, to, weights, length(ids), ids, mirror = TRUE)
    },
    function(from, to, weights, ids) edges_adjacency(from, to, weights, length(ids), ids)
  )
  # In a dynamic network a weight of -1 takes an edge away again.
  adjacency <- reading_with(
    if (declared[2L] %in% "dynamic") "negative", rows_adjacency(read, weights, build)
  )
  check_weights(adjacency@x)
  source <- if (is.null(weights)) "without weights" else "with weights from column 3"
  new_reading(
    adjacency, paste("KONECT columns 1 and 2,", source), zeros_note(weights),
    mutual = declared[1L] == "sym", rectangular = declared[1L] == "bip"
  )
}
