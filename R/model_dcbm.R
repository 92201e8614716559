# The degree-corrected blockmodel.
model_dcbm <- function() {
  list(
    title = "DCBM",
    cluster = "score",
    prepare = prepare_undirected,
    scorers = likelihood_scorers(block_scorer("dcbm")),
    theta = list(
      title = "Edge ends between communities", unit = "Edge ends", format = "d", upper = Inf
    ),
    expected = function(estimates, from, to) {
      estimates$omega[from] * estimates$omega[to] * block_entries(estimates, from, to)
    },
    draw = draw_blocks,
    # Inner edges count twice.
    deletions = function(into, a, sizes) -t(t(into) * (1 + (seq_along(sizes) == a))),
    has_omega = TRUE
  )
}
