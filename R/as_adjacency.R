#' Turn a network in any form into a sparse adjacency matrix
#'
#' Every function of the package passes its network through `as_adjacency()`. Call it yourself to
#' see what they see, or to say what a data frame holds.
#'
#' Rows and columns are matched by name when both have names. An edge list's first two columns
#' are the ends of each edge, unless two are named like `from` and `to` or `source` and `target`.
#' Its nodes are sorted, by value if all ids are whole numbers. A repeated edge counts once,
#' or adds up if there are weights. Missing, infinite and negative weights are errors.
#'
#' @param x A network: a base matrix or table, any Matrix, an igraph, tidygraph or statnet
#'   network object, a data frame holding an edge list or an adjacency matrix, a list with an
#'   `adjacency` (as the generators return), or the path of a file for [read_network()].
#' @param format String: whether a data frame is an `"edgelist"` or an `"adjacency"` matrix.
#'   `"auto"` decides from its shape, and stops if both readings fit.
#' @param columns Character or integer vector, or `NULL`: an edge list's columns of senders,
#'   receivers and, optionally, weights. By default weights come from a column named like
#'   `weight`, or from a third and last column of numbers that has no name.
#' @return A square `dgCMatrix`, or an `ngCMatrix` if `x` was a pattern matrix, with any node
#'   names as its dimnames. Entry `[i, j]` is the weight of the edge from i to j.
#' @family input
#' @export
#' @examples
#' as_adjacency(data.frame(from = c("a", "b"), to = c("b", "c")))
as_adjacency <- function(x, format = "auto", columns = NULL) {
  check_choice(format, c("auto", "edgelist", "adjacency"))
  if (holds_adjacency(x)) {
    x <- x$adjacency
  }
  if (is.matrix(x) && (is.character(x) && ncol(x) == 2L || format == "edgelist")) {
    x <- as.data.frame(x)
  }
  if (is.data.frame(x)) {
    frame_adjacency(as.data.frame(x), format, columns)
  } else if (is.matrix(x) || is(x, "Matrix")) {
    matrix_adjacency(x)
  } else {
    object_adjacency(x)
  }
}

# Simulated networks, and any other plain list with an `adjacency`.
holds_adjacency <- function(x) {
  (inherits(x, "clbic_sample") || is.list(x) && !is.object(x)) && !is.null(x[["adjacency"]])
}

object_adjacency <- function(x) {
  if (inherits(x, "igraph")) {
    igraph_adjacency(x)
  } else if (inherits(x, "network")) {
    statnet_adjacency(x)
  } else if (is.character(x) && length(x) == 1L) {
    read_network(x)
  } else {
    abort(
      "input", "`x` has class ", quoted(class(x)), ", which is not a network. Give an adjacency ",
      "matrix, an edge-list data frame, an igraph or network object, or a file path."
    )
  }
}

igraph_adjacency <- function(x) {
  need_package("igraph", "Reading an igraph graph")
  ends <- igraph::as_edgelist(x, names = FALSE)
  edges_adjacency(
    ends[, 1L], ends[, 2L], igraph::edge_attr(x, "weight"), igraph::vcount(x),
    names = igraph::vertex_attr(x, "name"), mirror = !igraph::is_directed(x)
  )
}

statnet_adjacency <- function(x) {
  need_package("network", "Reading a network object")
  if (network::is.hyper(x)) {
    abort("input", "`x` is a hypergraph. Turn its edges into pairs of nodes first.")
  }
  if (network::network.naedgecount(x) > 0L) {
    abort("input", "`x` has edges marked as missing. Delete them or mark them as observed.")
  }
  weighted <- "weight" %in% network::list.edge.attributes(x)
  ends <- network::as.matrix.network.edgelist(x, attrname = if (weighted) "weight")
  edges_adjacency(
    ends[, 1L], ends[, 2L], if (weighted) ends[, 3L], network::network.size(x),
    names = network::network.vertex.names(x), mirror = !network::is.directed(x)
  )
}

# `from` and `to` are node numbers. `mirror` stores each edge in both directions.
edges_adjacency <- function(from, to, weights, nodes, names = NULL, mirror = FALSE) {
  nodes <- check_nodes(nodes)
  weighted <- !is.null(weights)
  if (weighted) {
    lowest <- check_weights(weights)[1L]
  }
  if (mirror) {
    back <- from != to
    ends <- list(c(from, to[back]), c(to, from[back]))
    weights <- c(weights, weights[back])
  } else {
    ends <- list(from, to)
  }
  x <- sparseMatrix(
    i = ends[[1L]], j = ends[[2L]], x = if (weighted) as.double(weights) else 1,
    dims = c(nodes, nodes)
  )
  if (!weighted && length(x@x) < length(ends[[1L]])) {
    inform("repeats", "Counted repeated edges once.")
    x@x[] <- 1
  }
  if (weighted && lowest <= 0) {
    x <- Matrix::drop0(x)
  }
  set_node_names(x, if (!is.null(names)) id_text(names))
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
    abort("input", "The network has missing (NA) entries. Set them to 0 if they mean no edge.")
  }
  if (any(is.infinite(span))) {
    abort("input", "The network has infinite entries. Replace them with finite weights, or 0.")
  }
  if (span[1L] < 0) {
    withRestarts(allow = function() NULL, {
      signalCondition(condition("signal", "negative"))
      abort(
        "input", "The network has negative entries. Choose which are edges, as in `x > 0`, or ",
        "with threshold_network()."
      )
    })
  }
  span
}

# Runs `code`, in which networks of every form may have negative weights.
allowing_negatives <- function(code) {
  withCallingHandlers(code, clbic_signal_negative = function(signal) invokeRestart("allow"))
}
