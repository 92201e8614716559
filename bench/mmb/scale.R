# 100,000 nodes and a million edges in 100 communities, at the given k, beside select_k().
set.seed(1)
x <- simulate_mmb(1e5, rep(0.005, 100), sparse_theta(1e5, 100, inner = 0.85), directed = FALSE)
shuffled <- sample(1e5)
a <- x$adjacency[shuffled, shuffled]
run <- timed(function() fit_mmb(a, 100))
flat <- timed(function() select_k(a))
show_rows(list(data.frame(
  seconds = run$seconds, times_select_k = run$seconds / flat$seconds,
  gb = peak_gb(a, function(a) clbic::fit_mmb(a, 100)$k), alpha = mean(run$value$alpha),
  settled = run$value$converged, steps = run$value$steps,
  ari = adjusted_rand_index(labels(run$value), x$labels[shuffled]),
  select_k_ari = adjusted_rand_index(labels(flat$value), x$labels[shuffled]),
  stop_delay = stop_delay(20, function() fit_mmb(a, 100))
)))
