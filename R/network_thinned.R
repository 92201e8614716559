# Parts of a prepared network, to fit again.

# The network with a random share `keep` of its linked pairs. It has all its nodes and layers.
thinned_network <- function(network, keep, seed = draw_seed()) {
  all <- run_rust(rs_thinned, c(list(network), network[["layers"]]), keep, seed = seed)
  network[names(all[[1L]])] <- all[[1L]]
  if (length(all) > 1L) {
    network$layers <- Map(utils::modifyList, network$layers, all[-1L])
  }
  network
}

# A network, which may be thinned, as it would have been prepared with these `components`. Its
# `members` are the positions that its nodes had.
cleaned_part <- function(network, components) {
  nodes <- run_rust(rs_clean, network[c("p", "i")], FALSE, components)$kept
  network$members <- seq_len(network$n)
  part <- if (length(nodes) < network$n) subnetwork(network, nodes) else network
  if (is.null(network[["layers"]])) {
    return(part)
  }
  layers <- lapply(network$layers, function(layer) {
    lists <- layer[names(layer) %in% c("p", "i", "w", "gaps")]
    layer$absent <- which(nodes %in% layer$absent)
    c(kept_layer(lists, nodes, NULL), Filter(length, layer[!names(layer) %in% names(lists)]))
  })
  part[c("layers", "observed")] <- NULL
  with_layers(layers, NULL, function(notes) classified(part))
}
