# Mixed memberships by Gibbs sampling. A *trial* is a short run, by which starts are compared. Under
# one seed, a full run begins with that very trial.

sampler_model <- function(settings) if (settings$degree_corrected) "dcbm" else "sbm"

# A fit from each of `starts`. Only the best by `criterion` runs until it settles.
sampled_mixtures <- function(network, starts, settings, threads, criterion = "clbic",
                             seed = draw_seed()) {
  force(seed)
  run <- function(starts, length) {
    model <- sampler_model(settings)
    fits <- run_rust(rs_sample_mmb, network, model, starts, length, threads = threads, seed = seed)
    lapply(fits, function(fit) {
      shares <- lapply(c(memberships = "mean", membership_se = "error"), share_table, fit, network)
      fit$shares <- NULL
      fit$omega <- if (settings$degree_corrected) by_role(fit$omega, network)
      finished_mixture(c(shares, fit, list(bounds = numeric())), "gibbs", network)
    })
  }
  fits <- if (length(starts) > 1L) run(starts, NULL) else list()
  best <- if (length(fits) > 0L) best_mixture(fits, criterion) else 1L
  replace(fits, best, run(starts[best], list(max_steps = settings$max_steps)))
}

share_table <- function(field, fit, network) {
  shares <- fit$shares
  dims <- c(network$n, length(fit$alpha))
  if (shares$sparse) {
    return(sparse_cells(shares$node, shares$community, shares[[field]], dims))
  }
  replace(array(0, dims), cbind(shares$node, shares$community), shares[[field]])
}

# The `start` for the best k that a search finds, and the criteria of its `trials`. Eigenvectors
# propose the few communities that are faint, or that avoid themselves.
search_mixtures <- function(network, settings, effort, threads, seed) {
  plain <- skeleton(network)
  count <- run_rust(
    rs_bethe, plain, "moment", effort$exact, limits$mmb_spectral_k, threads = threads, seed = seed
  )
  k <- max(1L, count$assortative + count$disassortative)
  proposals <- if (count$complete) {
    run_rust(rs_partitions, plain, "regularized", k, effort, threads = threads, seed = seed)
  }
  found <- run_rust(
    rs_search_mmb, network, sampler_model(settings), as.list(proposals), limits$label_k,
    threads = threads, seed = seed
  )
  trials <- list2DF(c(found["k"], found$criteria))
  trials <- trials[order(trials$k, trials$clbic), ]
  list(start = found$start, trials = `rownames<-`(trials[!duplicated(trials$k), ], NULL))
}
