# A network over time. An *appearance* is a node at a step at which it has an edge. A timeline has:
#   network       the prepared network of the appearances, in which no edge joins two steps
#   node, step    of each appearance; they are sorted by step, and then by the nodes' names
#   names         the nodes' names, or else their positions
#   order         the nodes in that sorted order
#   time, steps   each step's start, and its name

as_timeline <- function(x, time, width, options, tz, threads) {
  if (inherits(x, "clbic_changing")) {
    x <- list(nodes = data.frame(name = seq_len(nrow(x$labels))), edges = x$edges)
  }
  listed <- holds_layers(x)
  edges <- if (listed) listed_edges(x, time, options) else timed_edges(x, time, options)
  if (length(edges$from) == 0L) {
    abort("input", "The network has no edges. Check how it was read.")
  }
  # A list's empty networks are steps too, however many there are.
  steps <- time_steps(read_times(edges$times, tz), width, if (!listed) edges$nodes, tz)
  steps$step <- steps$step[edges[["at"]] %||% TRUE]
  if (as.double(edges$nodes) * length(steps$time) > limits$node_steps) {
    abort(
      "size", commas(edges$nodes), " nodes in ", commas(length(steps$time)),
      " steps pass the limit of ", commas(limits$node_steps),
      " for their product. Widen `step`, or drop the rarest nodes."
    )
  }
  if (!is.null(edges$source)) {
    inform(
      "read", "Read ", counted(edges$nodes, "node"), " and ", counted(length(edges$from), "edge"),
      " in ", counted(length(steps$time), "step"), " from ",
      paste(c(edges$source, edges$notes), collapse = "; "), "."
    )
  }
  c(appearances(edges, steps$step, options, threads), list(time = steps$time, steps = steps$names))
}

# The reading of a table, a graph or a file, with the `times` of its edges.
timed_edges <- function(x, time, options) {
  if (!is.null(time) && (length(time) != 1L || !is.atomic(time) || is.na(time))) {
    abort("input", "`time` must be the name or the number of one column.")
  }
  options[c("layer", "timed")] <- list(time %||% TRUE, TRUE)
  reading <- if (is_path(x)) naming_file(x, read_file(x, options)) else read_object(x, options)
  attributes <- reading[["attributes"]]
  reading$times <- reading[["layer_labels"]] %||%
    if (is.null(time)) find_attribute(attributes, "time") else as.list(attributes)[time][[1L]]
  if (is.null(reading$times)) {
    abort(
      "input", "The edges have no times", if (!is.null(time)) paste(" called", quoted(time)),
      ". Give an edge list with a column of times, a graph with such an attribute, or a list of ",
      "networks in order."
    )
  }
  reading
}

# The same of a list of networks. Each has one of the `times`, and its edges are `at` that one.
listed_edges <- function(x, time, options) {
  x <- if (is.list(x)) x else array_layers(x)
  empty <- vapply(x, function(one) is.null(one) || is.data.frame(one) && nrow(one) == 0L, NA)
  if (all(empty) || length(x) > limits$steps) {
    abort("input", "The list must hold from 1 to ", commas(limits$steps), " networks.")
  }
  if (!is.null(time) && length(time) != length(x)) {
    abort(
      "input", "For a list of networks, `time` must hold a time for each of them, or be left out."
    )
  }
  matrices <- once_each(Map(x[!empty], which(!empty), f = function(one, at) {
    tryCatch(
      suppressMessages(network_matrix(one, options), "clbic_message_read"),
      clbic_error_input = function(error) {
        abort("input", "In network ", at, " of the list: ", conditionMessage(error))
      }
    )
  }))
  names <- lapply(matrices, function(one) valid_text(rownames(one)))
  nodes <- matched_nodes(
    stats::setNames(names, which(!empty)), vapply(matrices, nrow, 1L), "networks"
  )
  cells <- lapply(matrices, Matrix::mat2triplet)
  ends <- function(end) unlist(Map(`[`, nodes$places, lapply(cells, `[[`, end)), use.names = FALSE)
  counts <- vapply(cells, function(own) length(own$i), 1L)
  weights <- unlist(
    Map(function(own, count) own[["x"]] %||% rep(1, count), cells, counts), use.names = FALSE
  )
  new_reading(
    from = ends("i"), to = ends("j"), weights = weights, nodes = nodes$count, names = nodes$names,
    at = rep(which(!empty), counts), times = time %||% listed_times(names(x), length(x))
  )
}

# The names of a list are its times, if they are times in rising order, and otherwise only names.
listed_times <- function(names, count) {
  if (is.null(names) || any(names %in% c("", NA)) || anyDuplicated(names)) {
    return(seq_len(count))
  }
  values <- tryCatch(read_times(names, NULL)$value, clbic_error_input = function(error) NA)
  rising <- !anyNA(values) && !is.unsorted(values, strictly = TRUE)
  if (rising) names else factor(names, names, ordered = TRUE)
}

appearances <- function(edges, step, options, threads) {
  check_weights(edges$weights %||% 1, options)
  names <- valid_ids(edges$names)
  order <- working_order(names, edges$nodes)
  kept <- edges$from != edges$to & (edges$weights %||% 1) != 0
  if (!any(kept)) {
    abort("input", "The network has no edge between two nodes. Check how it was read.")
  }
  edges <- with_edges(edges[c("from", "to", "weights", "mutual", "nodes")], kept)
  cell <- function(nodes) (step[kept] - 1L) * edges$nodes + order(order)[nodes]
  ends <- lapply(edges[c("from", "to")], cell)
  seen <- logical(max(step) * edges$nodes)
  seen[ends$from] <- seen[ends$to] <- TRUE
  cells <- which(seen) - 1L
  number <- cumsum(seen)
  stacked <- new_reading(
    from = number[ends$from], to = number[ends$to], weights = edges$weights, nodes = length(cells),
    mutual = edges$mutual
  )
  network <- clean_matrix(evened(edges_matrix(stacked, options), options), "all", options, threads)
  cells <- to_analysed_order(cells, network)
  list(
    network = network, node = cells %% edges$nodes + 1L, step = cells %/% edges$nodes + 1L,
    names = names %||% as.character(seq_along(order)), order = order
  )
}
