# How often each selector is right. The classic networks need graph-tool. The simulations can be
# cut short, and then resume from output/selectors.
future::plan("multisession")
rivals <- c("select_k", "bethe_hessian", "edge_cv")

simulate_group <- function(group, generators, selectors, replicates, seed) {
  checkpoint <- file.path(cache_folder("selectors"), make.names(paste(group, seed)))
  cells <- summary(
    run_study(generators, selectors, replicates, seed = seed, checkpoint = checkpoint)
  )
  data.frame(
    group = group, cells[c("setting", "selector", "replicates")], measure = "right",
    value = cells$proportion
  )
}

# Seeds 1 to 5 give the very networks on which inst/reproduce.R ran CL-BIC.
tables <- lapply(1:5, function(table) {
  part <- paste0("table", table)
  simulate_group(part, paper_design(part)$generators, rivals, 200, table)
})

planted <- function(n, k, ..., simulate = simulate_sbm) {
  theta <- sparse_theta(n, k, ...)
  force(simulate)
  function() simulate(rep(n / k, k), theta)
}
chung_lu <- function() simulate_dcbm(1000, 0.004, pmin(15, runif(1000)^(-2 / 3)))
beyond <- list(
  `Erdos-Renyi, 100 nodes, degree 10` = function() simulate_sbm(100, 0.1),
  `Erdos-Renyi, 1,000 nodes, degree 5` = function() simulate_sbm(1000, 0.005),
  `Chung-Lu, 1,000 nodes, power law` = chung_lu,
  `Disassortative, K = 2` = planted(500, 2, inner = 0.15),
  `Disassortative, K = 3` = planted(900, 3, inner = 0.05),
  `K = 30, 3,000 nodes` = planted(3000, 30),
  `SBM, K = 4, 1,000 nodes` = planted(1000, 4),
  `DCBM, K = 4, 1,000 nodes` = planted(1000, 4, simulate = simulate_dcbm),
  `SBM, K = 8, 10,000 nodes` = planted(1e4, 8),
  `DCBM, K = 8, 10,000 nodes` = planted(1e4, 8, simulate = simulate_dcbm)
)
large <- list(
  `SBM, K = 8, 100,000 nodes` = planted(1e5, 8),
  `DCBM, K = 8, 100,000 nodes` = planted(1e5, 8, simulate = simulate_dcbm)
)
hard <- list(
  `K = 1, equal correlation 0.2` = function() simulate_sbm(300, 0.15, edge_correlation(0.2)),
  `K = 2, degree 5, 80% inside` = planted(1000, 2, inner = 0.8, degree = 5),
  `K = 4, degree 20, 45% inside` = planted(2000, 4, inner = 0.45),
  `K = 4, one community of 12` = function() simulate_sbm(c(12, 150, 150, 150), c(0.35, 0.05)),
  `K = 3, sizes 40, 100 and 600` = function() simulate_sbm(c(40, 100, 600), c(0.3, 0.03))
)
everyone <- c(rivals, "clbic", "clbic_dcbm")
others <- list(
  simulate_group("beyond", beyond, everyone, 100, 11),
  simulate_group("beyond", large, c("select_k", "bethe_hessian", "clbic"), 20, 12),
  simulate_group("hard", hard, everyone, 100, 13)
)

classics <- lapply(c("karate", "dolphins", "polbooks", "polblogs", "football"), function(name) {
  edges <- graph_tool("export", name)
  if (!is.null(edges)) {
    chosen <- quietly(compare_selectors(read.table(text = edges), everyone))
    data.frame(
      group = "classics", setting = name, selector = chosen$selector, replicates = 1, measure = "k",
      value = chosen$k
    )
  }
})

results <- na.omit(do.call(rbind, c(tables, others, classics)))
results$value <- round(results$value, 3)
wide <- reshape(
  results[-4], direction = "wide", idvar = c("group", "setting", "measure"), timevar = "selector"
)
print(setNames(wide, sub("value.", "", names(wide))), row.names = FALSE)
if (!"classics" %in% results$group) {
  stop("graph-tool is missing, so the shipped results were left as they are.")
}
write.csv(results, "inst/extdata/selector-results.csv", row.names = FALSE)
