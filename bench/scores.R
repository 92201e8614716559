# Every family in a few minutes, for use while changing select_k(). Each network is fitted twice,
# with other seeds and its nodes in another order. `change` is from the code that was scored before.

with_ties <- function(option, flag) {
  index <- labelled_index()
  names <- index$name[index[[flag]] & index$use != "bipartite"]
  drawers(names, function(name) labelled_ties(name, setNames(list(TRUE), option)))
}

repeated <- function(generators, times) {
  setNames(rep(generators, times), make.unique(rep(names(generators), times)))
}

layered <- subset(read.csv(real_data("layered", "index.csv")), kind != "covariates" & groups > 1)
tables <- lapply(setNames(nm = paste0("table", 1:5)), function(part) paper_design(part)$generators)
shapes <- expand.grid(nodes = c(1000, 5000, 20000), mixing = c(0.2, 0.4, 0.6))
real <- real_families()
real <- c(real, list(
  five_neighbours = drawers(names(real$points), function(name) point_set(name, 5)),
  weights = with_ties("weights", "weighted"), directions = with_ties("directed", "directed"),
  layers = drawers(layered$name, layered_network)
))
planted <- list(
  paper = repeated(unlist(tables), 2),
  one_community = repeated(times = 5, lapply(c(`0` = 0, `0.1` = 0.1, `0.3` = 0.3), function(rho) {
    function() simulate_sbm(300, 0.1, edge_correlation(rho))
  })),
  lfr = drawers(seq_len(nrow(shapes)), titles = do.call(paste, shapes), function(row) {
    lfr(shapes$nodes[row], shapes$mixing[row], 10, 100, row)
  })
)

# The labels of the nodes, or of the rows, after a fit with all of them shuffled.
shuffled_fit <- function(network) {
  layers <- if (is.list(network$adjacency)) network$adjacency else list(network$adjacency)
  two_mode <- isTRUE(network$options$bipartite)
  rows <- sample(nrow(layers[[1]]))
  columns <- if (two_mode) sample(ncol(layers[[1]])) else rows
  # Named nodes would be sorted again.
  layers <- lapply(layers, function(a) `dimnames<-`(a[rows, columns], list(NULL, NULL)))
  x <- if (length(layers) > 1) layers else layers[[1]]
  fit <- do.call(select_k, c(list(x), network$options))
  list(k = unname(fit$k), labels = unname(labels(fit, side = if (two_mode) "rows"))[order(rows)])
}

# The peers see which pairs have a positive tie in any layer, and two modes as one.
peer_graph <- function(network) {
  layers <- if (is.list(network$adjacency)) network$adjacency else list(network$adjacency)
  a <- Reduce(`+`, lapply(layers, function(a) (a > 0) * 1))
  a <- if (isTRUE(network$options$bipartite)) one_mode(a) else a
  Matrix::diag(a) <- 0
  sign(a + Matrix::t(a))
}

scores_of <- function(draw) {
  set.seed(1)
  network <- draw()
  ari <- function(found) {
    adjusted_rand_index(found$labels[seq_along(network$labels)], unname(network$labels))
  }
  run <- timed(function() replicate(2, shuffled_fit(network), simplify = FALSE))
  fits <- run$value
  graph <- peer_graph(network)
  data.frame(
    ari = mean(vapply(fits, ari, 1)), leiden = mean(replicate(2, ari(run_leiden(graph)))),
    components = ari(run_components(graph)),
    agreement = adjusted_rand_index(fits[[1]]$labels, fits[[2]]$labels),
    same_k = identical(fits[[1]]$k, fits[[2]]$k), seconds = run$seconds / 2
  )
}

families <- c(real, planted)
rows <- do.call(rbind, unname(Map(names(families), families, f = function(family, draws) {
  scores <- Map(names(draws), draws, f = function(name, draw) {
    resumed("scores", paste(family, name), function() quietly(scores_of(draw)))
  })
  data.frame(family, network = names(draws), do.call(rbind, unname(scores)))
})))

path <- file.path(cache_folder("scores"), "all.csv")
others <- setdiff(Sys.glob("output/scores/*/all.csv"), path)
before <- if (length(others) > 0) read.csv(others[which.max(file.mtime(others))]) else rows[0, ]
write.csv(rows, path, row.names = FALSE)
key <- function(rows) paste(rows$family, rows$network)
rows$change <- rows$ari - before$ari[match(key(rows), key(before))]
rows$behind <- rows$ari < rows$leiden - 0.1

groups <- c(
  split(rows, factor(rows$family, names(families))),
  list(`all real` = rows[rows$family %in% names(real), ])
)
show_rows(Map(names(groups), groups, f = function(family, rows) {
  means <- round(colMeans(rows[-(1:2)]), 3)
  error <- round(sd(rows$change) / sqrt(nrow(rows)), 3)
  data.frame(family, networks = nrow(rows), t(means), change_se = error)
}))
cat("\nFurthest behind Leiden:\n")
show_rows(list(head(rows[order(rows$ari - rows$leiden), 1:4], 10)))
