# What both ways of fitting mixed memberships give, and what follows from it.

mixture_criteria <- function(fits) do.call(rbind, lapply(fits, `[[`, "criteria"))

best_mixture <- function(fits, criterion) chosen_rows(mixture_criteria(fits))[[criterion]]

# A fit as the core gives it, with its `method`, a table of criteria, and labels.
finished_mixture <- function(fit, method, network) {
  fit$criteria <- list2DF(c(list(k = length(fit$alpha)), fit$criteria))
  renumber_soft_fit(c(fit, method = method), network)
}

is_sampled <- function(estimates) identical(estimates[["method"]], "gibbs")

# Each node's omega for sending and for receiving, which is 1 without degree correction.
mixed_omega <- function(estimates) {
  matrix(estimates[["omega"]] %||% 1, nrow(estimates$memberships), 2L)
}

# The weights with which nodes send into each community, and receive in it.
mixed_loadings <- function(estimates) {
  omega <- mixed_omega(estimates)
  lapply(1:2, function(end) estimates$memberships * omega[, end])
}

# In runs, so that a row of k numbers is never held for every pair.
mixed_means <- function(estimates, from, to) {
  rows <- function(nodes) as.matrix(take_nodes(estimates$memberships, nodes))
  runs <- split(seq_along(from), (seq_along(from) * as.double(ncol(estimates$theta))) %/% 2e6)
  means <- lapply(runs, function(at) rowSums(rows(from[at]) %*% estimates$theta * rows(to[at])))
  omega <- if (!is.null(estimates[["omega"]])) mixed_omega(estimates)
  means <- as.double(unlist(means, use.names = FALSE))
  if (is.null(omega)) means else means * omega[from, 1L] * omega[to, 2L]
}
