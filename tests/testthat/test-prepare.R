kinds <- withr::with_seed(1, {
  theta <- list(a = c(0.4, 0.05), b = c(0.3, 0.1))
  apart <- as.matrix(Matrix::bdiag(planted(c(20, 20), 0.5, 0.05), complete(5), 0))
  drawn <- function(kind) c(list(draw_kind(kind)$adjacency), kind)
  c(lapply(every_kind[c(2, 3, 5, 10)], drawn), list(
    list(apart), list(apart, adjust = list(age = runif(46))),
    list(simulate_layers(c(20, 20), theta)$adjacency),
    list(simulate_signed(c(20, 20), c(0.4, 0.05), c(0.05, 0.3))$adjacency, signed = TRUE)
  ))
})
seeded <- function(f, ...) withr::with_seed(1, quietly(do.call(f, c(...))))

test_that("every verb gives for a prepared network what it gives for the options", {
  for (given in kinds) {
    network <- list(seeded(prepare_network, given))
    for (verb in c(select_k, function(...) clbic(..., k = 1:4))) {
      fields <- c("criteria", "membership", "settings")
      expect_equal(seeded(verb, network)[fields], seeded(verb, given)[fields])
    }
    labels <- seeded(cluster_network, given, k = 2)
    expect_identical(seeded(cluster_network, network, k = 2), labels)
    expect_equal(seeded(embed_network, network, k = 2), seeded(embed_network, given, k = 2))
    expect_equal(
      coef(seeded(fit_blockmodel, network, list(labels = labels))),
      coef(seeded(fit_blockmodel, given, list(labels = labels)))
    )
    expect_identical(
      seeded(compare_selectors, network, selectors = "select_k")$error, NA_character_
    )
    expect_false(anyNA(seeded(k_stability, network, replicates = 2)$k))
    reading <- given[!names(given) %||% "" %in% c("directed", "adjust")]
    expect_equal(as_adjacency(network[[1]]), seeded(as_adjacency, reading))
  }
})

test_that("it prints what was read, has a class for each kind, and survives saving", {
  network <- quietly(prepare_network(
    list(a = lesmis, b = lesmis), weights = TRUE, adjust = list(odd = 1:77 %% 2 == 1)
  ))
  expect_identical(
    class(network)[1:4], paste0("clbic_", c("layered", "weighted", "adjusted", "network"))
  )
  expect_output(print(network), "77 nodes, 508 weighted edges\nLayers:.*\nBeyond:  \"odd\"\nNodes:")
  expect_identical(unserialize(serialize(network, NULL)), network)
  expect_error(select_k(replace(network, "format_version", 99L)), class = "clbic_error_version")
})

test_that("a function that cannot use an option says so, and options cannot be changed", {
  plain <- prepare_network(karate)
  weighted <- quietly(prepare_network(lesmis, weights = TRUE))
  for (verb in c(bethe_hessian, edge_cv, function(x) fit_vb(x, 2), function(x) fit_mmb(x, 2))) {
    expect_identical(seeded(verb, list(plain))$k, seeded(verb, list(karate))$k)
    expect_input_error(verb(weighted), "`weights`")
  }
  expect_identical(estTheta(plain, rep(1:2, 17), 2), estTheta(karate, rep(1:2, 17), 2))
  expect_identical(run_study(function() plain, "select_k", 1)$k, 2L)
  expect_input_error(select_k(plain, weights = TRUE), "already prepared")
  expect_input_error(select_k(weighted, weights = FALSE), "already prepared")
  apart <- kinds[[5]][[1]]
  all <- quietly(prepare_network(apart, components = "all"))
  expect_identical(sum(is.na(quietly(cluster_network(all, 2)))), 1L)
  expect_identical(sum(is.na(quietly(cluster_network(all, 2, components = "largest")))), 6L)
})

test_that("fits on all components and on the largest are compared on the largest", {
  apart <- kinds[[5]][[1]]
  truth <- rep(1:4, c(20, 20, 5, 1))
  fits <- lapply(c("all", "largest"), function(components) {
    quietly(fit_blockmodel(apart, truth, components = components))
  })
  expect_message(table <- compare_fits(fits), "largest component")
  expect_equal(table$difference, c(0, 0))
})

test_that("rounding neither doubles the weights nor hides a correlation matrix", {
  r <- withr::with_seed(1, cor(matrix(rnorm(600), 50)))
  total <- function(x) sum(quietly(prepare_network(x, signed = TRUE))$w)
  expect_equal(total(r * (1 + 6e-8 * upper.tri(r, diag = TRUE))), total(r), tolerance = 1e-6)
  expect_equal(total(r), sum(abs(r)) - 12)
})

test_that("a deeply nested list is read", {
  expect_identical(prepare_network(Reduce(function(x, depth) list(x), 1:5000, karate))$n, 34L)
})

test_that("nobs(), residuals(), simulate() and confint() do as stats does", {
  for (given in kinds) {
    fit <- seeded(select_k, given)
    expect_identical(nobs(fit), attr(logLik(fit), "nobs"))
    seen <- lapply(layer_networks(fit$network), function(layer) sum(arc_matrix(layer)))
    whole <- function(x) sum(unlist(x), na.rm = TRUE)
    expect_equal(
      whole(
        Map(`+`, each_layer(fit$network, fitted(fit)), each_layer(fit$network, residuals(fit)))
      ),
      whole(seen) / length(fit$k)
    )
  }
  fit <- fit_blockmodel(karate, karate_clubs)
  expect_equal(residuals(fit, cbind(1, c(2, 34))), c(1, 0) - predict(fit, cbind(1, c(2, 34))))
  expect_identical(colnames(confint(fit, level = 0.999)), c("0.05 %", "99.95 %"))
  withr::local_preserve_seed()
  drawn <- simulate(fit)
  assign(".Random.seed", attr(drawn, "seed"), globalenv()) # nolint: object_name_linter.
  expect_identical(simulate(fit), drawn)
  expect_equal(attr(simulate(fit, seed = 3), "seed"), structure(3, kind = as.list(RNGkind())))
})
