# Any R object to a reading. `options` are those of the network, with `format`, `columns` and `na`.
read_object <- function(x, options) {
  if (is.matrix(x) && (lists_edges(x, options) || endsWith(options$format, "list"))) {
    x <- as.data.frame(x)
  }
  if (!is.null(graph_tables(x))) {
    read_tables(graph_tables(x), options)
  } else if (is.data.frame(x)) {
    read_frame(as.data.frame(x), options)
  } else if (is.matrix(x) || is(x, "Matrix")) {
    read_matrix(x, options)
  } else if (inherits(x, "igraph")) {
    read_igraph(x, options)
  } else if (inherits(x, "network")) {
    read_statnet(x, options)
  } else {
    refuse_object(x)
  }
}

# A square matrix may have nodes called "source" and "target".
lists_edges <- function(x, options) {
  headed <- !is.table(x) && !is.null(named_ends(colnames(x))) && !any(rownames(x) %in% colnames(x))
  narrow <- nrow(x) != ncol(x) || ncol(x) <= 3L
  is.character(x) && ncol(x) == 2L || all(options$format == "auto", headed, narrow)
}

refuse_object <- function(x) {
  abort(
    "input", "`x` has class ", quoted(class(x)), ", which is not a network. ",
    if (holds_layers(x)) {
      "If it holds layers, give one of them. Only select_k(), the SBM and the DCBM take all."
    } else {
      "Give an adjacency matrix, an edge-list data frame, an igraph or network object, or a path."
    }
  )
}

# Simulated networks, and any other plain list with an `adjacency`.
holds_adjacency <- function(x) {
  (inherits(x, "clbic_sample") || is.list(x) && !is.object(x)) && !is.null(x[["adjacency"]])
}

# A list of networks, or a three-way array.
holds_layers <- function(x) {
  is.list(x) && !is.object(x) && !holds_adjacency(x) && is.null(graph_tables(x)) ||
    is.array(x) && length(dim(x)) == 3L
}

# The attributes of the nodes of a graph, with their `ids`; NULL for any other input.
vertex_table <- function(x, by = NULL) {
  if (inherits(x, "igraph")) {
    need_package("igraph", "Reading an igraph graph")
    values <- igraph::vertex_attr(x)
    structure(list2DF(values, igraph::vcount(x)), ids = valid_ids(values[["name"]]))
  } else if (inherits(x, "network")) {
    need_package("network", "Reading a network object")
    names <- setdiff(network::list.vertex.attributes(x), "na")
    values <- sapply(names, network::get.vertex.attribute, x = x, simplify = FALSE)
    values <- Filter(function(column) length(column) == network::network.size(x), values)
    structure(list2DF(values), ids = valid_ids(network::network.vertex.names(x)))
  } else if (!is.null(graph_tables(x))) {
    reading <- read_object(x, list(format = "auto", by = by, weights = FALSE, bipartite = FALSE))
    structure(as.data.frame(graph_tables(x)$nodes), ids = valid_ids(reading$names))
  }
}

valid_ids <- function(ids) if (!is.null(ids)) id_text(ids)
