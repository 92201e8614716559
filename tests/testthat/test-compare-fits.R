test_that("the generating model and k come first", {
  skip_unless_slow()
  withr::local_seed(1)
  networks <- list(
    simulate_sbm(c(40, 50), c(0.3, 0.05)), simulate_dcbm(c(40, 50), c(0.24, 0.03)),
    simulate_mmb(90, c(0.3, 0.3), c(0.6, 0.02), directed = FALSE)
  )
  for (network in networks) {
    fits <- lapply(c(a = "sbm", b = "dcbm", c = "mmb"), fit_of, x = network, k = 1:3)
    table <- compare_fits(fits, k = 1:3)
    expect_identical(table[1, c("model", "k")], data.frame(model = network$model, k = 2L))
    expect_false(is.unsorted(table$difference))
    expect_setequal(table$fit, c("a", "b", "c"))
  }
})

test_that("mixed memberships that are next to pure do not pass for the better model", {
  withr::local_seed(1)
  best <- replicate(4, {
    network <- simulate_sbm(rep(50, 3), c(0.11, 0.01))
    quietly(compare_fits(fit_of(network, 3), fit_mmb(network, 3, max_steps = 1)))$model[1]
  })
  expect_gte(sum(best == "sbm"), 3)
})

test_that("the SBM's length is its likelihood and costs, and the DCBM's bound is close", {
  withr::local_seed(2)
  fit <- fit_blockmodel(karate, karate_clubs)
  row <- compare_fits(fit)
  expect_identical(row$fit, "fit")
  expect_equal(row$edges, -fit$criteria$loglik)
  expect_equal(c(row$labels, row$blocks), c(34 * log(2) + log(34) / 2, log(choose(80, 2))))
  # Six nodes are few enough to sum omega out by simulation, at the best of some rates and shapes.
  a <- 1 * (outer(1:6, 1:6, "+") <= 7)
  pairs <- which(upper.tri(a), TRUE)
  summed <- function(rate, shape) {
    omega <- matrix(rgamma(6 * 5000, shape, shape), 6)
    p <- -expm1(-rate * omega[pairs[, 1], ] * omega[pairs[, 2], ])
    log(mean(exp(colSums(dbinom(matrix(a[pairs], 15, 5000), 1, p, log = TRUE)))))
  }
  best <- max(outer(c(1, 1.5, 2.5, 4), c(0.7, 1.5, 4), Vectorize(summed)))
  network <- quietly(as_network(a, "largest"))
  bound <- run_rust(rs_log_probability, network, "dcbm", rep(1L, 6), 1)
  expect_true(bound < best && bound > best - 1.5)
})

test_that("every kind of network is compared, in any unit of weight", {
  withr::local_seed(3)
  for (options in every_kind) {
    network <- draw_kind(options)
    compare <- function(a) {
      fit <- function(labels, model) under(options, fit_blockmodel, a, labels, model)
      z <- network$labels
      compare_fits(dcbm = fit(z, "dcbm"), merged = fit(pmax(z, 2), "sbm"), true = fit(z, "sbm"))
    }
    table <- compare(network$adjacency)
    expect_identical(table$fit, c("true", "dcbm", "merged"))
    if (options$weights) {
      expect_equal(compare(network$adjacency * 1e6), table, tolerance = 1e-6)
    }
  }
})

test_that("fits that cannot be compared are refused, and BIC() and AIC() warn of them", {
  sbm <- fit_of(karate, 2)
  dcbm <- fit_of(karate, 2, "dcbm")
  other <- fit_of(lesmis, 2)
  expect_input_error(compare_fits(sbm, other), "same network")
  expect_input_error(compare_fits(sbm, dcbm, k = 5), "candidate")
  expect_input_error(compare_fits(sbm, 3), "Expected a fit")
  expect_input_error(compare_fits(), "Give the fits")
  expect_warning(table <- BIC(sbm, dcbm), "compare_fits", class = "clbic_warning_scale")
  expect_identical(table["dcbm", "BIC"], BIC(dcbm))
  expect_warning(AIC(sbm, dcbm), class = "clbic_warning_scale")
  expect_warning(suppressWarnings(BIC(sbm, other), "simpleWarning"), "different networks")
  finer <- fit_of(karate, 3)
  expect_equal(expect_silent(AIC(sbm, finer, k = 0))$AIC, -2 * c(logLik(sbm), logLik(finer)))
})

test_that("clbic() warns of fitted noise at any size, and not of real communities", {
  withr::local_seed(4)
  noise <- list(
    simulate_sbm(300, 0.05), simulate_sbm(rep(400, 3), c(0.04, 0.005)),
    simulate_sbm(300, 0.3, dispersion = 8)
  )
  for (network in noise) {
    expect_warning(
      fit <- do.call(clbic, c(list(network, 1:9, nstart = 5), network$options)),
      "Use select_k", class = "clbic_warning_overfit"
    )
    expect_gt(fit$k, network$k)
  }
  expect_output(print(fit), "fitted\\s+noise")
  expect_identical(expect_silent(clbic(simulate_sbm(rep(60, 3), c(0.3, 0.05)), 1:6))$k, 3L)
})
