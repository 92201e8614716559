groups <- rep(1:4, c(100, 70, 25, 5))
grouped <- withr::with_seed(1, fit_blockmodel(planted(tabulate(groups), 0.5, 0.05), groups))

test_that("effects and p-values are those of the usual tests", {
  withr::local_seed(1)
  data <- data.frame(
    age = rnorm(200, groups == 2), town = sample(letters[1:3], 200, TRUE),
    ill = runif(200) < groups / 5
  )
  data$age[1:3] <- NA
  profile <- profile_communities(grouped, data)
  expect_identical(nrow(profile), 4L * (1L + 3L + 1L))
  expect_identical(profile$p.adjusted, p.adjust(profile$p.value, "holm"))
  age <- profile[profile$attribute == "age" & profile$community == 2, ]
  usual <- wilcox.test(data$age[groups == 2], data$age[groups != 2])
  expect_equal(age$effect, 2 * unname(usual$statistic) / (70 * 127) - 1)
  expect_equal(age$p.value, usual$p.value, tolerance = 1e-6)
  ill <- profile[profile$attribute == "ill" & profile$community == 1, ]
  expect_equal(ill$p.value, 2 * fisher.test(groups == 1, data$ill, alternative = "less")$p.value)
  expect_equal(ill$effect, mean(data$ill[groups == 1]) - mean(data$ill[groups != 1]))
})

test_that("noise gives a finding at most 5% of the time, also where it is mostly zeros", {
  withr::local_seed(2)
  noises <- list(rnorm, function(n) rexp(n) * (runif(n) < 0.03), function(n) rpois(n, 0.1))
  for (noise in noises) {
    p <- replicate(600, rank_tests(c(1, noise(199))[sample(200)], groups)$p.value)
    # With ten attributes, a finding needs this much.
    expect_lte(sum(p <= 0.05 / 40), qbinom(0.99, length(p), 0.05 / 40))
    expect_lte(sum(p <= 0.01), qbinom(0.99, length(p), 0.01))
  }
})

test_that("each side is compared with itself, ids are no attribute, and it draws", {
  skip_if_not_installed("ggplot2")
  drawn <- withr::with_seed(1, draw_kind(every_kind[[5]]))
  fit <- fit_blockmodel(drawn$adjacency, drawn$labels, bipartite = TRUE)
  sites <- data.frame(wet = rep(c("yes", "no"), c(40, 50)), note = paste("site", 1:90))
  expect_message(profile <- profile_communities(fit, sites), "Left out \"note\"")
  expect_identical(profile$effect, c(1, 1, -1, -1))
  figure <- profile_figure(profile, 30, NULL, default_style)
  expect_identical(figure$names[[1]], c("wet: yes", "wet: no"))
  expect_identical(figure$values, 2 * diag(2) - 1)
  withr::local_pdf(NULL)
  expect_silent(plot(profile))
  expect_silent(print(ggplot2::autoplot(profile, most = 1)))
  expect_input_error(profile_communities(fit, sites[2]), "No attribute")
})
