# Lists of edges to a sparse matrix, and the checks on weights.

# `from` and `to` are node numbers. `mirror` stores each edge in both directions.
edges_adjacency <- function(from, to, weights, nodes, names = NULL, mirror = FALSE) {
  if (!mirror) {
    return(cells_adjacency(from, to, weights, c(nodes, nodes), list(names, names)))
  }
  back <- from != to
  edges_adjacency(c(from, to[back]), c(to, from[back]), c(weights, weights[back]), nodes, names)
}

# `from` and `to` are positions in `ids`. With two modes, an id at both ends is two nodes.
listed_adjacency <- function(from, to, weights, ids) {
  if (!is_reading("bipartite")) {
    return(edges_adjacency(from, to, weights, length(ids), ids))
  }
  sides <- lapply(list(from, to), function(ends) {
    used <- which(tabulate(ends, length(ids)) > 0L)
    used <- used[order_ids(ids[used])]
    list(ids = ids[used], ends = replace(integer(length(ids)), used, seq_along(used))[ends])
  })
  names <- lapply(sides, `[[`, "ids")
  cells_adjacency(sides[[1L]]$ends, sides[[2L]]$ends, weights, lengths(names), names)
}

cells_adjacency <- function(row, column, weights, dims, dimnames) {
  check_nodes(max(dims))
  weighted <- !is.null(weights)
  if (weighted) {
    lowest <- check_weights(weights)[1L]
  }
  x <- sparse_cells(row, column, weights, dims)
  if (!weighted && length(x@x) < length(row) && !is_reading("weights")) {
    inform("repeats", "Counted repeated edges once. `weights = TRUE` adds them up.")
    x@x[] <- 1
  }
  if (weighted && lowest <= 0) {
    x <- Matrix::drop0(x)
  }
  x@Dimnames <- lapply(dimnames, function(names) if (!is.null(names)) id_text(names))
  x
}

set_node_names <- function(x, names) {
  x@Dimnames <- list(names, names)
  x
}

# Returns the range of the values and 1.
check_weights <- function(values) {
  if (!is.numeric(values) && !is.logical(values)) {
    abort("input", "Edge weights must be numbers, not ", quoted(class(values)), ". Convert them.")
  }
  span <- if (length(values) > 0L) rs_span(as.double(values)) else c(1, 1)
  if (anyNA(span)) {
    if (!is_reading("missing")) {
      abort(
        "input", "The network has missing (NA) entries. If those pairs were not observed, use ",
        "`missing = \"omit\"` in clbic() or select_k(); if they have no edge, set them to 0."
      )
    }
    return(check_weights(values[!is.na(values)]))
  }
  if (any(is.infinite(span))) {
    abort("input", "The network has infinite entries. Replace them with finite weights, or 0.")
  }
  if (span[1L] < 0 && !is_reading("negative")) {
    abort(
      "input", "The network has negative entries. Choose which are edges, as in `x > 0`, or ",
      "with threshold_network()."
    )
  }
  span
}
