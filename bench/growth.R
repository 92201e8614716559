# How the time of select_k() grows with the network, what a second thread gains, and the memory and
# the time to stop on five million nodes. Runs resume from output/growth.
shapes <- list(
  `8 blocks` = function(nodes) equal_blocks(nodes, 8),
  `LFR 0.3` = function(nodes) lfr(nodes, 0.3, 50, 1000, 6)
)

measure <- function(shape, nodes) {
  set.seed(1)
  a <- shapes[[shape]](nodes)$adjacency
  seconds <- function(threads) {
    timed(function() select_k(a, threads = threads), if (nodes < 1e6) 3 else 1)$seconds
  }
  # What two cores give on this machine when they share nothing but the hardware.
  beside <- function() mean(unlist(parallel::mclapply(c(1, 1), seconds, mc.cores = 2)))
  # Taking turns keeps a drift in the machine's speed out of the ratios.
  turns <- replicate(if (nodes < 1e6) 5 else 1, c(seconds(1), seconds(2), beside()))
  alone <- median(turns[1, ])
  both <- median(turns[2, ])
  # The plainest pass over the edges shows what outgrowing the cache costs any method.
  pass <- timed(function() a %*% rep(1, nodes), 5)$seconds
  process <- 2 * alone / median(turns[3, ])
  data.frame(shape, nodes, seconds = both, pass, thread = alone / both, process)
}
for (shape in names(shapes)) {
  rows <- do.call(rbind, lapply(10^(4:6), function(nodes) {
    resumed("growth", paste(shape, nodes), function() measure(shape, nodes))
  }))
  rows$over_a_tenth <- rows$seconds / c(NA, head(rows$seconds, -1))
  rows$pass <- rows$pass / c(NA, head(rows$pass, -1))
  rows$thread_over_process <- rows$thread / rows$process
  print(rows, digits = 3, row.names = FALSE)
}

print(digits = 3, row.names = FALSE, resumed("growth", "largest", function() {
  set.seed(1)
  a <- equal_blocks(5e6, 8)$adjacency
  run <- timed(function() peak_gb(a, function(a) clbic::select_k(a, threads = 2)))
  stop_at <- function(after) stop_delay(after, function() select_k(a, threads = 2))
  delays <- vapply(c(0.05, 0.15, 0.3) * run$seconds, stop_at, 1)
  data.frame(nodes = nrow(a), seconds = run$seconds, gb = run$value, slowest_stop = max(delays))
}))
