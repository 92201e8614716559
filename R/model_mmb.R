# The mixed-membership blockmodel, whichever way it is fitted.
model_mmb <- function() {
  list(
    title = "MMB",
    settings = mixture_settings,
    cluster = mixture_clustering,
    limited = mixture_limits,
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

mixture_limits <- list(title = "The mixed-membership model", takes = "directed")

# The arguments that say how the model is fitted, checked.
mixture_settings <- function(likelihood, method, degree_corrected) {
  complete <- check_choice(likelihood, c("marginal", "complete")) == "complete"
  method <- method %||% if (complete) "variational" else "gibbs"
  if (check_choice(method, c("gibbs", "variational")) == "gibbs" && complete) {
    abort(
      "input", "`likelihood = \"complete\"` is for `method = \"variational\"`. Leave one out."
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

# A fit from each of `starts`, of which the best by `criterion` is wanted.
fitted_mixtures <- function(network, starts, settings, threads, criterion = "clbic") {
  if (settings$method == "variational") {
    variational_mixtures(network, starts, settings$likelihood, threads)
  } else {
    sampled_mixtures(network, starts, settings, threads, criterion)
  }
}

mixture_scorer <- function(criterion) {
  function(network, partitions, settings, threads) {
    fits <- fitted_mixtures(network, partitions, settings, threads, criterion)
    list(
      criteria = mixture_criteria(fits), partitions = lapply(fits, `[[`, "labels"),
      mixtures = lapply(fits, function(fit) fit[intersect(mixture_fields, names(fit))])
    )
  }
}
