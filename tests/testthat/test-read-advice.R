# The arguments that an error spells out, such as `skip = 1`, each as a list to call with.
advice_in <- function(code) {
  text <- conditionMessage(testthat::expect_error(suppressMessages(code), class = "clbic_error"))
  spans <- regmatches(text, gregexpr("`[a-z]+ = [^`]+`", text))[[1L]]
  spans <- gsub("`", "", spans, fixed = TRUE)
  sapply(spans, function(span) eval(str2lang(paste0("list(", span, ")"))), simplify = FALSE)
}

test_that("each argument that an error advises reads the file, and makes no node of a weight", {
  # The lines, and the nodes under each piece of advice.
  cases <- list(
    list(c("source,target,weight", "a,b,", "b,c,2", "c,a,0.5"), c(3, 3)),
    list(c("a,b,", "b,c,2", "c,a,0.5", "c,d,3"), c(4, 4)),
    list(c("from,to,weight,day", "a,b,1,x", "b,c,NA,y"), c(3, 3)),
    list(c("a b", "b c", "c d", "d a 0.5"), 4),
    list(c("a b 2", "b c 0.5", "c d", "d a 7"), 4),
    list(c("a b c", "b c", "c a b d", "d a"), 4),
    list(c("a,b", "#b,c", "b,d"), c(3, 5)),
    list(c("4 3", "1 2", "2 3", "3 4"), c(4, 4)),
    list(c("from,to,same", "a,b,0", "b,c,1"), c(3, 3)),
    list(c("%%MatrixMarket matrix array real general", "2 2", 0, "NA", 1, 0), 2)
  )
  for (case in cases) {
    path <- write_file(case[[1L]])
    nodes <- function(advice) nrow(do.call(read_quietly, c(list(path), advice)))
    expect_equal(unname(sapply(advice_in(read_network(path)), nodes)), case[[2L]])
  }
})

test_that("lists of neighbours are not advised for a table that holds weights", {
  tables <- list(
    c("1,2,0.5,7", "2,3,0.25,8", "3,4,1.5,9", "4,5,2,9", "5,6,3,1"), c("1,2", "2,3", "3,4,0.5"),
    c("a,b", "b,c,2", "c,d,3", "d,e,4"), c("1,0,1,1,0", "0,1,1,0,0", "1,1,0,0,1")
  )
  for (lines in tables) {
    expect_false('format = "adjlist"' %in% names(advice_in(read_network(write_file(lines)))))
  }
})

test_that("a function advises `bipartite = TRUE` only if it then works", {
  b <- matrix(c(1, 0, 1, 1, 0, 1), 2, dimnames = list(c("x", "y"), c("p", "q", "r")))
  plain <- list(
    edge_cv, bethe_hessian, threshold_network, function(x) fit_vb(x, 1), function(x) fit_mmb(x, 1),
    function(x) median_ratio(x, 1:2), function(x) clbic(x, model = "mmb")
  )
  for (x in list(b, b[, 1:2], data.frame(b[c(1, 2, 2, 1, 1), c(1:3, 1)], row.names = NULL))) {
    for (call in plain) {
      expect_false("bipartite = TRUE" %in% names(advice_in(call(x))))
      expect_input_error(call(x), "select_k\\(\\) can")
    }
    advice <- advice_in(select_k(x))[["bipartite = TRUE"]]
    expect_named(quietly(do.call(select_k, c(list(x), advice)))$k, c("rows", "columns"))
  }
})

test_that("advice on a file says where its arguments go", {
  path <- write_file(c("teacher,pupil", "a,b", "b,c"))
  expect_error(select_k(path), "`header`.*read_network\\(\\)", class = "clbic_error_file")
})

test_that("the advice on negative weights suits files and tables too", {
  edges <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "a"), weight = c(2, -1, 1))
  for (x in list(edges, write_file(c("from,to,weight", do.call(paste, c(edges, sep = ",")))))) {
    expect_error(select_k(x), "threshold_network\\(\\) at quantile 0", class = "clbic_error")
    expected <- arcs_matrix(c("a", "b", "c"), c(1, 1, 2, 3), c(2, 3, 1, 1))
    expect_identical(as.matrix(quietly(threshold_network(x, quantile = 0))), expected)
  }
})

test_that("compare_selectors() takes the `components` that it advises, and keeps those of a fit", {
  cliques <- as.matrix(Matrix::bdiag(lapply(c(14, 12, 10), function(n) 1 - diag(n))))
  selectors <- c("select_k", "bic", "vb", "bethe_hessian", "edge_cv")
  chosen <- function(x, ...) withr::with_seed(1, compare_selectors(x, selectors, 1:4, ...)$k)
  expect_message(own <- chosen(cliques), 'components = "all"')
  expect_identical(own[1:2], c(3L, 1L))
  expect_identical(chosen(cliques, components = "all"), rep(3L, 5))
  expect_identical(quietly(chosen(cliques, components = "largest"))[1:4], rep(1L, 4))
  expect_identical(chosen(clbic(cliques, 1:4, components = "all")), rep(3L, 5))
})
