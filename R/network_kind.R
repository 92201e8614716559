# A prepared network has a subclass for each way in which it differs from the paper's. Where kinds
# need different code it is a method, here or beside its caller.

# Call it after adding or dropping any of these fields.
classified <- function(network) {
  kinds <- c(
    clbic_layered = !is.null(network[["layers"]]), clbic_two_mode = is_two_mode(network),
    clbic_directed = isTRUE(network[["directed"]]), clbic_weighted = is_weighted(network),
    clbic_adjusted = is_adjusted(network)
  )
  structure(network, class = c(names(which(kinds)), "clbic_network", "clbic_graph"))
}

# The network of a fit in format 6 or earlier has only the last class.
is_prepared <- function(x) inherits(x, "clbic_graph")

is_weighted <- function(network) !is.null(network[["w"]])

is_adjusted <- function(network) !is.null(network[["covariates"]])

unadjusted <- function(network) classified(replace(network, "covariates", list(NULL)))

# The lists of each layer. Any other network is its own only layer.
layer_lists <- function(network) network[["layers"]] %||% list(network)

# One answer of the `values` that the layers gave: the only one, or else what `combine` makes of
# all.
per_layer <- function(network, values, combine = identity) UseMethod("per_layer")

#' @export
per_layer.clbic_network <- function(network, values, combine = identity) values[[1L]]

#' @export
per_layer.clbic_layered <- function(network, values, combine = identity) combine(values)

# The reverse, with the default `combine`.
each_layer <- function(network, answer) UseMethod("each_layer")

#' @export
each_layer.clbic_network <- function(network, answer) list(answer)

#' @export
each_layer.clbic_layered <- function(network, answer) answer

# Whether the block from one community to another differs from its reverse.
has_ordered_blocks <- function(network) inherits(network, c("clbic_directed", "clbic_two_mode"))

# The number of lists that hold each edge.
edge_copies <- function(network) UseMethod("edge_copies")

#' @export
edge_copies.clbic_network <- function(network) 2

#' @export
edge_copies.clbic_directed <- function(network) 1

# The number of pairs that could hold an edge, less those that were not observed.
observed_pairs <- function(network) UseMethod("observed_pairs")

#' @export
observed_pairs.clbic_network <- function(network) {
  network$n * (network$n - 1) / edge_copies(network) - gap_count(network)
}

#' @export
observed_pairs.clbic_two_mode <- function(network) prod(side_sizes(network)) - gap_count(network)

#' @export
observed_pairs.clbic_layered <- function(network) network$observed

# Of `lists`, which are the network's edges or its gaps.
edge_count <- function(network, lists = network) {
  count <- function(lists) if (is.null(lists$i)) NA_real_ else length(lists$i)
  sum(vapply(layer_lists(lists), count, 1)) / edge_copies(network)
}

# Over all layers.
gap_count <- function(network) {
  sum(vapply(layer_lists(network), function(lists) length(lists$gaps$i), 1)) / edge_copies(network)
}
