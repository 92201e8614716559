# What must not change the answer of select_k().

test_that("copies of a network each get its communities, with a few edges between or with none", {
  withr::local_seed(1)
  k <- select_k(lesmis)$k
  for (copies in c(2L, 8L)) {
    a <- Matrix::bdiag(rep(list(unname(as.matrix(lesmis))), copies))
    fit <- select_k(a)
    expect_equal(fit$k, copies * k, tolerance = 0.15)
    expect_identical(fit$division, rep(seq_len(copies), each = 77))
    expect_identical(fit$parts$nodes, rep(77L, copies))
    expect_output(print(fit), paste(copies, "parts that few or no edges link"))
    a[12, 77 + 12] <- a[77 + 12, 12] <- 1
    expect_equal(select_k(a)$k, copies * k, tolerance = 0.15)
  }
  beside <- select_k(Matrix::bdiag(unname(as.matrix(karate)), simulate_sbm(3000, 0.01)$adjacency))
  expect_identical(beside$k, 3L)
  expect_lte(misclustering_rate(labels(beside)[1:34], unname(karate_clubs)), 2 / 34)
})

test_that("an unrelated component changes nothing that is measured of a part, for any kind", {
  withr::local_seed(7)
  blocks <- function(sizes, theta, ...) simulate_sbm(sizes, theta, ...)$adjacency
  own <- function(theta = c(0.35, 0.04), ...) blocks(rep(25, 3), theta, ...)
  other <- blocks(c(100, 100), c(0.2, 0.02))
  spread <- Matrix::triu(other) * rlnorm(200^2, sdlog = 2)
  cases <- list(
    list(list(own(directed = TRUE)), list(other), directed = TRUE),
    list(list(own(c(2, 0.3), weights = TRUE)), list(spread + Matrix::t(spread)), weights = TRUE),
    list(list(own(), own()), list(other, other))
  )
  for (case in cases) {
    fits <- lapply(list(case[[1]], Map(Matrix::bdiag, case[[1]], case[[2]])), function(layers) {
      x <- if (length(layers) > 1) layers else layers[[1]]
      quietly(do.call(select_k, c(list(x), case[-(1:2)])))
    })
    expect_identical(adjusted_rand_index(labels(fits[[1]]), labels(fits[[2]])[1:75]), 1)
    expect_equal(unlist(fits[[2]]$parts[2, ]), unlist(fits[[1]]$parts), tolerance = 0.01)
  }
})

test_that("a component is put in with strangers only with a message", {
  withr::local_seed(2)
  blocks <- simulate_sbm(c(150, 150), c(0.2, 0.02))$adjacency
  expect_identical(labels(expect_silent(select_k(Matrix::bdiag(blocks, complete(3)))))[303], 3L)
  expect_message(
    fit <- select_k(Matrix::bdiag(blocks, complete(2))), "1 separate component \\(2 nodes\\)",
    class = "clbic_message_strays"
  )
  expect_output(print(fit), "1 separate component")
  expect_message(suppressWarnings(select_k(cliques(4, 6), max_k = 2)), "2 separate components")
})

test_that("node strengths are no communities, and hide none", {
  withr::local_seed(3)
  k_of <- function(w, ...) unname(quietly(select_k(w, weights = TRUE, ...))$k)
  mirrored <- function(w) w * upper.tri(w) + t(w * upper.tri(w))
  s <- runif(100, 1, 3)
  noisy <- outer(s, s) * (1 + 0.01 * rnorm(1e4))
  expect_identical(k_of(mirrored(noisy)), 1L)
  expect_identical(k_of(noisy, directed = TRUE), 1L)
  groups <- 1 + outer(1:100 %% 3, 1:100 %% 3, "==")
  for (noise in rep(c(0.005, 0.01, 0.03), 3)) {
    expect_identical(k_of(mirrored(outer(s, s) * groups * (1 + noise * rnorm(1e4)))), 3L)
  }
  s <- rlnorm(60, sdlog = 0.7)
  expect_identical(k_of(mirrored(matrix(rpois(3600, 50 * outer(s, s)), 60))), 1L)
  expect_identical(k_of(outer(runif(12, 1, 9), runif(20, 1, 9)), bipartite = TRUE), c(1L, 1L))
  expect_identical(k_of(matrix(c(3, 5, 4, 6, 7), 1), bipartite = TRUE), c(1L, 1L))
  stars <- Matrix::sparseMatrix(rep(1:5, each = 10), 1:50, x = rpois(50, 5) + 1)
  expect_identical(k_of(stars, bipartite = TRUE), c(5L, 5L))
})

test_that("those who did not answer are no community", {
  withr::local_seed(4)
  network <- simulate_sbm(c(60, 60), c(0.3, 0.03), directed = TRUE)
  a <- as.matrix(network$adjacency)
  a[sample(120, 30), ] <- NA
  fit <- quietly(select_k(a, directed = TRUE, missing = "omit"))
  expect_identical(fit$k, 2L)
  expect_gt(adjusted_rand_index(labels(fit), network$labels), 0.9)
})

test_that("a network and its transpose get the same communities", {
  withr::local_seed(5)
  fit_with <- function(a, ...) withr::with_seed(6, quietly(select_k(a, ...)))
  for (run in 1:5) {
    arcs <- simulate_sbm(rep(25, 4), matrix(runif(16, 0, 0.3), 4), directed = TRUE)$adjacency
    expect_identical(
      labels(fit_with(arcs, directed = TRUE)), labels(fit_with(Matrix::t(arcs), directed = TRUE))
    )
    table <- simulate_sbm(list(rep(20, 3), rep(5 * run, 4)), matrix(runif(12), 3))$adjacency
    fits <- lapply(list(table, Matrix::t(table)), fit_with, bipartite = TRUE)
    expect_identical(unname(fits[[1]]$k), rev(unname(fits[[2]]$k)))
    expect_identical(labels(fits[[1]], side = "rows"), labels(fits[[2]], side = "columns"))
  }
})

test_that("another seed and another order of the nodes give the same communities", {
  withr::local_seed(8)
  a <- unname(as.matrix(lesmis))
  found <- replicate(8, {
    shuffle <- sample(77)
    labels(select_k(a[shuffle, shuffle]))[order(shuffle)]
  })
  expect_length(unique(apply(found, 2, max)), 1)
  expect_gt(mean(apply(found[, -1], 2, adjusted_rand_index, found[, 1])), 0.95)
})
