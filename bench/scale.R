# The time of select_k() beside igraph's Leiden and NetworKit's PLM, on every shape of network. Each
# gets the network in its own form, so no conversion is timed. Runs resume from output/scale.
real <- function(name) function() labelled_network(name)
blocks <- function(...) function() equal_blocks(...)
cases <- list(
  `LFR 0.3, 1,000` = function() lfr(1000, 0.3, 10, 50, 7),
  `4 blocks, 1,000` = blocks(1000, 4),
  `6 dense blocks` = blocks(3000, 6, inner = 0.5, degree = 300),
  fb_johns_hopkins = real("fb_johns_hopkins"),
  `LFR 0.1, 5,000` = function() lfr(5000, 0.1, 10, 50, 1),
  `LFR 0.6, 5,000` = function() lfr(5000, 0.6, 10, 500, 2),
  lastfm_asia = real("lastfm_asia"),
  `8 blocks, 10,000` = blocks(1e4, 8),
  `lattice` = function() square_lattice(100),
  `neighbours, 10,000` = function() nearest_neighbours(1e4, 20),
  pubmed = real("pubmed"),
  facebook_pages = real("facebook_pages"),
  cora_full = real("cora_full"),
  `LFR 0.3, 50,000` = function() lfr(5e4, 0.3, 10, 100, 3),
  `neighbours, 100,000` = function() nearest_neighbours(1e5, 50),
  `small world` = function() from_igraph(igraph::sample_smallworld(1, 1e5, 10, 0.05)),
  `LFR 0.6, 100,000` = function() lfr(1e5, 0.6, 20, 1000, 5),
  `LFR 0.3, 200,000` = function() lfr(2e5, 0.3, 20, 1000, 4),
  `8 blocks, 200,000` = blocks(2e5, 8),
  `2 blocks` = blocks(2e5, 2, inner = 0.8),
  random = function() from_igraph(igraph::sample_gnm(2e5, 2e6)),
  `preferential attachment` = function() from_igraph(igraph::sample_pa(2e5, m = 10))
)

measure <- function(name, draw) {
  set.seed(1)
  network <- draw()
  a <- network$adjacency
  large <- nrow(a) >= 5e4
  times <- if (large) 1 else 5
  ours <- function() {
    run <- timed(function() select_k(a, threads = 2), times)
    list(seconds = run$seconds, labels = labels(run$value), k = run$value$k)
  }
  # Taking turns keeps a drift in the machine's speed out of the ratios.
  turns <- lapply(1:3, function(turn) {
    leiden <- if (!large || turn == 1) run_leiden(a, times)
    list(select_k = ours(), plm = run_plm(a, times), leiden = leiden)
  })
  runs <- turns[[1]][c("select_k", "leiden", "plm")]
  for (method in names(runs)) {
    runs[[method]]$seconds <- median(unlist(lapply(turns, function(turn) turn[[method]]$seconds)))
  }
  seconds <- runs$select_k$seconds
  known <- length(unique(na.omit(network$labels))) > 1
  ari <- function(run) if (known) adjusted_rand_index(run$labels, network$labels) else NA
  data.frame(
    network = name, nodes = nrow(a), k = runs$select_k$k, seconds,
    over = lapply(runs[-1], function(run) seconds / run$seconds), ari = lapply(runs, ari)
  )
}
show_rows(Map(names(cases), cases, f = function(name, draw) {
  resumed("scale", name, function() measure(name, draw))
}))
