# What every reader gives: the input as it stands, before any option is applied.
#   from, to          the ends of the edges, as positions among the `nodes`, which may have `names`
#   weights           the edges' weights, or NULL
#   mutual            whether an edge holds in both directions; one value may stand for all
#   relation          for each edge a position in `titles` and `numbers`, if there are relations
#   layer_labels      for each edge, its entry in the column that `layer` picked
#   attributes        a named list of whatever else is known of each edge, such as its sign
#   is_column         for each node, if the input declares two modes
#   listed            whether the nodes are only the ids in a list, whose two ends may be two modes
#   cells             a sparse matrix, in place of all the above, so that it need not be copied
#   source, notes     where the edges came from and what was decided, if the user is to be told
#   path              the file, if it was one
new_reading <- function(..., mutual = FALSE, listed = FALSE) {
  list(..., mutual = mutual, listed = listed)
}

# `from` and `to` are positions in `ids`. The nodes are those ids, sorted, each once.
listed_reading <- function(from, to, ids, ..., sorted = FALSE) {
  if (sorted) {
    return(new_reading(from = from, to = to, nodes = length(ids), names = ids, listed = TRUE, ...))
  }
  nodes <- sort_ids(unique(ids))
  position <- match(ids, nodes)
  listed_reading(position[from], position[to], nodes, ..., sorted = TRUE)
}

# The first of `attributes` that is named as one of these `kinds` of column, or NULL.
find_attribute <- function(attributes, kinds) {
  found <- Filter(is.atomic, attributes[is_named(names(attributes), kinds)])
  if (length(found) > 0L) found[[1L]]
}

# Relations whose ids are numbers keep those, and one without an id is the first.
relation_numbers <- function(ids) {
  numbers <- replace(parse_numbers(ids), ids %in% "", as.double(!"1" %in% ids))
  if (anyNA(numbers)) seq_along(ids) else numbers
}

# For the columns of a table, as `description` has them.
columns_reading <- function(from, to, ids, weights, attributes, description, signed,
                            notes = NULL, ...) {
  table <- description$table
  shown <- function(at) if (is.null(table$header)) as.character(at) else quoted(table$names[at])
  # Gephi says of each edge whether it is directed.
  type <- find_attribute(attributes, "type")
  undirected <- grep("^undirected$", unique(type), ignore.case = TRUE, value = TRUE)
  mutual <- if (length(undirected) > 0L) type %in% undirected else FALSE
  used <- c(
    description$ends, description$weight, description[["layer"]],
    which(any(mutual) & is_headed(table, "type"))
  )
  signs <- which(signed & is_headed(table, "sign"))
  ignored <- setdiff(which(nzchar(table$names) & colSums(table$cells != "") > 0L), c(used, signs))
  helps <- c("`columns`", "`layer`"[any(is_headed(table, "relation")[ignored])])
  helps <- paste(helps, collapse = " and ")
  listed_reading(
    from, to, ids, weights = weights, attributes = attributes, mutual = mutual, ...,
    source = paste0(
      "columns ", shown(description$ends[1L]), " and ", shown(description$ends[2L]),
      if (is.null(weights)) ", without weights" else ", with weights from column ",
      if (!is.null(weights)) shown(description$weight),
      if (length(signs) > 0L) paste(", with signs from column", shown(signs[1L]))
    ),
    notes = c(
      if (length(ignored) > 0L) paste0("ignored ", toString(shown(ignored)), " (see ", helps, ")"),
      if (any(mutual)) "took the edges' types for their directions", notes
    )
  )
}
