# Other packages' methods. Each run_*() takes an adjacency matrix, and gives `seconds` and `labels`.

python_lines <- function(python, ...) {
  # R's library path can hand Python another installation's shared library.
  output <- suppressWarnings(
    system2(python, c(...), stdout = TRUE, stderr = FALSE, env = "LD_LIBRARY_PATH=")
  )
  if (is.null(attr(output, "status"))) output
}

# Gives NULL where graph-tool is not installed.
graph_tool <- function(...) {
  python_lines(Sys.getenv("CLBIC_PYTHON", "/usr/bin/python3"), "bench/with_graph_tool.py", ...)
}

networkit <- function(...) {
  output <- python_lines("python3", "bench/with_networkit.py", ...)
  if (is.null(output)) stop("NetworKit failed. Run the benchmarks through bench/run.")
  output
}

run_python <- function(a, run) {
  path <- tempfile()
  on.exit(unlink(path))
  edges <- Matrix::mat2triplet(Matrix::triu(a))
  writeLines(sprintf("%d,%d", edges$i, edges$j), path)
  output <- as.numeric(run(path))
  if (length(output) > 0) list(seconds = output[1], labels = output[-1])
}

run_graph_tool <- function(a) run_python(a, function(path) graph_tool("fit", path))
run_plm <- function(a, times = 1, threads = 2) {
  run_python(a, function(path) networkit("plm", path, threads, times))
}

run_igraph <- function(a, method, times) {
  graph <- igraph::graph_from_adjacency_matrix(a, "undirected")
  run <- timed(function() method(graph), times)
  list(seconds = run$seconds, labels = run$value$membership)
}

run_leiden <- function(a, times = 1) {
  run_igraph(a, function(graph) igraph::cluster_leiden(graph, "modularity"), times)
}

run_infomap <- function(a) run_igraph(a, igraph::cluster_infomap, 1)

# The trivial baseline.
run_components <- function(a) run_igraph(a, igraph::components, 1)

# Rows and then columns, as the nodes of one network.
one_mode <- function(a) {
  Matrix::bdiag(a, Matrix::t(a))[, c(ncol(a) + seq_len(nrow(a)), seq_len(ncol(a)))]
}
