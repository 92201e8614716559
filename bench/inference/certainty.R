# In each fifth of the range of `.certainty`: the share of right labels, less the mean certainty.
# Fifths with fewer than 100 nodes are left out, and so are fits with the wrong k.

# Whether each label is the true one, under the best matching of the two sets of communities.
is_right <- function(found, truth) {
  counts <- table(factor(found, seq_len(max(found))), truth)
  best <- integer(nrow(counts))
  for (step in seq_len(min(dim(counts)))) {
    at <- arrayInd(which.max(counts), dim(counts))
    best[at[1]] <- at[2]
    counts[at[1], ] <- counts[, at[2]] <- -1
  }
  best[found] == truth
}

calibration <- function(setting) {
  nodes <- do.call(rbind, replicate(times(20), simplify = FALSE, {
    network <- setting[[1]]()
    fit <- setting[[2]](network)
    found <- augment(fit)
    known <- !is.na(found$.community)
    right <- is_right(found$.community[known], network$labels[known])
    data.frame(certainty = found$.certainty[known], right, true_k = all(fit$k == network$k))
  }))
  share <- mean(nodes$true_k)
  nodes <- nodes[nodes$true_k, ]
  fifth <- cut(nodes$certainty, 0:5 / 5, paste("to", 1:5 / 5), include.lowest = TRUE)
  gaps <- round(tapply(nodes$right - nodes$certainty, fifth, mean), 2)
  c(`true k` = share, right = mean(nodes$right), replace(gaps, table(fifth) < 100, NA))
}

selected <- function(network) on_sample(select_k, network)
at_true_k <- function(network) {
  k <- if (length(network$k) == 2) as.list(network$k) else network$k
  on_sample(clbic, network, k, network$model, nstart = 10)
}
sources <- list(
  `3 x 100, 0.15 and 0.05` = sbm(rep(100, 3), c(0.15, 0.05)),
  `3 x 100, 0.12 and 0.05` = sbm(rep(100, 3), c(0.12, 0.05)),
  `2 x 500, degree 6` = sbm(rep(500, 2), c(0.0095, 0.0025)),
  `dense, 0.5 and 0.32` = sbm(rep(60, 3), c(0.55, 0.32)),
  `20 x 30` = sbm(rep(30, 20), c(0.3, 0.015)),
  DCBM = dcbm(paper_sizes, c(0.1, 0.02)),
  `DCBM, Eq 0.3` = dcbm(paper_sizes, c(0.14, 0.02), correlation = edge_correlation(0.3)),
  `within Eq 0.1` = sbm(rep(100, 3), c(0.18, 0.05), edge_correlation(within = 0.1)),
  `Dec 0.5` = sbm(rep(100, 3), c(0.18, 0.05), edge_correlation(0.5, form = "decaying")),
  counts = sbm(rep(100, 3), c(0.45, 0.15), dispersion = 5),
  `directed, missing` = dcbm(rep(100, 3), c(0.1, 0.03), directed = TRUE, missing = 0.3),
  `two modes` = sbm(two_modes, across / 50)
)
cat("select_k()\n")
for_each(lapply(sources, list, selected), calibration)
cat("clbic() at the true k\n")
for_each(lapply(sources, list, at_true_k), calibration)
