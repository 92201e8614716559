# The degree-corrected blockmodel.
model_dcbm <- function() {
  list(
    title = "DCBM",
    settings = block_settings,
    cluster = function(settings) "score",
    clustered = identity,
    scorers = likelihood_scorers(block_scorer("dcbm")),
    theta = list(
      list(title = "Edge ends between communities", unit = "Edge ends", format = "d", upper = Inf),
      list(title = "Weight between communities", unit = "Weight", format = "g", upper = Inf)
    ),
    expected = block_means,
    ties = block_ties,
    estimator = function(edges, observed, pairs, twice) {
      (1 + twice) * pairs * block_rate(edges, observed)
    }
  )
}
