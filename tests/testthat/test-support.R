# A clear community of 40, another of 30, and a ring in which each node knows its 8 nearest.
solid_and_smooth <- function() {
  a <- as.matrix(Matrix::bdiag(planted(c(40, 30), 0.5, 0.02), neighbour_ring(300, 4)))
  a[cbind(1:20, 70 + 15 * 1:20)] <- 1
  sign(a + t(a))
}

test_that("support is the mean best Jaccard index with the refits' choices", {
  withr::local_seed(1)
  fit <- quietly(select_k(untidy))
  z <- fit_partition(fit, fit$k)
  slow <- sapply(fit_refits(fit, searched_again), function(refit) {
    found <- split(refit$members, refit$partitions[[refit$row]][refit$pieces])
    sapply(split(refit$members, factor(z[refit$members], seq_len(fit$k))), function(own) {
      max(sapply(found, function(x) length(intersect(x, own)) / length(union(x, own))))
    })
  })
  expect_equal(tidy(fit, "communities")$support, unname(rowMeans(slow)))
  expect_gt(sd(slow), 0.1)
})

test_that("planted communities are solid, and tiles and cuts of noise are not", {
  withr::local_seed(2)
  fit <- quietly(select_k(solid_and_smooth()))
  support <- tidy(fit, "communities")$support
  planted <- unique(labels(fit)[c(1, 41)])
  expect_gt(min(support[planted]), 0.95)
  expect_lt(mean(support[-planted]), 0.75)
  noise <- simulate_sbm(200, 0.08)
  expect_lt(max(tidy(clbic(noise, 4), "communities")$support), 0.5)
  given <- fit_blockmodel(noise, rep(c("a", "b"), 100))
  expect_identical(tidy(given, "communities")$name, c("a", "b"))
  expect_lt(max(tidy(given, "communities")$support), 0.6)
})

test_that("support repeats, whatever the threads and generator, and draws no random number", {
  withr::local_seed(3)
  fit <- select_k(lesmis)
  afresh <- function() {
    tidy(select_k(karate), "communities")
    before <- .Random.seed
    on.exit(expect_identical(.Random.seed, before))
    list(tidy(fit, "communities"), confint(fit, "k"), community_tree(fit))
  }
  first <- afresh()
  withr::local_seed(4, .rng_kind = "L'Ecuyer-CMRG")
  withr::local_options(clbic.threads = 1)
  expect_identical(afresh(), first)
  rm(".Random.seed", envir = globalenv())
  tidy(fit, "communities")
  with_seed(1, runif(1))
  expect_false(exists(".Random.seed", globalenv()))
  expect_identical(RNGkind()[1], "L'Ecuyer-CMRG")
})

test_that("the table's other columns match dense sums, for every kind", {
  withr::local_seed(5)
  for (options in every_kind) {
    network <- draw_kind(options)
    fit <- under(options, select_k, network)
    table <- tidy(fit, "communities")
    expect_gt(min(table$support), 0.8)
    a <- as.matrix(network$adjacency)
    z <- unname(labels(fit))
    if (options$bipartite) {
      a <- rbind(cbind(diag(0, nrow(a)), a), cbind(t(a), diag(0, ncol(a))))
      expect_identical(table$side, rep(c("rows", "columns"), 2:3))
      expect_identical(table$partner[3:4], 1:2)
    }
    diag(a) <- NA
    for (community in table$community) {
      own <- z == community
      other <- z == (table$partner[community] %||% community)
      block <- a[own, other]
      degrees <- rowSums(a, na.rm = TRUE) + colSums(a, na.rm = TRUE)
      inside <- rowSums(block, na.rm = TRUE) + colSums(a[other, own], na.rm = TRUE)
      expect_equal(unlist(table[community, c("size", "edges", "density", "conductance")]), c(
        size = sum(own),
        edges = sum(block > 0, na.rm = TRUE) / (2 - (options$directed || options$bipartite)),
        density = mean(block > 0, na.rm = TRUE),
        conductance = (sum(degrees[own]) - sum(inside)) / min(sum(degrees[own]), sum(degrees[!own]))
      ))
      expect_identical(table$central[community], toString(which(own)[order(-inside)[1:3]]))
    }
  }
})

test_that("layers, signs, covariates and every selector have support and a range", {
  withr::local_seed(6)
  layers <- simulate_layers(c(30, 30), list(a = c(0.4, 0.03), b = c(0.03, 0.3)))$adjacency
  named <- lapply(layers, `dimnames<-`, rep(list(paste0("n", 1:60)), 2))
  office <- data.frame(office = gl(3, 1, 60))
  fits <- quietly(list(
    select_k(list(named$a, named$b[-(1:5), -(1:5)])), clbic(layers, 1:3),
    select_k(layers$a - layers$b * (1 - layers$a), signed = TRUE),
    select_k(layers$a, adjust = office), clbic(layers$a, 1:3, adjust = office),
    clbic(layers$a, 1:3, criterion = "vb"), clbic(layers$a, 1:2, "mmb"),
    clbic(layers$a, cluster = list(rep(1, 60), rep(1:2, each = 30), rep(1:3, each = 20)))
  ))
  for (fit in fits) {
    expect_gt(min(tidy(fit, "communities")$support), 0.85)
    expect_identical(c(quietly(confint(fit, "k"))), c(2L, 2L))
  }
})

test_that("a pair is thinned as a whole, and a layer that loses all its edges is left out", {
  withr::local_seed(7)
  a <- as.matrix(planted(40, 0.3, 0))
  network <- quietly(select_k(list(a, 2 * a), weights = TRUE, directed = TRUE))$network
  part <- thinned_network(network, 0.7)
  kept <- lapply(part$layers, function(layer) as.matrix(lists_matrix(layer, FALSE)))
  expect_identical(kept[[2]], 2 * t(kept[[1]]))
  expect_true(all(kept[[1]] <= a))
  expect_identical(sum(kept[[1]]), 2 * ceiling(0.7 * sum(a) / 2))
  lone <- quietly(select_k(list(cliques(2, 10), from_edges(1, 20, 20))))
  parts <- replicate(
    20, inherits(cleaned_part(thinned_network(lone$network, 0.5), "all"), "clbic_layered")
  )
  expect_setequal(parts, c(TRUE, FALSE))
  expect_gt(min(tidy(lone, "communities")$support), 0.9)
})

test_that("summary() grades the communities, and the plots fade the weak ones", {
  withr::local_seed(8)
  fit <- quietly(select_k(solid_and_smooth()))
  support <- tidy(fit, "communities")$support
  expect_identical(summary(fit)$communities$support, support)
  expect_output(print(summary(fit)), paste0("Solid, .*: ", sum(support >= 0.85), ". Weak"))
  figure <- function(type, ...) {
    describe_figure(fit, type, fit$k, NULL, NULL, 2:3, NULL, modifyList(default_style, list(...)))
  }
  opacity <- figure("embedding")$points$opacity
  expect_identical(opacity < 1, unname(support[labels(fit)] < 0.85))
  expect_identical(unique(figure("embedding", fade = FALSE)$points$opacity), 1)
  expect_identical(figure("adjacency")$outlines$colour == outline_colour, support >= 0.85)
})

test_that("repeated work shows one bar of progress", {
  skip_unless_slow()
  skip_if_not_installed("callr")
  said <- callr::r(env = c(callr::rcmd_safe_env(), CLI_TICK_TIME = "1"), function() {
    fit <- clbic::select_k(clbic::lesmis)
    options(clbic.progress = TRUE, cli.progress_show_after = 0)
    utils::capture.output(type = "message", {
      list(summary(fit), simulate(fit, 200), clbic::check_fit(fit), clbic::k_stability(fit))
      invisible()
    })
  })
  for (stage in c("Refits", "Networks", "Simulations", "Parts")) {
    expect_match(said, paste0(stage, ": \\d+ of"), all = FALSE)
  }
})
