runs <- function(usual) as.integer(Sys.getenv("CLBIC_RUNS", usual))

# Over the nodes with a known label. Each node that a method left out is a community of its own.
ari_of <- function(found, truth) {
  found <- as.integer(factor(found))
  found[is.na(found)] <- max(0, found, na.rm = TRUE) + seq_len(sum(is.na(found)))
  igraph::compare(found[!is.na(truth)], as.integer(factor(truth[!is.na(truth)])), "adjusted.rand")
}

# The simple way out: the sum of the layers' positive ties, each as a simple undirected graph.
summed <- function(x) {
  simple <- function(a) (Matrix::drop0(a) > 0 | Matrix::t(a) > 0) + 0
  Reduce(`+`, lapply(if (is.list(x)) x else list(x), simple))
}

# Each takes a network and its options, and gives labels.
methods <- list(
  select_k = function(x, options) labels(do.call(select_k, c(list(x), options))),
  clbic = function(x, options) {
    labels(do.call(clbic, c(list(x, components = "all", nstart = 10), options)))
  },
  simple = function(x, options) labels(select_k(summed(x), weights = is.list(x))),
  leiden = function(x, options) {
    graph <- igraph::graph_from_adjacency_matrix(summed(x), "undirected", TRUE, diag = FALSE)
    igraph::cluster_leiden(graph, "modularity")$membership
  }
)

count_of <- function(labels) length(unique(stats::na.omit(labels)))

# Replaces one group's rows in the shipped results.
keep_results <- function(group, rows) {
  print(rows, digits = 2, row.names = FALSE)
  path <- "inst/extdata/layers-results.csv"
  columns <- c("group", "network", "method", "truth", "k", "ari", "right")
  rows[setdiff(columns, names(rows))] <- NA
  rows$group <- group
  rows[c("ari", "right")] <- round(rows[c("ari", "right")], 3)
  others <- if (file.exists(path)) read.csv(path)
  write.csv(rbind(others[others$group != group, ], rows[columns]), path, row.names = FALSE)
}
