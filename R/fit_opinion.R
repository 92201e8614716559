# A second opinion on a choice, from the search and the score of select_k().

# Numbers of communities disagree beyond this ratio. select_k() errs low more often than high, so
# its 3 against a choice of 2 counts as well, and its 2 against a choice of 3 does not.
opinion_factor <- 1.5

# Communities are unrelated below this adjusted Rand index.
opinion_agreement <- 0.25

# The labels from two searches, the fewest with which one descends under the score. It takes the
# fit's seed, so R's random numbers are left alone. A fit is worth having without it, as when it
# finds no memory.
second_partition <- function(network, seed, threads) {
  search <- function() {
    by_first_appearance(quick_search(network, 2L, threads = threads, seed = seed)$chosen, network)
  }
  tryCatch(explaining_memory(search()), clbic_error = function(error) NULL)
}

# Weights that vary widely can drown what the ties alone show. So before select_k() says that there
# are no communities, it looks without them.
unweighted_k <- function(fit, threads) {
  network <- fit$network
  if (is_weighted(network) && all(fit$k == 1L) && !isTRUE(fit$settings$max_k == 1)) {
    bare <- function(lists) replace(lists, "w", list(NULL))
    network$layers <- if (!is.null(network[["layers"]])) lapply(network$layers, bare)
    second <- second_partition(classified(bare(network)), fit$seed, threads)
    if (!is.null(second)) partition_k(second, network)
  }
}

# The `k` of the second opinion, and its `verdict` on the choice: "same", "near", "too many",
# "too few" or "unrelated". NULL if the fit has none.
weigh_opinion <- function(fit) {
  second <- fit[["second_opinion"]]$partition
  if (is.null(second)) {
    return(NULL)
  }
  chosen <- fit_partition(fit, fit$k)
  k <- partition_k(second, fit$network)
  verdict <- if (any(fit$k > opinion_factor * k)) {
    if (fit$model == "sbm" && degrees_pay(fit$network, chosen, second)) "near" else "too many"
  } else if (any(k >= opinion_factor * fit$k)) {
    "too few"
  } else if (are_unrelated(chosen, second, fit$network)) {
    "unrelated"
  } else if (all(k == fit$k)) {
    "same"
  } else {
    "near"
  }
  list(k = k, verdict = verdict)
}

are_unrelated <- function(first, second, network) {
  any(mapply(by_side(first, network), by_side(second, network), FUN = function(one, other) {
    max(one) > 1L && run_rust(rs_rand, one, other)$adjusted < opinion_agreement
  }))
}

# The SBM counts groups that differ only in degree, such as a core and its periphery, and select_k()
# does not. They are real if the log degrees, as a normal mixture, gain more than the `finer` labels
# cost. Slices of one smooth spread of degrees gain less.
degrees_pay <- function(network, finer, coarser) {
  arcs <- lists_matrix(network)
  degree <- log(Matrix::rowSums(arcs) + Matrix::colSums(arcs))
  spread <- function(partition) {
    means <- community_sums(degree, partition) / tabulate(partition)
    # Rounding is no spread.
    mean((degree - means[partition])^2) + 1e-12
  }
  gain <- network$n / 2 * log(spread(coarser) / spread(finer))
  isTRUE(gain > max(0, label_cost(finer, network) - label_cost(coarser, network)))
}
