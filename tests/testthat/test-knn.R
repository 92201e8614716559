cloud <- withr::with_seed(1, matrix(rnorm(600), 120, dimnames = list(paste0("c", 1:120), NULL)))
nearest <- unname(t(apply(as.matrix(dist(cloud)), 1, order)))
slow_graph <- function(k) from_edges(c(row(nearest)[, 1 + 1:k]), c(nearest[, 1 + 1:k]))
graph_of <- function(...) unname(as.matrix(quietly(knn_network(...))))

test_that("points, distances and found neighbours all give the graph of a slow search", {
  skip_if_not_installed("FNN")
  seurat <- methods::setClass(
    "Neighbor", methods::representation(nn.idx = "matrix", cell.names = "character"),
    where = environment()
  )
  named <- list(
    cloud, data.frame(cell = rownames(cloud), kind = "a", cloud, row.names = NULL), dist(cloud),
    as.matrix(dist(cloud)), seurat(nn.idx = nearest[, 1:20], cell.names = rownames(cloud))
  )
  found <- list(
    list(nn.idx = nearest[, 1:8]), list(index = nearest[, 2:9]), FNN::get.knn(cloud, 7),
    data.frame(cell_id = 120:1 * 1000, cloud)
  )
  for (points in c(named, found)) {
    expect_identical(graph_of(points, 7), slow_graph(7))
  }
  for (points in named) {
    expect_identical(rownames(quietly(knn_network(points))), rownames(cloud))
  }
  expect_identical(graph_of(cloud), slow_graph(15))
  expect_identical(graph_of(list(nn.idx = nearest[, 1:21])), slow_graph(20))
  listed <- Matrix::sparseMatrix(c(row(nearest)[, 1:6]), c(nearest[, 1:6]), x = 1)
  expect_identical(graph_of(list(nn = listed, snn = listed)), slow_graph(5))
})

test_that("the approximate search finds nearly all, the same on any number of threads", {
  skip_if_not_installed("RcppHNSW")
  points <- withr::with_seed(1, 1e7 + matrix(rnorm(25000), 2500))
  found <- knn_network(points, exact = FALSE, threads = 1)
  expect_identical(knn_network(points, exact = FALSE, threads = 2), found)
  expect_gt(sum(found * knn_network(points)) / sum(found), 0.99)
})

test_that("few points, equal points and bad ones are dealt with", {
  skip_if_not_installed("FNN")
  expect_message(all <- knn_network(1:4), "at most 3 neighbours")
  expect_identical(unname(as.matrix(all)), complete(4))
  same <- graph_of(matrix(1, 30, 2), 5)
  expect_true(all(diag(same) == 0, rowSums(same) >= 5))
  expect_input_error(knn_network(replace(cloud, 3, NA)), "\"c3\".*NA")
  expect_input_error(knn_network(letters), "must be a matrix")
  expect_input_error(knn_network(list(nn.idx = nearest[1:50, ])), "among the points themselves")
})
