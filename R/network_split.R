# From an input to a named list of matrices, one for each layer and sign.

# The matrix of a network in any form, or a named list of those of its layers.
network_matrices <- function(x, options) {
  x <- if (holds_adjacency(x)) x$adjacency else x
  if (is_prepared(x)) {
    return(input_matrices(x))
  }
  if (!holds_layers(x)) {
    return(network_matrix(x, options))
  }
  if (!is.null(options[["layer"]])) {
    abort("input", "`x` is already a list or an array of layers. Leave out `layer`.")
  }
  x <- named_layers(if (is.list(x)) x else array_layers(x))
  once_each(Map(x, names(x), f = function(layer, name) {
    tryCatch(network_matrix(layer, options), clbic_error_input = function(error) {
      abort("input", "In the layer ", quoted(name), ": ", conditionMessage(error))
    })
  }))
}

# The layers run along the last dimension, or along the first as in sna, if only that leaves
# squares.
array_layers <- function(x) {
  size <- dim(x)
  if (size[1L] != size[2L] && size[2L] == size[3L]) {
    x <- aperm(x, c(2L, 3L, 1L))
  }
  slice <- function(at) array(x[, , at], dim(x)[1:2], dimnames(x)[1:2])
  stats::setNames(lapply(seq_len(dim(x)[3L]), slice), dimnames(x)[[3L]])
}

# A layer without a name goes by its number.
named_layers <- function(layers) {
  check_layer_count(length(layers))
  names <- valid_text(names(layers)) %||% character(length(layers))
  names <- ifelse(names %in% c("", NA), seq_along(layers), names)
  if (anyDuplicated(names)) {
    abort("input", "Two layers are named ", quoted(names[duplicated(names)], 1L), ". Rename one.")
  }
  stats::setNames(layers, names)
}

# Each layer's positive ties and its negative ones. `signs` says which is which, and `relations`
# from which layer it came.
signed_layers <- function(layers) {
  part <- function(x, sign) {
    x <- as(x, "dMatrix")
    with_entries(x, pmax(sign * x@x, 0))
  }
  relations <- rep(names(layers) %||% "", each = 2L)
  signs <- rep(c(1, -1), length(layers))
  names <- paste0(relations, if (!is.null(names(layers))) ", ", c("positive", "negative"))
  parts <- stats::setNames(Map(part, rep(layers, each = 2L), signs), names)
  structure(
    parts, signs = stats::setNames(signs, names), relations = stats::setNames(relations, names)
  )
}

# The layers on the nodes of all. `present` has, for each layer, whether it had each node; with two
# modes, the rows and then the columns.
aligned_layers <- function(layers, options) {
  sides <- lapply(seq_len(1L + options$bipartite), function(side) {
    names <- lapply(layers, function(x) valid_text(dimnames(x)[[side]]))
    nodes <- matched_nodes(names, vapply(layers, function(x) dim(x)[side], 1L))
    if (length(layers) > 1L) check_shared_nodes(names, nodes$places)
    nodes
  })
  ends <- rep_len(sides, 2L)
  size <- vapply(ends, `[[`, 1L, "count")
  align <- function(x, at) {
    places <- lapply(ends, function(side) side$places[[at]])
    if (!identical(places, lapply(size, seq_len))) {
      cells <- Matrix::mat2triplet(x)
      x <- sparse_cells(places[[1L]][cells$i], places[[2L]][cells$j], cells$x, size)
    }
    x@Dimnames <- lapply(ends, `[[`, "names")
    x
  }
  has <- function(at) {
    unlist(lapply(sides, function(side) tabulate(side$places[[at]], side$count) > 0L))
  }
  numbers <- stats::setNames(seq_along(layers), names(layers))
  list(layers = Map(align, layers, numbers), present = lapply(numbers, has))
}

# The `names` and the `count` of all nodes, and the `places` of each layer's among them.
matched_nodes <- function(names, counts, what = "layers") {
  unnamed <- vapply(names, is.null, NA)
  known <- unique(unname(names[!unnamed]))
  if (length(known) <= 1L && all(counts == counts[1L])) {
    if (any(unnamed) && !all(unnamed)) {
      note_match_by_position(known[[1L]], paste("The layer", quoted(names(names)[unnamed], 1L)))
    }
    return(list(names = unlist(known), count = counts[[1L]], places = lapply(counts, seq_len)))
  }
  unclear <- !vapply(names, are_distinct, NA) | unnamed
  if (any(unclear)) {
    abort(
      "input", "The ", what, " differ in their nodes, and those of ", quoted(names(names)[unclear]),
      " have no distinct names to match them by. Name them, or give each the same nodes in ",
      "the same order."
    )
  }
  names <- lapply(names, plain_ids)
  all <- unique(unlist(names, use.names = FALSE))
  if (!any(vapply(known, function(ids) is.unsorted(order_ids(ids)), NA))) {
    all <- sort_ids(all)
  }
  places <- lapply(names, match, all)
  list(names = all, count = check_nodes(length(all)), places = places)
}

check_shared_nodes <- function(names, places) {
  uses <- tabulate(unlist(places, use.names = FALSE))
  alone <- match(TRUE, vapply(places, function(own) all(uses[own] == 1L), NA))
  if (!is.na(alone)) {
    abort(
      "input", "The layer ", quoted(names(names)[alone]),
      " shares no node with the others. It has ",
      quoted(names[[alone]], 3L), ", and they have ", quoted(names[-alone][[1L]], 3L),
      ". Give a node the same name in every layer."
    )
  }
}
