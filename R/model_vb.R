# The SBM by variational Bayes.

# A fit that empties a community is a fit for a smaller k. It gets a row there, or replaces a worse.
score_with_vb <- function(network, partitions, settings, threads) {
  criteria <- NULL
  found <- list()
  while (length(partitions) > 0L) {
    fits <- variational_bayes(network, partitions, settings$prior, threads)
    rows <- criteria_table(network, partitions, "sbm", threads)
    partitions <- lapply(fits, function(fit) number_labels(fit$labels))
    rows$vb <- vapply(fits, `[[`, 1, "bound")
    rows$eligible <- vapply(partitions, max, 1L) == rows$k
    criteria <- rbind(criteria, rows)
    found <- c(found, partitions)
    partitions <- partitions[!rows$eligible]
  }
  ranked <- order(criteria$k, !criteria$eligible, -criteria$vb)
  best <- ranked[!duplicated(criteria$k[ranked])]
  # The paper's criteria stay those of the first start for each k.
  first <- match(criteria$k[best], criteria$k)
  criteria[first, c("vb", "eligible")] <- criteria[best, c("vb", "eligible")]
  list(criteria = `rownames<-`(criteria[first, ], NULL), partitions = found[best])
}

variational_bayes <- function(network, starts, prior, threads, keep_memberships = FALSE) {
  prior <- check_number(prior, 1e-6, 1e6)
  fits <- run_rust(rs_vb, network, starts, prior, keep_memberships, threads = threads)
  lapply(warn_unconverged(fits), function(fit) c(fit, bound = fit$bounds[length(fit$bounds)]))
}
