# The hash of `code`, as a generator that finds these variables.
fingerprint <- function(fn, ...) {
  environment(fn) <- list2env(list(...), parent = globalenv())
  hash_of(fn)
}

hash_of <- function(fn) clbic:::capture_design(list(generators = fn), TRUE)$parts

test_that("a variable counts wherever the code may read it", {
  readers <- c(
    "{ v <- rev(v); v }", "{ if (runif(1) < 0) v <- 1; v }", "{ for (v in v) v }",
    "{ v[2] <- 5; v }", "switch(1, v <- 1, v)",
    "{ for (i in NULL) v <- 1; v }", "{ local(v <- 1); v }", "(function(a = v) a)()",
    "{ f <- function(v) v; f(v) }", "{ names(v) <- 'a'; v }", "{ v$a <- 1; v }", "y ~ v",
    "{ quote(v <- 1); v }", "matrix(v)[, 1]"
  )
  ignorers <- c(
    "{ v <- 1; v }", "{ if (TRUE) v <- 1 else v <- 2; v }", "list(v = 1)$v", "function(v) v",
    "for (v in 1:2) v", "base::v"
  )
  for (code in c(readers, ignorers)) {
    fn <- as.function(list(str2lang(code)))
    seen <- !identical(fingerprint(fn, v = 1), fingerprint(fn, v = 2))
    expect_identical(seen, code %in% readers, info = code)
  }
})

test_that("a value counts by its contents and attributes, and by nothing else", {
  skip_if_not_installed("igraph")
  graph <- function() igraph::make_ring(4)
  makers <- list(
    function(x) structure(list(1), note = x), function(x) factor("a", c("a", x)),
    function(x) igraph::set_vertex_attr(graph(), "group", value = x),
    function(x) igraph::set_edge_attr(graph(), "kind", value = x),
    function(x) igraph::set_graph_attr(graph(), "p", x),
    function(x) igraph::add_vertices(graph(), x),
    function(x) Matrix::Matrix(c(-1, x, 3:6), 2), function(x) data.frame(a = 1, row.names = x),
    function(x) list2env(list(inner = list2env(list(x = x)))), function(x) function() x,
    function(x) ecdf(x), function(x) y ~ x, function(x) as.Date("2020-01-01") + x,
    function(x) (function(...) function() c(...))(x), function(x) structure(1, home = environment())
  )
  for (make in makers) {
    of <- function(x) fingerprint(function() v, v = make(x))
    expect_identical(of(1), of(1))
    expect_false(of(1) == of(2), info = deparse1(make))
  }
  grown <- numeric()
  for (at in 1:30) grown[at] <- at
  expect_identical(fingerprint(function() v, v = grown), fingerprint(function() v, v = 1:30 + 0))
  square <- Matrix::Matrix(c(2, 1, 0, 3.5, 1, 1, 2, 0, 4), 3)
  before <- fingerprint(function() v, v = square)
  Matrix::lu(square)
  expect_identical(fingerprint(function() v, v = square), before)
})

test_that("what the code assigns is left out, and what lies beside it is not", {
  writers <- c(
    "calls <<- calls + 1", "log[[length(log) + 1]] <<- 1", "box$calls <<- box$calls + 1",
    "box$home$calls <- 1", "home[['calls']] <- 1", "assign('calls', 1, envir = home)",
    "home[[paste('key', 1)]] <- 1", "assign(paste('key', 1), 1, home)", "home$log[[1]] <- 1",
    "assign('clbic_test_calls', 1, envir = globalenv()); clbic_test_calls",
    "lapply(1:2, function(i) calls <<- calls + i)"
  )
  withr::defer(rm("clbic_test_calls", envir = globalenv()))
  for (code in writers) {
    home <- list2env(list(p = 1, calls = 0), parent = emptyenv())
    box <- list(p = 1, calls = 0, home = home)
    place <- list2env(list(calls = 0, log = list(), home = home, box = box), parent = globalenv())
    fn <- as.function(list(str2lang(paste("{", code, "; c(home$p, box$p) }"))), place)
    before <- hash_of(fn)
    fn()
    expect_identical(hash_of(fn), before, info = code)
    home$p <- 2
    expect_false(hash_of(fn) == before, info = code)
    home$p <- 1
    place$box$p <- 2
    expect_false(hash_of(fn) == before, info = code)
  }
})
