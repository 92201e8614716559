# Variational fits, generators and file reading, each beside a baseline; and how soon a call stops.
set.seed(1)
row <- function(task, run, reference) {
  data.frame(task = task, seconds = run$seconds, ratio = run$seconds / reference$seconds)
}

cat("\nVariational fits, over the tuned R baseline on Simulation 1\n")
network <- simulation_1()
mixed <- simulate_mmb(300, rep(0.1, 4), c(0.5, 0.02))
reference <- timed(function() baseline(network$adjacency, 18, 50), 3)
show_rows(list(
  row("tuned R, CL-BIC, k = 1:18", reference, reference),
  row("VB, k = 1:18", timed(function() clbic(network, criterion = "vb"), 5), reference),
  row("MMB, 300 nodes, k = 1:8", timed(function() clbic(mixed, 1:8, "mmb"), 3), reference)
))

cat("\nA million nodes and ten million edges, over igraph::sample_sbm()\n")
sizes <- rep(125000, 8)
theta <- sparse_theta(1e6, 8)
reference <- timed(
  function() igraph::sample_sbm(1e6, ifelse(diag(8) == 1, theta[1], theta[2]), sizes)
)
show_rows(list(
  row("igraph", reference, reference),
  row("SBM", timed(function() simulate_sbm(sizes, theta)), reference),
  row(
    "SBM, equal correlation", timed(function() simulate_sbm(sizes, theta, edge_correlation(0.1))),
    reference
  ),
  row("DCBM", timed(function() simulate_dcbm(sizes, theta)), reference)
))

cat("\nread_network() on a CSV edge list with ten edges per node; medians of three\n")
for (prefix in c("", "n")) {
  seconds <- vapply(10^(5:7), function(edges) {
    path <- tempfile()
    on.exit(unlink(path))
    ends <- function() paste0(prefix, sample.int(edges / 10, edges, TRUE))
    writeLines(c("from,to", paste(ends(), ends(), sep = ",")), path)
    c(timed(function() read_network(path), 3)$seconds, timed(function() read.csv(path))$seconds)
  }, c(1, 1))
  print(digits = 2, row.names = FALSE, data.frame(
    ids = if (prefix == "") "numbers" else "text", edges = 10^(5:7), seconds = seconds[1, ],
    over_read.csv = seconds[1, ] / seconds[2, ], over_a_tenth = seconds[1, ] / c(NA, seconds[1, -3])
  ))
}

cat("\nread_network() by format: MB a second at 100,000 edges, and at ten times as many\n")
formats <- list(
  pajek = c("*Vertices %d", "%d \"n%1$d\"", "*Edges", "%d %d 2", ""),
  gml = c("graph [ n %d", "node [ id %d ]", "", "edge [ source %d target %d weight 2 ]", "]"),
  graphml = c(
    "<graphml><graph id='%d'>", "<node id='%d'/>", "", "<edge source='%d' target='%d'/>",
    "</graph></graphml>"
  ),
  gexf = c(
    "<gexf><graph id='%d'><nodes>", "<node id='%d'/>", "</nodes><edges>",
    "<edge source='%d' target='%d'/>", "</edges></graph></gexf>"
  ),
  networkx = c("# %d", NA, "", "%d %d {'weight': 2}", ""),
  konect = c("%% sym positive\n%% %d0", NA, "", "%d %d 2 100", ""),
  dl = c("dl n=%d format=edgelist1", NA, "data:", "%d %d 2", ""),
  mtx = c("%%%%MatrixMarket matrix coordinate real general\n%d %1$d %1$d0", NA, "", "%d %d 2", ""),
  mpx = c("#ACTORS\n%d", NA, "#EDGES", "%d,%d,x", ""),
  infomap = c("# %d", NA, "", "%d %d 2", ""),
  sif = c("a pp %d", NA, "", "%d pp %d", ""),
  adjlist = c("0 %d", NA, "", "%d %d", "")
)
print(sapply(names(formats), function(format) {
  vapply(c(10000L, 100000L), function(nodes) {
    parts <- formats[[format]]
    path <- tempfile()
    on.exit(unlink(path))
    ends <- function() sample.int(nodes, 10 * nodes, TRUE)
    writeLines(con = path, c(
      sprintf(parts[1], nodes), if (!is.na(parts[2])) sprintf(parts[2], seq_len(nodes)), parts[3],
      sprintf(parts[4], ends(), ends()), parts[5]
    ))
    file.size(path) / 1e6 / timed(function() read_network(path, format = format), 3)$seconds
  }, 1)
}), digits = 2)

cat("\nSeconds from a stop request to R's return, at a million nodes\n")
a <- equal_blocks(1e6, 8)$adjacency
calls <- list(clbic = function() clbic(a), select_k = function() select_k(a))
print(sapply(calls, function(run) max(sapply(seq(0.2, 3.7, 0.5), stop_delay, run), na.rm = TRUE)))
