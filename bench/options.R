# The time of each option over that of the plain call, on networks with as many nodes and edges.

# Communities of equal size, shuffled. A node has 20 edges on average, 70% of them inside.
networks_of <- function(nodes, k) {
  labels <- sample(rep_len(seq_len(k), nodes))
  from <- sample(nodes, 10 * nodes, replace = TRUE)
  # With two modes, the first half of the nodes are the rows.
  partner <- function(from, among) {
    members <- among[order(labels[among])]
    sizes <- tabulate(labels[among], k)
    home <- ifelse(runif(length(from)) < 0.7, labels[from], sample(k, length(from), replace = TRUE))
    members[cumsum(sizes)[home] - floor(runif(length(from)) * sizes[home])]
  }
  pattern <- function(from, to, side = nodes) {
    Matrix::sparseMatrix(from, to, dims = c(side, side)) * 1
  }
  arcs <- pattern(from, partner(from, seq_len(nodes)))
  Matrix::diag(arcs) <- 0
  arcs <- Matrix::drop0(arcs)
  both_ways <- function(x) x + Matrix::t(x)
  plain <- sign(both_ways(arcs))
  counts <- arcs
  counts@x <- 1 + rnbinom(length(arcs@x), size = 0.5, mu = 4)
  gaps <- pattern(sample(nodes, 2 * nodes, TRUE), sample(nodes, 2 * nodes, TRUE)) * 1
  gaps@x[] <- NA
  rows <- (from - 1) %% (nodes / 2) + 1
  list(
    plain = list(plain), weights = list(both_ways(counts), weights = TRUE),
    directed = list(arcs, directed = TRUE),
    bipartite = list(
      pattern(rows, partner(rows, nodes / 2 + seq_len(nodes / 2)) - nodes / 2, nodes / 2),
      bipartite = TRUE
    ),
    missing = list(plain + both_ways(gaps), missing = "omit")
  )
}

calls <- list(
  clbic = function(...) clbic(..., nstart = 10, threads = 2),
  select_k = function(...) select_k(..., threads = 2)
)
cases <- data.frame(
  call = rep(c("clbic", "select_k", "select_k"), 4), nodes = rep(c(1e3, 1e4, 1e5, 1e6), each = 3)
)
cases$k <- c(rbind(8, 8, unique(cases$nodes) / c(50, 100, 250, 250)))

set.seed(1)
drawn <- NULL
show_rows(Map(cases$call, cases$nodes, cases$k, f = function(call, nodes, k) {
  if (!identical(drawn$size, c(nodes, k))) {
    drawn <<- list(size = c(nodes, k), networks = networks_of(nodes, k))
  }
  runs <- lapply(drawn$networks, function(arguments) {
    timed(function() do.call(calls[[call]], arguments), if (nodes < 1e6) 5 else 1)
  })
  seconds <- vapply(runs, `[[`, 1, "seconds")
  found <- toString(vapply(runs, function(run) max(run$value$k), 1L))
  data.frame(call, nodes, k, seconds = seconds[[1]], t(seconds[-1] / seconds[[1]]), found)
}))
