# Joins each of the points, one in each row, to its 12 nearest.
nearest_graph <- function(points) {
  nearest <- apply(as.matrix(stats::dist(points)), 1, order)[2:13, ]
  from_edges(c(col(nearest)), c(nearest), nrow(points))
}

# Joins points with a chance that falls with their distance.
diffuse_graph <- function(points) {
  chance <- 0.3 * exp(-1.5 * as.matrix(stats::dist(points)))
  ends <- which(upper.tri(chance) & runif(length(chance)) < chance, arr.ind = TRUE)
  from_edges(ends[, 1], ends[, 2], nrow(points))
}

printed <- function(fit) gsub(" +", " ", paste(capture.output(print(fit)), collapse = " "))

lattice <- function(side) (as.matrix(stats::dist(expand.grid(1:side, 1:side))) == 1) * 1

test_that("a continuum has no gap, and where it is tiled the fit says so", {
  withr::local_seed(1)
  for (a in list(neighbour_ring(400, 4), nearest_graph(matrix(rnorm(1500), 500)), lattice(25))) {
    fit <- select_k(a)
    expect_identical(fit$separated, 1L)
    expect_true(1L %in% fit$levels$k && !any(fit$boundaries$gap))
  }
  expect_gt(fit$k, 1)
  expect_match(printed(fit), "No real gap .* varies smoothly, .* one of many ways to cut it")
})

test_that("gaps divide clouds of points, however finely each is tiled", {
  withr::local_seed(2)
  cloud <- rep(1:3, each = 400)
  fit <- select_k(nearest_graph(cbind(c(0, 6, 12)[cloud], 0) + rnorm(2400)))
  expect_gt(adjusted_rand_index(labels(fit, k = fit$separated), cloud), 0.95)
  fit <- quietly(select_k(diffuse_graph(cbind(c(0, 7, 14)[cloud], 0) + rnorm(2400))))
  expect_true(fit$k > 3 && 3L %in% fit$levels$k)
  expect_identical(fit$separated, 3L)
  expect_gt(adjusted_rand_index(labels(fit, k = fit$separated), cloud), 0.95)
  expect_match(printed(fit), "Real gaps divide 3 groups. The network varies smoothly inside them")
  smooth <- fit$boundaries[!fit$boundaries$gap, ]
  group <- tapply(labels(fit, k = 3), labels(fit), unique)
  expect_identical(nrow(smooth), fit$k - 3L)
  expect_identical(unname(group[smooth$first]), unname(group[smooth$second]))
  expect_lte(max(smooth$sharpness), 0.75)
})

test_that("blocks are divided by gaps, even if they mix freely or avoid themselves", {
  withr::local_seed(3)
  networks <- list(
    simulate_sbm(rep(150, 4), c(0.15, 0.04)), simulate_sbm(rep(100, 3), c(0.03, 0.2)),
    paper_design("table1")$generators[["Eq 0.20"]](),
    simulate_sbm(list(rep(60, 3), rep(50, 3)), diag(0.3, 3) + 0.05)
  )
  for (network in networks) {
    fit <- do.call(select_k, c(list(network), network$options))
    expect_equal(unname(fit$separated), unname(network$k))
    expect_identical(labels(fit, k = fit$separated), labels(fit))
    expect_match(printed(fit), "Real gaps divide all")
  }
})

test_that("clear real communities have gaps, though their edges are dependent", {
  withr::local_seed(5)
  for (name in c("polblogs", "high_school_2011")) {
    edges <- read.csv(real_data("labelled", paste0(name, ".edges.csv.gz")))
    fit <- quietly(select_k(edges[1:2], components = "largest"))
    expect_true(fit$k > 1 && fit$separated == fit$k)
  }
})

test_that("the boundaries are drawn, sharpest first, even if there are none", {
  withr::local_seed(4)
  withr::local_pdf(NULL)
  a <- Matrix::bdiag(diffuse_graph(cbind(1:400 / 20, 0)), complete(20))
  a[1:3, 401] <- a[401, 1:3] <- 1
  fit <- quietly(select_k(a))
  expect_gt(fit$k, 2)
  # Along a line, each community touches the next, and the first touches the clique.
  touching <- with(fit$boundaries, abs(first - second))
  expect_identical(touching, ifelse(fit$boundaries$gap, fit$k - 1L, 1L))
  bars <- boundaries_figure(fit)$bars
  expect_identical(as.character(bars$kind), rep(c("Gap", "Smooth"), c(1, fit$k - 2)))
  expect_equal(bars$height, pmax(0.01, sort(fit$boundaries$sharpness, TRUE)))
  expect_input_error(plot(quietly(clbic(karate, 1:5)), "boundaries"), "select_k")
  skip_if_not_installed("ggplot2")
  for (fit in list(fit, select_k(complete(9)), select_k(ring_of_cliques(50, 5)))) {
    expect_silent(plot(fit, "boundaries"))
    expect_silent(print(ggplot2::autoplot(fit, "boundaries")))
  }
})
