# The simple graph that the models see, as plain R data:
#   p, i      compressed adjacency lists, counted from 0; of outgoing arcs if `directed`
#   ...       the fields of a node index
#   notes     sentences on what was changed
prepare_network <- function(x, components = "largest", directed = FALSE, threads = NULL) {
  if (inherits(x, "clbic_graph")) {
    return(x)
  }
  x <- as_adjacency(x)
  if (!is(x, "nMatrix") && any(check_weights(x@x) != 1)) {
    warn(
      "weights", "The network has weights, and each positive weight counts as one edge. ",
      "Use threshold_network() to keep only the strong ties."
    )
  }
  if (!isFALSE(directed)) {
    x <- Matrix::t(x)
  }
  graph <- list(p = x@p, i = x@i)
  order <- working_order(rownames(x), nrow(x))
  if (is.unsorted(order)) {
    graph <- run_rust(rs_induced, graph, order - 1L, threads = threads)
  }
  cleaned <- run_rust(rs_clean, graph, isFALSE(directed), components, threads = threads)
  network <- structure(
    c(cleaned$graph, node_index(rownames(x), order, cleaned$kept), list(
      directed = directed %||% cleaned$asymmetric,
      notes = cleaning_notes(cleaned, nrow(x), components, directed)
    )),
    class = "clbic_graph"
  )
  if (length(network$notes) > 0L) {
    inform("cleaning", paste(network$notes, collapse = "\n"))
  }
  network
}

check_components <- function(components) {
  check_choice(components, c("largest", "all"))
}

cleaning_notes <- function(cleaned, nodes, components, directed) {
  dropped <- nodes - length(cleaned$kept)
  c(
    character(),
    if (cleaned$asymmetric && isFALSE(directed)) "Joined two nodes if either names the other.",
    if (cleaned$asymmetric && is.null(directed)) {
      "Took the network as directed. If each edge is listed once, set `directed = FALSE`."
    },
    if (cleaned$loops > 0L) paste0("Dropped ", counted(cleaned$loops, "loop"), "."),
    if (components == "largest" && cleaned$components > 1L) {
      paste0(
        "Kept the largest component, ", commas(length(cleaned$kept)), " of ", commas(nodes),
        " nodes. `components = \"all\"` keeps every node that has an edge."
      )
    } else if (dropped > 0L) {
      paste0("Left out ", counted(dropped, "isolated node"), ".")
    }
  )
}

undirected <- function(network) {
  if (network$directed) {
    lists <- network[c("p", "i")]
    network[c("p", "i")] <- run_rust(rs_clean, lists, TRUE, "everything")$graph
    network$directed <- FALSE
  }
  network
}

edge_count <- function(network) {
  if (is.null(network$i)) NA_real_ else length(network$i) / if (network$directed) 1 else 2
}

# Each arc's ends, as positions among the nodes analysed.
network_arcs <- function(network) {
  list(from = rep.int(seq_len(network$n), diff(network$p)), to = network$i + 1L)
}

# Each edge once, whatever its direction.
network_edges <- function(network) {
  arcs <- network_arcs(undirected(network))
  lapply(arcs, `[`, arcs$from < arcs$to)
}

# Compressed lists as a matrix whose row i holds list i.
lists_matrix <- function(graph, symmetric = TRUE) {
  nodes <- length(graph$p) - 1L
  x <- methods::new(
    "dgCMatrix",
    p = graph$p, i = graph$i, x = rep(1, length(graph$i)), Dim = c(nodes, nodes)
  )
  if (symmetric) x else Matrix::t(x)
}

# The nodes analysed as a named matrix, in the order in which the input has them.
given_adjacency <- function(network) {
  order <- as_given(network)
  adjacency <- lists_matrix(network, symmetric = !network$directed)[order, order, drop = FALSE]
  set_node_names(adjacency, analysed_names(network)[order])
}
