# Formats that list nodes and ties, which the core parses.

format_titles <- c(
  pajek = "Pajek", gml = "GML", graphml = "GraphML", gexf = "GEXF", mtx = "Matrix Market",
  dl = "UCINET DL", konect = "KONECT", networkx = "a NetworkX edge list", mpx = "multinet",
  infomap = "an Infomap link list", sif = "SIF"
)

read_parsed <- function(text, options) {
  format <- options$format
  part <- options$part %||% 1
  parsed <- run_rust(rs_parse, text, threads = 1L, list(
    format = format, part = part, sep = options$sep, skip = options$skip %||% 0L,
    weighted = if (!is.null(options$columns)) length(options$columns) > 2L
  ))
  at <- pick(part, parsed$titles, "`part`")
  found <- parsed$network %||% return(read_parsed(text, replace(options, "part", at)))
  nodes <- check_nodes(found$nodes)
  described <- lapply(found$node_attributes, spread_column, rep(NA_character_, nodes))
  names <- node_names(described, found, format)
  is_column <- declared_sides(found, described$side)
  titles <- spread_column(found$relation_titles, found$relation_ids)
  if (format == "dl" && length(titles) > 1L && is.null(options$relation %||% options[["layer"]])) {
    abort(
      "file", "It holds the matrices ", quoted(titles, 10L), ". Pick one with `relation`, or take ",
      "them as layers with `layer = TRUE`."
    )
  }
  attributes <- lapply(found$attributes, spread_column, rep(NA_character_, length(found$from)))
  found <- with_named_weights(found, attributes[options$weights & is.null(found$weights)])
  stated <- if (is.null(found$weights)) "without weights" else paste("with each", found$weight_name)
  new_reading(
    from = found$from, to = found$to, weights = found$weights, mutual = found$mutual,
    nodes = nodes, names = names$names, is_column = is_column,
    listed = format %in% c("networkx", "infomap", "sif") && is.null(is_column),
    relation = found[["relation"]], titles = titles, numbers = relation_numbers(found$relation_ids),
    attributes = attributes, source = paste0(format_titles[[format]], ", ", stated),
    notes = c(
      names$note, found$notes,
      if (found$unstated > 0) paste(counted(found$unstated, "edge"), "without one got weight 1"),
      if (length(parsed$titles) > 1L) {
        paste0("it is number ", at, " of ", quoted(parsed$titles), " (see `part`)")
      }
    )
  )
}

spread_column <- function(column, others) replace(others, column$at, column$texts)

# As in a graph object, weights that are asked for may go by another name, such as `strength`.
with_named_weights <- function(found, attributes) {
  for (name in names(attributes)[is_named(names(attributes), "weight")]) {
    absent <- is.na(attributes[[name]])
    weights <- parse_numbers(replace(attributes[[name]], absent, "1"))
    if (!anyNA(weights)) {
      found[c("weights", "weight_name", "unstated")] <- list(weights, name, sum(absent))
      break
    }
  }
  found
}

# The first attribute that tells every node from the others. In some formats a node may lack its
# label, and goes by its id or number. UCINET allows labels to repeat.
node_names <- function(described, found, format) {
  sizes <- if (found$numbered_apart) c(found$rows, found$nodes - found$rows) else found$nodes
  ids <- described$id %||% as.character(sequence(sizes))
  labelled <- described[intersect(c("name", "label"), names(described))]
  for (values in labelled) {
    absent <- values %in% c("", NA)
    values[absent] <- if (format %in% c("pajek", "dl", "infomap")) ids[absent] else NA
    if (format == "dl" || are_distinct(values)) {
      return(list(names = values))
    }
  }
  note <- "nodes go by their ids, as their labels repeat or are lacking"
  list(names = ids, note = note[length(labelled) > 0L])
}

# A stated number of rows, NetworkX's `bipartite` or igraph's `type`, if every tie joins the sides.
declared_sides <- function(found, side) {
  is_column <- if (found$rows > 0) {
    seq_len(found$nodes) > found$rows
  } else if (length(side) > 0L && length(found$from) > 0L) {
    c(FALSE, TRUE)[(match(tolower(side), c("0", "1", "false", "true")) - 1L) %% 2L + 1L]
  }
  if (!anyNA(is_column) && all(is_column[found$from] != is_column[found$to])) is_column
}
