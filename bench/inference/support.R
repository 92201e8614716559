# Support, the tree and the range for k on the labelled real networks. The constants were set on
# the first two families. Runs resume from output/inference.

# The Jaccard index of each of `sets` with each known group, among the nodes that have one.
jaccards <- function(sets, truth) {
  truth <- factor(truth)
  vapply(sets, FUN.VALUE = numeric(nlevels(truth)), function(set) {
    both <- tabulate(truth[set], nlevels(truth))
    both / (sum(both) + tabulate(truth) - both)
  })
}

# The mean best index of the known groups that have three nodes and 1% of them.
held <- function(sets, truth) {
  sizes <- tabulate(factor(truth))
  c(mean(apply(jaccards(sets, truth), 1, max)[sizes >= max(3, 0.01 * sum(sizes))]), length(sets))
}

as_sets <- function(partitions) {
  unique(do.call(c, lapply(partitions, function(z) unname(split(seq_along(z), z)))))
}

halves <- function(a, two_mode) {
  edges <- Matrix::mat2triplet(if (two_mode) a else Matrix::triu(a))
  lapply(split(seq_along(edges$i), sample(rep_len(1:2, length(edges$i)))), function(at) {
    half <- Matrix::sparseMatrix(edges$i[at], edges$j[at], x = 1, dims = dim(a))
    if (two_mode) half else half + Matrix::t(half)
  })
}

measure <- function(network) {
  a <- network$adjacency
  a@Dimnames <- list(NULL, NULL)
  two_mode <- isTRUE(network$options$bipartite)
  select <- function(a) select_k(a, bipartite = two_mode)
  holds <- function(fit, other) {
    limits <- confint(fit, "k")
    mean(limits[, 1] <= other$k & other$k <= limits[, 2])
  }
  first <- timed(function() select(a))
  fit <- first$value
  asked <- timed(function() tidy(fit, "communities"))
  truth <- replace(network$labels[seq_along(labels(fit))], is.na(labels(fit)), NA)
  tree <- community_tree(fit)
  limits <- confint(fit, "k")[1, ]
  rerun <- holds(fit, select(a))
  split <- lapply(halves(a, two_mode), select)
  graph <- igraph::graph_from_adjacency_matrix(sign(if (two_mode) one_mode(a) else a), "undirected")
  leiden <- lapply(2^(-2:2), function(resolution) {
    found <- igraph::cluster_leiden(graph, "modularity", resolution_parameter = resolution)
    replace(found$membership, is.na(labels(fit)), NA)
  })
  match <- apply(jaccards(tree$members[tree$chosen], truth), 2, max)
  judged <- asked$value$size >= 10 & match > 0
  levels <- lapply(seq_len(nrow(fit$levels)), function(row) {
    labels(fit, unname(unlist(fit$levels[row, seq_along(fit$k)])))
  })
  list(
    communities = data.frame(asked$value[c("size", "support")], match)[judged, ],
    row = c(
      rerun = rerun, half = mean(mapply(holds, split, rev(split))),
      width = limits[[2]] / limits[[1]], cost = asked$seconds / first$seconds,
      tree = held(tree$members, truth), leiden = held(as_sets(leiden), truth),
      levels = held(as_sets(levels), truth)
    )
  )
}

families <- real_families()
found <- do.call(c, unname(Map(names(families), families, f = function(family, draws) {
  Map(names(draws), draws, f = function(name, draw) {
    resumed("inference", paste(family, name), function() {
      set.seed(match(name, names(draws)) + 100)
      quietly(measure(draw()))
    })
  })
})))
tuned <- rep(seq_along(families), lengths(families)) <= 2
groups <- list(tuned = found[tuned], others = found[!tuned], all = found)

cat("The range, the cost in fits, and the known groups held with the number of sets\n")
for_each(groups, function(group) {
  rows <- sapply(group, `[[`, "row")
  medians <- c("width", "cost")
  typical <- replace(rowMeans(rows), medians, apply(rows[medians, ], 1, median))
  c(typical, worst = max(rows["cost", ]))
})
cat("Communities that match a known group: by third of support, by grade, and by third of size\n")
for_each(groups, function(group) {
  all <- do.call(rbind, lapply(group, `[[`, "communities"))
  by <- function(classes) tapply(all$match >= 0.5, classes, mean)
  thirds <- function(values) ceiling(3 * rank(values, ties.method = "random") / length(values))
  c(
    count = nrow(all), support = by(thirds(all$support)), by(clbic:::support_grades(all$support)),
    size = by(thirds(all$size))
  )
})
cat("Support where there is nothing to find\n")
for_each(list(
  `lattice` = function() select_k(square_lattice(50)$adjacency),
  `random graph, cut in 2` = function() clbic(simulate_sbm(300, 0.05), 2),
  `random graph, cut in 6` = function() clbic(simulate_sbm(300, 0.05), 6)
), function(fit) quantile(unlist(replicate(5, tidy(fit(), "communities")$support)), c(0.5, 0.9, 1)))
