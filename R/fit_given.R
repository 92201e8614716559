# The partitions that a fit starts from. A user's labels become integers from 1, in the order of the
# nodes analysed.

check_label_vector <- function(labels, name) {
  if (inherits(labels, fit_classes)) {
    labels <- labels(labels)
  } else if (inherits(labels, "communities")) {
    need_package("igraph", "Reading igraph communities")
    labels <- igraph::membership(labels)
  }
  if (!is.atomic(labels) || length(labels) == 0L || NCOL(labels) > 1L) {
    abort("input", name, " must be a vector with one label per node.")
  }
  if (is.matrix(labels)) labels[, 1L] else labels
}

# The user's own labels, for the nodes analysed.
given_labels <- function(labels, network, name = "`labels`") {
  if (is_two_mode(network) && is.list(labels) && !inherits(labels, c(fit_classes, "communities"))) {
    return(per_side(labels, network, name, function(...) as.character(given_labels(...))))
  }
  labels <- per_node(check_label_vector(labels, name), network, name)
  if (anyNA(labels)) {
    abort("input", name, " is NA for a node that is analysed. Label it, or drop the node.")
  }
  labels
}

network_labels <- function(labels, network, name = "`labels`") {
  number_by_side(given_labels(labels, network, name), network, name)
}

listed_partitions <- function(cluster, network) {
  if (inherits(cluster, "communities") || length(cluster) == 0L) {
    abort("input", "`cluster` must be a list of label vectors, one for each candidate.")
  }
  partitions <- lapply(seq_along(cluster), function(index) {
    network_labels(cluster[[index]], network, paste0("`cluster[[", index, "]]`"))
  })
  k <- k_table(partitions, network)
  if (anyDuplicated(k)) {
    abort(
      "input", "Two label vectors in `cluster` have ", k_text(table_k(k, anyDuplicated(k))),
      " communities. Keep one for each k, or compare them with fit_blockmodel()."
    )
  }
  partitions[do.call(order, unname(k))]
}

function_partitions <- function(cluster, network, k) {
  adjacency <- per_layer(network, lapply(layer_networks(network, whole = TRUE), given_adjacency))
  lapply(k, function(size) {
    if (size == 1L) {
      return(number_by_side(rep(1L, network$n), network))
    }
    name <- paste0("The result of `cluster` for k = ", size)
    found <- cluster(adjacency, size)
    # The function saw the order of the nodes, so its answer cannot be in another.
    labels <- suppressMessages(network_labels(found, network, name), "clbic_message_position")
    found <- partition_k(labels, network)
    if (max(found) != size) {
      abort(
        "input", name, " has ", communities_text(found), ". Return ",
        "exactly k, or pass a list of label vectors as `cluster`."
      )
    }
    labels
  })
}

find_partitions <- function(network, k, cluster, effort, threads, seed) {
  if (is.list(cluster)) {
    listed_partitions(cluster, network)
  } else if (is.function(cluster)) {
    function_partitions(cluster, network, k)
  } else if (is.character(cluster) && length(cluster) == 1L && cluster %in% cluster_methods) {
    run_rust(rs_partitions, network, cluster, k, effort, threads = threads, seed = seed)
  } else {
    abort(
      "input", "`cluster` must be NULL, one of ", quoted(cluster_methods),
      ", a function(adjacency, k), or a list of label vectors."
    )
  }
}

single_start <- function(network, k, cluster, nstart, threads, most = limits$spectral_k) {
  spectral <- is.null(cluster) || is.character(cluster) && !identical(cluster, "multilevel")
  k <- check_k(k, network, most = if (spectral) limits$spectral_k else most)
  effort <- check_effort(nstart, NULL, network)
  network <- skeleton(network)
  start <- find_partitions(network, k, cluster %||% "spectral", effort, threads, draw_seed())
  if (length(start) != 1L || max(start[[1L]]) != k) {
    abort("input", "A list in `cluster` must hold one label vector, with ", k, " communities.")
  }
  start
}
