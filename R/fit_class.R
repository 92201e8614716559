# Every fit inherits from `clbic_fit`. Its methods see all fits in one shape, through open_fit():
#   k, model, cluster, criterion, network
#   criteria     a row per candidate; a fit for one k has one
#   partitions   for each row, the labels of the nodes analysed
#   mixtures     for each row, estimates that the labels alone do not give back; or NULL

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
    partitions = lapply(scored$partitions, by_first_appearance, network),
    mixtures = scored$mixtures,
    network = network,
    seed = seed,
    settings = settings,
    ...
  ))
  fit <- choose_by(fit, criterion)
  doubts <- fit_doubts(fit)
  for (kind in names(doubts)) {
    warn(kind, doubts[[kind]])
  }
  fit
}

# igraph::membership() is not generic: it reads this field.
choose_by <- function(fit, criterion) {
  fit$criterion <- criterion
  fit$k <- choices(fit$criteria)[[criterion]]
  fit$membership <- to_input_order(fit_partition(fit, fit$k), fit$network)
  fit
}

# A fit for one k. Its `labels` are in the input's order.
new_single_fit <- function(fields, network, class) {
  new_fit(c(fields, list(membership = fields$labels, network = network)), class)
}

open_fit <- function(fit) {
  if (inherits(fit, "clbic_count")) {
    abort(
      "input", attr(fit, "method"), "() gives a number of communities and no labels. For those, ",
      "use clbic(x, k = ", fit$k, ") or select_k(x)."
    )
  }
  if (!inherits(fit, fit_classes)) {
    abort("input", "Expected a fit, as from clbic() or select_k(), not ", quoted(class(fit)), ".")
  }
  fit <- migrate_fit(fit)
  if (is.null(fit[["partitions"]])) as_one_candidate(fit) else fit
}

as_one_candidate <- function(fit) {
  estimates <- unclass(fit)[intersect(c("theta", "se", "omega", "memberships"), names(fit))]
  by_node <- intersect(c("omega", "memberships"), names(estimates))
  estimates[by_node] <- lapply(estimates[by_node], to_analysed_order, fit$network)
  fit$partitions <- list(to_analysed_order(fit$labels, fit$network))
  fit$mixtures <- list(estimates)
  fit$criterion <- NA_character_
  fit
}

# The functions below take an opened fit.

candidate_index <- function(fit, k) {
  index <- match(check_count(k), fit$criteria$k)
  if (is.na(index)) {
    abort("input", "`k` must be one of the candidates: ", toString(fit$criteria$k), ".")
  }
  index
}

fit_partition <- function(fit, k) {
  fit$partitions[[candidate_index(fit, k)]]
}

# The fitted model for one candidate. `omega`, `memberships` and `partition` are by node analysed.
fit_estimates <- function(fit, k) {
  partition <- fit_partition(fit, k)
  stored <- fit$mixtures[[candidate_index(fit, k)]]
  c(stored %||% block_estimates(fit$network, partition, fit$model), list(partition = partition))
}

# The labels that the user gave, or else numbers.
community_names <- function(fit, k) {
  rownames(fit[["theta"]]) %||% as.character(seq_len(k))
}

network_with_edges <- function(fit) {
  if (is.null(fit$network$i)) {
    abort("version", "This fit was saved without its network, which is needed here. Fit it again.")
  }
  fit$network
}
