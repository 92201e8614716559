# The mixed-membership sampler. Its steps are held to their formulas in the core's own tests.

# The columns of `fit`'s memberships that go with the true ones.
matched <- function(fit, network) {
  apply(cor(memberships(fit), network$memberships, use = "complete.obs"), 2, which.max)
}

bridged <- withr::with_seed(1, quietly(fit_mmb(untidy, degree_corrected = TRUE)))

test_that("the sampler recovers mixing in a sparse network, where the variational method cannot", {
  skip_unless_slow()
  withr::local_seed(2)
  network <- simulate_mmb(400, rep(0.3, 3), c(0.12, 0.004), directed = FALSE)
  fit <- quietly(fit_mmb(network))
  expect_identical(c(fit$k, fit$converged), c(3L, TRUE))
  expect_lt(abs(log(mean(fit$alpha) / 0.3)), log(1.5))
  error <- function(shares) {
    mean(abs(shares[, matched(fit, network)] - network$memberships), na.rm = TRUE)
  }
  expect_lt(error(memberships(fit)), 0.8 * error(diag(3)[labels(fit), ]))
  shares <- tidy(fit, "memberships", conf.int = TRUE)
  truth <- network$memberships[cbind(shares$node, order(matched(fit, network))[shares$community])]
  expect_gt(mean(truth >= shares$conf.low & truth <= shares$conf.high), 0.85)
  expect_lt(mean(quietly(fit_mmb(network, 3, method = "variational"))$alpha), 0.15)
})

test_that("unequal alphas and a one-way theta come back, with senders in the rows", {
  skip_unless_slow()
  withr::local_seed(3)
  network <- simulate_mmb(250, c(0.1, 0.25), matrix(c(0.25, 0.01, 0.08, 0.15), 2))
  fit <- quietly(fit_mmb(network, 2))
  order <- matched(fit, network)
  expect_lt(max(abs(fit$theta[order, order] - network$theta) / fit$se[order, order]), 3.5)
  expect_lt(max(abs(fit$alpha[order] - network$alpha) / fit$alpha_se[order]), 3.5)
  expect_lt(max(fit$se), 0.02)
})

test_that("a random graph gets one community, and more are doubted", {
  withr::local_seed(4)
  network <- simulate_mmb(150, 1, 0.08, directed = FALSE)
  expect_identical(c(fit_mmb(network)$k, clbic(network, 1:3, "mmb")$k), c(1L, 1L))
  expect_warning(fit_mmb(network, 3, max_steps = 1), "than one", class = "clbic_warning_overfit")
  # Where degrees are even, one community is the SBM's.
  expect_equal(c(logLik(fit_mmb(network, 1))), c(logLik(clbic(network, 1))), tolerance = 2e-3)
})

test_that("a trial forgets a start that fits noise, at any degree", {
  skip_unless_slow()
  withr::local_seed(1)
  chosen <- function(degree) clbic(simulate_mmb(1000, 1, degree / 1000), c(1, 4), "mmb")$k
  expect_identical(vapply(c(4, 30), function(degree) quietly(chosen(degree)), 1L), c(1L, 1L))
})

test_that("uneven degrees do not become communities", {
  withr::local_seed(5)
  group <- rep(1:2, each = 150)
  omega <- rlnorm(300, 0, 0.9)
  a <- runif(300^2) < outer(omega, omega) * ifelse(outer(group, group, "=="), 0.04, 0.002)
  a <- (a & upper.tri(a)) + t(a & upper.tri(a))
  for (corrected in c(FALSE, TRUE)) {
    fit <- quietly(fit_mmb(a, 2, degree_corrected = corrected))
    expect_gt(adjusted_rand_index(labels(fit), group), 0.85)
    expect_equal(sum(fitted(fit), na.rm = TRUE), sum(a), tolerance = 0.1)
    expect_identical(any(grepl("degrees are uneven", capture.output(fit))), !corrected)
  }
  degree <- rowSums(a)
  expect_equal(fit$omega[degree > 0], degree[degree > 0] / mean(degree[degree > 0]))
  expect_gt(cor(rowMeans(sapply(simulate(fit, 10), Matrix::rowSums)), degree), 0.97)
})

test_that("without k it finds more communities than the variational method allows", {
  skip_unless_slow()
  withr::local_seed(6)
  # Forty cliques in a ring, each of which shares two nodes with the next.
  groups <- sapply(0:39, function(first) (8 * first + 0:9) %% 320 + 1)
  truth <- Matrix::sparseMatrix(c(groups), c(col(groups)), x = 1)
  fit <- quietly(fit_mmb(sign(Matrix::tcrossprod(truth)), degree_corrected = TRUE, max_steps = 1))
  expect_identical(fit$k, 40L)
  expect_identical(rowSums(memberships(fit) >= 0.2), Matrix::rowSums(truth))
  expect_identical(fit$criteria$clbic, min(fit$trials$clbic))
  expect_lt(length(capture.output(fit)), 30)
})

test_that("a network whose every block is dense gets a warning about its alpha", {
  withr::local_seed(9)
  said <- function(theta) {
    network <- simulate_mmb(100, c(0.1, 0.1), theta, directed = FALSE)
    paste(capture_warnings(fit_mmb(network, 2, max_steps = 1)), collapse = " ")
  }
  expect_match(said(c(0.9, 0.3)), "Every block is dense")
  expect_false(grepl("dense", said(c(0.9, 0.05))))
})

test_that("a seed fixes the fit at any number of threads", {
  skip_unless_slow()
  run <- function(threads) withr::with_seed(7, quietly(fit_mmb(lesmis, threads = threads)))
  expect_identical(run(1), run(3))
})

test_that("a fit that has not settled says so, as does a candidate that had only a trial", {
  withr::local_seed(8)
  expect_warning(
    fit <- fit_mmb(lesmis, 4, max_steps = 1), "degree_corrected = TRUE.*max_steps",
    class = "clbic_warning_convergence"
  )
  expect_false(fit$converged)
  expect_output(print(fit), "not settled")
  among <- quietly(clbic(lesmis, c(2, 5), "mmb", degree_corrected = TRUE))
  expect_message(confint(among, "alpha", k = 2), "short trial")
})

test_that("coef(), tidy() and confint() give alpha, and the table of shares says who bridges", {
  for (fit in list(bridged, quietly(fit_mmb(untidy, 3, method = "variational")))) {
    table <- tidy(fit, "alpha", conf.int = TRUE)
    expect_identical(list(coef(fit, "alpha"), table$estimate), list(fit$alpha, fit$alpha))
    expect_identical(coef(fit), fit$theta)
    expect_identical(unname(confint(fit, "alpha")), unname(as.matrix(table[4:5])))
    expect_identical(confint(fit, "alpha[2]"), confint(fit, "alpha")[2, , drop = FALSE])
    expect_true(all(table$conf.low < fit$alpha & fit$alpha < table$conf.high))
    shares <- tidy(fit, "memberships", conf.int = TRUE, min_share = 0.3)
    cells <- cbind(match(shares$node, rownames(untidy)), shares$community)
    expect_identical(shares$share, memberships(fit)[cells])
    expect_identical(shares$community[!duplicated(shares$node)], unname(labels(fit))[-1])
    expect_true(all(shares$share[duplicated(shares$node)] >= 0.3, shares$std.error > 0))
  }
  expect_gt(sum(tidy(bridged, "memberships")$node == "Valjean"), 2)
  expect_input_error(coef(select_k(karate), "alpha"), "fit_mmb")
  expect_input_error(tidy(select_k(karate), "memberships"), "fit_mmb")
})

test_that("sparse memberships answer every method as dense ones do", {
  withr::local_pdf(NULL)
  sparse <- bridged
  for (field in c("memberships", "membership_se")) {
    sparse[[field]] <- clbic:::general_sparse(bridged[[field]])
  }
  expect_equal(as.matrix(memberships(sparse)), memberships(bridged))
  for (method in list(augment, fitted, capture.output, function(x) tidy(x, "memberships"))) {
    expect_equal(method(sparse), method(bridged))
  }
  expect_identical(simulate(sparse, seed = 1), simulate(bridged, seed = 1))
  expect_silent(plot(sparse, "memberships"))
})

test_that("a large fit keeps only the shares that its nodes have", {
  skip_unless_slow()
  withr::local_seed(9)
  a <- Matrix::bdiag(ring_of_cliques(700, 11), 0)
  start <- list(c(rep(1:700, each = 11), NA))
  fit <- quietly(fit_mmb(a, 700, cluster = start, max_steps = 1))
  expect_s4_class(memberships(fit), "dgCMatrix")
  expect_equal(Matrix::rowSums(memberships(fit)), c(rep(1, 7700), NA))
  expect_identical(labels(fit), start[[1]])
  expect_lt(length(fit$memberships@x), 3 * 7700)
  expect_equal(sum(simulate(fit)[[1]]), sum(a), tolerance = 0.03)
})

test_that("simulated pairs have the chances of the fit", {
  withr::local_seed(10)
  for (directed in c(FALSE, TRUE)) {
    network <- simulate_mmb(30, c(0.2, 0.2), c(0.9, 0.1), directed)
    fit <- quietly(fit_mmb(network, 2, degree_corrected = TRUE, max_steps = 1))
    seen <- as.matrix(Reduce(`+`, simulate(fit, 300))) / 300
    expect_equal(sum(seen), sum(network$adjacency), tolerance = 0.02)
    expect_lt(max(abs(seen - fitted(fit))), 0.16)
  }
})

test_that("the variational method gives what it gave in format 5, and those fits open", {
  stored <- readRDS(test_path("reference", "classes-format-5.rds"))
  now <- withr::with_seed(1, quietly(fit_mmb(karate, 2, method = "variational")))
  released <- setdiff(names(stored$mmb), c("format_version", "network"))
  expect_true(same_network(now$network, stored$mmb$network))
  expect_equal(unclass(now)[released], unclass(stored$mmb)[released])
  expect_identical(coef(stored$mmb, "alpha"), stored$mmb$alpha)
  expect_identical(tidy(stored$mmb, "memberships"), tidy(now, "memberships"))
  expect_identical(clbic:::open_fit(stored$among)$settings$method, "variational")
  for (fit in stored) {
    expect_output(print(fit), "communit")
  }
  expect_identical(quietly(fit_mmb(karate, 2, likelihood = "complete"))$method, "variational")
})

test_that("arguments that do not go together are refused", {
  expect_input_error(fit_mmb(karate, 2, likelihood = "complete", method = "gibbs"), "variational")
  expect_input_error(fit_mmb(karate, 2, method = "variational", degree_corrected = TRUE), "degree")
  expect_input_error(fit_mmb(karate, method = "variational"), "Give `k`")
  expect_input_error(fit_mmb(karate, 2, method = "em"), "method")
  expect_input_error(fit_mmb(karate, 35), "`k`")
  expect_input_error(clbic(karate, degree_corrected = TRUE), "dcbm")
})

test_that("awkward networks get finite estimates", {
  withr::local_seed(11)
  path <- matrix(c(0, 0, 0, 1, 0, 0, 0, 1, 0), 3)
  for (a in list(complete(2), complete(8), star(9), ring(12), bipartite(4, 6), path)) {
    for (k in list(NULL, 2, nrow(a))) {
      fit <- quietly(fit_mmb(a, k, degree_corrected = runif(1) < 0.5, max_steps = 1))
      numbers <- unlist(fit[c("memberships", "membership_se", "theta", "se", "alpha", "criteria")])
      expect_true(all(is.finite(c(numbers, confint(fit), confint(fit, "alpha")))))
    }
  }
})

test_that("studies and comparisons know the selector clbic_mmb, but only if asked", {
  withr::local_seed(12)
  network <- simulate_mmb(90, c(0.1, 0.1), c(0.3, 0.02))
  expect_identical(quietly(compare_selectors(network, "clbic_mmb", k = 1:3))$k, 2L)
  expect_false("clbic_mmb" %in% compare_selectors(karate, k = 1:2)$selector)
})
