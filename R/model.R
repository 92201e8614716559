# All that differs between models. Each model_*() returns a list of:
#   title         its name in print
#   settings      function(likelihood, method, degree_corrected): those that it takes, checked
#   cluster       function(settings): its default way of clustering
#   limited       if it takes only some kinds of network, as in verb_network()
#   clustered     function(network): the network in which communities are looked for
#   scorers       for each criterion that it has, a function(network, partitions, settings, threads)
#                 that gives `criteria`, `partitions` and any `mixtures`
#   theta         the meaning of its block matrix, without weights and with, or for mixed
#                 memberships without degree correction and with: each has a `title`, `unit`,
#                 `format` and `upper` limit
#   expected      function(estimates, from, to): the edges expected between those nodes
#   ties          function(estimates, network, shrunk): the `chance(from, to)` of an edge in a
#                 simulation, and a function to `draw(times)` pairs at so many times that chance
#   estimator     function(edges, observed, pairs, twice): theta from a block's totals, where
#                 `twice` marks undirected inner blocks; NULL where there is no closed form
models <- function() list(sbm = model_sbm, dcbm = model_dcbm, mmb = model_mmb)

find_model <- function(model) {
  models()[[check_choice(model, names(models()))]]()
}

theta_meaning <- function(fit) {
  corrected <- fit$model == "mmb" && !is.null(fit$mixtures[[1L]][["omega"]])
  find_model(fit$model)$theta[[1L + (is_weighted(fit$network) || corrected)]]
}

find_scorer <- function(model, criterion) {
  offered <- lapply(models(), function(describe) names(describe()$scorers))
  check_choice(criterion, unique(unlist(offered)))
  other <- names(Filter(function(names) criterion %in% names, offered))[1L]
  model$scorers[[criterion]] %||% abort(
    "input", "`criterion = \"", criterion, "\"` is for the ", find_model(other)$title,
    ". Set `model = \"", other, "\"`, or change it."
  )
}

embedding_methods <- c("spectral", "score", "regularized")
cluster_methods <- c(embedding_methods, "multilevel")

# The most communities that a way of clustering can make.
most_communities <- function(method) {
  if (identical(method, "multilevel")) limits$label_k else limits$spectral_k
}
