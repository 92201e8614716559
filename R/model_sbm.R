# The stochastic blockmodel.
model_sbm <- function() {
  list(
    title = "SBM",
    cluster = "spectral",
    prepare = prepare_undirected,
    scorers = c(likelihood_scorers(block_scorer("sbm")), vb = score_with_vb),
    theta = probability_theta,
    expected = block_entries,
    draw = draw_blocks,
    deletions = function(into, a, sizes) {
      inner <- seq_along(sizes) == a
      pairs <- function(size) ifelse(inner, choose(size, 2), size * sizes)
      edges <- colSums(into) / (1 + inner)
      # A block with no pairs has theta = 0.
      t((edges - t(into)) / pmax(pairs(sizes[a] - 1), 1) - edges / pmax(pairs(sizes[a]), 1))
    },
    has_omega = FALSE
  )
}
