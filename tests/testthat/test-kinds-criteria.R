test_that("for every kind of network, the closed forms equal literal node deletion", {
  withr::local_seed(1)
  for (options in rep(every_kind, 8)) {
    case <- awkward_case(options)
    for (model in c("sbm", "dcbm")) {
      fit <- under(options, fit_blockmodel, case$a, case$labels, model)
      slow <- slow_fit(case$a, case$z, model, options)
      means <- if (options$weights) slow$mu else pmin(slow$mu, 1)
      expect_equal(
        list(
          coef(fit), fit$se^2, vcov(fit, errors = "jackknife"), fitted(fit),
          unlist(fit$criteria[names(slow$criteria)])
        ),
        list(slow$theta, slow$variance, slow$covariance, means, slow$criteria),
        tolerance = 1e-9, ignore_attr = TRUE
      )
      expect_equal(BIC(fit), fit$criteria$clbic)
    }
  }
})

test_that("more communities than the dense counts hold change nothing", {
  withr::local_seed(2)
  options <- list(weights = TRUE, directed = TRUE, bipartite = FALSE, missing = "omit")
  a <- matrix(sample(c(0, 0, NA, 1:3), 70^2, replace = TRUE), 70)
  z <- rep_len(1:50, 70)
  fit <- under(options, fit_blockmodel, a, z)
  moves <- lapply(1:70, function(l) {
    b <- `diag<-`(a, NA)
    b[l, ] <- b[, l] <- NA
    (slow_blocks(b, TRUE, list(z, z), c(50, 50), "sbm")$theta - unname(fit$theta))^2
  })
  expect_equal(unname(fit$se^2), 69 / 70 * Reduce(`+`, moves), tolerance = 1e-9)
})

test_that("the unit of the weights changes neither the partitions nor CL-BIC's choice", {
  withr::local_seed(3)
  for (options in Filter(function(options) options$weights, every_kind)) {
    a <- draw_kind(options)$adjacency
    for (model in c("sbm", "dcbm")) {
      fits <- lapply(c(1, 1e-7, 3e12), function(unit) {
        fit <- withr::with_seed(1, under(options, clbic, unit * a, 1:4, model, nstart = 5))
        list(fit$k, labels(fit), diff(fit$criteria$clbic) / unit)
      })
      expect_equal(fits[2:3], fits[c(1, 1)], tolerance = 1e-8)
    }
    found <- function(x) labels(withr::with_seed(1, under(options, select_k, x)))
    expect_identical(found(a / 7e9), found(a))
  }
})

test_that("options that have nothing to work on give the plain criteria", {
  plain <- fit_blockmodel(karate, karate_clubs, "dcbm")
  same <- under(
    list(weights = TRUE, missing = "omit"), fit_blockmodel, karate, karate_clubs, "dcbm"
  )
  expect_equal(same$criteria, plain$criteria)
  arcs <- fit_blockmodel(karate, karate_clubs, "dcbm", directed = TRUE)
  expect_equal(list(arcs$theta, arcs$criteria$loglik), list(plain$theta, plain$criteria$loglik))
  expect_equal(arcs$omega, cbind(out = plain$omega, `in` = plain$omega))
})
