# Time, chosen k and label accuracy, for k = 1:18. `ari` compares the labels at the chosen k with
# the truth, and `ari_at_truth` those at the true k.
cases <- list(
  list(name = "Simulation 1", draw = simulation_1, nstart = 50, times = 21),
  list(name = "10,000", draw = function() equal_blocks(1e4, 8), nstart = 10, times = 11),
  list(name = "100,000", draw = function() equal_blocks(1e5, 8), nstart = 10, times = 7),
  list(name = "1,000,000", draw = function() equal_blocks(1e6, 8), nstart = 10, times = 5)
)

from_fit <- function(run, truth) {
  fit <- run$value
  list(seconds = run$seconds, labels = labels(fit), at_truth = labels(fit, truth))
}

run_baseline <- function(network, case) {
  run <- timed(function() baseline(network$adjacency, 18, case$nstart), ceiling(case$times / 7))
  found <- run$value
  list(
    seconds = run$seconds, labels = found$labels[[found$k]], at_truth = found$labels[[network$k]]
  )
}

set.seed(1)
for (case in cases) {
  network <- case$draw()
  a <- network$adjacency
  ours <- function(threads, times = case$times, ...) {
    run <- timed(function() clbic(a, nstart = case$nstart, threads = threads, ...), times)
    from_fit(run, network$k)
  }
  # Taking turns keeps a drift in the machine's speed out of the ratio.
  turns <- replicate(case$times, lapply(2:1, ours, times = 1))
  typical <- function(runs) runs[[order(vapply(runs, `[[`, 1, "seconds"))[(length(runs) + 1) / 2]]]
  runs <- Filter(length, list(
    `clbic(), 2 threads` = typical(turns[1, ]),
    `clbic(), 1 thread` = typical(turns[2, ]),
    `clbic(exact = TRUE)` = if (nrow(a) == 1e4) ours(2, exact = TRUE),
    `tuned R` = if (nrow(a) <= 1e5) run_baseline(network, case),
    Leiden = run_leiden(a),
    `graph-tool` = if (nrow(a) <= 1e4) run_graph_tool(a)
  ))
  accuracy <- function(labels) {
    if (is.null(labels)) NA else adjusted_rand_index(labels, network$labels)
  }
  cat("\n", case$name, "\n", sep = "")
  show_rows(Map(names(runs), runs, f = function(method, run) {
    data.frame(
      method = method, seconds = run$seconds, times_clbic = run$seconds / runs[[1]]$seconds,
      k = length(unique(na.omit(run$labels))), ari = accuracy(run$labels),
      ari_at_truth = accuracy(run$at_truth)
    )
  }))
  few <- if (nrow(a) < 1e6) case$times else 1
  # What two cores give on this machine when they share nothing but the hardware.
  copies <- timed(
    function() parallel::mclapply(1:2, function(copy) ours(1, few)$seconds, mc.cores = 2)
  )
  ceiling <- 2 * runs[[2]]$seconds / mean(unlist(copies$value))
  cat("Two one-thread processes do", format(ceiling, digits = 3), "times the work of one.\n")
}
peak <- peak_gb(a, function(a) clbic::clbic(a, nstart = 10, threads = 2))
cat("\nPeak memory at a million nodes:", format(peak, digits = 3), "GB\n")
