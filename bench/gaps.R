# How often fit$separated is the true number of groups, beside the numbers that others give.
# Runs resume from output/gaps.
planted <- function() {
  k <- sample(2:12, 1)
  size <- one_of(50, 100, 300)
  network <- simulate_sbm(rep(size, k), sparse_theta(k * size, k, if (k < 4) 0.8 else 0.6))
  ends <- Matrix::mat2triplet(network$adjacency)
  from_ends(ends$i, ends$j, network$labels)
}
correlated <- function() {
  settings <- unlist(lapply(paste0("table", 1:5), function(table) paper_design(table)$generators))
  sample(settings, 1)[[1]]()
}
mixed <- function() {
  smallest <- one_of(10, 20)
  lfr(one_of(1000, 5000), one_of(0.1, 0.2, 0.3, 0.4), smallest, 5 * smallest, sample(1e4, 1))
}
kinds <- c(continua, `Planted blocks` = planted, `The paper's tables` = correlated, LFR = mixed)

measure <- function(kind) {
  right <- parallel::mclapply(seq_len(if (kind == "LFR") 30 else 100), mc.cores = 2, function(run) {
    set.seed(9000 + run)
    network <- kinds[[kind]]()
    a <- network$adjacency
    a <- a[Matrix::rowSums(a) > 0, Matrix::rowSums(a) > 0]
    fit <- quietly(select_k(a, threads = 1))
    # Infomap is slow, so it sees the first 20.
    infomap <- if (run <= 20) run_infomap
    peers <- list(leiden = run_leiden, infomap = infomap, components = run_components)
    count <- function(run) if (is.null(run)) NA else length(unique(run(a)$labels))
    found <- c(separated = fit$separated, k = fit$k, vapply(peers, count, 1))
    found == length(unique(network$labels))
  })
  data.frame(kind, runs = length(right), t(round(rowMeans(simplify2array(right), TRUE), 3)))
}
results <- do.call(rbind, lapply(names(kinds), function(kind) {
  resumed("gaps", kind, function() measure(kind))
}))
print(results, row.names = FALSE)
write.csv(results, "inst/extdata/gaps-results.csv", row.names = FALSE)
