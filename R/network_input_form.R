# A prepared network in the form in which a user would give it: on all the input's nodes, in their
# order.

# A matrix, or a list of one for each relation.
input_matrices <- function(network) {
  matrices <- lapply(layer_networks(network, whole = TRUE), function(layer) {
    x <- input_matrix_of(network_pairs(layer), layer)
    gaps <- if (!is.null(layer$gaps)) input_matrix_of(network_pairs(layer, layer$gaps), layer)
    if (is.null(gaps)) x else with_gaps(x, gaps)
  })
  per_layer(network, matrices, function(matrices) as_given_layers(matrices, network, `-`))
}

# Pairs of nodes analysed, as a matrix in the input's order.
input_matrix_of <- function(pairs, network) {
  if (!has_ordered_blocks(network)) {
    pairs <- list(
      from = c(pairs$from, pairs$to), to = c(pairs$to, pairs$from), weight = rep(pairs$weight, 2L)
    )
  }
  ends <- on_sides(network, pairs, function(index, nodes) {
    input_positions(index)[match(nodes, index$nodes)]
  })
  sides <- lapply(1:2, side_index, network = network)
  sparse_cells(
    ends$from, ends$to, pairs$weight, vapply(sides, `[[`, 1L, "n_input"),
    lapply(sides, `[[`, "names")
  )
}

# The layers' matrices as the network was given: with signs, one for each relation, which
# `join(positive, negative)` makes.
as_given_layers <- function(matrices, network, join) {
  signs <- unlist(lapply(network$layers, `[[`, "sign"))
  if (is.null(signs)) {
    return(matrices)
  }
  relations <- vapply(network$layers, `[[`, "", "relation")
  joined <- lapply(split(seq_along(signs), factor(relations, unique(relations))), function(parts) {
    if (length(parts) == 1L) {
      return(signs[[parts]] * matrices[[parts]])
    }
    do.call(join, unname(matrices[parts]))
  })
  if (identical(names(joined), "")) joined[[1L]] else joined
}
