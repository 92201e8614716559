mean_over <- function(networks, measure) mean(vapply(networks, measure, 1))
returned <- function(a) sum(a > 0 & Matrix::t(a) > 0) / sum(a > 0)

test_that("simulated networks keep the edges, and under the DCBM the degrees", {
  withr::local_seed(1)
  for (fit in list(fit_of(lesmis, 4, "dcbm"), fit_of(lesmis, 3, "mmb"), fit_vb(lesmis, 6))) {
    networks <- simulate(fit, 200)
    expect_equal(mean_over(networks, sum) / 2, 254, tolerance = 0.02)
  }
  found <- Matrix::rowSums(Reduce(`+`, simulate(fit_of(lesmis, 4, "dcbm"), 200))) / 200
  degrees <- Matrix::rowSums(lesmis > 0)
  expect_lt(max(abs(found - degrees) / sqrt(degrees / 200)), 4.5)
})

test_that("the matched chances sum to the blocks and degrees, pair by pair", {
  withr::local_seed(2)
  network <- simulate_dcbm(c(15, 20), c(0.25, 0.1), directed = TRUE)
  fit <- open_fit(quietly(fit_blockmodel(network, network$labels, "dcbm", directed = TRUE)))
  a <- unname(as.matrix(lists_matrix(fit$network, FALSE)))
  chance <- block_ties(fit_estimates(fit, 2), fit$network, FALSE)$chance
  p <- outer(seq_len(nrow(a)), seq_len(nrow(a)), chance) * (1 - diag(nrow(a)))
  by_block <- function(x) rowsum(t(rowsum(x, fit$partitions[[1]])), fit$partitions[[1]])
  expect_equal(list(rowSums(p), colSums(p), by_block(p)), list(rowSums(a), colSums(a), by_block(a)),
               tolerance = 1e-3)
})

test_that("proportions stay proportions, with as many edges and as much weight", {
  withr::local_seed(3)
  a <- as.matrix(lesmis > 0) * runif(77^2, 0, 0.01)
  a <- a + t(a)
  for (model in c("sbm", "dcbm")) {
    networks <- simulate(fit_of(a, 3, model, weights = TRUE), 200)
    expect_equal(mean_over(networks, function(x) sum(x > 0)), sum(a > 0), tolerance = 0.02)
    expect_equal(mean_over(networks, sum) / sum(a), 1, tolerance = 0.02)
    expect_true(all(networks[[1]]@x %in% a) && Matrix::isSymmetric(networks[[1]]))
  }
})

test_that("arcs come back as often as they did, and with weights as alike", {
  withr::local_seed(4)
  ties <- as.matrix(simulate_sbm(c(40, 40), c(0.5, 0.1))$adjacency)
  coins <- matrix(runif(80^2), 80)
  for (a in list(ties * (coins < 0.7), ties * (coins < t(coins)))) {
    for (model in c("sbm", "dcbm", "mmb")) {
      networks <- simulate(fit_of(a, 2, model, directed = TRUE), 30)
      expect_lt(abs(mean_over(networks, returned) - returned(a)), 0.02)
      expect_equal(mean_over(networks, sum), sum(a), tolerance = 0.02)
    }
  }
  a <- ties * (coins + t(coins) + 0.3 * coins)
  likeness <- function(x) cor(x[x > 0 & t(x) > 0], t(x)[x > 0 & t(x) > 0])
  drawn <- simulate(fit_of(a, 2, weights = TRUE, directed = TRUE))[[1]]
  expect_gt(likeness(as.matrix(drawn)), 0.7 * likeness(a))
})

test_that("predict() takes numbers as ids if the network has such ids", {
  ends <- which(upper.tri(karate) & as.matrix(karate) > 0, arr.ind = TRUE)
  edges <- data.frame(from = ends[, 1] - 1, to = ends[, 2] - 1)
  fit <- fit_of(edges, 2, "dcbm")
  expect_identical(predict(fit, edges), fitted(fit)[ends])
  expect_input_error(predict(fit, cbind(1, 34)), "no node \"34\"")
  fit <- fit_of(edges * 1e5 + 1e5, 2, "dcbm")
  expect_identical(predict(fit, edges * 1e5 + 1e5), fitted(fit)[ends])
  expect_message(by_place <- predict(fit, ends), "positions", class = "clbic_message_position")
  expect_identical(by_place, fitted(fit)[ends])
  fit <- fit_of(lesmis, 2)
  expect_identical(expect_silent(predict(fit, cbind(2, 5))), fitted(fit)[2, 5])
})

test_that("non-respondents can be named, and are expected to have ties", {
  withr::local_seed(5)
  network <- simulate_dcbm(c(40, 40), c(0.3, 0.03), "uniform", directed = TRUE)
  silent <- c(1:8, 41:48)
  a <- as.matrix(network$adjacency)
  a[silent, ] <- 0
  ends <- which(a > 0, arr.ind = TRUE)
  edges <- data.frame(from = ends[, 1] + 100, to = ends[, 2] + 100)
  fit_with <- function(x, missing, ...) {
    quietly(fit_blockmodel(x, network$labels, "dcbm", missing = missing, ...))
  }
  named <- fit_with(edges, nonrespondents(silent + 100), directed = TRUE)
  marked <- fit_with(replace(a, row(a) %in% silent, NA), "omit", directed = TRUE)
  expect_equal(unname(fitted(named)), fitted(marked))
  sent <- rowSums(fitted(marked))
  expect_equal(mean(sent[silent]), mean(rowSums(a)[-silent]), tolerance = 0.05)
  expect_equal(mean(sent[-silent]), mean(rowSums(a)[-silent]), tolerance = 0.05)
  expect_equal(nrow(predict(fit_with(a, nonrespondents(1:80 %in% silent)))), choose(16, 2))
  expect_identical(sum(is.na(as_adjacency(a, missing = nonrespondents(silent)))), 16L * 79L)
  expect_input_error(fit_with(a, nonrespondents(9), directed = TRUE), "Ties start at \"9\"")
  expect_input_error(fit_with(edges, nonrespondents(silent)), "None of the non-respondents")
  expect_input_error(nonrespondents(c(1, NA)), "without NA")
  options <- list(directed = TRUE, missing = nonrespondents(silent))
  expect_identical(under(options, compare_selectors, a, "select_k")$k, 2L)
  expect_identical(under(options, k_stability, a, replicates = 2)$k, 2L)
})

test_that("each pair is drawn at its chance, with and without covariates", {
  withr::local_seed(5)
  people <- data.frame(desk = gl(12, 3), floor = gl(2, 1, 36), age = runif(36))
  for (directed in c(FALSE, TRUE)) {
    network <- simulate_adjusted(
      c(16, 20), c(0.14, 0.02), people, c(1.2, 0.7, -1), directed = directed
    )
    for (adjust in list(NULL, people)) {
      fit <- open_fit(quietly(fit_blockmodel(
        network$adjacency, network$labels, "dcbm", "all", directed = directed, adjust = adjust
      )))
      ties <- if (is.null(adjust)) block_ties else adjusted_ties
      ties <- ties(fit_estimates(fit, 2), fit$network, FALSE)
      n <- fit$network$n
      p <- outer(1:n, 1:n, ties$chance) * (upper.tri(diag(n)) | directed & lower.tri(diag(n)))
      drawn <- replicate(300, simplify = FALSE, with(ties$draw(1), from + n * (to - 1)))
      expect_identical(max(vapply(drawn, anyDuplicated, 1L)), 0L)
      counts <- tabulate(unlist(drawn), n^2)
      expect_gt(min(pbinom(counts, 300, p), 1 - pbinom(counts - 1, 300, p)), 1e-5)
      expect_equal(sum(counts) / 300, sum(p), tolerance = 0.02)
    }
  }
})

test_that("a strong covariate loses no edges, and costs no time in the pairs", {
  withr::local_seed(6)
  office <- gl(6, 1, 150)
  omega <- rlnorm(150, -0.3, 0.8)
  p <- pmin(0.03 * (1 + 14 * outer(office, office, "==")) * outer(omega, omega), 1)
  a <- (matrix(runif(150^2), 150) < p) * upper.tri(p)
  fit <- quietly(fit_blockmodel(a + t(a), rep(1, 150), "dcbm", adjust = list(office = office)))
  mean <- Reduce(`+`, simulate(fit, 40)) / 40
  expect_equal(sum(mean), 2 * sum(a), tolerance = 0.015)
  hubs <- order(-rowSums(a + t(a)))[1:10]
  expect_equal(sum(mean[hubs, ]), sum((a + t(a))[hubs, ]), tolerance = 0.04)
  n <- 20000
  homes <- Matrix::kronecker(Matrix::Diagonal(n / 5), ring(5))
  a <- sign(simulate_sbm(n, 2 / n)$adjacency + homes)
  fit <- quietly(fit_blockmodel(a, rep(1, n), adjust = list(home = gl(n / 5, 5))))
  expect_equal(sum(simulate(fit)[[1]] * homes), sum(homes) / 2, tolerance = 0.03)
})
