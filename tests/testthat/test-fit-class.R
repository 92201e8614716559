every_fit <- withr::with_seed(1, quietly(list(
  clbic = clbic(untidy, 1:5), select_k = select_k(untidy),
  blockmodel = fit_blockmodel(untidy, rep(c("b", "a"), 39), "dcbm"),
  vb = fit_vb(untidy, 3), mmb = fit_mmb(untidy, 2)
)))

test_that("every kind of fit answers every method", {
  skip_if_not_installed("igraph")
  withr::local_pdf(NULL)
  for (fit in every_fit) {
    k <- fit$k
    expect_s3_class(fit, "clbic_fit")
    expect_identical(names(labels(fit)), rownames(untidy))
    expect_identical(sort(unique(unname(labels(fit))), na.last = TRUE), c(seq_len(k), NA))
    expect_identical(c(unclass(igraph::membership(fit))), labels(fit))
    expect_identical(dim(coef(fit)), c(k, k))
    expect_identical(unname(summary(fit)$sizes), tabulate(labels(fit)))
    expect_output(print(summary(fit)), "77 nodes, 254 edges")
    expect_identical(tidy(fit, "theta")$estimate[2], unname(coef(fit)[1, 2]))
    expect_identical(glance(fit)$k, k)
    expect_identical(augment(fit)$.community, unname(labels(fit)))
    expect_identical(max.col(memberships(fit), "first"), unname(labels(fit)))
    expect_identical(predict(fit, cbind(2, 3)), fitted(fit)[2, 3])
    expect_identical(dim(simulate(fit)[[1]]), c(78L, 78L))
    expect_equal(unname(diag(vcov(fit))), tidy(fit, "theta")$std.error^2)
    expect_lt(c(logLik(fit)), 0)
    expect_length(as_communities(fit), k + 1)
    expect_silent(plot(fit))
  }
})

test_that("counts and simulated networks give labels or say why not", {
  withr::local_seed(1)
  network <- simulate_sbm(c(30, 40), c(0.6, 0.05))
  expect_identical(labels(network), rep(1:2, c(30, 40)))
  expect_identical(coef(network), network$theta)
  expect_identical(unlist(bethe_hessian(network)), c(k = 2L, assortative = 2L, disassortative = 0L))
  for (count in list(bethe_hessian(network), edge_cv(network, 1:4))) {
    expect_output(print(count), "2 communities")
    expect_identical(glance(count)$k, 2L)
    expect_identical(with(tidy(count), k[selected]), 2L)
    expect_input_error(labels(count), "no labels")
  }
})

test_that("the jackknife's vcov() is that of literal deletion, and its confint() follows", {
  withr::local_seed(2)
  a <- planted(c(1, 2, 8, 9), 0.8, 0.4)
  z <- rep(1:4, c(1, 2, 8, 9))
  upper <- function(theta) t(theta)[lower.tri(theta, diag = TRUE)]
  for (model in c("sbm", "dcbm")) {
    estimate <- function(kept) {
      indicators <- diag(4)[z[kept], ]
      ends <- crossprod(indicators, a[kept, kept] %*% indicators)
      pairs <- crossprod(indicators, (1 - diag(length(kept))) %*% indicators)
      upper(if (model == "sbm") ends / pmax(pairs, 1) else ends)
    }
    moves <- sapply(1:20, function(node) estimate((1:20)[-node]) - estimate(1:20))
    fit <- fit_blockmodel(a, z, model)
    expect_equal(unname(vcov(fit, errors = "jackknife")), tcrossprod(moves) * 19 / 20)
    limits <- confint(fit, "theta[3,4]", level = 0.9, errors = "jackknife")
    expect_equal(c(limits), coef(fit)[3, 4] + qnorm(c(0.05, 0.95)) * fit$se[3, 4])
    expect_identical(colnames(limits), c("5 %", "95 %"))
    blocks <- tidy(fit, conf.int = TRUE, conf.level = 0.9, errors = "jackknife")
    expect_equal(blocks$conf.low[9], limits[1])
    expect_gte(min(confint(fit)), 0)
  }
  expect_named(tidy(every_fit$clbic, conf.int = TRUE)[5:6], c("conf.low", "conf.high"))
})

test_that("the choice of VB has as many communities as it says", {
  withr::local_seed(3)
  network <- simulate_sbm(c(20, 20), c(0.9, 0.05))
  fit <- quietly(clbic(network, 6:8, criterion = "vb"))
  expect_false(all(fit$criteria$eligible))
  expect_identical(c(max(labels(fit)), nrow(coef(fit))), rep(fit$k, 2))
  expect_identical(vapply(fit$partitions, max, 1L) == fit$criteria$k, fit$criteria$eligible)
})

test_that("choices that should not be trusted come with a warning", {
  withr::local_seed(4)
  expect_warning(clbic(complete(5), model = "dcbm"), "of their own")
  three <- simulate_sbm(rep(60, 3), c(0.5, 0.05))
  expect_warning(clbic(three, k = 10:20), "smallest candidate")
  expect_silent(clbic(three, k = 2:5))
})

test_that("a vast range of candidates is cut without being spelt out", {
  expect_identical(check_range(1:2e9), 1:1e5)
  expect_identical(fit_of(karate, 1:2e9, nstart = 1)$criteria$k, 1:34)
})

test_that("k_stability() repeats the call that made a fit", {
  withr::local_seed(5)
  network <- simulate_sbm(rep(30, 3), c(0.7, 0.03))
  answers <- function(fit, ...) quietly(k_stability(fit, replicates = 3, ...))$k
  expect_identical(answers(select_k(network)), 3L)
  expect_identical(answers(select_k(network, max_k = 2)), 2L)
  expect_identical(answers(clbic(network, 1:2, "dcbm")), 2L)
  expect_identical(answers(clbic(network, 1:2), selector = "bethe_hessian"), 3L)
  expect_identical(answers(fit_blockmodel(network, network$labels)), 3L)
  expect_input_error(k_stability(clbic(network, cluster = list(network$labels))), "selector")
})

test_that("edge_cv() is steady on a small network, and says what it cannot tell apart", {
  chosen <- vapply(1:4, function(seed) withr::with_seed(seed, edge_cv(karate))$k, 1L)
  expect_lte(diff(range(chosen)), 1)
  expect_output(print(withr::with_seed(1, edge_cv(karate, replicates = 3))), "cannot tell")
})

test_that("every class saved in format 1 opens whole", {
  withr::local_pdf(NULL)
  stored <- readRDS(test_path("reference", "classes-format-1.rds"))
  for (fit in stored[c("blockmodel", "vb", "mmb")]) {
    expect_identical(labels(fit), fit$labels)
    expect_identical(coef(fit), fit$theta)
    expect_output(quietly(print(fit)), "2 communities")
    expect_output(print(summary(fit)), "34 nodes")
    expect_identical(augment(fit)$.community, unname(fit$labels))
    expect_identical(c(nrow(quietly(tidy(fit))), glance(fit)$k), 3:2)
    expect_identical(dim(simulate(fit)[[1]]), rep(length(fit$labels), 2))
    expect_error(check_fit(fit), "Fit it again", class = "clbic_error_version")
    expect_error(compare_fits(fit), "Fit it again", class = "clbic_error_version")
    expect_silent(plot(fit, "theta"))
    expect_error(plot(fit, "adjacency"), "Fit it again", class = "clbic_error_version")
  }
  expect_identical(memberships(stored$mmb), stored$mmb$memberships)
  expect_identical(labels(stored$sample), rep(1:2, each = 5))
  fit <- stored$select_k
  expect_identical(tidy(fit)[names(fit$criteria)], fit$criteria)
  expect_identical(summary(fit)$choices[["score"]], fit$k)
  expect_output(print(fit), "Levels")
  expect_silent(plot(fit))
  expect_identical(sum(withr::with_seed(1, quietly(k_stability(fit, replicates = 2)))$count), 2L)
})

test_that("a fit of select_k() from before format 4 asks to be run again for its gaps", {
  fit <- readRDS(test_path("reference", "classes-format-1.rds"))$select_k
  expect_false(any(grepl("gap", capture.output(print(fit)))))
  expect_input_error(plot(fit, "boundaries"), "this version's select_k")
})
