# Refits: a selection made afresh on the network without some of its edges. Support and the range
# for k both come from them.

# How many are made first, and how many in all unless those repeat the fit's k to within
# `repeated_share`. A fit that repeats was itself quick. A large network's refit can cost more than
# its fit did.
refit_counts <- function(network) if (edge_count(network) <= 20000) c(5L, 8L) else c(4L, 6L)
repeated_share <- 0.02
refit_keep <- 0.8
# The searches of select_k(), or the k-means starts of clbic().
refit_starts <- c(search = 3L, scan = 10L)

# The refits that were last asked for. Fits are plain data, so they cannot keep their own.
last_refits <- new.env()

# For each refit: its `k`; the `members` that it has of the nodes analysed, and their `pieces`; its
# `partitions`, as labels of those pieces; and the `row` of its choice among them. `method` is one
# of the functions below.
fit_refits <- function(fit, method) {
  network <- network_with_edges(fit)
  key <- list(method, cli::hash_obj_md5(unclass(fit)[c(
    "network", "seed", "settings", "model", "cluster", "criterion", "criteria"
  )]))
  if (!identical(last_refits$key, key)) {
    seed <- (fit[["seed"]] %||% edge_count(network)) %% .Machine$integer.max
    refits <- with_seed(seed, hush(explaining_memory(new_refits(fit, method))))
    list2env(list(key = key, refits = refits), last_refits)
  }
  last_refits$refits
}

new_refits <- function(fit, method) {
  one <- function() refit(fit, thinned_network(fit$network, refit_keep), method)
  counts <- refit_counts(fit$network)
  first <- with_progress("Refits", counts[1L], one)
  repeats <- vapply(first, function(refit) all(abs(refit$k - fit$k) <= repeated_share * fit$k), NA)
  c(first, if (!all(repeats)) with_progress("More refits", diff(counts), one))
}

refit <- function(fit, network, method) {
  part <- cleaned_part(network, fit[["settings"]]$components %||% "all")
  found <- method(fit, part)
  row <- found[["row"]] %||% chosen_rows(found$criteria)[[fit$criterion]]
  pieces <- run_rust(rs_pieces, found$partitions)
  firsts <- which(!duplicated(pieces))
  list(
    k = if (is.null(found$criteria)) {
      partition_k(found$partitions[[row]], part)
    } else {
      table_k(found$criteria, row)
    },
    members = part$members, pieces = pieces, row = row,
    partitions = lapply(found$partitions, function(labels) compact_labels(labels[firsts]))
  )
}

# How a fit's own call is repeated, or `otherwise` if it had labels or code of the user's.
refit_method <- function(fit, otherwise) {
  if (!is.null(fit$levels)) {
    searched_again
  } else if (!is.na(fit$criterion) && fit$cluster %in% cluster_methods) {
    scanned_again
  } else {
    otherwise
  }
}

# Each of these gives `partitions` of the `part`, with their `criteria` or the `row` of the choice.

searched_again <- function(fit, part) {
  settings <- if (!is.null(fit$levels)) fit[["settings"]]
  searches <- min(settings$nstart, refit_starts[["search"]])
  quick_search(part, searches, settings$max_k, seed = draw_seed())
}

scanned_again <- function(fit, part) {
  fit$settings <- refit_settings(fit)
  possible <- function(k, side) sort(unique(pmin(k, side_index(part, side)$n)))
  wanted <- tried_candidates(fit)
  wanted <- if (is.list(wanted)) Map(possible, wanted, 1:2) else possible(wanted, 1L)
  scan_candidates(part, wanted, fit, NULL, draw_seed())
}

# The fit's own partitions, scored on the part.
scored_again <- function(fit, part) {
  partitions <- lapply(fit$partitions, function(labels) number_by_side(labels[part$members], part))
  find_scorer(find_model(fit$model), fit$criterion)(part, partitions, refit_settings(fit), NULL)
}

# A fit saved in format 1 has no settings.
refit_settings <- function(fit) {
  settings <- utils::modifyList(
    list(prior = 1, likelihood = "marginal"), as.list(fit[["settings"]])
  )
  replace(settings, "nstart", min(settings$nstart, refit_starts[["scan"]]))
}
