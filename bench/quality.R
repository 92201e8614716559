# Our k-means objective over that of stats::kmeans(), for every k: medians over seeds, on the same
# points and with as many starts. Below 1 is better.
objective_ratios <- function(points, nstart, seeds, their_seeds = seeds) {
  effort <- list(nstart = nstart, exact = nrow(points) < 5000)
  ours <- function(k, seed) {
    clbic:::run_rust(clbic:::rs_kmeans, points[, 1:k], k, effort, seed = seed)$objective
  }
  theirs <- function(k, seed) {
    withr::with_seed(seed, baseline_kmeans(points, k, nstart)$tot.withinss)
  }
  vapply(
    2:18, function(k) median(mapply(ours, k, seeds)) / median(mapply(theirs, k, their_seeds)), 1
  )
}

set.seed(1)
exact_points <- function(network) embed_network(network, 18, exact = TRUE)$points
ratios <- cbind(
  `Simulation 1` = objective_ratios(exact_points(simulation_1()), 50, 1:21),
  `10,000` = objective_ratios(exact_points(equal_blocks(1e4, 8)), 10, 1:5),
  `100,000` = objective_ratios(exact_points(equal_blocks(1e5, 8)), 10, 1:5, their_seeds = 1)
)
print(data.frame(k = 2:18, round(ratios, 5), check.names = FALSE), row.names = FALSE)
cat("Worst:", format(apply(ratios, 2, max), digits = 6), "\n")
