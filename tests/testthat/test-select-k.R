# Mean degree 20, with `inner` of each node's edges inside its community.
sparse_theta <- function(n, k, inner = 0.7) 20 * c(inner, (1 - inner) / (k - 1)) / (n / k)

test_that("select_k() finds the planted number in the kinds of network that defeat others", {
  withr::local_seed(1)
  networks <- list(
    simulate_sbm(400, 0.03), simulate_dcbm(600, 0.02),
    simulate_sbm(rep(100, 3), c(0.03, 0.2)), simulate_sbm(rep(250, 3), sparse_theta(750, 3, 0)),
    simulate_sbm(rep(60, 30), sparse_theta(1800, 30)), simulate_sbm(rep(40, 45), c(0.5, 0.004)),
    simulate_dcbm(rep(2000, 4), sparse_theta(8000, 4)),
    paper_design("table3")$generators[["within Eq 0.20"]](),
    paper_design("table5")$generators[["K = 6"]]()
  )
  for (network in networks) {
    fit <- suppressMessages(select_k(network))
    expect_identical(fit$k, network$k)
    expect_gt(adjusted_rand_index(labels(fit), network$labels), 0.8)
  }
})

test_that("`exact` raises the budget, which otherwise leaves a large network one run", {
  withr::local_seed(1)
  network <- simulate_sbm(rep(125, 400), sparse_theta(5e4, 400) / 4)
  fit_of <- function(...) withr::with_seed(2, quietly(select_k(network, ...)))
  quick <- fit_of(nstart = 2)
  expect_identical(quick$partitions, fit_of(nstart = 1)$partitions)
  exact <- fit_of(nstart = 2, exact = TRUE)
  expect_lt(min(exact$criteria$score), min(quick$criteria$score))
  small <- function(exact) withr::with_seed(3, select_k(lesmis, exact = exact))$partitions
  expect_identical(small(TRUE), small(FALSE))
})

test_that("select_k() handles the karate club, components and degenerate graphs", {
  withr::local_seed(2)
  expect_lte(misclustering_rate(labels(select_k(karate)), karate_clubs), 2 / 34)
  expect_identical(labels(select_k(cliques(25, 8))), rep(1:25, each = 8))
  for (a in list(star(2), star(40), complete(30), ring(40), ring(41))) {
    expect_identical(select_k(a)$k, 1L)
  }
  expect_identical(select_k(bipartite(10, 12))$k, 2L)
  suppressMessages(
    expect_warning(capped <- select_k(cliques(25, 8), max_k = 5), class = "clbic_warning_range")
  )
  expect_identical(max(capped$criteria$k), 5L)
})

test_that("select_k() gives the same fit on one thread and on two", {
  network <- withr::with_seed(3, simulate_sbm(rep(2000, 3), sparse_theta(6000, 3)))
  run <- function(threads) withr::with_seed(4, select_k(network, threads = threads))
  expect_identical(run(1), run(2))
})

test_that("select_k() finds small, unequal and faint communities, and none in mere dependence", {
  withr::local_seed(10)
  share_right <- function(draw) {
    mean(replicate(10, with(draw(), quietly(select_k(adjacency))$k == k)))
  }
  expect_gte(share_right(function() simulate_sbm(c(40, 100, 600), c(0.3, 0.03))), 0.9)
  expect_gte(share_right(function() simulate_sbm(c(12, 150, 150, 150), c(0.35, 0.05))), 0.7)
  expect_gte(share_right(function() simulate_sbm(c(500, 500), c(0.008, 0.002))), 0.7)
  expect_gte(share_right(function() simulate_sbm(300, 0.15, edge_correlation(0.2))), 0.7)
  opposed <- kronecker(diag(8), matrix(c(0.01, 0.4, 0.4, 0.01), 2)) + 0.003
  expect_identical(select_k(simulate_sbm(rep(50, 16), opposed))$k, 16L)
})

test_that("faint communities claim no gap", {
  withr::local_seed(12)
  draw <- function() quietly(select_k(simulate_sbm(c(500, 500), c(0.008, 0.002))))
  faint <- Filter(function(fit) fit$parts$faint[1], replicate(4, draw(), simplify = FALSE))
  expect_gte(length(faint), 2L)
  for (fit in faint) {
    expect_identical(fit$separated, nrow(fit$parts))
    expect_output(print(fit), "cannot be told from")
  }
})

test_that("a large network keeps a small clique beside its few blocks", {
  withr::local_seed(13)
  theta <- matrix(0.001, 3, 3) + diag(c(0.005, 0.005, 0.999))
  network <- simulate_sbm(c(3000, 3000, 9), theta)
  fit <- select_k(network)
  expect_identical(fit$k, 3L)
  expect_gt(adjusted_rand_index(labels(fit), network$labels), 0.95)
  expect_identical(fit$criteria$k, 1:5)
})

test_that("dense communities of very unlike sizes stay apart", {
  withr::local_seed(1)
  network <- simulate_sbm(rep(c(6, 8, 12, 20, 40), each = 6), c(0.9, 0.004))
  expect_identical(adjusted_rand_index(labels(select_k(network)), network$labels), 1)
})

test_that("thousands of communities are found, scored, compared and estimated", {
  withr::local_seed(11)
  expect_identical(labels(select_k(ring_of_cliques(30, 5))), rep(1:30, each = 5))
  fit <- select_k(ring_of_cliques(2500, 5))
  expect_identical(fit$levels$k, 2500L)
  expect_identical(adjusted_rand_index(labels(fit), rep(1:2500, each = 5)), 1)
  theta <- coef(fit)
  expect_identical(c(theta[1, 1], theta[1, 2], theta[1, 3], sum(theta)), c(20, 1, 0, 55000))
  expect_equal(predict(fit, cbind(3, c(4, 50))), c(20 * (4 / 22)^2, 0))
  expect_equal(sum(simulate(fit)[[1]]), 55000, tolerance = 0.01)
  expect_identical(dim(confint(fit, c("theta[2499,2500]", "theta[1,3]"))), c(2L, 2L))
})

test_that("a node that knows everybody hides no community", {
  withr::local_seed(12)
  a <- Matrix::bdiag(ring_of_cliques(200, 5), 0)
  a[1001, -1001] <- a[-1001, 1001] <- 1
  expect_gt(adjusted_rand_index(labels(select_k(a))[-1001], rep(1:200, each = 5)), 0.99)
})

test_that("levels are the planted scales and no others, and are printed and drawn", {
  withr::local_seed(13)
  theta <- kronecker(diag(4), matrix(0.05, 6, 6)) + diag(0.35, 24) + 0.004
  network <- simulate_sbm(rep(40, 24), theta)
  fit <- select_k(network)
  grade <- rep(1:4, each = 240)
  expect_identical(fit$levels$k, c(24L, 4L))
  expect_identical(labels(fit, k = 4), grade)
  a <- as.matrix(network$adjacency)
  expect_equal(fit$levels$inside[2], sum(a[outer(grade, grade, "==")]) / sum(a))
  expect_identical(fit$levels$largest, c(40L, 240L))
  printed <- capture.output(print(fit))
  expect_match(printed[6], "4 .* 240 to 240")
  expect_false(any(grepl("CL-BIC", printed)))
  figure <- levels_figure(fit)
  expect_identical(length(unique(figure$ribbons$ribbon)), 24L)
  expect_identical(figure$bars$colour, c(1:4, rep(1:4, each = 6)))
  expect_identical(select_k(paper_design("table1")$generators[[1]]())$levels$k, 4L)
  expect_input_error(plot(quietly(clbic(karate, 1:5)), "levels"), "select_k")
})

test_that("the multilevel search serves clbic() and cluster_network() for any k", {
  withr::local_seed(15)
  network <- simulate_sbm(c(60, 90, 120, 150), c(0.35, 0.05))
  fit <- quietly(clbic(network, 1:8, cluster = "multilevel"))
  expect_identical(vapply(fit$partitions, max, 1L), 1:8)
  expect_identical(labels(fit, 4), network$labels)
  found <- cluster_network(ring_of_cliques(300, 5), 300, "multilevel")
  expect_identical(found, rep(1:300, each = 5))
})

test_that("the paper's criteria for many communities equal those of a direct fit", {
  withr::local_seed(16)
  a <- ring_of_cliques(80, 5)
  fit <- select_k(a)
  direct <- fit_blockmodel(a, labels(fit), "dcbm")
  expect_equal(as.list(glance(fit)[names(direct$criteria)]), as.list(direct$criteria))
  # Each clique has 20 inner ends, degrees 4, 4, 4, 5, 5 and an edge to either side.
  expect_equal(
    direct$criteria$loglik,
    80 * (2 * (12 * log(4 / 22) + 10 * log(5 / 22)) + 20 * log(20) - 22)
  )
})
