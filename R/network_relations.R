# The relations of a reading: joined, one of them, or each as a layer.

# Several relations are joined, unless one is `wanted`. Only a file's can be.
with_relation <- function(reading, wanted) {
  named <- if (!is.null(reading$path)) find_attribute(reading$attributes, "relation")
  if (length(reading$titles) < 2L && !is.null(named)) {
    reading$titles <- unique(named)
    reading$relation <- match(named, reading$titles)
    reading$numbers <- relation_numbers(reading$titles)
  }
  titles <- reading$titles
  if (is.null(wanted)) {
    joined <- if (length(titles) > 1L) {
      paste("joined the relations", quoted(titles), "(see `relation` and `layer`)")
    }
    return(replace(reading, "notes", list(c(character(), reading$notes, joined))))
  }
  if (length(titles) == 0L) {
    if (isTRUE(wanted == 1)) return(reading)
    abort("input", "It has no relations. Leave out `relation`.")
  }
  at <- pick(wanted, titles, "`relation`", reading$numbers)
  reading <- with_edges(reading, reading$relation == at)
  replace(reading, "notes", list(c(reading$notes, paste("kept the relation", quoted(titles[at])))))
}

with_edges <- function(reading, kept) {
  of_edges <- c("from", "to", "weights", "relation", if (length(reading$mutual) > 1L) "mutual")
  reading[of_edges] <- lapply(reading[of_edges], `[`, kept)
  reading$attributes <- lapply(reading$attributes, `[`, kept)
  reading
}

# A reading for each layer, by name. All have all the nodes.
layer_readings <- function(reading, layer) {
  labels <- reading$layer_labels %||% edge_layers(reading, layer)
  if (!is.atomic(labels) || anyNA(labels) || "" %in% labels) {
    abort(
      "input", "Edge ", match(TRUE, is.na(labels) | labels %in% "", 1L),
      " has no layer. Give each ",
      "edge one name or number, or drop it."
    )
  }
  if (!is.factor(labels)) {
    distinct <- unique(labels)
    check_layer_count(length(distinct))
    numbered <- !is.character(distinct) || all(is_number(distinct))
    distinct <- distinct[if (numbered) order(as.double(distinct)) else TRUE]
    labels <- structure(match(labels, distinct), levels = id_text(distinct), class = "factor")
  }
  check_layer_count(nlevels(labels))
  note_alike_ids(levels(labels), "layers")
  reading$all_ends <- reading[c("from", "to")]
  lapply(split(seq_along(labels), labels), with_edges, reading = reading)
}

# Each edge's layer, from the attribute that `layer` names or else from the file's own relations.
edge_layers <- function(reading, layer) {
  if (is.character(layer) && layer %in% names(reading$attributes)) {
    return(reading$attributes[[layer]])
  }
  generic <- isTRUE(layer) || is.character(layer) && is_named(layer, "relation")
  named <- if (generic) find_attribute(reading$attributes, "relation")
  if (generic && length(reading$titles) > !is.null(named)) {
    titles <- ifelse(reading$titles %in% c("", NA), reading$numbers, reading$titles)
    titles <- make.unique(as.character(titles))
    relations <- as.integer(reading[["relation"]] %||% rep(1L, length(reading$from)))
    return(structure(relations, levels = titles, class = "factor"))
  }
  named %||% abort(
    "input", "`layer` must name a column or an attribute of the edges",
    if (length(reading$attributes) > 0L) paste0(", such as ", quoted(names(reading$attributes))),
    if (length(reading$titles) > 1L) "; or be TRUE, for the file's own relations",
    ". Matrices become layers in a list."
  )
}
