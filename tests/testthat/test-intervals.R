# Every pair's residual, written out, with 0 where no pair was observed.
slow_variances <- function(a, z, directed) {
  diag(a) <- NA
  blocks <- expand.grid(to = seq_len(max(z)), from = seq_len(max(z)))
  blocks <- blocks[directed | blocks$from <= blocks$to, ]
  mapply(blocks$from, blocks$to, FUN = function(from, to) {
    cells <- which(outer(z == from, z == to) & !is.na(a) & (directed | upper.tri(a)), TRUE)
    residuals <- a[cells] - mean(a[cells])
    same <- function(i, j) outer(cells[, i], cells[, j], "==")
    share_node <- same(1, 1) | same(1, 2) | same(2, 1) | same(2, 2)
    n <- c(sum(z == from), sum(z == to))
    shrunk <- if (from == to) (n[1] - 2) * (n[1] - 3) / (n[1] * (n[1] - 1)) else prod(1 - 1 / n)
    sum(residuals %o% residuals * share_node) / shrunk * (1 + (from == to && !directed))^2
  })
}

test_that("the closed form sums over all pairs of pairs that share a node", {
  withr::local_seed(1)
  for (options in Filter(function(options) !options$bipartite, every_kind)) {
    network <- draw_kind(options)
    fit <- open_fit(under(options, fit_blockmodel, network, network$labels))
    spread <- block_spread(fit$network, fit$partitions[[1]], "sbm")
    blocks <- block_grid(fit$theta, fit$network)
    raw <- node_variances(spread)$raw[spread$blocks$find(blocks$from, blocks$to)]
    slow <- slow_variances(as.matrix(network$adjacency), network$labels, options$directed)
    expect_equal(raw, slow)
  }
})

test_that("intervals cover, and standard errors match the spread", {
  withr::local_seed(2)
  sizes <- c(40, 50)
  omega <- runif(90, 0.3, 1.7)
  totals <- c(rowsum(omega, rep(1:2, sizes)))
  theta <- rbind(c(0.3, 0.08), c(0.08, 0.3))
  weights <- theta * (totals %o% totals - diag(c(rowsum(omega^2, rep(1:2, sizes)))))
  cases <- list(
    list(function() simulate_sbm(sizes, theta), theta),
    list(function() simulate_sbm(sizes, theta, edge_correlation(0.15)), theta),
    list(function() simulate_dcbm(sizes, theta, omega), weights)
  )
  for (case in cases) {
    found <- do.call(rbind, replicate(100, simplify = FALSE, {
      network <- case[[1]]()
      fit <- quietly(fit_blockmodel(network, network$labels, network$model))
      tidy(fit, conf.int = TRUE)
    }))
    truth <- case[[2]][cbind(found$from, found$to)]
    expect_equal(mean(found$conf.low <= truth & truth <= found$conf.high), 0.95, tolerance = 0.04)
    expect_equal(sd((found$estimate - truth) / found$std.error), 1, tolerance = 0.15)
  }
})

test_that("an empty block, a full one and one never observed get honest limits", {
  a <- as.matrix(Matrix::bdiag(matrix(1, 5, 5), matrix(1, 6, 6), matrix(1, 2, 2)))
  a[1:5, 12:13] <- a[12:13, 1:5] <- NA
  z <- rep(1:3, c(5, 6, 2))
  fit <- quietly(fit_blockmodel(a, z, components = "all", missing = "omit"))
  limits <- unname(confint(fit, c("theta[1,2]", "theta[1,1]", "theta[1,3]")))
  expect_equal(limits, rbind(binom.test(0, 30)$conf.int, binom.test(10, 10)$conf.int, 0:1))
  expect_identical(tidy(fit)$std.error[2:3], c(0, NA))
})

test_that("densities and ratios are what they say, and their errors follow from vcov()", {
  fit <- fit_blockmodel(karate, karate_clubs, "dcbm")
  expect_equal(tidy(fit, "density")$estimate, c(35 / 136, 11 / 289, 32 / 136))
  ratios <- function(theta) {
    degrees <- c(theta[1] + theta[2], theta[2] + theta[3])
    theta * sum(degrees) / (degrees[c(1, 1, 2)] * degrees[c(1, 2, 2)])
  }
  theta <- tidy(fit)$estimate
  slopes <- sapply(1:3, function(i) (ratios(theta + 1e-6 * (1:3 == i)) - ratios(theta)) / 1e-6)
  for (errors in c("fixed", "sampled")) {
    found <- tidy(fit, "ratio", errors = errors)
    expect_equal(found$estimate, ratios(theta))
    covariance <- slopes %*% vcov(fit, errors = errors) %*% t(slopes)
    expect_equal(found$std.error, sqrt(diag(covariance)), tolerance = 1e-5)
  }
  expect_identical(rownames(confint(fit, "ratio[1,2]")), "ratio[1,2]")
  expect_input_error(confint(fit, "odds"), "density")
  expect_input_error(confint(fit, "ratio", errors = "jackknife"), "theta")
})

test_that("on awkward networks limits hold the estimate, and covariances are valid", {
  withr::local_seed(3)
  for (options in every_kind) {
    case <- awkward_case(options)
    for (model in c("sbm", "dcbm")) {
      fit <- under(options, fit_blockmodel, case$a, case$labels, model)
      for (what in c("theta", "ratio")) {
        blocks <- expect_silent(tidy(fit, what, conf.int = TRUE))
        inside <- with(blocks, conf.low >= 0 & conf.low <= estimate & estimate <= conf.high)
        expect_true(all(inside | what == "ratio" & is.na(blocks$estimate)))
      }
      seen <- !is.na(diag(vcov(fit)))
      values <- eigen(vcov(fit)[seen, seen], symmetric = TRUE)$values
      expect_gte(min(values), -1e-8 * max(values))
    }
  }
})

test_that("the unit of the weights scales the limits and nothing else", {
  withr::local_seed(4)
  network <- simulate_dcbm(c(20, 30), c(2, 0.02), dispersion = 4)
  limits <- function(unit) {
    fit <- quietly(fit_blockmodel(network$adjacency * unit, network$labels, "dcbm", weights = TRUE))
    confint(fit) / unit
  }
  expect_equal(limits(1e90), limits(1))
  expect_equal(limits(1e-70), limits(1))
})

test_that("a few blocks get the limits that they have among all, by name or number", {
  withr::local_seed(8)
  layers <- simulate_layers(rep(12, 6), list(a = c(0.6, 0.005), `b:c` = c(0.5, 0.02)))
  fits <- c(list(quietly(fit_blockmodel(layers, layers$labels, "dcbm"))), lapply(
    every_kind[1:6], function(options) {
      case <- awkward_case(options)
      under(options, fit_blockmodel, case$a, case$labels, "dcbm")
    }
  ))
  for (fit in fits) {
    all <- confint(fit)
    rows <- sample(nrow(all), min(nrow(all), 12))
    expect_equal(confint(fit, rows), all[rows, , drop = FALSE])
    expect_equal(confint(fit, rownames(all)[rows[1]]), all[rows[1], , drop = FALSE])
    expect_input_error(confint(fit, nrow(all) + 1), "theta\\[1,1]")
  }
})

test_that("a blockmodel of many communities prints briefly, saves small, and reads as ever", {
  fit <- fit_blockmodel(ring_of_cliques(600, 5), rep(1:600, each = 5))
  expect_lt(length(capture.output(fit)), 10)
  expect_lt(length(serialize(fit, NULL)), 8 * 600^2 / 4)
  expect_true(is.matrix(fit$theta) && is.matrix(fit[["se"]]) && is.matrix(coef(fit)))
  expect_identical(unname(fit$theta[1, 1:3]), c(1, 1 / 25, 0))
})
