test_that("pictures hold the right numbers", {
  fit <- fit_of(cliques(3, 200) + ring(600) > 0, 1:4)
  figure <- function(type) describe_figure(fit, type, 3, NULL, NULL, 2:3, FALSE)
  curves <- figure("criteria")$curves
  expect_identical(curves$k[curves$chosen], unname(summary(fit)$choices))
  expect_identical(curves$height[curves$chosen], rep(0, 3))
  binned <- figure("adjacency")
  expect_identical(dim(binned$values), c(250L, 250L))
  expect_equal(binned$values[1, c(50, 200)], c(1, 0))
  expect_equal(binned$outlines$right[1:2], 250 * 1:2 / 3)
})

test_that("every picture draws, in base graphics and in ggplot2", {
  skip_if_not_installed("ggplot2")
  skip_if_not_installed("igraph")
  withr::local_pdf(NULL)
  fits <- list(
    fit_of(untidy, 1:4, "mmb"), fit_of(untidy, 12, "dcbm"), fit_of(ring(5), 1), select_k(karate),
    fit_blockmodel(karate, karate_clubs), select_k(ring_of_cliques(420, 5))
  )
  for (fit in fits) {
    types <- c(
      "criteria", "adjacency", "network", "theta", "embedding",
      if (fit$model == "mmb") "memberships", if (!is.null(fit$levels)) "levels"
    )
    for (type in types) {
      expect_silent(plot(fit, type, node_names = TRUE))
      expect_silent(print(ggplot2::autoplot(fit, type, node_names = TRUE)))
    }
  }
  expect_input_error(plot(fits[[2]], "memberships"), "mmb")
})

figure_of <- function(fit, type, ..., layout = NULL, k = fit$k) {
  style <- split_graphical(list(...), pars = FALSE)$style
  describe_figure(fit, type, k, NULL, layout, 2:3, FALSE, style)
}

test_that("a criterion keeps its colour, and a legend has the user's labels", {
  colour <- function(fit) {
    figure <- figure_of(fit, "criteria")
    figure$colours[startsWith(levels(figure$curves$title), "CL-BIC")]
  }
  expect_identical(colour(fit_of(karate, 1:5)), colour(fit_of(karate, 1:5, criterion = "vb")))
  grade <- rep_len(c(12, 7, 9), 34)
  key <- figure_of(fit_blockmodel(karate, grade), "network", layout = cbind(1:34, 0))$key
  expect_identical(key$name, c("7", "9", "12"))
  expect_identical(key$colour, community_colours(3)[c(2, 3, 1)])
})

test_that("layouts and colours reach the nodes that they name", {
  skip_if_not_installed("igraph")
  fit <- fit_of(untidy, 3)
  drawn <- analysed_names(fit$network)
  shuffled <- withr::with_seed(1, sample(rownames(untidy)))
  layout <- cbind(match(shuffled, rownames(untidy)), 0)
  red <- stats::setNames(ifelse(shuffled == "Javert", "red", "black"), shuffled)
  points <- figure_of(fit, "network", layout = `rownames<-`(layout, shuffled), col = red)$points
  expect_identical(rownames(untidy)[points$x], drawn)
  expect_identical(drawn[points$colour == "#FF0000FF"], "Javert")
  by_degree <- function(graph) cbind(igraph::degree(graph, igraph::V(graph)), 0)
  for (layout in list(by_degree, function(graph) unname(by_degree(graph)))) {
    points <- figure_of(fit, "network", layout = layout)$points
    expect_equal(points$x, unname(rowSums(untidy)[drawn]))
  }
  expect_input_error(figure_of(fit, "network", layout = cbind(1:5, 0)), "5 entries")
  expect_input_error(figure_of(fit, "network", layout = cbind(1:78, NA)), "finite")
})

test_that("graphical arguments are used, checked and undone", {
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  fit <- fit_of(karate, 1:4)
  before <- par("family", "cex.main")
  for (type in c("criteria", "adjacency", "theta", "embedding")) {
    expect_silent(plot(
      fit, type, 2, col = 2:4, xlab = "{x} %s", ylab = quote(theta), xlim = 1:2, cex = 2, lwd = 2,
      legend = FALSE, axes = FALSE, asp = 1, sub = "s",
      family = "serif", cex.main = 2
    ))
  }
  expect_identical(par("family", "cex.main"), before)
  drawn <- ggplot2::autoplot(fit, xlab = "k", col = c("red", "red", "red"))
  expect_identical(drawn$labels$x, "k")
  expect_identical(unique(ggplot2::layer_data(drawn, 2)$colour), "#FF0000FF")
  expect_true(figure_of(fit, "criteria", log = "x")$log_k)
  expect_input_error(plot(fit, colour = 1), "colour")
  expect_input_error(plot(fit, col = "reed"), "colours")
  expect_input_error(plot(fit, "embedding", 4, col = 1:2), "4 are needed")
})

test_that("a factor gets its own legend, beside one for the communities' shapes", {
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  fit <- fit_blockmodel(karate, rep(1:2, 17))
  team <- factor(rep_len(c("x", "y", NA), 34), c("y", "unused", "x"))
  for (col in list(team, as.character(team))) {
    figure <- figure_of(fit, "network", layout = cbind(1:34, 0), col = col)
    expect_setequal(figure$key$name, c("x", "y", "NA"))
    points <- figure$points[order(figure$points$x), ]
    expect_identical(points$colour, figure$key$colour[match(paste(team), figure$key$name)])
    expect_identical(points$shape, rep(figure$shape_key$shape, 17))
  }
  expect_silent(plot(fit, "embedding", col = team, pch = team))
  drawn <- ggplot2::ggplot_build(ggplot2::autoplot(fit, "embedding", col = team))
  expect_identical(drawn$plot$scales$get_scales("colour")$get_labels(), c("y", "x", "NA"))
})

test_that("arcs point at their targets, and heavier edges are wider", {
  a <- arcs_matrix(letters[1:3], c(2, 3, 1), c(1, 2, 3), c(1, 5, 2))
  fit <- fit_blockmodel(a, rep(1, 3), weights = TRUE, directed = TRUE)
  figure <- figure_of(fit, "network", layout = cbind(1:3, 0))
  edges <- figure$edges[order(figure$edges$width), ]
  expect_true(figure$arrows)
  expect_identical(c(edges$x, round(edges$xend)), c(2, 1, 3, 1, 3, 2))
  plain <- figure_of(fit_blockmodel(karate, karate_clubs), "network", layout = cbind(1:34, 0))
  expect_identical(c(plain$arrows, unique(plain$edges$width)), c(0, 1))
})

test_that("two-mode modules lie on the diagonal, and names on their own rows and columns", {
  rows <- rep(1:3, 3)
  columns <- rep(c(3, 1, 2), 2)
  b <- outer(rows, columns, "==") * 1
  dimnames(b) <- list(paste0("plant", rows, 1:9), paste0("bee", columns, 1:6))
  fit <- fit_blockmodel(
    b, list(rows = rows, columns = rep(1:3, 2)), components = "all", bipartite = TRUE
  )
  figure <- describe_figure(fit, "adjacency", fit$k, NULL, NULL, 2:3, NULL)
  expect_equal(figure$values, kronecker(diag(3), matrix(1, 3, 2)))
  expect_equal(figure$values, unname(b[figure$names[[1]], figure$names[[2]]]))
  expect_named(figure$centres[[2]], c("2", "3", "1"))
  expect_equal(figure_of(fit, "theta")$values, diag(3))
  expect_null(figure_of(fit, "adjacency")$names)
  one <- describe_figure(fit_of(lesmis, 3), "adjacency", 3, NULL, NULL, 2:3, TRUE)
  expect_equal(one$values, unname(as.matrix(lesmis)[one$names[[1]], one$names[[2]]]))
})

test_that("a node's name stays clear of the legend", {
  withr::local_pdf(NULL)
  plot(0:1, 0:1)
  drawn <- NULL
  suppressMessages(trace(
    "text.default", function() drawn <<- parent.frame()$x, print = FALSE,
    where = asNamespace("graphics")
  ))
  withr::defer(suppressMessages(untrace("text.default", where = asNamespace("graphics"))))
  name <- data.frame(x = 0.99, y = 0.5, text = "Saint Vincent")
  draw_apart(name, list(x = 0:1, y = 0:1), cex = 1, reach = 0.3, font = 1L)
  expect_lte(drawn + strwidth(name$text) / 2, 1)
})

unfaded <- replace(default_style, "fade", FALSE)

test_that("nodes are placed by their edges, whatever their labels, and components apart", {
  place <- function(labels) {
    fit <- fit_blockmodel(as.matrix(Matrix::bdiag(ring(60), ring(20))), labels, components = "all")
    figure <- describe_figure(fit, "network", fit$k, NULL, NULL, NULL, NULL, unfaded)
    as.matrix(figure$points[c("x", "y")])
  }
  points <- place(rep(1:20, each = 4))
  expect_identical(place(rep(1:2, 40)), points)
  steps <- sqrt(rowSums(diff(points[1:60, ])^2))
  expect_lt(max(steps) / min(steps), 1.5)
  expect_gt(min(as.matrix(dist(points))[1:60, 61:80]), max(steps))
})

test_that("a dense weighted network shows its strongest ties, and a DCBM its densities", {
  withr::local_seed(1)
  drawn <- simulate_sbm(c(50, 15), c(30, 10), weights = TRUE)
  fit <- fit_blockmodel(drawn$adjacency, drawn$labels, "dcbm", weights = TRUE)
  figure <- function(type) describe_figure(fit, type, 2, NULL, NULL, NULL, NULL, unfaded)
  expect_lte(nrow(figure("network")$edges), 5 * 65)
  expect_match(figure("network")$sub, "strongest")
  expect_equal(figure("theta")$values, 10 + diag(20, 2), tolerance = 0.05)
})
