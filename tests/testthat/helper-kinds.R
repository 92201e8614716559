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

# Small and awkward: lone nodes, empty and full blocks, and blocks that were never observed.
awkward_case <- function(options) {
  size <- if (options$bipartite) sample(4:14, 2) else rep(sample(5:18, 1), 2)
  random <- function(chance) matrix(runif(prod(size)) < chance, size[1])
  a <- random(runif(1)) * if (options$weights) rexp(prod(size))^3 else 1
  a[random(runif(1, 0, 0.8)) & options$missing == "omit"] <- NA
  a[1, ] <- a[, 1] <- 1
  if (!options$directed && !options$bipartite) {
    a[lower.tri(a)] <- t(a)[lower.tri(a)]
  }
  z <- lapply(size, function(n) sample(sample(2:(n %/% 2 + 1), 1), n, replace = TRUE))
  z <- lapply(z, function(labels) match(labels, unique(labels)))
  labels <- if (options$bipartite) z else z[[1]]
  list(a = a, z = if (options$bipartite) z else z[c(1, 1)], labels = labels)
}
