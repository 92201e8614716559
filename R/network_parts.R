# The layers of a prepared network, each as a network of its own.

# Each has `members`: the positions of its nodes among those analysed. If `whole`, it keeps the
# nodes that it lacks, without edges. A plain network is its own only layer.
layer_networks <- function(network, whole = FALSE) UseMethod("layer_networks")

#' @export
layer_networks.clbic_network <- function(network, whole = FALSE) {
  list(replace(network, "members", list(seq_len(network$n))))
}

#' @export
layer_networks.clbic_layered <- function(network, whole = FALSE) {
  shared <- NextMethod()[[1L]]
  shared[c("p", "i", "w", "layers", "observed", "known")] <- NULL
  lapply(network$layers, function(layer) {
    own <- classified(c(layer[names(layer) != "absent"], shared))
    if (whole || is.null(layer$absent)) own else subnetwork(own, own$members[-layer$absent])
  })
}

# One layer on some of its `nodes`, in rising order. The others count as left out.
subnetwork <- function(network, nodes) {
  lists <- induced(network, nodes)
  network[names(lists)] <- lists
  network$gaps <- if (length(lists$gaps$i) > 0L) lists$gaps
  network$members <- network$members[nodes]
  network$rows <- if (is_two_mode(network)) sum(nodes <= network$rows)
  network$covariates <- if (is_adjusted(network)) {
    lapply(network$covariates, function(values) {
      values <- if (is.matrix(values)) values[nodes, nodes, drop = FALSE] else values[nodes]
      if (is.integer(values)) match(values, unique(values)) else values
    })
  }
  known <- network[["known"]][nodes]
  network$known <- if (any(known > 0L)) compact_labels(c(0L, known))[-1L] - 1L
  index_subset(network, nodes)
}

# `f(layer)` for each layer, by name; or its one value, for a network without layers.
over_layers <- function(network, f) per_layer(network, lapply(layer_networks(network), f))

# The layers that a user names or numbers.
pick_layers <- function(wanted, names) {
  if (is.null(names)) {
    abort("input", "`layer` is for a network with layers or signs. Leave it out.")
  }
  if (length(wanted) == 0L || !is.atomic(wanted)) {
    wanted <- NA
  }
  unique(vapply(wanted, pick, 1L, names, "`layer`", USE.NAMES = FALSE))
}

# What each layer counts for, given these communities.
layer_weights <- function(network, partition) {
  run_rust(rs_layer_weights, unadjusted(network), partition)
}

# The part of a prepared network on these `nodes`, as a user would give it.
user_network <- function(network, nodes) {
  over_layers(network, function(layer) {
    own <- match(nodes, layer$members)
    as_user_matrix(analysed_matrix(layer), layer, own[!is.na(own)])
  })
}

# The sum of the layers that are `wanted`, or else of all but those of negative ties.
summed_layers <- function(network, wanted = NULL) {
  if (is.null(wanted) && is.null(network[["layers"]])) {
    return(network)
  }
  layers <- if (is.null(wanted)) {
    friendly <- Filter(function(layer) !identical(layer$sign, -1), network$layers)
    if (length(friendly) > 0L) friendly else network$layers
  } else {
    network$layers[pick_layers(wanted, names(network[["layers"]]))]
  }
  lists <- run_rust(rs_union, c(layers[[1L]], list(layers = layers)))
  network[names(lists)] <- lists
  network$layers <- NULL
  classified(network)
}
