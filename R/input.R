# Any R object to a reading. `options` are those of the network, with `format`, `columns` and `na`.
read_object <- function(x, options) {
  if (is.matrix(x) && (is.character(x) && ncol(x) == 2L || endsWith(options$format, "list"))) {
    x <- as.data.frame(x)
  }
  if (is.data.frame(x)) {
    read_frame(as.data.frame(x), options)
  } else if (is.matrix(x) || is(x, "Matrix")) {
    read_matrix(x, options)
  } else if (inherits(x, "igraph")) {
    read_igraph(x, options)
  } else if (inherits(x, "network")) {
    read_statnet(x, options)
  } else {
    refuse_object(x)
  }
}

refuse_object <- function(x) {
  abort(
    "input", "`x` has class ", quoted(class(x)), ", which is not a network. ",
    if (holds_layers(x)) {
      "If it holds layers, give one of them. Only select_k(), the SBM and the DCBM take all."
    } else {
      "Give an adjacency matrix, an edge-list data frame, an igraph or network object, or a path."
    }
  )
}

# Simulated networks, and any other plain list with an `adjacency`.
holds_adjacency <- function(x) {
  (inherits(x, "clbic_sample") || is.list(x) && !is.object(x)) && !is.null(x[["adjacency"]])
}

# A list of networks, or a three-way array.
holds_layers <- function(x) {
  is.list(x) && !is.object(x) && !holds_adjacency(x) || is.array(x) && length(dim(x)) == 3L
}
