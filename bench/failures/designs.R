# Planted networks for bench/failures.R. A design has a `family`, the `models` to fit, and a
# function to `draw()` a list of the network `x`, its true `k` and its `options`.

design <- function(family, draw, models = c("sbm", "dcbm"), ...) {
  list(family = family, draw = draw, models = models, cell = list(...))
}

mirrored <- function(x) x * upper.tri(x) + t(x * upper.tri(x))
coins <- function(means) (runif(length(means)) < means) * 1
edges <- function(means) mirrored(coins(means))
counts <- function(means, dispersion) {
  replace(means, TRUE, rnbinom(length(means), mu = means, size = means / (dispersion - 1)))
}

# Each node's readiness to link is lognormal, with mean 1 and this `spread` of its log.
readiness <- function(nodes, spread) rlnorm(nodes, -spread^2 / 2, spread)

block_means <- function(sizes, within, between) {
  group <- rep(seq_along(sizes), sizes)
  ifelse(outer(group, group, "=="), within, between)
}

with_degrees <- function(means, spread, symmetric = TRUE) {
  sending <- readiness(nrow(means), spread)
  means * outer(sending, if (symmetric) sending else readiness(ncol(means), spread))
}

# Each kind makes a network and its options from the pairs' `means`. A chance above 1 counts as 1.
kinds <- list(
  plain = function(means, spread) list(x = edges(with_degrees(means, spread))),
  weights = function(means, spread) {
    x <- mirrored(counts(4 * with_degrees(means, spread), runif(1, 2, 8)))
    list(x = x, options = list(weights = TRUE))
  },
  directions = function(means, spread) {
    list(x = coins(with_degrees(means, spread, FALSE)), options = list(directed = TRUE))
  },
  `two modes` = function(means, spread) {
    x <- coins(with_degrees(means, spread, FALSE))
    list(x = x[, seq_len(ncol(x)) %% 4 > 0], options = list(bipartite = TRUE))
  },
  `missing pairs` = function(means, spread) {
    x <- replace(edges(with_degrees(means, spread)), edges(0 * means + 0.2) > 0, NA)
    list(x = x, options = list(missing = "omit"))
  },
  layers = function(means, spread) {
    means <- with_degrees(means, spread)
    list(x = list(first = edges(0.7 * means), second = edges(0.3 * means)))
  },
  signs = function(means, spread) {
    ties <- edges(with_degrees(means, spread))
    # Ties are mostly friendly inside communities, and as often hostile between them.
    hostile <- edges(ifelse(means == max(means), 0.1, 0.5))
    list(x = ties * (1 - 2 * hostile), options = list(signed = TRUE))
  },
  covariates = function(means, spread) {
    office <- factor(sample(3, nrow(means), TRUE))
    x <- edges(with_degrees(means, spread) * ifelse(outer(office, office, "=="), 1.8, 0.6))
    list(x = x, options = list(adjust = data.frame(office)))
  }
)

grid_means <- function(density, k) {
  size <- c(`1` = 240, `2` = 120, `4` = 60, `8` = 50, `24` = 30)[[paste(k)]]
  if (density == "dense") {
    return(block_means(rep(size, k), runif(1, 0.5, 0.9), runif(1, 0.05, 0.25)))
  }
  degree <- c(sparse = 8, medium = 24)[[density]]
  # This share of the edges is kept inside communities, and the rest fall anywhere.
  kept <- runif(1, 0.5, 0.8)
  between <- degree * (1 - kept) / (size * k)
  block_means(rep(size, k), between + degree * kept / size, between)
}

grid_design <- function(kind, density, degrees, k) {
  spread <- c(even = 0, uneven = 0.5, skewed = 1)[[degrees]]
  draw <- function() c(kinds[[kind]](grid_means(density, k), spread), k = k)
  design(kind, draw, density = density, degrees = degrees, k = k)
}

grid <- expand.grid(
  kind = names(kinds), density = c("sparse", "medium", "dense"),
  degrees = c("even", "uneven", "skewed"), k = c(1, 2, 4, 8, 24), stringsAsFactors = FALSE
)

one_of <- function(values) values[sample(length(values), 1)]

shapes <- list(
  design("unequal blocks", function() {
    sizes <- c(one_of(150:300), sample(12:60, one_of(1:4)))
    means <- block_means(sizes, runif(1, 0.3, 0.7), runif(1, 0.01, 0.05))
    list(x = edges(means), k = length(sizes))
  }),
  design("tables of counts", function() {
    k <- one_of(2:5)
    groups <- list(rep_len(seq_len(k), one_of(30:100)), rep_len(seq_len(k), one_of(30:150)))
    means <- runif(1, 0.3, 3) * ifelse(outer(groups[[1]], groups[[2]], "=="), runif(1, 3, 10), 1)
    x <- counts(with_degrees(means, 0.8, FALSE), runif(1, 2, 10))
    list(x = x, k = k, options = list(weights = TRUE, bipartite = TRUE))
  }),
  design("dangling paths", function() {
    k <- one_of(2:4)
    paths <- one_of(5:30)
    core <- edges(with_degrees(block_means(rep(150, k), runif(1, 0.06, 0.15), 0.006), 0.7))
    x <- as.matrix(Matrix::bdiag(core, diag(0, 3 * paths)))
    added <- nrow(core) + seq_len(3 * paths)
    x[cbind(c(sample(nrow(core), paths), head(added, 2 * paths)), added)] <- 1
    list(x = mirrored(x), k = k)
  }),
  design("core and periphery", models = "sbm", function() {
    core <- seq_len(200) <= one_of(30:80)
    chances <- c(runif(1, 0.02, 0.06), runif(1, 0.1, 0.25), runif(1, 0.4, 0.8))
    list(x = edges(matrix(chances[1 + outer(core, core, "+")], 200)), k = 2)
  }),
  design("groups that avoid themselves", function() {
    k <- one_of(2:5)
    means <- block_means(rep(60, k), runif(1, 0.01, 0.05), runif(1, 0.2, 0.5))
    list(x = edges(with_degrees(means, runif(1, 0, 0.5))), k = k)
  }),
  design("small networks", function() {
    k <- one_of(1:4)
    means <- block_means(sample(8:20, k, TRUE), runif(1, 0.5, 0.9), runif(1, 0.03, 0.15))
    list(x = edges(means), k = k)
  }),
  design("large sparse networks", function() {
    k <- one_of(2:10)
    omega <- pmin(readiness(600 * k, runif(1, 0, 0.8)), 6)
    theta <- sparse_theta(600 * k, k, runif(1, 0.7, 0.9), runif(1, 8, 20))
    list(x = simulate_dcbm(rep(600, k), theta, omega)$adjacency, k = k)
  }),
  design("rings of cliques", function() {
    k <- one_of(4:30)
    list(x = ring_of_cliques(k, one_of(5:12))$adjacency, k = k)
  })
)

# Each table has the model that the paper pairs with it, and its settings in equal shares.
tables <- lapply(1:5, function(number) {
  generators <- paper_design(paste0("table", number))$generators
  design(paste("Table", number), models = if (number < 4) "sbm" else "dcbm", function() {
    network <- one_of(generators)[[1]]()
    list(x = network$adjacency, k = network$k)
  })
})

designs <- c(do.call(Map, c(grid_design, grid, USE.NAMES = FALSE)), shapes, tables)

# The rule was chosen on other draws of these families, and without a look at the rest.
tuned_families <- c(
  "plain", "weights", "directions", "two modes", "unequal blocks", "tables of counts",
  "dangling paths", "core and periphery", "Table 1", "Table 4"
)
