# Networks simulated from select_k() on real ones: their edges and total weight over the real
# network's, and the share of arcs that come back in each.
imitation <- function(x) {
  fit <- select_k(x$network, weights = x$weights, directed = x$directed, bipartite = x$bipartite)
  features <- function(a) {
    back <- if (x$directed) sum(a > 0 & Matrix::t(a) > 0) / sum(a > 0) else NA
    c(sum(a > 0), sum(a), back)
  }
  a <- as_adjacency(x$network, bipartite = x$bipartite)
  if (!x$bipartite) {
    Matrix::diag(a) <- 0
    a <- if (x$directed || Matrix::isSymmetric(a)) a else a + Matrix::t(a)
  }
  real <- features(if (x$weights) a else a > 0)
  drawn <- rowMeans(sapply(simulate(fit, max(5, min(400, times(4e5 / real[1])))), features))
  c(edges = drawn[1] / real[1], weight = drawn[2] / real[2], real = real[3], simulated = drawn[3])
}
real <- function(network, weights = FALSE, directed = FALSE, bipartite = FALSE) {
  list(network = network, weights = weights, directed = directed, bipartite = bipartite)
}
index <- labelled_index()
index <- index[index$edges < 40000, ]
edges <- lapply(stats::setNames(nm = index$name), read_labelled, "edges")
school <- quietly(read_network(real_data("addhealth", "edgelist7.dat")))
for_each(c(
  list(karate = real(karate), lesmis = real(lesmis), `school 7` = real(school, TRUE, TRUE)),
  Map(real, edges, lengths(edges) == 3, index$directed, index$use == "bipartite")
), imitation)
