# The time of select_k() beside igraph's Leiden and NetworKit's PLM. Each gets the
# network in its own form, so no conversion is timed. CLBIC_THREADS replaces the two threads.
threads <- as.integer(Sys.getenv("CLBIC_THREADS", 2))
large <- with(labelled_index(), name[nodes >= 5000 & use %in% c("accuracy", "timing")])
cases <- c(
  lapply(setNames(nm = large), function(name) function() labelled_network(name)),
  list(
    `lattice, 100 x 100` = function() square_lattice(100),
    `nearest neighbours, 10,000` = function() nearest_neighbours(1e4, 20),
    `nearest neighbours, 100,000` = function() nearest_neighbours(1e5, 50),
    `LFR 0.1, 5,000` = function() lfr(5000, 0.1, 10, 50, 1),
    `LFR 0.6, 5,000` = function() lfr(5000, 0.6, 10, 500, 2),
    `LFR 0.3, 50,000` = function() lfr(5e4, 0.3, 10, 100, 3),
    `LFR 0.1, 100,000` = function() lfr(1e5, 0.1, 20, 1000, 4),
    `LFR 0.6, 100,000` = function() lfr(1e5, 0.6, 20, 1000, 5),
    `8 blocks, 200,000` = function() eight_blocks(2e5),
    `LFR 0.3, 1,000,000` = function() lfr(1e6, 0.3, 50, 1000, 6)
  )
)

set.seed(1)
rows <- list()
for (name in names(cases)) {
  network <- cases[[name]]()
  a <- network$adjacency
  times <- if (nrow(a) > 1e5) 1 else 3
  ours <- timed(function() select_k(a, threads = threads), times)
  runs <- list(
    select_k = list(seconds = ours$seconds, labels = labels(ours$value)),
    leiden = run_leiden(a, times), plm = run_plm(a, times, threads)
  )
  ari <- function(run) {
    if (all(is.na(network$labels))) NA else adjusted_rand_index(run$labels, network$labels)
  }
  rows[[name]] <- data.frame(
    network = name, nodes = nrow(a), k = ours$value$k, seconds = ours$seconds,
    over = lapply(runs[-1], function(run) ours$seconds / run$seconds), ari = lapply(runs, ari)
  )
  message(toString(format(rows[[name]], digits = 3)))
}
show_rows(rows)
peak <- peak_gb(a, function(a) clbic::select_k(a, threads = 2))
cat("Peak memory at a million nodes:", format(peak, digits = 3), "GB\n")
