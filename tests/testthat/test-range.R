test_that("the range is one value on an easy network, and is printed and shaded", {
  withr::local_seed(1)
  network <- simulate_sbm(rep(40, 3), c(0.4, 0.04))
  for (fit in list(select_k(network), clbic(network, 1:6), clbic(network, 1:6, criterion = "vb"))) {
    expect_identical(confint(fit, "k"), rbind(k = c(`2.5 %` = 3L, `97.5 %` = 3L)))
    expect_output(print(fit), "Range:   k = 3 on")
    band <- criteria_figure(open_fit(fit), default_style)$band
    expect_true(band$left > 2 && band$left < 3 && band$right > 3 && band$right < 4)
  }
  expect_input_error(confint(fit_blockmodel(network, network$labels), "k"), "select_k")
  sides <- confint(quietly(select_k(draw_kind(every_kind[[5]]), bipartite = TRUE)), "k")
  expect_identical(sides[, 1], c(k = 2L, k_columns = 3L))
  expect_identical(range_text(rbind(1L, 2:3)), "k = 1 for the rows and k = 2 to 3 for the columns")
})

test_that("print() makes no refits of a large network, and names the call that does", {
  withr::local_seed(1)
  fit <- select_k(ring_of_cliques(250, 5))
  before <- last_refits$key
  expect_output(print(fit), "Range:   confint(fit, \"k\")", fixed = TRUE)
  expect_null(criteria_figure(fit, default_style)$band)
  expect_identical(last_refits$key, before)
})

test_that("the limits follow the spread and the drift of the refits", {
  expect_identical(spread_limits(9, rep(9, 5), 2.5), c(9, 9))
  expect_identical(spread_limits(9, c(rep(9, 7), 8), 2.5), c(8, 9))
  # The roots differ from 10 by -1 and 1, and then by -2.
  expect_identical(spread_limits(100, c(81, 121), 1), c(74, 130))
  expect_identical(spread_limits(100, c(64, 64), 2.5), c(71, 134))
})

test_that("near the limit of detection it holds the choice on other networks", {
  skip_unless_slow()
  withr::local_seed(2)
  sources <- list(
    list(rep(35, 3), c(0.22, 0.07)), list(c(50, 50, 12), c(0.3, 0.04)),
    list(c(60, 60), c(0.17, 0.07), edge_correlation(0.1))
  )
  for (select in list(select_k, function(x) clbic(x, 1:8, nstart = 10))) {
    results <- sapply(sources, function(source) {
      found <- replicate(15, {
        fit <- quietly(select(do.call(simulate_sbm, source)))
        quietly(c(fit$k, confint(fit, "k"), confint(fit, "k", level = 0.5)))
      })
      # A lower level gives a range inside it, which still holds the choice.
      expect_false(any(apply(found[c(2, 4, 1, 5, 3), ], 2, is.unsorted)))
      holds <- outer(found[2, ], found[1, ], "<=") & outer(found[3, ], found[1, ], ">=")
      c(mean(holds[!diag(15)]), mean(found[3, ] - found[2, ] + 1), sd(found[1, ]))
    })
    expect_gte(mean(results[1, ]), 0.85)
    expect_lte(mean(results[2, ]), 3)
    expect_gt(max(results[3, ]), 0)
  }
})

test_that("k_stability() gives the range where it is wider, and repeats a warning of noise", {
  withr::local_seed(3)
  fit <- quietly(clbic(simulate_sbm(200, 0.08), 1:8, nstart = 5))
  expect_warning(limits <- confint(fit, "k"), class = "clbic_warning_overfit")
  expect_message(
    expect_warning(k_stability(fit, replicates = 1), class = "clbic_warning_overfit"),
    paste("could give k =", limits[1], "to", limits[2])
  )
  expect_silent(k_stability(simulate_sbm(rep(40, 3), c(0.4, 0.04)), replicates = 2))
})

test_that("selections saved in every format have a range", {
  saved <- lapply(Sys.glob(test_path("reference", "classes-format-*.rds")), readRDS)
  fits <- c(saved[[1]], lapply(do.call(c, saved[-1]), `[[`, "fit"))
  for (fit in Filter(function(fit) inherits(fit, "clbic"), fits)) {
    limits <- quietly(confint(fit, "k"))[1, ]
    # The karate club's two factions barely pay, and the 24 nodes are two clear communities.
    if (fit$network$n == 34) expect_true(limits[1] == 1 && limits[2] %in% 2:4)
    if (fit$network$n == 24) expect_identical(unname(limits), c(2L, 2L))
    expect_lte(diff(limits), 3)
  }
})
