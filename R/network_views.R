# Other forms of a prepared network.

# Which pairs are linked, in either direction.
skeleton <- function(network) {
  network[c("w", "gaps", "layers", "covariates")] <- NULL
  if (network$directed) {
    lists <- network[c("p", "i")]
    network[c("p", "i")] <- run_rust(rs_clean, lists, TRUE, "everything")$arcs %||% lists
    network$directed <- FALSE
  }
  classified(network)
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

# Of `lists`, which are the network's edges or its gaps.
arc_matrix <- function(network, lists = network) lists_matrix(lists, !network$directed)

# The nodes analysed as a square matrix, with NA for the unobserved pairs.
analysed_matrix <- function(network) {
  x <- arc_matrix(network)
  if (is.null(network$gaps)) x else with_gaps(x, arc_matrix(network, network$gaps))
}

with_gaps <- function(x, gaps) {
  gaps@x[] <- NA
  x + gaps
}

# The part of such a matrix on `nodes`, as a user would give it: named, and with two modes as rows
# by columns.
as_user_matrix <- function(x, network, nodes) {
  sides <- rep_len(lapply(side_nodes(network), intersect, x = nodes), 2L)
  x <- x[sides[[1L]], sides[[2L]], drop = FALSE]
  x@Dimnames <- lapply(sides, function(side) analysed_names(network)[side])
  x
}

# The nodes analysed, in the order in which the input has them. Unobserved pairs are 0.
given_adjacency <- function(network) {
  as_user_matrix(arc_matrix(network), network, as_given(network))
}

# The network with these `pairs` for its edges, less those that fall in its gaps.
with_pairs <- function(network, pairs) {
  if (!is.null(network$gaps)) {
    turned <- list(from = pairs$to, to = pairs$from)
    pairs <- lapply(pairs, `[`, is.na(reverse_arcs(turned, network_arcs(network, network$gaps))))
  }
  x <- sparse_edges(pairs$to, pairs$from, pairs$weight, network$n, mutual = !network$directed)
  network[c("p", "i")] <- list(x@p, x@i)
  network$w <- if (is_weighted(network)) x@x
  network
}

induced <- function(lists, nodes, threads = NULL) {
  part <- run_rust(rs_induced, lists, nodes - 1L, threads = threads)
  c(part$arcs, if (!is.null(part$gaps)) part["gaps"])
}
