# The stochastic blockmodel.
model_sbm <- function() {
  list(
    title = "SBM",
    settings = block_settings,
    cluster = function(settings) "spectral",
    clustered = identity,
    scorers = c(likelihood_scorers(block_scorer("sbm")), vb = score_with_vb),
    theta = list(probability_theta, weight_theta),
    expected = block_means,
    ties = block_ties,
    estimator = function(edges, observed, pairs, twice) block_rate(edges, observed)
  )
}
