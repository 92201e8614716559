expect_nested <- function(tree) {
  ancestors <- function(row) if (!is.na(row)) c(row, ancestors(tree$parent[row]))
  lines <- lapply(tree$community, ancestors)
  shared <- outer(tree$members, tree$members, Vectorize(function(a, b) length(intersect(a, b))))
  inside <- outer(lines, tree$community, Vectorize(function(line, set) set %in% line))
  smaller <- outer(tree$size, tree$size, pmin)
  testthat::expect_equal(shared, ifelse(inside | t(inside), smaller, 0))
}

best_match <- function(members, tree) {
  jaccard <- function(x) length(intersect(x, members)) / length(union(x, members))
  max(vapply(tree$members, jaccard, 1))
}

test_that("the tree holds classes inside grades, and little else that is solid", {
  withr::local_seed(1)
  grade <- rep(1:3, each = 3)
  theta <- 0.01 + 0.12 * outer(grade, grade, "==") + diag(0.45, 9)
  network <- simulate_sbm(rep(25, 9), theta)
  tree <- community_tree(select_k(network))
  groups <- c(split(1:225, network$labels), split(1:225, grade[network$labels]))
  expect_gt(min(vapply(groups, best_match, 1, tree[tree$support >= 0.85, ])), 0.95)
  expect_lte(sum(tree$support >= 0.85 & tree$size < 25), 1)
  expect_nested(tree)
})

test_that("any fit's tree nests, and starts with its own communities", {
  withr::local_seed(2)
  fits <- quietly(list(
    select_k(untidy), clbic(untidy, 1:10), fit_blockmodel(karate, karate_clubs), fit_vb(karate, 8),
    select_k(draw_kind(every_kind[[5]]), bipartite = TRUE), select_k(complete(6)),
    select_k(neighbour_ring(150, 3)), select_k(from_edges(1, 2))
  ))
  for (fit in fits) {
    tree <- community_tree(fit, 0)
    z <- labels(fit)
    own <- split(names(z) %||% seq_along(z), factor(z, seq_len(sum(fit$k))))
    expect_identical(tree$members[tree$chosen], unname(own))
    expect_equal(tree$support[tree$chosen], tidy(fit, "communities")$support)
    expect_nested(tree)
  }
  counts <- vapply(c(0, 0.5, 1), function(margin) nrow(community_tree(fits[[1]], margin)), 1L)
  expect_true(counts[1] > counts[2] && counts[3] == fits[[1]]$k)
  expect_input_error(community_tree(fits[[1]], 2), "margin")
})

test_that("a set is trimmed until it nests, unless that changes it too much", {
  family <- list(parent = c(0L, 1L, 1L), size = c(20, 10, 10), home = rep(2:3, each = 10))
  sets <- list(c(1:5, 11), c(6:8, 11:14, 4:5), 1:9)
  found <- nested_family(family, sets, rep(1, 20), rep(0.85, 3))
  expect_identical(found$added, 1L)
  expect_identical(family_members(found$parent, found$home), list(1:20, 1:10, 11:20, 1:5))
})

test_that("the plot's boxes lie inside their parents', with areas that follow the sizes", {
  withr::local_seed(3)
  withr::local_pdf(NULL)
  tree <- community_tree(select_k(lesmis))
  boxes <- tree_figure(tree, NULL, default_style)$boxes
  boxes <- boxes[order(boxes$row), ]
  above <- boxes[tree$parent, ]
  expect_true(all(
    boxes$left > above$left, boxes$right < above$right, boxes$top < above$top,
    boxes$bottom > above$bottom, na.rm = TRUE
  ))
  area <- with(boxes, (right - left) * (top - bottom))[is.na(tree$parent)]
  expect_equal(area / tree_width, proportions(tree$size[is.na(tree$parent)]))
  expect_identical(plot(tree[-1, ], col = "red"), tree[-1, ])
  expect_input_error(plot(tree["size"]), "columns")
  expect_output(print(tree), "members")
  skip_if_not_installed("ggplot2")
  expect_identical(nrow(ggplot2::layer_data(ggplot2::autoplot(tree))), nrow(tree))
})

test_that("labels() answers for every k up to the finest, by merging what belongs together", {
  withr::local_seed(4)
  pair <- rep(1:6, each = 2)
  near <- outer(pair, pair, "==")
  ordinary <- 0.01 + 0.2 * near + diag(0.5, 12)
  # Each pair of communities links to the next pair, and not to itself.
  for (theta in list(ordinary, 0.01 + 0.5 * outer(pair, pair, function(a, b) (b - a) %% 6 == 1))) {
    network <- simulate_sbm(rep(12, 12), theta, directed = TRUE)
    fit <- quietly(clbic(network, cluster = list(rep(1, 144), network$labels), directed = TRUE))
    all <- lapply(1:12, labels, object = fit)
    expect_identical(vapply(all, max, 1L), 1:12)
    expect_true(same_partition(all[[6]], pair[network$labels]))
    expect_identical(lengths(Map(function(a, b) unique(paste(a, b)), all[-1], all[-12])), 2:12)
  }
  expect_input_error(labels(fit, 13), "candidates")
  apart <- select_k(cliques(40, 5))
  expect_identical(vapply(1:40, function(k) max(labels(apart, k)), 1L), 1:40)
  sides <- select_k(draw_kind(every_kind[[5]]), bipartite = TRUE)
  expect_identical(max(labels(sides, c(columns = 2, rows = 1), side = "columns")), 2L)
  expect_identical(max(labels(sides, c(1, 2))), 3L)
})
