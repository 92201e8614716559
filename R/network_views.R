# Other forms of a prepared network.

# Which pairs are linked, in either direction.
skeleton <- function(network) {
  network[c("w", "gaps", "layers", "covariates")] <- NULL
  if (network$directed) {
    lists <- network[c("p", "i")]
    network[c("p", "i")] <- run_rust(rs_clean, lists, TRUE, "everything")$arcs %||% lists
    network$directed <- FALSE
  }
  network
}

# Of `lists`, which are the network's edges or its gaps.
edge_count <- function(network, lists = network) {
  if (!is.null(lists[["layers"]])) {
    return(sum(vapply(lists$layers, edge_count, 1, network = network)))
  }
  if (is.null(lists$i)) NA_real_ else length(lists$i) / if (network$directed) 1 else 2
}

# Over all layers.
gap_count <- function(network) {
  count <- function(lists) if (is.null(lists$gaps)) 0 else edge_count(network, lists$gaps)
  sum(vapply(network[["layers"]] %||% list(network), count, 1))
}

observed_pairs <- function(network) {
  if (is_layered(network)) {
    return(network$observed)
  }
  pairs <- if (is_two_mode(network)) {
    as.double(network$rows) * (network$n - network$rows)
  } else {
    choose(network$n, 2) * (1 + network$directed)
  }
  pairs - gap_count(network)
}

# Each arc's ends, as positions among the nodes analysed.
network_arcs <- function(network, lists = network) {
  list(from = rep.int(seq_len(network$n), diff(lists$p)), to = lists$i + 1L)
}

# Each pair of `lists` once: both orders only if the network is directed.
network_pairs <- function(network, lists = network) {
  arcs <- network_arcs(network, lists)
  arcs$weight <- lists$w
  if (network$directed) arcs else lapply(arcs, `[`, arcs$from < arcs$to)
}

# For each arc, the position of its reverse `among` arcs, or NA.
reverse_arcs <- function(arcs, among = arcs) {
  base <- max(0, arcs$from, arcs$to, among$from, among$to)
  match(arcs$to * base + arcs$from, among$from * base + among$to)
}

# Each edge once, whatever its direction.
network_edges <- function(network) network_pairs(skeleton(network))

# Compressed lists as a matrix whose row i holds list i.
lists_matrix <- function(graph, symmetric = TRUE) {
  nodes <- length(graph$p) - 1L
  x <- methods::new(
    "dgCMatrix",
    p = graph$p, i = graph$i, x = graph$w %||% rep(1, length(graph$i)), Dim = c(nodes, nodes)
  )
  if (symmetric) x else transposed(x)
}

# The nodes analysed as a square matrix, with NA for the unobserved pairs.
analysed_matrix <- function(network) {
  x <- lists_matrix(network, symmetric = !network$directed)
  if (is.null(network$gaps)) x else with_gaps(x, lists_matrix(network$gaps, !network$directed))
}

with_gaps <- function(x, gaps) {
  gaps@x[] <- NA
  x + gaps
}

# The part of such a matrix on `nodes`, as a user would give it: named, and with two modes as rows
# by columns.
as_user_matrix <- function(x, network, nodes) {
  sides <- if (is_two_mode(network)) {
    list(nodes[nodes <= network$rows], nodes[nodes > network$rows])
  } else {
    list(nodes, nodes)
  }
  x <- x[sides[[1L]], sides[[2L]], drop = FALSE]
  x@Dimnames <- lapply(sides, function(side) analysed_names(network)[side])
  x
}

# The nodes analysed, in the order in which the input has them. Unobserved pairs are 0.
given_adjacency <- function(network) {
  as_user_matrix(lists_matrix(network, !network$directed), network, as_given(network))
}
