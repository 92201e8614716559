# Labels that a user supplies, to integers from 1 in the order of the nodes analysed.

check_label_vector <- function(labels, name) {
  if (inherits(labels, "communities")) {
    need_package("igraph", "Reading igraph communities")
    labels <- igraph::membership(labels)
  }
  if (!is.atomic(labels) || length(labels) == 0L || NCOL(labels) > 1L) {
    abort("input", name, " must be a vector with one label per node.")
  }
  labels
}

# `labels` has one entry per input node or per node analysed, or is matched by its names.
network_labels <- function(labels, network, name = "`labels`") {
  labels <- check_label_vector(labels, name)
  labels <- labels[label_positions(labels, network, name)]
  if (anyNA(labels)) {
    abort("input", name, " is NA for a node that is analysed. Label it, or drop the node.")
  }
  number_labels(labels, name)
}

label_positions <- function(labels, network, name) {
  named <- !is.null(names(labels)) && !is.null(network$names) && !anyDuplicated(network$names)
  if (named && any(names(labels) %in% network$names)) {
    position <- match(network$names[network$kept], names(labels))
    if (anyNA(position)) {
      absent <- network$names[network$kept][is.na(position)]
      abort("input", name, " has no entry named ", quoted(absent), ". Add it, or unname() them.")
    }
    position
  } else if (length(labels) == network$n_input) {
    network$kept
  } else if (length(labels) == network$n) {
    rank(network$kept)
  } else {
    abort(
      "input", name, " has ", length(labels), " entries for ", network$n_input, " nodes. ",
      "Give one label per node."
    )
  }
}

number_labels <- function(labels, name = "`labels`", most = limits$label_k) {
  distinct <- unique(labels)
  if (length(distinct) > most) {
    abort(
      "size", name, " names ", commas(length(distinct)), " communities, and the limit is ",
      commas(most), ". Merge the smallest."
    )
  }
  match(labels, distinct)
}

listed_partitions <- function(cluster, network) {
  if (inherits(cluster, "communities") || length(cluster) == 0L) {
    abort("input", "`cluster` must be a list of label vectors, one for each candidate.")
  }
  partitions <- lapply(seq_along(cluster), function(index) {
    network_labels(cluster[[index]], network, paste0("`cluster[[", index, "]]`"))
  })
  k <- vapply(partitions, max, 1L)
  if (anyDuplicated(k)) {
    abort(
      "input", "Two label vectors in `cluster` have ", k[anyDuplicated(k)], " communities. ",
      "Keep one for each k, or compare them with fit_blockmodel()."
    )
  }
  partitions[order(k)]
}

function_partitions <- function(cluster, network, k) {
  order <- order(network$kept)
  adjacency <- lists_matrix(network)[order, order]
  adjacency <- set_node_names(adjacency, network$names[network$kept[order]])
  lapply(k, function(size) {
    if (size == 1L) {
      return(rep(1L, network$n))
    }
    name <- paste0("The result of `cluster` for k = ", size)
    labels <- network_labels(cluster(adjacency, size), network, name)
    if (max(labels) != size) {
      abort(
        "input", name, " has ", counted(max(labels), "community", "communities"), ". Return ",
        "exactly k, or pass a list of label vectors as `cluster`."
      )
    }
    labels
  })
}

# Renumbers a partition by first appearance in the input's order.
by_first_appearance <- function(labels, network) {
  if (!is.unsorted(network$kept)) {
    return(labels)
  }
  match(labels, unique(labels[order(network$kept)]))
}
