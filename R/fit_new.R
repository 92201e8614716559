# Making a fit.

new_fit <- function(fields, class) {
  structure(c(list(format_version = fit_format), fields), class = c(class, "clbic_fit"))
}

# The result of clbic() or select_k(). `scored` holds `criteria`, `partitions` and any `mixtures`;
# `settings` holds the other arguments that k_stability() needs to repeat the call.
new_selection <- function(network, scored, criterion, model, cluster, seed, settings, ...) {
  fit <- new_fit(class = "clbic", list(
    k = NA_integer_,
    criterion = criterion,
    model = model,
    cluster = if (is.character(cluster)) cluster else "user",
    criteria = scored$criteria,
    partitions = lapply(scored$partitions, in_label_order, network),
    mixtures = scored$mixtures,
    network = network,
    seed = seed,
    settings = settings,
    ...
  ))
  choose_by(fit, criterion)
}

# igraph::membership() is not generic: it reads this field.
choose_by <- function(fit, criterion) {
  fit$criterion <- criterion
  fit$k <- table_k(fit$criteria, chosen_rows(fit$criteria)[[criterion]])
  fit$membership <- to_input_order(fit_partition(fit, fit$k), fit$network)
  fit
}

# A fit for one k. Its `labels` are in the input's order.
new_single_fit <- function(fields, network, class) {
  new_fit(c(fields, list(membership = fields$labels, network = network)), class)
}

new_soft_fit <- function(fit, network, model, cluster, class) {
  by_node <- intersect(c("labels", per_node_fields), names(fit))
  fit[by_node] <- lapply(fit[by_node], to_input_order, network)
  cluster <- if (is.null(cluster) || is.character(cluster)) cluster %||% "spectral" else "user"
  fields <- c(list(k = nrow(fit$theta)), fit, model = model, cluster = cluster)
  new_single_fit(fields, network, class)
}
