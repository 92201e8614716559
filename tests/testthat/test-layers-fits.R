found_truth <- function(drawn, ...) {
  fit <- quietly(do.call(select_k, c(list(drawn, ...), drawn$options)))
  testthat::expect_equal(fit$k, drawn$k)
  testthat::expect_gt(rand_index(labels(fit), drawn$labels), 0.95)
  invisible(fit)
}

test_that("select_k() finds what no sum of the layers, and no single one, shows", {
  withr::local_seed(1)
  sizes <- rep(70, 4)
  halves <- lapply(list(c(1, 1, 2, 2), c(1, 2, 1, 2)), function(h) 0.02 + 0.1 * outer(h, h, "=="))
  cancelling <- simulate_layers(sizes, list(c(0.16, 0.02), c(0.02, 0.16)))
  expect_identical(quietly(select_k(Reduce(`+`, cancelling$adjacency), weights = TRUE))$k, 1L)
  found_truth(cancelling)
  found_truth(simulate_layers(sizes, halves))
  found_truth(simulate_layers(sizes, rep(list(c(0.02, 0.002)), 10)))
  found_truth(simulate_layers(sizes, c(list(c(0.2, 0.02)), rep(list(c(0.06, 0.06)), 5))))
  found_truth(simulate_signed(sizes, c(0.15, 0.03), c(0.03, 0.15)))
  expect_identical(select_k(simulate_layers(200, rep(list(0.05), 4)))$k, 1L)
})

test_that("layers and signs combine with every option", {
  withr::local_seed(1)
  for (options in every_kind) {
    theta <- if (options$bipartite) rbind(c(8, 1, 5), c(1, 8, 5)) else 1 + 7 * diag(3)
    sizes <- if (options$bipartite) {
      list(rows = c(40, 50), columns = c(30, 35, 40))
    } else {
      c(20, 25, 30)
    }
    draw <- function(f, ...) {
      f(
        sizes, ..., weights = options$weights, directed = options$directed,
        missing = 0.1 * (options$missing == "omit")
      )
    }
    found_truth(draw(simulate_layers, list(theta / 10, 0.9 - theta / 10)))
    found_truth(draw(simulate_signed, theta / 10, 0.9 - theta / 10))
  }
})

test_that("copies of a layer count as one", {
  withr::local_seed(1)
  a <- simulate_sbm(c(60, 90, 120), c(0.3, 0.05), edge_correlation(0.1))$adjacency
  alone <- select_k(a)
  copies <- select_k(rep(list(a), 5))
  expect_identical(copies$k, alone$k)
  expect_equal(copies$levels$score[1], alone$levels$score[1], tolerance = 0.02)
  expect_equal(tidy(copies, "layers")$weight, rep(0.2, 5))
  paper <- lapply(list(a, rep(list(a), 5)), fit_of, k = 1:6)
  expect_equal(paper[[2]]$criteria$clbic, 5 * paper[[1]]$criteria$clbic)
  noise <- simulate_layers(200, rep(list(0.05), 5), persistence = 0.95)
  expect_identical(select_k(noise)$k, 1L)
})

test_that("a correlation matrix is read with its signs and its sizes", {
  withr::local_seed(1)
  z <- rep(1:3, 15)
  w <- cor(matrix(rnorm(300), 100)[, z] + rnorm(4500))
  expect_message(
    fit <- suppressMessages(select_k(w, signed = TRUE), "clbic_message_cleaning"), "correlations"
  )
  expect_true(same_partition(labels(fit), z))
  expect_input_error(select_k(w), "signed = TRUE")
})

test_that("covariates take what they explain, and leave the communities", {
  withr::local_seed(1)
  people <- data.frame(office = rep(c("a", "b", "c"), 80), age = sample(20:60, 240, TRUE))
  for (directed in c(FALSE, TRUE)) {
    drawn <- simulate_adjusted(
      c(120, 120), c(0.09, 0.02), people, c(2.3, -0.04), directed = directed
    )
    fit <- found_truth(drawn)
    expect_gt(mean(augment(fit)$.certainty), 0.95)
    effects <- tidy(fit, "effects")
    expect_true(all(abs(effects$estimate - drawn$effects) < 4 * effects$std.error))
  }
  only <- simulate_adjusted(240, 0.02, people["office"], 2.5)
  expect_identical(select_k(only)$k, 3L)
  expect_identical(select_k(only, adjust = people["office"])$k, 1L)
  # No edge joins two offices, so the effect is infinite.
  apart <- quietly(
    select_k(cliques(3, 10) * planted(30, 0.6, 0), adjust = list(office = gl(3, 10)))
  )
  expect_identical(apart$k, 1L)
  expect_warning(effects <- tidy(apart, "effects"), "no finite estimate")
  expect_identical(effects$estimate, NA_real_)
})

test_that("a category with thousands of values needs no table of pairs", {
  skip_on_cran()
  withr::local_seed(1)
  n <- 30000
  class <- (seq_len(n) - 1) %/% 5
  a <- simulate_sbm(n, 6 / n)$adjacency + Matrix::bdiag(rep(list(ring(5)), n / 5))
  fit <- quietly(fit_blockmodel(sign(a), rep(1, n), adjust = list(class = factor(class))))
  expect_equal(fit$effects, c(class = log(0.5 / (6 / n))), tolerance = 0.01)
})

test_that("summary() says which layers support the communities, and which has others", {
  withr::local_seed(1)
  layers <- simulate_layers(
    rep(50, 3), list(a = c(0.25, 0.04), b = c(0.04, 0.25), c = c(0.25, 0.04))
  )
  other <- sample(150)
  x <- c(layers$adjacency, noise = simulate_sbm(150, 0.1)$adjacency)
  x$odd <- simulate_sbm(c(75, 75), c(0.2, 0.04))$adjacency[other, other]
  fit <- select_k(x)
  found <- summary(fit)
  expect_identical(found$layers$verdict, c(rep("supports", 3), "silent", "disagrees"))
  expect_output(print(found), 'Disagrees with the rest: "odd"')
  expect_identical(tidy(fit, "layers"), found$layers)
  expect_input_error(tidy(select_k(karate), "layers"), "no layers")
})

test_that("every verb and plot serves layers, signs and covariates", {
  withr::local_seed(1)
  withr::local_pdf(NULL)
  people <- data.frame(office = rep(c("a", "b"), 25))
  theta <- list(`a:{1}` = c(0.5, 0.1), b = c(0.1, 0.5))
  sides <- list(rows = c(20, 20), columns = c(15, 15))
  lacking <- lapply(simulate_layers(c(25, 25), theta)$adjacency, `dimnames<-`, rep(list(1:50), 2))
  lacking$b <- lacking$b[1:25, 1:25]
  cases <- list(
    simulate_layers(c(25, 25), theta, weights = TRUE, directed = TRUE, missing = 0.1),
    simulate_layers(sides, theta), list(adjacency = lacking),
    simulate_signed(c(25, 25), theta[[1]], theta[[2]]),
    simulate_adjusted(
      c(25, 25), c(2, 0.4), people, 1, weights = TRUE, directed = TRUE, missing = 0.1
    ),
    simulate_adjusted(c(25, 25), c(0.3, 0.05), people, 1),
    list(adjacency = lacking, options = list(adjust = people))
  )
  for (drawn in cases) {
    first <- under(drawn$options, select_k, drawn)
    fits <- list(first, under(drawn$options, clbic, drawn, 1:4, nstart = 3))
    fits[[3]] <- under(drawn$options, fit_blockmodel, drawn, first, "dcbm")
    layers <- names(first$network$layers)
    for (fit in fits) {
      expect_true(all(fit$k == 2))
      expect_output(print(summary(fit)), "communities")
      expect_output(print(fit), "communities")
      blocks <- tidy(fit, "theta", conf.int = TRUE)
      expect_identical(unique(blocks$layer), layers)
      expect_true(all(blocks$conf.low <= blocks$estimate & blocks$estimate <= blocks$conf.high))
      tables <- if (is.null(layers)) list(coef(fit)) else coef(fit)
      expect_equal(tables[[1]][cbind(blocks$from, blocks$to)[1:3, ]], blocks$estimate[1:3])
      expect_equal(unname(sqrt(diag(vcov(fit)))), blocks$std.error)
      expect_identical(confint(fit, rownames(confint(fit))[2]), confint(fit)[2, , drop = FALSE])
      expect_identical(nrow(tidy(fit, "ratio")), nrow(tidy(fit, "theta", errors = "jackknife")))
      means <- if (is.null(layers)) list(fitted(fit)) else fitted(fit)
      expect_equal(c(predict(fit, cbind(2, 3))), vapply(means, `[`, 1, 2, 3), ignore_attr = TRUE)
      expect_equal(BIC(fit), glance(fit)$clbic)
      expect_gt(mean(augment(fit)$.certainty), 0.9)
    }
    expect_true(all(confint(first, "k")[, 1] <= 2))
    expect_identical(under(drawn$options, select_k, simulate(first)[[1]])$k, first$k)
    check <- check_fit(first, nsim = 19)
    expect_identical(unique(check$parts$layer), layers)
    expect_silent(plot(check))
    expect_identical(compare_fits(fits[[2]], k = 1:2)$k[1], 2L)
    expect_identical(quietly(k_stability(first, replicates = 2))$k, 2L)
    expect_identical(quietly(k_stability(fits[[2]], replicates = 2, resample = "edges"))$k, 2L)
    expect_identical(quietly(compare_selectors(first, "select_k"))$k, 2L)
    types <- c("criteria", "levels", "boundaries", "adjacency", "network", "theta", "embedding")
    for (type in c(types, if (!is.null(layers)) "layers")) {
      expect_silent(plot(first, type))
    }
  }
  for (type in c("adjacency", "theta", "network", "layers")) {
    expect_s3_class(ggplot2::ggplot_build(ggplot2::autoplot(first, type)), "ggplot_built")
    expect_silent(plot(first, type, layer = "b"))
  }
  expect_input_error(plot(first, "theta", layer = "c"), "`layer` must be one of")
  expect_identical(rownames(confint(first, "effects")), paste0(layers, ":office"))
})

test_that("check_fit() and compare_fits() see a missing community, and a missing covariate", {
  withr::local_seed(1)
  drawn <- simulate_layers(rep(40, 3), list(c(0.1, 0.1), c(0.4, 0.05)))
  check <- check_fit(clbic(drawn, k = 2), nsim = 39)
  expect_lte(check$p.value, 0.05)
  expect_identical(check$parts$layer[which.max(check$parts$z)], "2")
  people <- data.frame(office = rep(c("a", "b"), 60))
  drawn <- simulate_adjusted(rep(40, 3), c(0.2, 0.03), people, 1.5)
  expect_lte(check_fit(clbic(drawn, k = 2, adjust = people), nsim = 39)$p.value, 0.05)
  with <- fit_blockmodel(drawn, drawn$labels, adjust = people)
  expect_identical(compare_fits(without = fit_blockmodel(drawn, drawn$labels), with)$fit[1], "with")
  again <- fit_blockmodel(simulate(with)[[1]], drawn$labels, adjust = people)
  expect_equal(again$effects, with$effects, tolerance = 0.15)
})

test_that("the generators draw what they say, and serve a study", {
  withr::local_seed(1)
  waves <- simulate_layers(300, list(0.2, 0.2), persistence = 0.7)$adjacency
  expect_equal(cor(as.vector(waves[[1]]), as.vector(waves[[2]])), 0.7, tolerance = 0.03)
  signed <- as.matrix(simulate_signed(c(150, 150), c(0.3, 0.1), c(0.05, 0.4))$adjacency)
  expect_equal(
    c(mean(signed[1:150, -(1:150)] < 0), mean(signed[1:150, 1:150] > 0)), c(0.4, 0.3),
    tolerance = 0.05
  )
  people <- data.frame(office = gl(2, 1, 80))
  generators <- list(
    layers = function() simulate_layers(c(40, 40), list(c(0.4, 0.05), c(0.05, 0.4))),
    signs = function() simulate_signed(c(40, 40), c(0.4, 0.05), c(0.05, 0.4)),
    adjusted = function() simulate_adjusted(c(40, 40), c(0.2, 0.02), people, 1.5)
  )
  expect_output(lapply(generators, function(draw) print(draw())), "2 layers.*negative.*1 covariate")
  study <- quietly(run_study(generators, "select_k", replicates = 1))
  expect_identical(study$k, rep(2L, 3))
  expect_input_error(simulate_adjusted(80, 0.1, people, c(1, 2)), "`effects`")
  expect_input_error(simulate_layers(80, 0.1), "list")
  saved <- readRDS(test_path("reference", "sample-format-2.rds"))
  expect_output(print(saved), "16 nodes")
  expect_identical(quietly(compare_selectors(saved, "select_k"))$k, 2L)
})

test_that("in a large network, communities are not cut along the covariate that is adjusted for", {
  withr::local_seed(1)
  people <- data.frame(office = factor(sample(3, 6000, TRUE)))
  drawn <- simulate_adjusted(rep(1500, 4), c(20, 4) / 6000, people, log(10))
  fit <- select_k(drawn$adjacency, adjust = people)
  expect_identical(fit$k, 4L)
  expect_gt(adjusted_rand_index(labels(fit), drawn$labels), 0.95)
})

test_that("a category that only goes along with the communities has no effect", {
  withr::local_seed(7)
  group <- rep(1:3, each = 80)
  found <- replicate(8, {
    office <- data.frame(office = factor(ifelse(runif(240) < 0.7, group, sample(3, 240, TRUE))))
    a <- planted(rep(80, 3), 0.16, 0.05)
    fit <- quietly(select_k(a, adjust = office))
    as_given <- fit_blockmodel(a, labels(fit, 3), "dcbm", adjust = office)
    c(tidy(fit, "effects", k = 3)$estimate, as_given$effects)
  })
  expect_lt(abs(mean(found[1, ])), 0.04)
  expect_gt(mean(found[2, ] - found[1, ]), 0.04)
})

test_that("communities that go along with a strong category are not explained away", {
  withr::local_seed(1)
  for (trial in 1:8) {
    k <- 2L + trial %% 2L
    group <- rep(seq_len(k), each = 180)
    office <- factor(ifelse(runif(180 * k) < 0.5, group, sample(k, 180 * k, TRUE)))
    directed <- trial > 6
    drawn <- simulate_adjusted(
      rep(180, k), c(5, 1.5 / (k - 1)) / 180, data.frame(office), log(5), directed = directed
    )
    fit <- quietly(select_k(drawn$adjacency, adjust = drawn$options$adjust, directed = directed))
    expect_identical(fit$k, k)
    expect_gt(adjusted_rand_index(labels(fit), group), 0.8)
  }
})

test_that("covariates that fit every edge have no effect with a false precision", {
  withr::local_seed(8)
  for (n in rep(6:9, 6)) {
    a <- planted(n, 0.35, 0) + ring(n)
    fit <- quietly(select_k(sign(a), adjust = as.data.frame(matrix(rnorm(4 * n), n))))
    effects <- quietly(tidy(fit, "effects", conf.int = TRUE))
    expect_true(with(effects, all(is.na(estimate) | std.error > 1e-3 & conf.low < conf.high)))
  }
})

test_that("with covariates too, a non-respondent sends as the rest of their community", {
  withr::local_seed(9)
  a <- simulate_sbm(c(40, 40), c(0.3, 0.03), directed = TRUE)$adjacency
  a[c(5, 50), ] <- 0
  fit <- quietly(select_k(
    a, directed = TRUE, missing = nonrespondents(c(5, 50)), adjust = list(office = gl(3, 1, 80))
  ))
  expect_equal(mean(predict(fit, cbind(5, 6:40))), Matrix::mean(a[6:40, 1:40]), tolerance = 0.1)
})

test_that("a layer of very uneven weights that has the communities is not silent", {
  withr::local_seed(10)
  layers <- replicate(3, planted(c(30, 30), 0.6, 0.1) * tcrossprod(rlnorm(60, 0, 2.5)), FALSE)
  fit <- quietly(select_k(layers, weights = TRUE))
  expect_identical(tidy(fit, "layers")$verdict, rep("supports", 3))
})
