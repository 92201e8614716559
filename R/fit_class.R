# Every fit inherits from `clbic_fit`. Its methods see all fits in one shape, through open_fit():
#   k, model, cluster, criterion, network
#   criteria     a row per candidate; a fit for one k has one
#   partitions   for each row, the labels of the nodes analysed
#   mixtures     for each row, estimates that the labels alone do not give back; or NULL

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

per_node_fields <- c("omega", "memberships", "membership_se")

as_one_candidate <- function(fit) {
  # Each layer's estimates follow from the labels.
  kept <- c(mixture_fields, "effects")[is.null(fit$network[["layers"]])]
  estimates <- unclass(fit)[intersect(kept, names(fit))]
  by_node <- intersect(per_node_fields, names(estimates))
  estimates[by_node] <- lapply(estimates[by_node], to_analysed_order, fit$network)
  fit$partitions <- list(to_analysed_order(fit$labels, fit$network))
  fit$mixtures <- list(estimates)
  fit$criterion <- NA_character_
  fit
}

# The functions below take an opened fit.

candidate_index <- function(fit, k) {
  criteria <- fit$criteria
  if (length(fit$k) == 2L && length(k) == 2L) {
    k <- check_counts(if (setequal(names(k), side_names)) k[side_names] else k, name = "k")
    rows <- which(criteria$k == k[1L] & criteria$k_columns == k[2L])
  } else {
    rows <- which(criteria$k == check_count(k))
  }
  if (length(rows) == 0L) {
    abort("input", "`k` must be one of the candidates: ", candidates_text(criteria), ".")
  }
  if (length(rows) == 1L) {
    return(rows)
  }
  level <- match(table_k_text(criteria[rows, ]), if (!is.null(fit$levels)) table_k_text(fit$levels))
  rows[order(level, losses(criteria)[[fit$criterion]][rows])[1L]]
}

# The candidate's own k, which with two modes has both numbers.
candidate_k <- function(fit, k) table_k(fit$criteria, candidate_index(fit, k))

candidates_text <- function(criteria) {
  runs <- vapply(criteria[names(criteria) %in% k_names], function(k) {
    k <- sort(unique(k))
    if (length(k) > 2L && all(diff(k) == 1L)) paste(k[1L], "to", max(k)) else toString(k)
  }, "")
  paste(runs, collapse = " by ")
}

fit_partition <- function(fit, k) {
  fit$partitions[[candidate_index(fit, k)]]
}

# The fitted model of one candidate and layer. `omega`, `memberships` and `partition` are by node
# analysed.
fit_estimates <- function(fit, k) {
  partition <- fit_partition(fit, k)
  stored <- fit$mixtures[[candidate_index(fit, k)]]
  estimates <- stored %||% model_estimates(fit$network, partition, fit$model)
  with_multiplier(c(estimates, list(partition = partition)), fit$network)
}

# The labels that the user gave, or else numbers: those of theta's rows, and of its columns.
theta_names <- function(fit, k) {
  given <- if (keeps_known(fit, k)) {
    rep_len(lapply(fit$known$values, as.character), 2L)
  } else {
    theta <- .subset2(fit, "theta")
    dimnames(if (is.list(theta)) theta[[1L]] else theta)
  }
  if (is.null(given)) {
    lapply(unname(rep_len(k, 2L)), function(n) as.character(seq_len(n)))
  } else {
    given
  }
}

# Whether this candidate is the one that keeps the labels that select_k() was given.
keeps_known <- function(fit, k) {
  !is.null(fit[["known"]]) && length(k) == length(fit$k) && all(k == fit$k)
}

community_names <- function(fit, k) {
  names <- theta_names(fit, k)
  if (length(k) == 1L) names[[1L]] else paste(rep(c("row", "column"), k), unlist(names))
}

network_with_edges <- function(fit) {
  if (is.null(fit$network$i)) {
    abort("version", "This fit was saved without its network, which is needed here. Fit it again.")
  }
  fit$network
}

# Unless the user says whether they were `estimated`.
has_estimated_labels <- function(fit, estimated = NULL) {
  if (!is.null(estimated)) {
    return(check_flag(estimated))
  }
  !identical(fit$cluster, "user") || inherits(fit, "clbic_vb") || identical(fit$criterion, "vb")
}

is_degree_corrected <- function(fit) {
  fit$model == "dcbm" || !is.null(fit$mixtures[[1L]][["omega"]])
}

# NULL if the labels are hard.
soft_memberships <- function(fit, k) {
  fit$mixtures[[candidate_index(fit, k)]]$memberships
}
