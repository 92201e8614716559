# igraph and statnet objects.

read_igraph <- function(x, options) {
  need_package("igraph", "Reading an igraph graph")
  graph_reading(
    igraph::as_edgelist(x, names = FALSE), igraph::edge_attr(x), options,
    nodes = igraph::vcount(x), names = igraph::vertex_attr(x, "name"),
    mutual = !igraph::is_directed(x), is_column = if (options$bipartite) igraph_types(x)
  )
}

# Both packages know weights as `weight`. Other names for them count when weights are asked for.
graph_reading <- function(ends, attributes, options, ...) {
  weights <- attributes[["weight"]] %||%
    if (options$weights) find_attribute(Filter(is.numeric, attributes), "weight")
  new_reading(from = ends[, 1L], to = ends[, 2L], weights = weights, attributes = attributes, ...)
}

# Whether each vertex is a column.
igraph_types <- function(x) {
  type <- igraph::vertex_attr(x, "type")
  if (!(is.logical(type) || is.numeric(type)) || !all(type %in% 0:1)) {
    abort(
      "input",
      "A two-mode igraph graph needs a vertex attribute `type` that is FALSE for the rows ",
      "and TRUE for the columns. Set it, for example from igraph::bipartite_mapping()."
    )
  }
  as.logical(type)
}

read_statnet <- function(x, options) {
  need_package("network", "Reading a network object")
  if (network::is.hyper(x)) {
    abort("input", "`x` is a hypergraph. Turn its edges into pairs of nodes first.")
  }
  attributes <- sapply(network::list.edge.attributes(x), simplify = FALSE, function(name) {
    values <- network::get.edge.attribute(x, name, FALSE, null.na = TRUE, deleted.edges.omit = TRUE)
    if (all(lengths(values) == 1L)) unlist(values, use.names = FALSE) else values
  })
  size <- network::network.size(x)
  reading <- graph_reading(
    network::as.matrix.network.edgelist(x, na.rm = FALSE), attributes, options,
    nodes = size, names = network::network.vertex.names(x), mutual = !network::is.directed(x),
    is_column = if (options$bipartite) seq_len(size) > statnet_rows(x)
  )
  gaps <- attributes[["na"]] %in% TRUE
  if (any(gaps) && options$missing != "omit") {
    abort(
      "input", "`x` has edges marked as missing. Leave those pairs out with `missing = \"omit\"` ",
      "in clbic() or select_k(), or delete them."
    )
  }
  if (any(gaps)) {
    reading$weights <- replace(reading$weights %||% rep(1, length(gaps)), gaps, NA)
  }
  reading
}

statnet_rows <- function(x) {
  if (!network::is.bipartite(x)) {
    abort("input", "`x` is not a bipartite network object. Make it one, or leave `bipartite` out.")
  }
  network::get.network.attribute(x, "bipartite")
}
