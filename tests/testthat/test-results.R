test_that("estimates, likelihood and probabilities agree with one another", {
  fit <- fit_of(untidy, 1:8)
  z <- labels(fit)
  expect_equal(coef(fit), unname(quietly(fit_blockmodel(untidy, z))$theta))
  expect_equal(BIC(fit), min(fit$criteria$clbic))
  p <- fitted(fit)
  expect_equal(unname(p), `diag<-`(coef(fit)[z, z], c(NA, rep(0, 77))))
  expect_equal(sum(dbinom(untidy, 1, p, log = TRUE), na.rm = TRUE) / 2, c(logLik(fit)))
  expect_identical(
    predict(fit, cbind(c("Valjean", "{50%s}"), "Javert")), c(p["Valjean", "Javert"], NA)
  )
  expect_identical(fitted(fit, cbind(2, 5)), p[2, 5])
  expect_input_error(predict(fit, cbind("Valjean", "Hugo")), "Hugo")
})

test_that("simulated networks have the fitted probabilities", {
  for (model in c("sbm", "mmb")) {
    fit <- fit_of(untidy, 3, model)
    networks <- simulate(fit, 200, seed = 1)
    expect_identical(networks[[1]], simulate(fit, seed = 1)[[1]])
    expect_identical(dimnames(networks[[1]]), dimnames(untidy))
    expected <- rowSums(fitted(fit), na.rm = TRUE)
    found <- Matrix::rowSums(Reduce(`+`, networks)) / 200
    expect_lt(max(abs(found - expected) / sqrt((expected + 1e-9) / 200)), 4.5)
  }
})

test_that("tidiers give the documented frames", {
  fit <- fit_of(untidy, 1:8)
  expect_identical(tidy(fit)$k[tidy(fit)$selected], fit$k)
  theta <- tidy(fit, "theta", k = 3)
  expect_identical(paste(theta$from, theta$to), c("1 1", "1 2", "1 3", "2 2", "2 3", "3 3"))
  expect_identical(theta$estimate[5], coef(fit, 3)[2, 3])
  expect_equal(
    glance(fit)[c("k", "nodes", "edges")], data.frame(k = fit$k, nodes = 77, edges = 254)
  )
  nodes <- augment(fit)
  expect_identical(nodes$node, rownames(untidy))
  expect_equal(nodes$.degree, c(NA, unname(rowSums(untidy))[-1]))
  expect_identical(nodes$.community, unname(labels(fit)))
  expect_true(".membership2" %in% names(augment(fit_of(karate, 2, "mmb"))))
})

test_that("a fit converts to igraph communities", {
  skip_if_not_installed("igraph")
  fit <- fit_of(untidy, 4)
  communities <- as_communities(fit)
  expect_equal(c(igraph::membership(communities)), replace(labels(fit), 1, 5))
  graph <- igraph::graph_from_adjacency_matrix(untidy, "undirected")
  expect_equal(igraph::modularity(communities), igraph::modularity(graph, communities$membership))
})

test_that("a saved fit works in a new R process", {
  skip_if_not_installed("callr")
  use <- function(path) {
    fit <- readRDS(path)
    loadNamespace("clbic")
    list(labels(fit), stats::coef(fit), utils::capture.output(summary(fit)))
  }
  path <- withr::local_tempfile()
  saveRDS(fit_of(untidy, 1:6, "dcbm"), path)
  expect_identical(callr::r(use, list(path)), use(path))
})

test_that("fits saved in format 1 still open, and later formats are refused", {
  stored <- readRDS(test_path("reference", "fits-format-1.rds"))
  for (case in stored) {
    expect_identical(labels(case$fit), case$labels)
    expect_equal(coef(case$fit), case$theta)
    expect_output(print(summary(case$fit)), "Community sizes")
  }
  future <- stored[[1]]$fit
  future$format_version <- 99L
  expect_error(labels(future), class = "clbic_error_version")
})

test_that("the tidiers take broom's arguments, and pass over those of table packages", {
  fit <- fit_blockmodel(karate, karate_clubs)
  blocks <- tidy(fit, conf.int = TRUE, effects = "fixed", exponentiate = FALSE, vcov = NULL)
  expect_identical(blocks$conf.low, unname(confint(fit)[, 1]))
  expect_warning(tidy(fit, exponentiate = TRUE), "ignored")
  expect_identical(glance(fit, metrics = "all"), glance(fit))
  ages <- data.frame(age = 1:34)
  expect_identical(augment(fit, newdata = ages, se_fit = FALSE), augment(fit, ages))
  count <- bethe_hessian(karate)
  expect_identical(tidy(count, conf.int = TRUE), tidy(count))
  expect_identical(glance(count, metrics = "all"), glance(count))
})

test_that("a table of two-mode nodes joins the table of blocks", {
  network <- withr::with_seed(1, simulate_sbm(list(c(9, 8), c(7, 6, 5)), matrix(2:7 / 8, 2)))
  fit <- fit_blockmodel(network, network$labels, bipartite = TRUE)
  columns <- subset(augment(fit), .side == "columns")
  expect_identical(columns$.side_community, unname(labels(fit, side = "columns")))
  expect_setequal(columns$.side_community, tidy(fit)$to)
  expect_identical(colnames(memberships(fit)), names(summary(fit)$sizes))
})
