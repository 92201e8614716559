# Planted networks of 300 to 600 nodes, half of them with uneven degrees.

# A node's edges: `inside` its community and `outside` it.
blocks <- function(sizes, inside, outside) {
  c(inside / mean(sizes), outside / (sum(sizes) - mean(sizes)))
}
some_sizes <- function(k) round(sample(300:600, 1) * proportions(runif(k, 0.8, 1.2)))
some_omega <- function(sizes) if (runif(1) < 0.5) runif(sum(sizes), 0.6, 1.4)
with_layers <- function(k, theta, ...) {
  function() {
    sizes <- some_sizes(k[sample(length(k), 1)])
    simulate_layers(sizes, theta(sizes), omega = some_omega(sizes), ...)
  }
}
with_covariate <- function(k, theta, attribute, effect) {
  function() {
    sizes <- some_sizes(k[sample(length(k), 1)])
    people <- data.frame(attribute = attribute(rep(seq_along(sizes), sizes)))
    simulate_adjusted(sizes, theta(sizes), people, effect, omega = some_omega(sizes))
  }
}
offices <- function(count) function(z) factor(sample(count, length(z), TRUE))
followers <- function(z) factor(ifelse(runif(length(z)) < 0.5, z, sample(max(z), length(z), TRUE)))
ages <- function(z) sample(20:60, length(z), TRUE)

designs <- list(
  `Two layers that cancel` = with_layers(2:4, function(sizes) {
    theta <- blocks(sizes, 10, 2.5 * (length(sizes) - 1))
    list(theta, rev(theta))
  }),
  `Each layer parts another pair` = with_layers(4, function(sizes) {
    halves <- list(c(1, 1, 2, 2), c(1, 2, 1, 2))
    lapply(halves, function(half) ifelse(outer(half, half, "=="), 28, 6) / sum(sizes))
  }),
  `10 sparse layers` = with_layers(2:4, function(sizes) {
    rep(list(blocks(sizes, 1.3, 0.2 * (length(sizes) - 1))), 10)
  }),
  `1 layer among 5 of noise` = with_layers(2:4, function(sizes) {
    c(list(blocks(sizes, 13, 2 * (length(sizes) - 1))), rep(list(rep(16 / sum(sizes), 2)), 5))
  }),
  `Only signs show groups` = function() {
    sizes <- some_sizes(sample(2:4, 1))
    theta <- blocks(sizes, 9, 2.5 * (length(sizes) - 1))
    simulate_signed(sizes, theta, rev(theta), omega = some_omega(sizes))
  },
  `Correlations of 100 samples` = function() {
    z <- sort(sample(sample(2:5, 1), sample(60:200, 1), TRUE))
    loading <- runif(length(z), 0.5, 1)
    values <- t(t(matrix(rnorm(100 * max(z)), 100)[, z]) * loading) + rnorm(100 * length(z))
    list(adjacency = cor(values), labels = z, options = list(signed = TRUE))
  },
  `Weak groups, strong offices` = with_covariate(
    2:3, function(sizes) blocks(sizes, 5, 2), offices(3), log(10)
  ),
  `Groups that follow offices` = with_covariate(
    2:3, function(sizes) blocks(sizes, 5, 1.5), followers, log(5)
  ),
  `Weak groups, strong ages` = with_covariate(
    2:3, function(sizes) blocks(sizes, 45, 15), ages, -0.1
  ),
  `Offices alone` = with_covariate(1, function(sizes) 4 / sizes, offices(4), log(12)),
  `60 classes alone` = with_covariate(1, function(sizes) 6 / sizes, offices(60), log(15)),
  `Ages alone` = with_covariate(1, function(sizes) 50 / sizes, ages, -0.2),
  `5 layers of noise` = with_layers(1, function(sizes) rep(list(10 / sizes), 5))
)
