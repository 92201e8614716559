# Whether two copies of a real network get twice its communities, beside Leiden.
counters <- list(
  select_k = function(a) select_k(a)$k, leiden = function(a) max(run_leiden(a)$labels)
)
networks <- real_families()$real
results <- do.call(rbind, lapply(names(networks), function(name) {
  set.seed(1)
  a <- networks[[name]]()$adjacency
  forms <- c(one = a, lapply(c(apart = 0, linked = 0.002), function(x) two_copies(a, x)$adjacency))
  k <- vapply(forms, function(a) vapply(counters, function(count) quietly(count(a)), 1), numeric(2))
  data.frame(network = name, method = names(counters), k, row.names = NULL)
}))
doubled <- abs(results[c("apart", "linked")] / results$one - 2) <= 0.3 + 1e-9
print(aggregate(doubled, results["method"], mean), digits = 2)
write.csv(results, "inst/extdata/copies-results.csv", row.names = FALSE)
