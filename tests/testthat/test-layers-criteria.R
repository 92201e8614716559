test_that("for every kind of layer, the criteria equal literal deletion from all layers at once", {
  withr::local_seed(1)
  for (options in rep(every_kind, 2)) {
    case <- awkward_case(options)
    other <- case$a[rev(seq_len(nrow(case$a))), rev(seq_len(ncol(case$a)))]
    layers <- list(first = case$a, second = other)
    ordered <- options$directed || options$bipartite
    seen <- (!is.na(case$a) | !is.na(other)) & (options$bipartite | row(other) != col(other))
    for (model in c("sbm", "dcbm")) {
      fit <- under(options, fit_blockmodel, layers, case$labels, model)
      slow <- lapply(layers, slow_fit, case$z, model, options)
      sums <- slow$first$criteria + slow$second$criteria
      clbic <- sums[["complexity"]] * log(sum(seen) / (2 - ordered)) - 2 * sums[["loglik"]]
      expect_equal(fit$criteria$clbic, clbic, tolerance = 1e-8)
      expect_equal(BIC(fit), clbic, tolerance = 1e-8)
      expect_equal(coef(fit), lapply(slow, `[[`, "theta"), ignore_attr = TRUE)
    }
  }
})

test_that("signs are two layers, and copies of a layer only multiply the criterion", {
  withr::local_seed(1)
  drawn <- simulate_signed(c(15, 20), c(3, 1), c(1, 2), weights = TRUE)
  x <- as.matrix(drawn$adjacency)
  options <- list(weights = TRUE, directed = FALSE, bipartite = FALSE)
  slow <- lapply(
    list(pmax(x, 0), pmax(-x, 0)), slow_fit, rep(list(drawn$labels), 2), "dcbm", options
  )
  fit <- fit_blockmodel(x, drawn$labels, "dcbm", weights = TRUE, signed = TRUE)
  expect_equal(unlist(fit$criteria[2:5]), slow[[1]]$criteria + slow[[2]]$criteria, tolerance = 1e-8)
  expect_named(coef(fit), c("positive", "negative"))
  copies <- fit_blockmodel(rep(list(karate), 5), karate_clubs)
  expect_equal(copies$criteria$clbic, 5 * fit_blockmodel(karate, karate_clubs)$criteria$clbic)
})

test_that("a node that a layer lacks counts as one whose pairs there are missing", {
  withr::local_seed(1)
  drawn <- simulate_layers(c(15, 20), list(a = c(0.5, 0.2), b = c(0.2, 0.5)))
  whole <- lapply(drawn$adjacency, function(x) `dimnames<-`(as.matrix(x), rep(list(1:35), 2)))
  gone <- list(a = 1:4, b = 5:10)
  parts <- Map(function(x, nodes) x[-nodes, -nodes], whole, gone)
  hidden <- function(x, nodes) replace(x, row(x) %in% nodes | col(x) %in% nodes, NA)
  gapped <- Map(hidden, whole, gone)
  labels <- setNames(drawn$labels, 1:35)
  expect_message(fit <- fit_blockmodel(parts, labels), '"a" lacks 4, "b" lacks 6')
  same <- fit_blockmodel(gapped, labels, missing = "omit")
  expect_equal(fit$criteria, same$criteria, tolerance = 1e-10)
  expect_equal(fit[c("theta", "se")], same[c("theta", "se")])
  expect_identical(is.na(predict(fit, cbind(1, 20))), cbind(a = TRUE, b = FALSE))
})

test_that("a list of one layer gives exactly the plain result", {
  for (select in list(select_k, function(x) clbic(x, 1:6))) {
    expect_identical(
      withr::with_seed(1, quietly(select(list(only = untidy)))),
      withr::with_seed(1, quietly(select(untidy)))
    )
  }
})

# A Poisson regression on every observed pair, with the jackknife at its effects.
slow_adjusted <- function(a, z, values, model, directed) {
  every <- if (directed) row(a) != col(a) else row(a) < col(a)
  at <- which(!is.na(a) & every)
  blocks <- outer(z, z, paste)
  ends <- list(row(a)[at], col(a)[at])
  block <- factor(blocks[at])
  nodes <- lapply(ends, function(end) outer(end, seq_along(z), "==") + 0)
  nodes <- if (model == "dcbm") Reduce(if (directed) cbind else `+`, nodes)
  x <- vapply(values, `[`, numeric(length(at)), at)
  design <- cbind(model.matrix(~ 0 + block), nodes)
  design <- cbind(x, design[, qr(design)$pivot[seq_len(qr(design)$rank)]])
  found <- glm.fit(design, a[at], family = quasipoisson(), control = list(epsilon = 1e-13))
  list(
    effects = found$coefficients[seq_along(values)], at = at, means = found$fitted.values,
    loglik = sum(a[at] * log(found$fitted.values) - found$fitted.values),
    complexity = function(effects) {
      exposure <- if (model == "sbm") exp(c(x %*% effects))
      theta <- function(l) {
        nodes <- seq_along(z) == l
        kept <- ends[[1]] != l & ends[[2]] != l
        edges <- c(tapply(a[at][kept], block[kept], sum))
        if (model == "sbm") {
          return(edges / c(tapply(exposure[kept], block[kept], sum)))
        }
        edges / c(table(block[kept])) * c(table(blocks[every & !outer(nodes, nodes, "|")]))
      }
      moves <- sapply(seq_along(z), function(l) theta(l) - theta(0))
      twice <- 1 + (model == "dcbm" & !directed & levels(block) %in% paste(z, z))
      (1 - 1 / length(z)) * sum(twice * rowSums(moves^2) * tapply(a[at], block, sum) / theta(0)^2)
    }
  )
}

test_that("with covariates, the fit equals a Poisson regression and CL-BIC literal deletion", {
  withr::local_seed(1)
  people <- data.frame(office = sample(letters[1:3], 36, TRUE), age = sample(20:30, 36, TRUE))
  distance <- as.matrix(dist(matrix(runif(72), 36)))
  values <- list(
    outer(people$office, people$office, "==") + 0, abs(outer(people$age, people$age, "-")), distance
  )
  for (options in Filter(function(options) !options$bipartite, every_kind)) {
    adjust <- list(people, distance = unname(distance))
    drawn <- simulate_adjusted(
      c(16, 20), c(0.55, 0.3) * (1 + 4 * options$weights), adjust, c(0.5, -0.03, -0.4),
      weights = options$weights, directed = options$directed,
      missing = 0.1 * (options$missing == "omit")
    )
    for (model in c("sbm", "dcbm")) {
      fit <- under(options, fit_blockmodel, drawn, drawn$labels, model, adjust = adjust)
      slow <- slow_adjusted(
        as.matrix(drawn$adjacency), drawn$labels, values, model, options$directed
      )
      expect_equal(fit$effects, slow$effects, tolerance = 1e-4, ignore_attr = TRUE)
      means <- if (options$weights) slow$means else pmin(slow$means, 1)
      expect_equal(fitted(fit)[slow$at], means, tolerance = 1e-4, ignore_attr = TRUE)
      copies <- 1 + (model == "dcbm" && !options$directed)
      clbic <- slow$complexity(fit$effects) * log(length(slow$at)) - 2 * copies * slow$loglik
      expect_equal(fit$criteria$clbic, clbic, tolerance = 1e-8)
    }
  }
})

test_that("intervals for an effect cover it, also where a node's edges are correlated", {
  skip_on_cran()
  withr::local_seed(1)
  people <- data.frame(office = rep(c("a", "b", "c"), 40))
  covered <- replicate(150, {
    drawn <- simulate_adjusted(
      c(60, 60), c(0.15, 0.05), people, 1, correlation = edge_correlation(0.2)
    )
    limits <- confint(quietly(fit_blockmodel(drawn, drawn$labels, adjust = people)), "effects")
    limits[1] < 1 && 1 < limits[2]
  })
  expect_true(is_within(mean(covered), 0.9, 0.99))
})
