criteria_of <- function(x) {
  fit <- function() suppressWarnings(clbic(x, 1:10, nstart = 2), classes = "clbic_warning_overfit")
  withr::with_seed(1, suppressMessages(fit()))
}

test_that("every form of one network gives the same criteria and keeps the names", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  skip_if_not_installed("tidygraph")
  withr::local_seed(1)
  a <- as.matrix(lesmis)
  at <- which(a == 1 & upper.tri(a), arr.ind = TRUE)
  edges <- data.frame(from = rownames(a)[at[, 1]], to = rownames(a)[at[, 2]])[sample(nrow(at)), ]
  graph <- igraph::graph_from_data_frame(edges, directed = FALSE)
  symmetric <- Matrix::forceSymmetric(lesmis)
  shuffled <- sample(77)
  forms <- list(
    a, a == 1, as.table(a), `storage.mode<-`(a, "integer"), a[shuffled, shuffled], a[, shuffled],
    `colnames<-`(a, NULL), `rownames<-`(a, NULL), symmetric, as(symmetric, "nMatrix"),
    as(symmetric, "TsparseMatrix"), as(lesmis, "RsparseMatrix"), as(lesmis, "lMatrix"),
    as(lesmis, "denseMatrix"), Matrix::pack(as(symmetric, "denseMatrix")), Matrix::triu(lesmis),
    edges, as.matrix(edges), data.frame(lapply(edges, factor)), table(edges), edges[2:1],
    as.data.frame(a), data.frame(node = rownames(a), a, row.names = NULL),
    graph, igraph::graph_from_data_frame(edges), tidygraph::as_tbl_graph(graph),
    network::network(a, directed = FALSE), network::network(a), list(adjacency = a),
    write_file(c("from,to", paste0(edges$from, ",", edges$to)))
  )
  expected <- criteria_of(lesmis)
  for (form in forms) {
    fit <- criteria_of(form)
    expect_identical(fit$criteria, expected$criteria)
    found <- labels(fit, 5)
    expect_true(same_partition(found[rownames(a)], labels(expected, 5)))
    expect_identical(unique(unname(found)), 1:5)
  }
})

test_that("stored zeros, repeated triplets and unit diagonals mean what Matrix says", {
  zeros <- Matrix::sparseMatrix(c(1, 2, 3), c(2, 3, 4), x = c(1, 1, 0), dims = c(4, 4))
  expect_identical(labels(suppressMessages(clbic(zeros, 1))), c(1L, 1L, 1L, NA))
  twice <- Matrix::sparseMatrix(c(1, 1, 2), c(2, 2, 3), x = 1, dims = c(3, 3), repr = "T")
  expect_identical(as_adjacency(twice)[1, 2], 2)
  unit <- methods::new("dtCMatrix", Dim = c(2L, 2L), p = c(0L, 0L, 1L), i = 0L, x = 1, diag = "U")
  expect_message(clbic(unit, 1), "2 loops")
  expect_identical(quietly(clbic(as(c(2:5, 1L), "pMatrix"), 1))$network$n, 5L)
  expect_input_error(clbic(Matrix::Diagonal(3)), "no edges")
})

test_that("a nearly symmetric matrix is not taken for a symmetric one", {
  a <- complete(3) * 1e10
  a[1, 2] <- a[1, 2] + 1e-5
  expect_identical(as.matrix(as_adjacency(a)), a)
})

test_that("bad entries are refused, without making a sparse matrix dense", {
  for (case in list(list(NA, "missing"), list(Inf, "infinite"), list(-1, "negative"))) {
    huge <- Matrix::sparseMatrix(1:2, 2:3, x = c(1, case[[1]]), dims = c(1e6, 1e6))
    expect_input_error(clbic(huge), case[[2]])
    expect_input_error(clbic(as.matrix(huge[1:3, 1:3])), case[[2]])
    expect_input_error(clbic(data.frame(from = 1:2, to = 2:3, weight = c(1, case[[1]]))), case[[2]])
  }
})

test_that("what is no square network is refused with a remedy", {
  expect_input_error(clbic(matrix(1, 3, 4)), "square")
  expect_input_error(clbic(as.data.frame(matrix(1, 7, 5))), "not a square")
  expect_input_error(clbic(matrix("a", 3, 3)), "numbers")
  expect_input_error(clbic(1:3), "not a network")
  expect_input_error(clbic(`dimnames<-`(complete(2), list(1:2, 3:4))), "names differ")
  expect_input_error(clbic(data.frame(a = c(1, NA), b = 2:3, c = "x")), "Row 2")
  expect_input_error(as_adjacency(data.frame(1:3, c(2, 3, 1), 1)), "`format`")
  expect_input_error(as_adjacency(data.frame(from = 2^60, to = 1)), "too long")
  corrupt <- karate
  corrupt@i[1] <- 99L
  expect_input_error(clbic(corrupt), "corrupt")
  sound <- general_sparse(as.matrix(karate))
  faults <- list(
    i = rev(sound@i), i = replace(sound@i, 1L, NA), p = rev(sound@p), p = integer(),
    x = sound@x[-1L], Dim = c(30L, 34L), Dimnames = list("a", NULL)
  )
  for (at in seq_along(faults)) {
    corrupt <- `attr<-`(sound, names(faults)[at], faults[[at]])
    expect_input_error(clbic(corrupt), "corrupt")
  }
  too_big <- Matrix::sparseMatrix(1, 2, dims = c(1e9, 1e9), repr = "T")
  expect_error(clbic(too_big), class = "clbic_error_size")
})

test_that("edge lists keep ids as written, count repeats once and add up weights", {
  expect_identical(rownames(quietly(as_adjacency(data.frame(1e5, 9)))), c("9", "100000"))
  expect_message(once <- as_adjacency(data.frame(from = c(1, 1), to = 2)), "repeated")
  expect_identical(once[1, 2], 1)
  flows <- data.frame(year = 1, target = "b", source = "a", weight = 2:3, cost = 7)
  expect_identical(as_adjacency(flows)["a", "b"], 5)
  expect_identical(as_adjacency(flows, columns = c(2, 3, 5))["b", "a"], 14)
})

test_that("names with format codes, braces and quotes stay text", {
  odd <- c("%s%n", "{stop()}", "a\"b", "`x`")
  a <- `dimnames<-`(ring(4), list(odd, odd))
  expect_named(labels(quietly(clbic(a, 1:2))), odd)
  expect_error(clbic(`colnames<-`(a, 1:4)), "\"%s%n\", \"{stop()}\"", fixed = TRUE)
  expect_error(read_lines(c("a,b,1", "c,d,2", "e,f,%s%n")), "%s%n", fixed = TRUE)
})

test_that("thresholding matches the dense definition", {
  withr::local_seed(2)
  w <- matrix(rexp(400) * (runif(400) < 0.8), 20)
  combined <- list(sum = w + t(w), mean = (w + t(w)) / 2, max = pmax(w, t(w)), min = pmin(w, t(w)))
  for (how in names(combined)) {
    s <- `diag<-`(combined[[how]], 0)
    pairs <- s[upper.tri(s)]
    for (q in c(0.5, 0.77, 1)) {
      expect_identical(as.matrix(threshold_network(w, q, how)) == 1, s >= quantile(pairs, q))
      strong <- s >= quantile(pairs[pairs > 0], q)
      expect_identical(as.matrix(threshold_network(w, q, how, "edges")) == 1, strong)
    }
  }
  expect_warning(threshold_network(karate), "every tie is kept")
})

test_that("random odd inputs give a fit or a classed error", {
  withr::local_seed(3)
  for (trial in 1:150) {
    n <- sample(1:9, 1)
    entries <- sample(c(0, 1, 2.5, NA, -1), n^2, TRUE, c(runif(1, 0, 20), 3, 0.5, 0.02, 0.02))
    x <- list(
      identity, as.data.frame, function(a) as(a, "TsparseMatrix")
    )[[sample(3, 1)]](matrix(entries, n))
    run <- switch(sample(6, 1),
      select_k, bethe_hessian, edge_cv,
      function(x) clbic(x, model = sample(c("sbm", "dcbm"), 1), components = "all"),
      function(x) clbic(x, 1:3, "mmb"),
      function(x) clbic(x, criterion = "vb")
    )
    outcome <- tryCatch(quietly(run(x)), clbic_error_input = function(error) list(k = 1L))
    expect_true(outcome$k %in% 1:9 && !anyNA(outcome$criteria))
  }
})

test_that("a correlation matrix is cut at the quantile of its signed entries", {
  r <- cor(mtcars)
  values <- r[upper.tri(r)]
  for (x in list(r, as.data.frame(r), Matrix::Matrix(r))) {
    expect_equal(as.matrix(threshold_network(x, 0.8)), (r >= quantile(values, 0.8)) - diag(11))
  }
  cut <- quantile(values[values > 0], 0.3)
  expect_equal(as.matrix(threshold_network(r, 0.3, among = "edges")), (r >= cut) - diag(11))
  expect_warning(all <- threshold_network(r, 0.1), "every tie")
  expect_equal(as.matrix(all), (r > 0) - diag(11))
  expect_input_error(select_k(r), "threshold_network")
  for (probability in 0:10 / 10) {
    expected <- unname(quantile(c(values, numeric(20)), probability))
    expect_equal(quantile_with_zeros(values, 20, probability), expected)
  }
})
