# The mixed-membership blockmodel, whichever way it is fitted.
model_mmb <- function() {
  list(
    title = "MMB",
    settings = mixture_settings,
    cluster = mixture_clustering,
    prepare = prepare_mmb_network,
    scorers = sapply(c("clbic", "bic", "clicl"), mixture_scorer, simplify = FALSE),
    clustered = skeleton,
    theta = list(
      probability_theta,
      list(title = "Edge rates at the mean degree", unit = "Rate", format = "fg", upper = Inf)
    ),
    expected = mixed_means,
    ties = mixed_ties
  )
}

prepare_mmb_network <- function(x, components, options, threads) {
  refuse_options(options, "The mixed-membership model", except = "directed")
  if (is.null(options$directed) && inherits(x, "clbic_sample")) {
    options$directed <- isTRUE(x$directed)
  }
  prepare_network(x, components, c(options, plain = TRUE), threads)
}

# The arguments that say how the model is fitted, checked.
mixture_settings <- function(likelihood, method, degree_corrected) {
  complete <- check_choice(likelihood, c("marginal", "complete")) == "complete"
  method <- method %||% if (complete) "variational" else "gibbs"
  if (check_choice(method, c("gibbs", "variational")) == "gibbs" && complete) {
    abort(
      "input", "`likelihood = \"complete\"` is for `method = \"variational\"`. Leave one of them out."
    )
  }
  if (check_flag(degree_corrected) && method == "variational") {
    abort(
      "input", "The variational method has no degree correction. Leave out `method` and ",
      "`likelihood`."
    )
  }
  list(likelihood = likelihood, method = method, degree_corrected = degree_corrected)
}

# Plain spectral clustering is the paper's. It is drawn to nodes with few edges.
mixture_clustering <- function(settings) {
  if (settings$method == "variational") "spectral" else "regularized"
}

# What a candidate of clbic() keeps of its fit.
mixture_fields <- c(
  "memberships", "membership_se", "theta", "se", "alpha", "alpha_se", "omega", "converged", "method"
)

mixture_scorer <- function(criterion) {
  function(network, partitions, settings, threads) {
    fits <- if (settings$method == "variational") {
      variational_mixtures(network, partitions, settings$likelihood, threads)
    } else {
      sampled_mixtures(network, partitions, settings, threads, criterion)
    }
    list(
      criteria = do.call(rbind, lapply(fits, `[[`, "criteria")),
      partitions = lapply(fits, `[[`, "labels"),
      mixtures = lapply(fits, function(fit) fit[intersect(mixture_fields, names(fit))])
    )
  }
}

# A fit as the core gives it, with its `method`, a table of criteria, and labels.
finished_mixture <- function(fit, method, network) {
  fit$criteria <- list2DF(c(list(k = length(fit$alpha)), fit$criteria))
  renumber_soft_fit(c(fit, method = method), network)
}

is_sampled <- function(estimates) identical(estimates[["method"]], "gibbs")

# Each node's omega for sending and for receiving, which is 1 without degree correction.
mixed_omega <- function(estimates) matrix(estimates[["omega"]] %||% 1, nrow(estimates$memberships), 2L)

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
