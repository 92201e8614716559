# igraph and statnet objects.

igraph_adjacency <- function(x) {
  need_package("igraph", "Reading an igraph graph")
  ends <- igraph::as_edgelist(x, names = FALSE)
  graph_adjacency(
    ends, igraph::edge_attr(x, "weight"), igraph::vcount(x), igraph::vertex_attr(x, "name"),
    igraph::is_directed(x), if (is_reading("bipartite")) igraph_types(x)
  )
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

statnet_adjacency <- function(x) {
  need_package("network", "Reading a network object")
  if (network::is.hyper(x)) {
    abort("input", "`x` is a hypergraph. Turn its edges into pairs of nodes first.")
  }
  gaps <- network::network.naedgecount(x) > 0L
  if (gaps && !is_reading("missing")) {
    abort(
      "input", "`x` has edges marked as missing. Leave those pairs out with `missing = \"omit\"` ",
      "in clbic() or select_k(), or delete them."
    )
  }
  edges <- function(name = NULL) network::as.matrix.network.edgelist(x, name, na.rm = FALSE)
  weights <- if ("weight" %in% network::list.edge.attributes(x)) edges("weight")[, 3L]
  if (gaps) {
    unobserved <- edges("na")[, 3L] != 0
    weights <- replace(weights %||% rep(1, length(unobserved)), unobserved, NA)
  }
  size <- network::network.size(x)
  graph_adjacency(
    edges(), weights, size, network::network.vertex.names(x), network::is.directed(x),
    if (is_reading("bipartite")) seq_len(size) > statnet_rows(x)
  )
}

statnet_rows <- function(x) {
  if (!network::is.bipartite(x)) {
    abort("input", "`x` is not a bipartite network object. Make it one, or leave `bipartite` out.")
  }
  network::get.network.attribute(x, "bipartite")
}

# `ends` has two columns of node numbers. With two modes, `is_column` has an entry per node.
graph_adjacency <- function(ends, weights, nodes, names, directed, is_column = NULL) {
  if (is.null(is_column)) {
    return(edges_adjacency(ends[, 1L], ends[, 2L], weights, nodes, names, mirror = !directed))
  }
  turned <- is_column[ends[, 1L]]
  within <- which(turned == is_column[ends[, 2L]])
  if (length(within) > 0L) {
    abort(
      "input", "The edge between ", quoted((names %||% seq_len(nodes))[ends[within[1L], 1:2]]),
      " lies within one side. Drop such edges, or leave `bipartite` out."
    )
  }
  ends[turned, 1:2] <- ends[turned, 2:1]
  position <- ifelse(is_column, cumsum(is_column), cumsum(!is_column))
  cells_adjacency(
    position[ends[, 1L]], position[ends[, 2L]], weights, c(sum(!is_column), sum(is_column)),
    list(names[!is_column], names[is_column])
  )
}
