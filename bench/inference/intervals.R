# How often 95% intervals hold the truth, in the worst and the best block.

# The true values, by block, of a simulated network with these omega.
true_blocks <- function(network, blocks, omega = network$omega %||% 1) {
  z <- network$labels
  omega <- matrix(omega, length(z), 2)
  sums <- rowsum(cbind(omega, omega[, 1] * omega[, 2], 1), z)
  one_mode <- length(network$k) == 1
  a <- blocks$from
  b <- blocks$to + if (one_mode) 0 else network$k[[1]]
  weight <- network$theta[cbind(a, blocks$to)] * (sums[a, 1] * sums[b, 2] - (a == b) * sums[a, 3])
  pairs <- sums[a, 4] * (sums[b, 4] - (a == b))
  table <- as.matrix(Matrix::sparseMatrix(
    a, blocks$to, x = weight, symmetric = one_mode && !network$directed
  ))
  list(
    theta = if (network$model == "dcbm") weight else weight / pairs,
    ratio = (table * sum(table) / rowSums(table) %o% colSums(table))[cbind(a, blocks$to)],
    edges = weight / (1 + (a == b & !network$directed))
  )
}

`%||%` <- function(x, y) if (is.null(x)) y else x

# Each node's community in the numbering of the truth, and in order of first appearance.
found_labels <- function(network) {
  found <- on_sample(cluster_network, network, network$k, "regularized", 10, "all")
  found <- replace(found, is.na(found), 1)
  counts <- table(found, network$labels)
  best <- integer(nrow(counts))
  for (step in seq_along(best)) {
    at <- arrayInd(which.max(counts), dim(counts))
    best[at[1]] <- at[2]
    counts[at[1], ] <- counts[, at[2]] <- -1
  }
  best[found]
}

coverage <- function(draw, what = "theta", errors = "fixed", label = labels, count = times(400)) {
  draws <- replicate(count, simplify = FALSE, {
    network <- draw()
    z <- label(network)
    fit <- on_sample(fit_blockmodel, network, z, network$model, "all")
    blocks <- tidy(fit, what, errors = errors, conf.int = TRUE)
    if (!identical(label, labels)) {
      ends <- lapply(blocks[1:2], function(end) as.integer(rownames(fit$theta))[end])
      blocks[1:2] <- list(do.call(pmin, ends), do.call(pmax, ends))
      blocks <- blocks[order(blocks$from, blocks$to), ]
    }
    truth <- true_blocks(network, blocks, if (errors == "sampled") 1 else network$omega %||% 1)
    cbind(
      hit = blocks$conf.low <= truth[[what]] & truth[[what]] <= blocks$conf.high,
      error = blocks$estimate - truth[[what]], se = blocks$std.error, edges = truth$edges,
      wrong = mean(z != network$labels)
    )
  })
  draws <- simplify2array(draws)
  mean_of <- function(column) rowMeans(rbind(draws[, column, ]))
  full <- mean_of("edges") >= 20
  ratio <- (mean_of("se") / apply(rbind(draws[, "error", ]), 1, sd))[full]
  ends <- function(x) if (length(x) > 0) range(x) else c(NA, NA)
  stats::setNames(
    c(mean(mean_of("hit")[full]), ends(mean_of("hit")[full]), ends(ratio),
      ends(mean_of("hit")[!full])[1], mean_of("wrong")[1]),
    c("covered", "least", "most", "se least", "se most", "sparse", "mislabelled")
  )
}

fixed <- function(sizes, theta, ...) {
  omega <- runif(sum(unlist(sizes)), 0.1, 1.9)
  dcbm(sizes, theta, omega, ...)
}
paper <- function(part, names) paper_design(part)$generators[names]
ladder <- function(edges, size) {
  theta <- diag(0.3, 5)
  theta[lower.tri(theta)] <- edges / size^2
  pmax(theta, t(theta))
}
few <- c(0, 0.1, 0.3, 1, 2, 3, 5, 8, 12, 18)

cat("SBM\n")
for_each(c(
  independent = sbm(paper_sizes, c(0.35, 0.05)),
  paper("table1", c("Eq 0.10", "Eq 0.20", "Dec 0.60")),
  paper("table2", c("within Eq 0.20", "within Eq 0.15, between Dec 0.60")),
  hubs = unname(paper("table3", "within Eq 0.20")),
  `communities of 12` = sbm(rep(12, 4), c(0.5, 0.15)),
  `0 to 18 edges` = sbm(rep(40, 5), ladder(few, 40)),
  `0 to 18 edges, Eq 0.2` = sbm(rep(40, 5), ladder(few, 40), edge_correlation(0.2)),
  `counts` = sbm(c(40, 60, 80), c(2, 0.2), dispersion = 5),
  `counts, total 0 to 18` = sbm(rep(40, 5), ladder(few, 40), dispersion = 3),
  `directed, missing` = sbm(c(40, 60, 80), c(0.3, 0.05), directed = TRUE, missing = 0.2),
  `two modes` = sbm(two_modes, across / 20)
), coverage)

with_fixed_nodes <- list(
  independent = fixed(paper_sizes, c(0.21, 0.03)),
  `Eq 0.2` = fixed(paper_sizes, c(0.21, 0.03), edge_correlation(0.2)),
  `Eq 0.4` = fixed(paper_sizes, c(0.14, 0.02), edge_correlation(0.4)),
  `Dec 0.7` = fixed(paper_sizes, c(0.21, 0.03), edge_correlation(0.7, form = "decaying")),
  `within Eq 0.2` = fixed(paper_sizes, c(0.21, 0.03), edge_correlation(within = 0.2)),
  `0 to 18 edges` = fixed(rep(40, 5), ladder(few, 40) * 0.9),
  `counts, directed, missing` =
    fixed(c(40, 60, 80), c(2, 0.2), dispersion = 5, directed = TRUE, missing = 0.2),
  `two modes` = fixed(two_modes, across / 25)
)
cat("DCBM, the same omega each time\n")
for_each(with_fixed_nodes, coverage)
cat("Its ratios\n")
for_each(with_fixed_nodes[c(1, 2, 4, 6, 7)], function(draw) coverage(draw, "ratio"))
cat("DCBM, omega drawn anew, with errors = \"sampled\"\n")
for_each(c(
  independent = dcbm(paper_sizes, c(0.21, 0.03)),
  paper("table4", c("Eq 0.20, gamma 0.03", "Eq 0.40, gamma 0.02", "Dec 0.70, gamma 0.03"))
), function(draw) coverage(draw, errors = "sampled"))
cat("Estimated labels\n")
for_each(list(
  `0.35 and 0.05` = sbm(rep(70, 3), c(0.35, 0.05)), `0.20 and 0.05` = sbm(rep(70, 3), c(0.2, 0.05)),
  `0.16 and 0.05` = sbm(rep(70, 3), c(0.16, 0.05)), `0.13 and 0.05` = sbm(rep(70, 3), c(0.13, 0.05))
), function(draw) coverage(draw, label = found_labels, count = times(200)))
