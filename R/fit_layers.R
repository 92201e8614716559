# A fit's layers, each as an opened fit of one candidate, so that every verb serves them.

# Each numbers its communities from 1; `used` has their numbers in the whole fit, since a layer can
# lack all the nodes of some.
layer_fits <- function(fit, k) UseMethod("layer_fits", fit$network)

#' @export
layer_fits.clbic_network <- function(fit, k) {
  fit$k <- candidate_k(fit, k)
  fit$network$members <- seq_len(fit$network$n)
  list(fit)
}

#' @export
layer_fits.clbic_layered <- function(fit, k) {
  whole <- fit_partition(fit, k)
  lapply(layer_networks(network_with_edges(fit)), function(network) {
    partition <- compact_labels(whole[network$members])
    new_fit(class = "clbic", list(
      k = partition_k(partition, network), model = fit$model, cluster = fit$cluster,
      criterion = NA_character_, network = network, criteria = k_table(list(partition), network),
      partitions = list(partition), used = sort(unique(whole[network$members]))
    ))
  })
}

# What `f(layer)` gives for each, as one answer; see per_layer().
over_layer_fits <- function(fit, k, f, combine = identity) {
  per_layer(fit$network, lapply(layer_fits(fit, k), f), combine)
}

# The numbers that the whole fit, with its `k`, has for the communities that a layer's blocks run
# `from` and `to`. With two modes, the columns' communities count on from the rows'.
layer_numbers <- function(layer, k) {
  used <- layer$used %||% seq_len(sum(k))
  if (length(k) == 1L) {
    return(list(from = used, to = used))
  }
  list(from = used[used <= k[[1L]]], to = used[used > k[[1L]]] - k[[1L]])
}

# Each layer's estimates, for the communities of the whole fit and the nodes of the input.
layer_estimates <- function(network, partition, model) {
  k <- partition_k(partition, network)
  lapply(layer_networks(network), function(layer) {
    estimates <- model_estimates(layer, partition[layer$members], model, k)
    # The jackknife deletes all nodes in turn, also those that this layer lacks.
    estimates$se <- estimates$se * sqrt((1 - 1 / network$n) / (1 - 1 / layer$n))
    estimates$omega <- if (!is.null(estimates$omega)) to_input_order(estimates$omega, layer)
    estimates
  })
}

# One quantity of those of all layers. Covariances between layers are not estimated.
stacked_quantities <- function(parts, fields) {
  counts <- vapply(parts, function(part) length(part$estimate), 1L)
  layer <- rep(names(parts), counts)
  columns <- lapply(stats::setNames(nm = c(fields, "estimate", "std.error")), function(field) {
    unlist(lapply(parts, `[[`, field), use.names = FALSE)
  })
  c(list(layer = layer), columns, list(
    limits = function(level) do.call(rbind, lapply(parts, function(part) part$limits(level))),
    covariance = function() {
      check_table_k(length(layer), "The table of covariances", 5000L)
      all <- matrix(NA_real_, length(layer), length(layer))
      for (name in names(parts)) {
        all[layer == name, layer == name] <- parts[[name]]$covariance()
      }
      all
    }
  ))
}

quantity_names <- function(quantity, what = "theta") {
  own <- quantity[["term"]] %||% sprintf("%s[%d,%d]", what, quantity$from, quantity$to)
  if (is.null(quantity[["layer"]])) own else paste0(quantity$layer, ":", own)
}

quantity_frame <- function(quantity) {
  list2DF(
    quantity[intersect(c("layer", "term", "from", "to", "estimate", "std.error"), names(quantity))]
  )
}

# Data frames by layer, as one.
stacked_frames <- function(frames) {
  layer <- rep(names(frames), vapply(frames, NROW, 1L))
  data.frame(layer, do.call(rbind, unname(frames)), row.names = NULL)
}
