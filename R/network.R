# The network that the models see, without loops, as plain R data:
#   p, i      compressed adjacency lists, counted from 0; of outgoing arcs if `directed`
#   w         their weights, if those are modelled
#   gaps      `p` and `i` of the unobserved pairs, if there are any
#   rows      with two modes, how many of the nodes are rows; they come first
#   ...       the fields of a node index
#   notes     sentences on what was changed
#   known     for select_k(), the number of each node's given label, or 0

clean_network <- function(x, components, options, threads) {
  adjacency <- network_matrix(x, options)
  is_column <- if (options$bipartite && inherits(x, "igraph")) igraph_types(x)
  clean_matrix(adjacency, components, options, threads, is_column)
}

clean_matrix <- function(adjacency, components, options, threads, is_column = NULL, notes = NULL) {
  nodes <- matrix_nodes(adjacency, options, is_column)
  lists <- working_lists(adjacency, nodes, options, threads)
  cleaned <- run_rust(rs_clean, lists, isFALSE(options$directed), components, threads = threads)
  new_network(lists, cleaned, nodes, components, options, notes)
}

matrix_nodes <- function(adjacency, options, is_column = NULL) {
  if (options$bipartite) two_mode_nodes(adjacency, is_column) else one_mode_nodes(adjacency)
}

working_lists <- function(adjacency, nodes, options, threads) {
  lists <- input_lists(adjacency, options)
  if (is.unsorted(nodes$order)) induced(lists, nodes$order, threads) else lists
}

# Of the `lists`, and of what was `cleaned` in them.
new_network <- function(lists, cleaned, nodes, components, options, notes) {
  network <- c(
    cleaned$arcs %||% lists[names(lists) != "gaps"],
    node_index(nodes$names, nodes$position[nodes$order], cleaned$kept),
    list(
      directed = options$directed %||% cleaned$asymmetric,
      notes = c(cleaning_notes(cleaned, length(nodes$order), components, options), notes)
    )
  )
  network$gaps <- cleaned$gaps
  network$sides <- nodes$sides
  network$rows <- if (options$bipartite) sum(cleaned$kept <= sum(nodes$sides == 1L))
  if (length(network$notes) > 0L) {
    inform("cleaning", paste(network$notes, collapse = "\n"))
  }
  classified(network)
}

# The nodes' `names` as the input has them; and for the nodes of the lists, their working `order`
# and their `position` in the input.
one_mode_nodes <- function(adjacency) {
  names <- valid_text(rownames(adjacency))
  list(
    names = names, order = working_order(names, nrow(adjacency)),
    position = seq_len(nrow(adjacency))
  )
}

# A matrix as lists of arcs. With two modes the columns' nodes follow the rows'.
input_lists <- function(x, options) {
  if (!isFALSE(options$directed)) {
    x <- transposed(x)
  }
  lists <- function(x) list(p = c(if (options$bipartite) integer(nrow(x)), x@p), i = x@i)
  gaps <- NULL
  if (!is(x, "nMatrix") && anyNA(x@x)) {
    gaps <- list(gaps = lists(with_entries(x, is.na(x@x))))
    x <- with_entries(x, replace(x@x, is.na(x@x), 0))
  }
  span <- if (is(x, "nMatrix") || length(x@x) == 0L) c(1, 1) else rs_span(x@x)
  if (!options$weights) {
    warn_of_weights(span)
    return(c(lists(x), gaps))
  }
  x <- usable_weights(as(x, "dMatrix"), span)
  c(lists(x), list(w = x@x), gaps)
}

# The messages reach other functions too, which take neither weights nor directions.
general_fits <- "select_k(), clbic() or track_communities()"

warn_of_weights <- function(span) {
  if (any(span != 1)) {
    warn(
      "weights", "The network has weights, and each positive weight counts as one edge. ",
      "`weights = TRUE` in ", general_fits, " uses them, and threshold_network() keeps the ",
      "strong ties. Weights do not always show more, least of all in tables of counts, so compare."
    )
  }
}

# The jackknife squares the weights, and divides by them.
usable_weights <- function(x, span) {
  if (span[2L] > 1e100 || span[1L] < 1e-100 && max(x@x) < 1e-80) {
    abort("input", "The largest weight must be from 1e-80 to 1e100. Rescale the weights.")
  }
  if (all(span == 1)) {
    inform("weights", "Every edge has weight 1. If a column holds weights, name it `weight`.")
  }
  if (span[1L] < 1e-100) with_entries(x, x@x * (x@x >= 1e-100)) else x
}

check_components <- function(components) {
  check_choice(components, c("largest", "all"))
}

cleaning_notes <- function(cleaned, nodes, components, options) {
  dropped <- nodes - length(cleaned$kept)
  c(
    character(),
    if (cleaned$asymmetric && !options$bipartite) direction_note(options),
    if (cleaned$unmatched > 0L) {
      paste0("Left out ", counted(cleaned$unmatched, "edge"), " whose other direction is NA.")
    },
    if (cleaned$loops > 0L) paste0("Dropped ", counted(cleaned$loops, "loop"), "."),
    if (components == "largest" && cleaned$components > 1L) {
      largest_note(length(cleaned$kept), nodes)
    } else if (dropped > 0L) {
      paste0("Left out ", counted(dropped, "isolated node"), ".")
    }
  )
}

largest_note <- function(kept, nodes) {
  paste0(
    "Kept the largest component, ", commas(kept), " of ", commas(nodes),
    " nodes. `components = \"all\"` keeps every node that has an edge."
  )
}

direction_note <- function(options) {
  if (is.null(options$directed)) {
    "Took the network as directed. If each edge is listed once, set `directed = FALSE`."
  } else if (!options$directed) {
    paste0(
      "Joined two nodes if either names the other", if (options$weights) ", and added the weights",
      ". `directed = TRUE` in ", general_fits, " keeps the directions."
    )
  }
}
