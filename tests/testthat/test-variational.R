fit_variational <- function(...) quietly(fit_mmb(..., method = "variational"))

test_that("ILvb matches the values from mixer", {
  withr::local_seed(1)
  fit <- clbic(reference_network("planted"), 1:6, criterion = "vb")
  expect_equal(fit$criteria$vb[c(1, 3)], c(-1016.6991983, -721.9526451), tolerance = 1e-9)
  expect_identical(fit$k, 3L)
})

test_that("the bound equals its dense formula and never falls", {
  withr::local_seed(2)
  for (trial in 1:8) {
    a <- pmax(planted(c(15, 20), 0.4, 0.15), ring(35))
    k <- sample(2:7, 1)
    prior <- sample(c(1, 0.5), 1)
    fit <- fit_vb(a, k, prior, cluster = list(sample(rep_len(1:k, 35))))
    tau <- fit$memberships
    count <- function(m) (prior + t(tau) %*% m %*% tau / (1 + diag(k)))[upper.tri(diag(k), TRUE)]
    log_beta <- function(shapes) sum(lgamma(shapes)) - lgamma(sum(shapes))
    bound <- log_beta(prior + colSums(tau)) - log_beta(rep(prior, k)) -
      sum(tau[tau > 0] * log(tau[tau > 0])) +
      sum(lbeta(count(a), count(complete(35) - a)) - lbeta(prior, prior))
    expect_equal(fit$bound, bound, tolerance = 1e-10)
    expect_gt(min(diff(fit$bounds)), -1e-9)
  }
})

test_that("the mixed-membership fit finds the planted number and memberships", {
  withr::local_seed(3)
  for (directed in c(TRUE, FALSE)) {
    network <- simulate_mmb(200, rep(0.1, 3), c(0.5, 0.02), directed)
    fit <- clbic(network, 1:5, "mmb", method = "variational")
    expect_identical(c(fit$k, fit$network$directed), c(3L, directed))
    expect_gt(min(apply(cor(memberships(fit), network$memberships), 2, max)), 0.95)
    expect_identical(labels(fit), max.col(memberships(fit), "first"))
    expect_gt(min(diff(fit_variational(network, 4)$bounds)), -1e-6)
  }
})

test_that("a directed theta has senders in its rows", {
  withr::local_seed(4)
  network <- simulate_mmb(150, c(0.05, 0.05), matrix(c(0.6, 0.02, 0.25, 0.4), 2))
  fit <- fit_variational(network, 2)
  order <- apply(cor(fit$memberships, network$memberships), 2, which.max)
  expect_lt(max(abs(fit$theta[order, order] - network$theta)), 0.04)
})

test_that("the marginal likelihood equals its dense formula", {
  withr::local_seed(5)
  for (directed in c(TRUE, FALSE)) {
    network <- simulate_mmb(80, c(0.2, 0.2), c(0.6, 0.05), directed)
    fit <- fit_variational(network, 2)
    total <- sum(fit$alpha) + 79 * (1 + directed)
    w <- exp(digamma(fit$memberships * total) - digamma(total))
    pair <- function(theta) w %*% theta %*% t(w)
    likelihood <- ifelse(as.matrix(network$adjacency) == 1, pair(fit$theta), pair(1 - fit$theta))
    log_density <- function(shapes) {
      sum(lgamma(rowSums(shapes))) + sum((shapes - 1) * log(w) - lgamma(shapes))
    }
    divergence <- log_density(fit$memberships * total) - log_density(rep(1, 80) %o% fit$alpha)
    dense <- sum(log(likelihood[diag(80) == 0])) / (2 - directed) - divergence
    expect_equal(fit$criteria$loglik, dense, tolerance = 1e-4)
  }
})

test_that("with one community the mixed-membership model is the SBM", {
  for (likelihood in c("marginal", "complete")) {
    mixed <- clbic(karate, 1, "mmb", likelihood = likelihood, method = "variational")
    expect_equal(mixed$criteria, clbic(karate, 1)$criteria)
  }
})

test_that("the complete-data likelihood, its estimates and its jackknife follow the paper", {
  withr::local_seed(6)
  a <- planted(c(20, 25), 0.7, 0.1)
  fit <- fit_mmb(a, 2, likelihood = "complete")
  posterior <- fit_variational(a, 2)
  w <- exp(digamma(posterior$memberships * (sum(posterior$alpha) + 44)))
  pairs <- which(diag(45) == 0, arr.ind = TRUE)
  block <- factor(apply(pairs, 1, function(ij) {
    which.max(outer(w[ij[1], ], w[ij[2], ]) * dbinom(a[ij[1], ij[2]], 1, posterior$theta))
  }))
  theta <- function(keep) c(tapply(a[pairs][keep], block[keep], mean), use.names = FALSE)
  moves <- sapply(1:45, function(l) theta(rowSums(pairs == l) == 0) - theta(TRUE))
  expect_equal(c(fit$theta), theta(TRUE))
  expect_equal(c(fit$se^2), 44 / 45 * rowSums(moves^2))
  p <- theta(TRUE)[block]
  # Ordered pairs count each pair twice.
  edge_loglik <- sum(dbinom(a[pairs], 1, p, log = TRUE)) / 2
  theta_complexity <- sum(fit$se[block]^2 / dbinom(a[pairs], 1, p)^2) / 2
  logs <- log(fit$memberships)
  dirichlet <- function(alpha, logs) {
    nrow(logs) * (lgamma(sum(alpha)) - sum(lgamma(alpha))) + sum(logs %*% (alpha - 1))
  }
  best <- function(logs) {
    exp(
      optim(
        log(fit$alpha), function(x) -dirichlet(exp(x), logs), control = list(reltol = 1e-15)
      )$par
    )
  }
  expect_equal(fit$alpha, best(logs), tolerance = 1e-5)
  expect_equal(fit$criteria$loglik, edge_loglik + dirichlet(fit$alpha, logs))
  variance <- 44 / 45 * tcrossprod(sapply(1:45, function(l) best(logs[-l, ]) - fit$alpha))
  hessian <- 45 * (diag(trigamma(fit$alpha)) - trigamma(sum(fit$alpha)))
  complexity <- theta_complexity + sum(variance * hessian)
  expect_equal(fit$criteria$complexity, complexity, tolerance = 1e-4)
})

test_that("models refuse what they cannot do", {
  large <- simulate_sbm(3100, 0.01)
  expect_error(
    clbic(large, 1:2, "mmb", method = "variational"), "3,000", class = "clbic_error_size"
  )
  expect_error(fit_variational(lesmis, 31), class = "clbic_error_size")
  expect_input_error(clbic(karate, model = "dcbm", criterion = "vb"), "for the SBM")
  expect_input_error(clbic(karate, model = "mmb", weights = TRUE), "weights")
  expect_input_error(fit_vb(karate, 2, prior = 0), "`prior`")
})
