blocks <- withr::with_seed(1, planted(rep(40, 4), 0.3, 0.02))
dimnames(blocks) <- rep(list(paste0("n", 160:1)), 2)
truth <- setNames(rep(1:4, each = 40), rownames(blocks))
keeping <- function(known, x = blocks, ...) {
  withr::with_seed(1, quietly(select_k(x, known = known, ...)))
}

test_that("a few annotations spread, under their own numbers or names, and the rest is new", {
  few <- truth[c(1, 2, 41, 42, 81)]
  fit <- keeping(setNames(c(7, 0, 3)[few], names(few)))
  expect_identical(labels(fit), setNames(c(7L, 0L, 3L, 8L)[truth], names(truth)))
  fit <- keeping(setNames(c("T", "B", "new 1")[few], names(few)))
  expect_identical(as.vector(labels(fit)), c("T", "B", "new 1", "new 2")[truth])
  expect_identical(tidy(fit, "communities")$name, levels(labels(fit)))
  expect_identical(rownames(coef(fit)), levels(labels(fit)))
  expect_identical(augment(fit)$.community, unname(labels(fit)))
  expect_output(print(fit), "5 nodes with 3 labels; 1 community is new")
  expect_identical(labels(keeping(data.frame(id = names(few), type = few))), truth)
})

test_that("new nodes join an earlier fit, or found a community", {
  old <- c(1:30, 41:70, 81:110)
  earlier <- withr::with_seed(1, select_k(blocks[old, old]))
  expect_identical(labels(keeping(earlier)), truth)
})

test_that("labels that are coarser or finer than the network's, or wrong, are kept all the same", {
  coarse <- replace(c(1, 1, 2, 3)[truth], seq_along(truth) %% 10 > 0, NA)
  expect_identical(unname(labels(keeping(coarse))), c(1L, 1L, 2L, 3L)[truth])
  withr::local_seed(2)
  for (trial in 1:12) {
    known <- replace(sample(sample(9, 1), 160, TRUE), runif(160) < trial / 12 - 0.1, NA)
    most <- if (trial %% 2 == 0) length(unique(na.omit(known))) else Inf
    fit <- keeping(known, max_k = most, weights = trial %% 3 == 0, directed = trial %% 4 == 0)
    given <- !is.na(known)
    expect_identical(unname(labels(fit))[given], known[given])
    expect_identical(tidy(fit, "communities")$community, sort(unique(unname(labels(fit)))))
    expect_lte(fit$k, most)
    expect_identical(unique(augment(fit)$.certainty[given]), 1)
  }
})

test_that("with two modes it finds the columns' groups for the rows' given ones", {
  withr::local_seed(3)
  strong <- list(rep(1:2, 45), rep(1:2, 60))
  weak <- list(rep(1:3, each = 30), rep(1:3, each = 40))
  alike <- function(groups) outer(groups[[1]], groups[[2]], "==")
  x <- matrix(rbinom(90 * 120, 1, 0.03 + 0.4 * alike(strong) + 0.4 * alike(weak)), 90)
  for (groups in list(strong, weak)) {
    fit <- keeping(list(rows = groups[[1]] + 10), x, bipartite = TRUE)
    expect_equal(labels(fit, side = "rows"), groups[[1]] + 10)
    expect_gt(adjusted_rand_index(labels(fit, side = "columns"), groups[[2]]), 0.9)
    turned <- keeping(letters[groups[[1]]], t(x), bipartite = TRUE)
    expect_identical(as.vector(labels(turned, side = "columns")), letters[groups[[1]]])
  }
})

test_that("a label spans components, stays on a node without edges, and passes to refits", {
  apart <- as.matrix(Matrix::bdiag(cliques(3, 10), 0))
  fit <- keeping(replace(rep(NA, 31), c(1, 11, 31), c(2, 2, 5)), apart)
  expect_identical(labels(fit), rep(c(2L, 6L, 5L), c(20, 10, 1)))
  expect_identical(c(confint(fit, "k")), c(2L, 2L))
  expect_identical(withr::with_seed(1, k_stability(fit, replicates = 3, keep = 1))$k, 2L)
})

test_that("labels that cannot be matched are refused", {
  expect_input_error(select_k(blocks, known = 1:3), "3 entries for 160 nodes")
  expect_input_error(select_k(blocks, known = rep(NA, 160)), "none of the nodes")
  expect_input_error(select_k(blocks, known = c(n1 = 1, n1 = 2)), "two labels")
  expect_input_error(select_k(blocks, known = truth, max_k = 3), "4 labels")
  expect_message(select_k(blocks, known = c(n1 = 1, zz = 2)), "no node \"zz\"")
})
