# Every combination of the four options that makes sense.
every_kind <- local({
  grid <- expand.grid(
    weights = c(FALSE, TRUE), shape = c("undirected", "directed", "bipartite"),
    missing = c("error", "omit"), stringsAsFactors = FALSE
  )
  Map(grid$weights, grid$shape, grid$missing, f = function(weights, shape, missing) {
    list(
      weights = weights, directed = shape == "directed", bipartite = shape == "bipartite",
      missing = missing
    )
  })
})

under <- function(options, f, ...) quietly(do.call(f, c(list(...), options)))

# Clear blocks of that kind: 3 communities, or 2 x 3.
draw_kind <- function(options) {
  theta <- if (options$bipartite) rbind(c(8, 1, 5), c(1, 8, 5)) else 1 + 7 * diag(3)
  simulate_sbm(
    if (options$bipartite) list(rows = c(40, 50), columns = c(30, 35, 40)) else c(20, 25, 30),
    theta * if (options$weights) 1 else 0.1,
    dispersion = 1 + 2 * options$weights, directed = options$directed,
    missing = 0.15 * (options$missing == "omit")
  )
}
