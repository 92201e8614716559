# The layers of a prepared network, each as a network of its own.

is_layered <- function(network) !is.null(network[["layers"]])

is_adjusted <- function(network) !is.null(network[["covariates"]])

unadjusted <- function(network) replace(network, "covariates", list(NULL))

# Each has `members`: the positions of its nodes among those analysed. If `whole`, it keeps the
# nodes that it lacks, without edges. A plain network is its own only layer.
layer_networks <- function(network, whole = FALSE) {
  network$members <- seq_len(network$n)
  if (!is_layered(network)) {
    return(list(network))
  }
  shared <- unclass(network)[setdiff(names(network), c("p", "i", "w", "layers", "observed"))]
  lapply(network$layers, function(layer) {
    own <- structure(c(layer[names(layer) != "absent"], shared), class = class(network))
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
  index_subset(network, nodes)
}

# `f(layer)` for each layer, by name; or its one value, for a network without layers.
over_layers <- function(network, f) {
  found <- lapply(layer_networks(network), f)
  if (is_layered(network)) found else found[[1L]]
}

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
