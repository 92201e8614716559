p_value <- function(network, k, model = "sbm") {
  check_fit(quietly(clbic(network, k, model, nstart = 5)), nsim = 19)$p.value
}

test_that("the statistics equal those of the dense residuals", {
  withr::local_seed(1)
  for (options in Filter(function(options) !options$bipartite, every_kind)) {
    network <- draw_kind(options)
    z <- network$labels
    fit <- under(options, fit_blockmodel, network, z, "dcbm")
    a <- as.matrix(network$adjacency)
    # fitted() would cap the means.
    omega <- cbind(fit$omega)
    mu <- omega[, 1] %o% omega[, ncol(omega)] * fit$theta[z, z] * (!is.na(a) & row(a) != col(a))
    r <- replace(a - mu, is.na(a), 0)
    found <- run_rust(rs_misfit, fit$network, list(model = "dcbm", partition = z), z - 1L, 3L)
    expect_equal(found$degrees, sum(rowSums(r)^2, colSums(r)^2) / sum(2 * mu))
    expect_equal(found$spread, sum(rowsum(r, z)^2, rowsum(t(r), z)^2) / sum(2 * mu))
    scale <- sqrt((rowSums(mu) + sum(mu) / 75) %o% (colSums(mu) + sum(mu) / 75))
    expect_equal(found$spectrum, svd(r / scale)$d[1], tolerance = 0.02)
  }
})

test_that("triangles and distances agree with igraph", {
  skip_if_not_installed("igraph")
  withr::local_seed(2)
  curves <- check_fit(fit_blockmodel(karate, karate_clubs), nsim = 19)$curves
  seen <- split(curves$observed, curves$type)
  graph <- igraph::graph_from_adjacency_matrix(karate, "undirected")
  expect_equal(seen$distances[1:5], igraph::distance_table(graph)$res / choose(34, 2))
  triangles <- sum(seen$triangles * (seq_along(seen$triangles) - 1)) * 78 / 3
  expect_equal(triangles, sum(igraph::count_triangles(graph)) / 3)
  expect_equal(sum(seen$degrees * as.numeric(curves$label[curves$type == "degrees"])), 156 / 34)
})

test_that("simulated statistics are moved to the observed totals", {
  withr::local_seed(4)
  totals <- cbind(rnorm(40), 7, c(1, NaN, rep(1, 38)))
  noise <- stats::residuals(stats::lm(rnorm(40) ~ totals[, 1]))
  values <- cbind(a = 3 * totals[, 1] + noise, b = 2)
  expected <- cbind(a = 3 * totals[1, 1] + noise, b = 2)
  expect_equal(at_observed_totals(values, totals), expected)
})

test_that("p-values are about uniform under the model, with estimated labels", {
  withr::local_seed(3)
  p <- c(
    replicate(20, p_value(simulate_sbm(c(30, 40), c(0.3, 0.07)), 2)),
    replicate(20, p_value(simulate_dcbm(c(30, 40), c(0.3, 0.04), "uniform"), 2, "dcbm"))
  )
  expect_lte(sum(p <= 0.05), 6)
  expect_lt(abs(mean(p) - 0.525), 0.14)
})

test_that("it rejects a community too few, uneven degrees and a geometry, and says why", {
  withr::local_seed(4)
  expect_identical(p_value(simulate_sbm(rep(40, 3), c(0.3, 0.05)), 2), 0.05)
  distance <- as.matrix(dist(matrix(runif(240), 120)))
  expect_identical(p_value(1 * (distance < 0.2), 4, "dcbm"), 0.05)
  check <- check_fit(fit_of(simulate_dcbm(c(50, 50), c(0.24, 0.03)), 2), nsim = 19)
  expect_s3_class(check, "htest")
  expect_output(print(check), "try degree correction")
  expect_gt(with(tidy(check), z[statistic == "degrees"]), 5)
})

test_that("labels that were given are tested as they are", {
  withr::local_seed(5)
  network <- simulate_sbm(c(40, 40), c(0.4, 0.05))
  fit <- fit_blockmodel(network, replace(network$labels, 1:6, 2))
  expect_gt(check_fit(fit, nsim = 19)$statistic, 6)
  expect_lt(check_fit(fit, nsim = 19, estimated = TRUE)$statistic, 4)
})

test_that("every kind of network and fit is checked and drawn", {
  withr::local_seed(6)
  withr::local_pdf(NULL)
  mixed <- quietly(fit_mmb(karate, 2))
  fits <- c(list(mixed, fit_vb(karate, 8)), lapply(every_kind, function(options) {
    case <- awkward_case(options)
    under(options, fit_blockmodel, case$a, case$labels, "dcbm")
  }))
  for (fit in fits) {
    check <- expect_silent(check_fit(fit, nsim = 19))
    # An awkward network must give numbers, and the observed line must be this network's.
    expect_true(all(is.finite(as.matrix(check$parts[-1]))))
    degrees <- check$curves[check$curves$type == "degrees", ]
    expect_equal(sum(as.numeric(degrees$label) * degrees$observed), mean(diff(fit$network$p)))
    expect_identical(plot(check), check)
  }
  expect_input_error(plot(check, "stars"), "degrees")
  expect_input_error(check_fit(fit, nsim = 5), "from 19")
  skip_if_not_installed("ggplot2")
  expect_identical(nrow(ggplot2::layer_data(ggplot2::autoplot(check), 3)), nrow(check$curves))
})
