test_that("the planted number is chosen and the contract's fields are there", {
  withr::local_seed(1)
  fit <- clbic(planted(c(60, 90, 120), 0.35, 0.05), k = 1:8)
  expect_identical(fit$k, 3L)
  expect_named(fit$criteria, c("k", "loglik", "complexity", "clbic", "bic", "clicl"))
  expect_identical(labels(fit), rep(1:3, c(60, 90, 120)))
  expect_identical(max(labels(fit, k = 7)), 7L)
  expect_output(print(fit), paste0("CL-BIC 3, BIC ", which.min(fit$criteria$bic), ", CL-ICL 3"))
  expect_output(print(summary(fit)), "Community sizes")
})

test_that("a seed gives identical results on one thread and on two", {
  withr::local_seed(2)
  a <- planted(c(100, 150), 0.2, 0.05)
  for (model in c("sbm", "dcbm")) {
    for (exact in c(TRUE, FALSE)) {
      run <- function(threads) {
        withr::with_seed(3, clbic(a, 1:12, model, nstart = 5, threads = threads, exact = exact))
      }
      expect_identical(run(1), run(2))
    }
  }
})

test_that("the criterion decides the choice", {
  withr::local_seed(3)
  for (criterion in c("clbic", "bic", "clicl")) {
    fit <- quietly(clbic(lesmis, 1:12, criterion = criterion))
    expect_identical(fit$k, which.min(fit$criteria[[criterion]]))
  }
})

test_that("cleaning is done and reported, and nodes left out are NA", {
  a <- matrix(0, 37, 37, dimnames = rep(list(paste0("n", 1:37)), 2))
  a[2:35, 2:35] <- as.matrix(karate) * upper.tri(diag(34))
  a[2, 2] <- a[36, 37] <- 1
  expect_message(fit <- clbic(a, 1), "either names.*1 loop.*34 of 37", class = "clbic_message")
  expect_equal(fit$criteria, clbic(karate, 1)$criteria)
  expect_identical(names(which(is.na(labels(fit)))), c("n1", "n36", "n37"))
  expect_message(all <- clbic(a, 1, components = "all"), "1 isolated node")
  expect_identical(names(which(is.na(labels(all)))), "n1")
  expect_warning(clbic(karate * 2, 1), "threshold_network", class = "clbic_warning_weights")
})

test_that("users' labels and clustering functions are honoured", {
  listed <- quietly(clbic(karate, cluster = list(karate_clubs, rep("all", 34))))
  expect_identical(listed$criteria$k, 1:2)
  by_function <- quietly(clbic(karate, 1:2, cluster = function(adjacency, k) {
    expect_identical(as.matrix(adjacency), as.matrix(karate))
    rev(karate_clubs)
  }))
  expect_identical(by_function$criteria, listed$criteria)
  expect_input_error(clbic(karate, cluster = list(1:3)), "3 entries for 34")
  expect_input_error(clbic(karate, cluster = list(karate_clubs, karate_clubs)), "Two label")
  expect_input_error(clbic(karate, 3, cluster = function(a, k) karate_clubs), "exactly k")
  expect_input_error(clbic(karate, cluster = list(c(NA, 2:34))), "NA")
})

test_that("a doubtful choice comes with a warning", {
  withr::local_seed(4)
  expect_warning(clbic(planted(rep(30, 4), 0.6, 0.02), 1:3), class = "clbic_warning_range")
  sparse <- planted(rep(500, 4), 0.03, 0.003)
  expect_warning(fit <- suppressMessages(clbic(sparse, nstart = 5)), "CL-ICL chose 4")
  expect_gt(fit$k, 4)
})

test_that("candidates may be unsorted, repeated, or above the number of nodes", {
  withr::local_seed(5)
  expect_identical(quietly(clbic(lesmis, c(5, 2, 5, 3)))$criteria$k, c(2L, 3L, 5L))
  expect_identical(quietly(clbic(lesmis, 10:20))$criteria$k, 10:20)
  expect_message(fit <- suppressWarnings(clbic(star(5), 1:9)), "above the 5 nodes")
  expect_identical(fit$criteria$k, 1:5)
  expect_input_error(clbic(star(5), 6:9), "Every `k`")
})

test_that("degenerate graphs get finite criteria and exactly k communities", {
  withr::local_seed(6)
  shapes <- list(star(2), star(120), complete(110), ring(130), bipartite(50, 60), cliques(40, 3))
  for (a in shapes) {
    for (cluster in c("spectral", "score", "regularized")) {
      fit <- quietly(clbic(a, cluster = cluster, nstart = 2, components = "all"))
      expect_true(all(is.finite(as.matrix(fit$criteria))))
      expect_identical(fit$criteria$k, seq_len(min(18, nrow(a))))
    }
  }
  expect_identical(clbic(complete(20))$k, 1L)
  expect_identical(quietly(clbic(star(500)))$k, 2L)
  expect_identical(clbic(bipartite(10, 15))$k, 2L)
  expect_input_error(clbic(matrix(0, 3, 3)), "no edges")
  expect_input_error(clbic(matrix(0, 0, 0)), "no edges")
})

test_that("bad arguments are named", {
  expect_input_error(clbic(karate, k = 1.5), "`k`")
  expect_input_error(clbic(karate, k = c(1, NA)), "`k`")
  expect_input_error(clbic(karate, model = "SBM"), "`model`")
  expect_input_error(clbic(karate, cluster = "louvain"), "`cluster`")
  expect_input_error(clbic(karate, nstart = 0), "`nstart`")
  expect_input_error(clbic(karate, threads = -1), "`threads`")
  expect_input_error(clbic(karate, componets = "all"), "componets")
  expect_input_error(labels(clbic(karate, 1), k = 2), "candidates")
})
