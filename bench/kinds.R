# The accuracy of the four options, beside the same call without the option, BIC and Leiden.

# Each method takes a network and its options, and gives `k` and the `labels` of the first side.
from_fit <- function(fit) {
  list(k = fit$k, labels = labels(fit, side = if (length(fit$k) == 2) "rows"))
}
with_options <- function(select, ...) {
  function(a, options) from_fit(do.call(select, c(list(a, ...), options)))
}
# As a plain network, where two modes become one.
flattened <- function(cluster) {
  function(a, options) {
    rows <- seq_len(nrow(a))
    a@x[is.na(a@x)] <- 0
    if (isTRUE(options$bipartite)) a <- one_mode(a)
    found <- cluster(Matrix::drop0(a + Matrix::t(a)), isTRUE(options$weights))
    sides <- if (isTRUE(options$bipartite)) list(found[rows], found[-rows]) else list(found)
    list(k = vapply(sides, function(z) length(unique(na.omit(z))), 1L), labels = found[rows])
  }
}
methods <- list(
  select_k = with_options(select_k),
  clbic = with_options(clbic, nstart = 10),
  clbic_regularized = with_options(clbic, cluster = "regularized"),
  bic = with_options(clbic, nstart = 10, criterion = "bic"),
  select_k_plain = flattened(function(a, weights) labels(select_k(a))),
  leiden = flattened(function(a, weights) {
    graph <- igraph::graph_from_adjacency_matrix(if (weights) a else sign(a), "undirected", TRUE)
    igraph::cluster_leiden(graph, "modularity")$membership
  })
)

# `draw()` gives `adjacency`, `options`, `labels` of the first side and `k`.
measure <- function(group, name, draw, runs, used) {
  results <- parallel::mclapply(seq_len(runs), mc.cores = 2, function(run) {
    options(clbic.threads = 1)
    set.seed(1000 + run)
    network <- draw()
    vapply(methods[used], function(method) {
      found <- quietly(method(network$adjacency, network$options))
      truth <- network$labels[seq_along(found$labels)]
      c(
        k = found$k[[1]], right = all(found$k[seq_along(network$k)] == network$k),
        ari = adjusted_rand_index(unname(found$labels), truth), truth = network$k[[1]]
      )
    }, numeric(4))
  })
  values <- simplify2array(results)
  data.frame(
    group, network = name, method = used, truth = values["truth", 1, 1],
    k = apply(values["k", , ], 1, median), right = rowMeans(values["right", , ]),
    ari = rowMeans(values["ari", , ]), row.names = NULL
  )
}

# The rates of a pair's two directions always add up to 0.3.
turning <- function(forward) 0.15 + 0.1 * (forward - t(forward))
cycle <- function(k) turning(diag(k)[c(2:k, 1), ])
three_by_four <- rbind(c(8, 1, 1, 6), c(1, 8, 1, 6), c(1, 1, 8, 1)) / 20
sizes <- c(60, 90, 120, 150)
designs <- list(
  `Counts, variance 10 times the mean` = function() simulate_sbm(sizes, c(3, 1), dispersion = 10),
  `The same, sparse` = function() simulate_sbm(rep(100, 3), c(1, 0.15), dispersion = 10),
  `Direction only: a cycle of 3` = function() simulate_sbm(rep(80, 3), cycle(3), directed = TRUE),
  `Direction only: a cycle of 5` = function() simulate_sbm(rep(80, 5), cycle(5), directed = TRUE),
  `Direction only: 3 ranks` = function() {
    simulate_sbm(rep(100, 3), turning(upper.tri(diag(3))), directed = TRUE)
  },
  `Two modes, 3 x 4` = function() simulate_sbm(list(rep(60, 3), rep(50, 4)), three_by_four),
  `Simulation 1, a fifth missing` = function() {
    simulate_sbm(sizes, c(0.35, 0.05), edge_correlation(0.1), missing = 0.2)
  },
  `Counts, no communities` = function() simulate_sbm(200, 2, dispersion = 10),
  `Arcs, uneven degrees, no communities` = function() {
    simulate_dcbm(300, 0.1, "uniform", directed = TRUE)
  }
)
simulated <- Map(names(designs), designs, f = function(name, draw) {
  measure("simulated", name, draw, 100, setdiff(names(methods), "clbic_regularized"))
})

# A table of products of log-normal strengths, three times as large inside each of `k` groups.
# `observe()` adds the noise.
uneven <- function(k, observe) {
  function() {
    labels <- rep_len(seq_len(k), one_of(60, 150, 300))
    strengths <- rlnorm(length(labels), sdlog = one_of(0.3, 0.7))
    means <- outer(strengths, strengths) * ifelse(outer(labels, labels, "=="), 1, 1 / 3)
    w <- Matrix::triu(Matrix::Matrix(observe(means / mean(means)), sparse = TRUE), 1)
    list(adjacency = w + Matrix::t(w), options = list(weights = TRUE), labels = labels, k = k)
  }
}
counts <- function(mean) function(means) array(rpois(length(means), mean * means), dim(means))
noises <- list(
  `counts of mean 0.7` = counts(0.7), `counts of mean 50` = counts(50),
  `1% noise` = function(means) means * (1 + 0.01 * rnorm(length(means)))
)
silent <- function(share) {
  function() {
    k <- sample(2:4, 1)
    network <- simulate_sbm(rep(one_of(40, 80), k), c(0.3, 0.03), directed = TRUE)
    a <- network$adjacency
    a[sample(nrow(a), share * nrow(a)), ] <- NA
    Matrix::diag(a) <- 0
    options <- list(directed = TRUE, missing = "omit")
    list(adjacency = a, options = options, labels = network$labels, k = k)
  }
}
nuisances <- c(
  setNames(lapply(noises, uneven, k = 1), paste("Uneven strengths, K = 1,", names(noises))),
  setNames(lapply(noises, uneven, k = 3), paste("Uneven strengths, K = 3,", names(noises))),
  `10% did not answer` = silent(0.1), `30% did not answer` = silent(0.3)
)
nuisances <- Map(names(nuisances), nuisances, f = function(name, draw) {
  measure("nuisances", name, draw, 100, c("select_k", "select_k_plain", "leiden"))
})

real <- function(group, names, options, used) {
  lapply(names, function(name) {
    network <- labelled_ties(name, options)
    measure(group, name, function() network, 10, c("select_k", used, "select_k_plain", "leiden"))
  })
}
index <- labelled_index()
weighted <- index$name[index$use != "bipartite" & index$weighted]
results <- do.call(rbind, unname(c(
  simulated, nuisances,
  real("weights", weighted, list(weights = TRUE), "clbic_regularized"),
  real("directed", index$name[index$directed], list(directed = TRUE), NULL)
)))
results <- rapply(results, round, "numeric", how = "replace", digits = 3)
print(results)
write.csv(results, "inst/extdata/kinds-results.csv", row.names = FALSE)

# The trade volumes of 1995, which have no known groups: the answers over 20 seeds, and the
# communities of the first seed.
volumes <- trade_network(real_data(), weights = TRUE)
selectors <- list(
  `select_k()` = select_k, `CL-BIC` = clbic, BIC = function(...) clbic(..., criterion = "bic"),
  `CL-BIC, degree-corrected` = function(...) clbic(..., model = "dcbm")
)
trade <- expand.grid(method = names(selectors), directed = c(FALSE, TRUE), stringsAsFactors = FALSE)
analyse <- function(name, arcs) {
  fits <- lapply(1:20, function(seed) {
    set.seed(seed)
    quietly(selectors[[name]](volumes, weights = TRUE, directed = arcs))
  })
  counts <- table(vapply(fits, `[[`, 1L, "k"))
  groups <- tapply(rownames(volumes), labels(fits[[1]]), paste, collapse = " ")
  c(toString(sprintf("%s (%d)", names(counts), counts)), paste(groups, collapse = "; "))
}
trade[c("answers", "communities")] <- t(mapply(analyse, trade$method, trade$directed))
write.csv(trade, "inst/extdata/trade-results.csv", row.names = FALSE)
