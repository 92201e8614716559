# select_k() beside other methods on LFR graphs, rings of cliques and labelled real networks.
# Runs resume from output/accuracy.
ours <- function(network) {
  fit <- do.call(select_k, c(list(network$adjacency), network$options))
  at <- function(k) unname(labels(fit, k, side = if (length(fit$k) == 2) "rows"))
  list(labels = at(fit$k), levels = lapply(head(seq_len(nrow(fit$levels)), 3), function(row) {
    at(c(fit$levels$k[row], fit$levels$k_columns[row]))
  }))
}
# The others see two modes as one, and are judged on the rows.
peer <- function(run) {
  function(network) {
    a <- network$adjacency
    found <- run(if (is.null(network$options)) a else one_mode(a))
    if (is.null(found)) stop("graph-tool is missing.")
    list(labels = found$labels[seq_len(nrow(a))])
  }
}
methods <- c(select_k = ours, lapply(FUN = peer, list(
  clbic = function(a) list(labels = labels(clbic(a, 1:30, "dcbm", "regularized", nstart = 10))),
  leiden = run_leiden, infomap = run_infomap, graph_tool = run_graph_tool,
  components = run_components
)))

# The means over `seeds` runs, and the share of them whose k is within 10% or 1 of their median.
score <- function(network, method, seeds) {
  runs <- lapply(seq_len(seeds), function(seed) {
    set.seed(seed)
    quietly(methods[[method]](network))
  })
  ari <- function(labels) adjusted_rand_index(unname(labels), unname(network$labels))
  k <- vapply(runs, function(run) length(unique(na.omit(run$labels))), 1L)
  best_level <- function(run) if (is.null(run$levels)) NA else max(vapply(run$levels, ari, 1))
  data.frame(
    method = method, truth = network$k, k = median(k),
    log_ratio = mean(abs(log2(k / network$k))),
    ari = mean(vapply(runs, function(run) ari(run$labels), 1)),
    ari_levels = mean(vapply(runs, best_level, 1)),
    steady = if (seeds > 1) mean(abs(k - median(k)) <= max(1, 0.1 * median(k))) else NA
  )
}

# `seeds` names the methods to run, with the number of runs of each.
measure <- function(group, set, name, draw, seeds) {
  folders <- mapply(cache_folder, "accuracy", names(seeds) %in% c("select_k", "clbic"))
  paths <- file.path(folders, paste0(names(seeds), "-", make.names(name), ".rds"))
  lapply(folders, dir.create, FALSE, recursive = TRUE)
  missing <- which(!file.exists(paths))
  if (length(missing) > 0) {
    set.seed(1)
    network <- draw()
    count <- if (group %in% c("lfr", "rings")) function(z) length(unique(z)) else real_k
    network$k <- count(network$labels)
  }
  for (index in missing) saveRDS(score(network, names(seeds)[index], seeds[[index]]), paths[index])
  cbind(group = group, set = set, network = name, do.call(rbind, lapply(paths, readRDS)))
}

families <- real_families()
real <- lapply(names(families), function(family) {
  slow <- if (family %in% c("real", "schools")) c(clbic = 1, graph_tool = 1)
  seeds <- c(select_k = 10, leiden = 10, infomap = 1, components = 1, slow)
  draws <- families[[family]]
  do.call(rbind, unname(Map(measure, family, family, names(draws), draws, list(seeds))))
})

shapes <- data.frame(
  nodes = c(1000, 1000, 5000, 5000, 5000, 20000, 50000, 50000),
  smallest = c(10, 20, 10, 20, 10, 10, 10, 20), largest = c(50, 100, 50, 100, 500, 1000, 100, 1000)
)
grid <- merge(shapes, expand.grid(mixing = 1:6 / 10, copy = 1:2))
benchmark <- lapply(seq_len(nrow(grid)), function(index) {
  case <- grid[index, ]
  # Infomap and graph-tool need minutes on the larger graphs.
  slow <- if (case$nodes <= 5000 && case$copy == 1) c(infomap = 1, graph_tool = 1)
  measure(
    "lfr", paste("mixing", case$mixing), do.call(sprintf, c("%d nodes, %d to %d, %.1f, %d", case)),
    function() lfr(case$nodes, case$mixing, case$smallest, case$largest, 5000 + index),
    c(select_k = 1, leiden = 1, slow)
  )
})

ring_sizes <- expand.grid(count = c(20, 30, 100, 300, 1000), size = c(4, 5, 10))
rings <- Map(ring_sizes$count, ring_sizes$size, f = function(count, size) {
  measure(
    "rings", paste("cliques of", size), paste(count, "cliques of", size),
    function() ring_of_cliques(count, size), c(select_k = 10, leiden = 10, infomap = 1)
  )
})

results <- do.call(rbind, c(real, benchmark, rings))
results$right <- abs(results$k / results$truth - 1) <= 0.02 & results$ari >= 0.95
columns <- c("ari", "ari_levels", "log_ratio", "steady", "right")
print(aggregate(results[columns], results[c("method", "set", "group")], mean), digits = 3)
results <- rapply(results[names(results) != "right"], round, "numeric", how = "replace", digits = 4)
write.csv(results, "inst/extdata/accuracy-results.csv", row.names = FALSE)
