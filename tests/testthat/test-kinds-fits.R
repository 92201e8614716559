test_that("every kind of network finds its blocks, and its fits answer every method", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("ggplot2")
  withr::local_seed(1)
  withr::local_pdf(NULL)
  # Drawn first, so that the networks do not depend on how many random numbers each verb takes.
  networks <- lapply(every_kind, draw_kind)
  expect_identical(lapply(networks, `[[`, "options"), every_kind)
  for (network in networks) {
    options <- network$options
    fits <- list(
      under(options, select_k, network), under(options, clbic, network, 1:4, nstart = 5),
      under(options, fit_blockmodel, network, network$labels, "dcbm")
    )
    for (fit in fits) {
      expect_identical(fit$k, network$k)
      expect_identical(labels(fit), labels(network))
      expect_identical(dim(coef(fit)), dim(network$theta))
      expect_identical(tidy(fit, "theta")$estimate[2], unname(coef(fit)[1, 2]))
      expect_identical(glance(fit)$k, fit$k[[1]])
      expect_identical(sum(tidy(fit, "criteria")$selected), 1L)
      expect_identical(augment(fit)$.community, labels(fit))
      expect_identical(max.col(memberships(fit)), labels(fit))
      expect_identical(predict(fit, cbind(2, 3)), fitted(fit)[2, 3])
      expect_equal(sum(simulate(fit)[[1]]), sum(fitted(fit)), tolerance = 0.08)
      expect_length(as_communities(fit), sum(fit$k))
      expect_output(print(summary(fit)), paste(paste(fit$k, collapse = " x "), "communities"))
      for (type in c("criteria", "adjacency", "theta", "embedding")) expect_silent(plot(fit, type))
    }
    expect_silent(print(ggplot2::autoplot(fit, "adjacency")))
    expect_silent(plot(fits[[1]], "network"))
    expect_silent(plot(fits[[1]], "levels"))
    for (resample in c("nodes", "edges")) {
      stable <- k_stability(fits[[1 + (resample == "edges")]], replicates = 2, resample = resample)
      expect_identical(unname(unlist(stable[1, seq_along(fit$k)])), unname(fit$k))
    }
  }
})

test_that("every way of clustering takes every kind, at any number of threads", {
  withr::local_seed(2)
  for (options in every_kind) {
    network <- draw_kind(options)
    for (method in c("spectral", "score", "regularized", "multilevel")) {
      found <- lapply(1:2, function(threads) {
        withr::with_seed(1, under(options, cluster_network, network, 3, method, threads = threads))
      })
      expect_identical(found[[1]], found[[2]])
      # The columns have three communities, and the search pairs them off with rows.
      judged <- if (options$bipartite) 91:195 else TRUE
      least <- if (options$bipartite && method == "multilevel") 0.3 else 0.9
      expect_gt(adjusted_rand_index(found[[1]][judged], network$labels[judged]), least)
    }
  }
})

test_that("singular vectors match svd()", {
  withr::local_seed(3)
  for (size in list(c(20, 30), c(150, 220))) {
    b <- as.matrix(simulate_sbm(list(size[1] / c(2, 2), size[2] / c(2, 2)), c(0.6, 0.2))$adjacency)
    scale <- function(degrees) 1 / sqrt(degrees + mean(degrees))
    truth <- svd(b * outer(scale(rowSums(b)), scale(colSums(b))), 4, 4)
    found <- embed_network(b, 4, bipartite = TRUE)
    expect_equal(found$values, truth$d[1:4])
    expect_equal(abs(found$points), abs(rbind(truth$u, truth$v)), tolerance = 1e-6)
  }
})

test_that("select_k() finds blocks that differ only in direction, and none in smooth imbalance", {
  withr::local_seed(4)
  chosen <- function(network) quietly(select_k(network, directed = TRUE))$k
  cycle <- rbind(c(3, 5, 1), c(1, 3, 5), c(5, 1, 3)) / 20
  expect_identical(chosen(simulate_sbm(rep(60, 3), cycle, directed = TRUE)), 3L)
  expect_identical(chosen(simulate_sbm(c(100, 100), cycle[1:2, 1:2], directed = TRUE)), 2L)
  expect_identical(chosen(simulate_dcbm(300, 0.1, "uniform", directed = TRUE)), 1L)
  # Arcs that all come back say no more than edges do.
  both <- lapply(c(FALSE, TRUE), function(arcs) {
    withr::with_seed(4, select_k(karate, directed = arcs))$levels
  })
  expect_equal(both[[2]][1, ], both[[1]][1, ], tolerance = 0.05)
})

test_that("heavy weights that mean nothing make no communities", {
  withr::local_seed(5)
  a <- Matrix::triu(simulate_sbm(rep(1500, 4), c(0.008, 0.001))$adjacency)
  a@x <- exp(rnorm(length(a@x), sd = 2))
  expect_identical(quietly(select_k(a, weights = TRUE))$k, 4L)
  a <- draw_kind(every_kind[[2]])$adjacency
  a[1, 75] <- a[75, 1] <- 1e9
  expect_identical(select_k(a, weights = TRUE)$k, 3L)
})

test_that("gaps that cluster are not taken for the borders of communities", {
  withr::local_seed(6)
  a <- as.matrix(simulate_sbm(c(80, 60, 70, 50), c(0.4, 0.05))$adjacency)
  a[1:40, 41:80][runif(1600) < 0.9] <- NA
  a[lower.tri(a)] <- t(a)[lower.tri(a)]
  expect_identical(select_k(replace(a, is.na(a), 0))$k, 5L)
  expect_identical(clbic(a, 1:7, missing = "omit")$k, 4L)
  fit <- select_k(a, missing = "omit")
  expect_identical(fit$k, 4L)
  gaps <- predict(fit)
  expect_identical(nrow(gaps), sum(is.na(a)) %/% 2L)
  expect_true(all(is.na(a[cbind(gaps$from, gaps$to)])))
  expect_equal(mean(gaps$estimate), 0.4, tolerance = 0.1)
})

test_that("two-mode candidates go by both numbers", {
  withr::local_seed(7)
  network <- draw_kind(every_kind[[5]])
  fit <- clbic(network, list(rows = 1:3, columns = 2:5), bipartite = TRUE)
  expect_identical(fit$criteria[1:2], data.frame(k = rep(1:3, each = 4), k_columns = rep(2:5, 3)))
  expect_identical(labels(fit, side = "columns"), labels(network, side = "columns"))
  expect_identical(max(labels(fit, c(columns = 5, rows = 1), side = "columns")), 5L)
  expect_identical(labels(fit, 2), labels(fit))
  expect_identical(nrow(augment(fit, side = "rows")), 90L)
  quick <- clbic(network, 1:8, bipartite = TRUE, exact = FALSE)
  expect_identical(quick$k, fit$k)
  expect_lt(nrow(quick$criteria), 40)
  own <- function(b, k) lapply(list(b, Matrix::t(b)), function(x) kmeans(x, k, nstart = 9)$cluster)
  expect_identical(clbic(network, 1:4, cluster = own, bipartite = TRUE)$k, fit$k)
  expect_input_error(labels(fit, c(9, 9)), "1 to 3 by 2 to 5")
  expect_input_error(labels(select_k(karate), side = "rows"), "two-mode")
})

test_that("degenerate networks give finite answers", {
  withr::local_seed(8)
  lists <- list(
    star(6), complete(4), ring(2), bipartite(3, 4), upper.tri(diag(7)) * 1, cliques(3, 3)
  )
  for (a in lists) {
    for (options in every_kind[1:6]) {
      for (model in c("sbm", "dcbm")) {
        fit <- under(options, clbic, a * 3, 1:4, model, nstart = 2)
        expect_true(all(is.finite(c(unlist(fit$criteria), coef(fit)))))
      }
      expect_true(all(is.finite(unlist(under(options, select_k, a * col(a))$criteria))))
    }
  }
})

test_that("counts have the mean and the variance asked for", {
  withr::local_seed(9)
  for (case in list(c(0.3, 1), c(2, 10), c(40, 10), c(500, 1))) {
    counts <- as.vector(
      simulate_sbm(list(300, 300), case[1], weights = TRUE, dispersion = case[2])$adjacency
    )
    expect_equal(c(mean(counts), var(counts) / mean(counts)), case, tolerance = 0.04)
    zeros <- if (case[2] == 1) dpois(0, case[1]) else dnbinom(0, case[1] / 9, 0.1)
    expect_lt(abs(mean(counts == 0) - zeros), 0.006)
  }
  theta <- rbind(c(0.2, 0.4), c(0.05, 0.1))
  network <- simulate_sbm(c(200, 200), theta, directed = TRUE, missing = 0.2)
  expect_equal(mean(is.na(as.matrix(network$adjacency))), 0.2, tolerance = 0.03)
  fit <- under(network$options, fit_blockmodel, network, network$labels)
  expect_equal(unname(coef(fit)), theta, tolerance = 0.03)
  expect_output(print(network), "400 nodes, [0-9,]+ arcs, [0-9,]+ missing pairs")
  expect_input_error(simulate_sbm(c(5, 5), theta), "directed = TRUE")
  fit <- fit_blockmodel(simulate_sbm(200, 5, dispersion = 10), rep(1, 200), weights = TRUE)
  expect_equal(var(as.vector(simulate(fit)[[1]])), 50, tolerance = 0.15)
})

test_that("studies give each generator's options to the selectors", {
  skip_if_not_installed("future.apply")
  generators <- lapply(every_kind[c(2, 3, 12)], function(options) function() draw_kind(options))
  names(generators) <- c("counts", "arcs", "two modes")
  study <- run_study(generators, c("clbic", "select_k"), 2, k = 1:4, seed = 1)
  expect_identical(summary(study)$proportion, rep(1, 6))
  expect_identical(study$k_columns, rep(c(NA, 3L), c(8, 4)))
  study$k_columns[12] <- 4L
  expect_identical(summary(study)$proportion[6], 0.5)
  compared <- withr::with_seed(1, compare_selectors(generators$arcs(), k = 1:4))
  expect_identical(compared$k[1:2], c(3L, 3L))
  expect_true(all(is.na(compared$error)))
})

test_that("every class saved in format 2, 3 or 4 gives what it gave", {
  paths <- test_path("reference", paste0("classes-format-", 2:4, ".rds"))
  for (stored in do.call(c, lapply(paths, readRDS))) {
    fit <- stored$fit
    expect_equal(stored[-1], list(
      labels = labels(fit), tidy = tidy(fit, "theta", errors = "jackknife"), glance = glance(fit),
      loglik = logLik(fit), predicted = predict(fit, cbind(1:3, 4:6)),
      vcov = vcov(fit, errors = "jackknife")
    ))
    expect_identical(compare_fits(fit)$k, fit$k[[1]])
    chances <- c(na.omit(augment(fit)$.certainty), check_fit(fit, nsim = 19)$p.value)
    expect_true(is_within(chances, 0, 1))
    expect_output(print(summary(fit)), "communit")
  }
})

test_that("select_k() finds a few large communities under weights that are only noise", {
  skip_on_cran()
  withr::local_seed(1)
  a <- Matrix::triu(simulate_sbm(c(20000, 20000), c(10.2, 1.8) / 40000)$adjacency)
  a@x <- 1 + rnbinom(length(a@x), size = 0.5, mu = 30)
  expect_identical(quietly(select_k(a + Matrix::t(a), weights = TRUE))$k, 2L)
})
