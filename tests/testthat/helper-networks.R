quietly <- function(code) suppressMessages(suppressWarnings(code))

from_edges <- function(from, to, n = max(from, to)) {
  a <- matrix(0, n, n)
  a[cbind(c(from, to), c(to, from))] <- 1
  a
}

reference_network <- function(name) {
  edges <- read.csv(testthat::test_path("reference", "edges.csv"))
  edges <- edges[edges$network == name, ]
  from_edges(edges$from, edges$to)
}

# Dense and obvious, so that it is independent of the package's generators.
planted <- function(sizes, within, between) {
  z <- rep(seq_along(sizes), sizes)
  a <- matrix(runif(length(z)^2) < ifelse(outer(z, z, "=="), within, between), length(z))
  a[lower.tri(a, diag = TRUE)] <- 0
  a + t(a)
}

ring <- function(n) from_edges(1:n, c(2:n, 1))
star <- function(n) from_edges(rep(1, n - 1), 2:n)
complete <- function(n) 1 - diag(n)
bipartite <- function(a, b) from_edges(rep(1:a, b), rep(a + 1:b, each = a))
cliques <- function(count, size) kronecker(diag(count), complete(size))

ring_of_cliques <- function(count, size) {
  first <- (seq_len(count) - 1) * size
  pairs <- utils::combn(size, 2)
  from <- c(outer(pairs[1, ], first, `+`), first + 1)
  to <- c(outer(pairs[2, ], first, `+`), first[c(2:count, 1)] + 2)
  Matrix::sparseMatrix(c(from, to), c(to, from), x = 1)
}

same_partition <- function(a, b) identical(match(a, unique(a)), match(b, unique(b)))

expect_input_error <- function(code, pattern = NULL) {
  testthat::expect_error(suppressMessages(code), pattern, class = "clbic_error_input")
}

# Nodes on a circle, each joined to the `reach` next on either side.
neighbour_ring <- function(n, reach) {
  from <- rep(seq_len(n), reach)
  from_edges(from, (from + rep(seq_len(reach), each = n) - 1) %% n + 1, n)
}

# `a` with more nodes, each linked to the share `reach` of the others.
with_hubs <- function(a, hubs, reach) {
  ties <- matrix(rbinom(nrow(a) * hubs, 1, reach), nrow(a))
  rbind(cbind(a, ties), cbind(t(ties), matrix(0, hubs, hubs)))
}
