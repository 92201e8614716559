# The `fit`, and the `doubts` that came with it.
heard <- function(code) {
  doubts <- list()
  fit <- suppressMessages(withCallingHandlers(code, clbic_warning = function(warning) {
    doubts <<- c(doubts, list(warning))
    invokeRestart("muffleWarning")
  }))
  list(fit = fit, doubts = doubts)
}

# Expects one doubt of this `kind`, and gives its `text`, its `call` and the `k` of that call.
expect_doubt <- function(code, kind, frame = parent.frame()) {
  found <- heard(code)
  testthat::expect_identical(
    vapply(found$doubts, function(doubt) class(doubt)[1], ""), paste0("clbic_warning_", kind)
  )
  text <- conditionMessage(found$doubts[[1]])
  call <- sub(".* Use (.*); see.*", "\\1", text)
  list(fit = found$fit, text = text, call = call, k = quietly(eval(str2lang(call), frame))$k)
}

printed <- function(fit) gsub(" +", " ", paste(capture.output(print(fit)), collapse = " "))

dense_blocks <- function(...) simulate_sbm(rep(30, 6), c(0.9, 0.3), ...)$adjacency

# Two communities with uneven degrees, from which paths of three nodes dangle.
with_paths <- function(paths) {
  core <- simulate_dcbm(c(150, 150), c(0.1, 0.01), "uniform")$adjacency
  x <- as.matrix(Matrix::bdiag(core, diag(0, 3 * paths)))
  added <- 300 + seq_len(3 * paths)
  x[cbind(c(sample(300, paths), head(added, 2 * paths)), added)] <- 1
  pmax(x, t(x))
}

test_that("too few communities under the DCBM are doubted, and the advice finds them all", {
  withr::local_seed(1)
  species <- simulate_sbm(list(rep(20, 3), rep(25, 3)), c(12, 3), dispersion = 4)$adjacency
  expect_equal(
    expect_doubt(clbic(species, model = "dcbm", weights = TRUE, bipartite = TRUE), "underfit")$k,
    c(rows = 3, columns = 3)
  )
  unequal <- simulate_sbm(c(300, 30, 15), c(0.6, 0.02))
  expect_identical(expect_doubt(clbic(unequal, model = "dcbm"), "underfit")$k, 3L)
  dense <- dense_blocks()
  doubt <- expect_doubt(clbic(dense, model = "dcbm"), "underfit")
  expect_identical(doubt[c("call", "k")], list(call = "select_k(dense)", k = 6L))
  expect_match(printed(doubt$fit), "too few. A second search finds 6. Use select_k[(]x[)]")
  expect_false(grepl("95%", printed(doubt$fit)))
})

test_that("tiny communities are doubted, and a wider k is not advised", {
  withr::local_seed(2)
  x <- with_paths(20)
  doubt <- expect_doubt(clbic(x, 1:12), "overfit")
  expect_identical(c(doubt$fit$k, doubt$k), c(12L, 2L))
  expect_match(doubt$text, "tiny")
  # So it is in a fit that was saved without a second opinion.
  older <- replace(doubt$fit, "second_opinion", NULL)
  expect_match(printed(older), "communities are tiny.*Use select_k\\(\\)")
  expect_false(any(grepl("wider", c(doubt$text, printed(doubt$fit), printed(older)))))
})

test_that("slices by degree are doubted under the SBM, and a true core is not", {
  withr::local_seed(3)
  x <- simulate_dcbm(c(120, 120), c(0.3, 0.05), "uniform", directed = TRUE)
  expect_identical(expect_doubt(clbic(x, directed = TRUE), "overfit")$k, 2L)
  core <- simulate_sbm(c(50, 150), rbind(c(0.6, 0.17), c(0.17, 0.05)))
  fit <- expect_silent(clbic(core, 1:5, criterion = "vb"))
  expect_identical(c(fit$k, max(fit$second_opinion$partition)), 2:1)
})

test_that("the end of the candidates is doubted unless the second search confirms it", {
  withr::local_seed(4)
  x <- planted(rep(20, 8), 0.7, 0.02)
  expect_identical(expect_doubt(clbic(x, 1:4), "range")$k, 8L)
  expect_identical(expect_doubt(clbic(x, 14:16), "range")$k, 8L)
  expect_identical(expect_silent(clbic(x, 1:8))$k, 8L)
  expect_silent(clbic(x, 2))
})

test_that("the right number of the wrong communities is doubted", {
  withr::local_seed(5)
  x <- simulate_sbm(c(60, 60), c(0.4, 0.05))
  splits <- list(rep(1:2, 60), rep(1:3, 40))
  expect_identical(expect_doubt(clbic(x, cluster = splits), "clustering")$k, 2L)
})

test_that("the advice has the options that the network needs", {
  withr::local_seed(6)
  follow <- function(code, call) {
    doubt <- expect_doubt(code, "range", parent.frame())
    expect_identical(doubt[c("call", "k")], list(call = call, k = 6L))
  }
  gaps <- dense_blocks(directed = TRUE, missing = 0.1)
  follow(
    clbic(gaps, 1:2, directed = TRUE, missing = "omit"),
    "select_k(gaps, directed = TRUE, missing = \"omit\")"
  )
  data <- list(ties = as.matrix(dense_blocks(directed = TRUE)))
  data$people <- data.frame(office = gl(2, 1, 180))
  follow(clbic(data$ties, 1:2, adjust = data$people), "select_k(data$ties, adjust = data$people)")
  data$ties[1:3, ] <- 0
  follow(
    clbic(data$ties, 1:2, directed = TRUE, missing = nonrespondents(1:3)),
    "select_k(data$ties, directed = TRUE, missing = nonrespondents(1:3))"
  )
  foes <- simulate_signed(rep(30, 6), c(0.7, 0.05), c(0.05, 0.3))
  follow(clbic(foes, 1:2, signed = TRUE), "select_k(foes, signed = TRUE)")
  ends <- Matrix::mat2triplet(Matrix::triu(dense_blocks()))
  ties <- data.frame(from = c(ends$i, 181), to = c(ends$j, 182))
  ties[["{a} \"%s\""]] <- sample(c("work", "home"), nrow(ties), TRUE)
  `my ties` <- ties # nolint: object_name_linter.
  follow(
    clbic(`my ties`, 1:2, layer = "{a} \"%s\""),
    "select_k(`my ties`, layer = \"{a} \\\"%s\\\"\", components = \"largest\")"
  )
})

test_that("code that makes a network is not repeated in the advice", {
  withr::local_seed(7)
  expect_warning(clbic(dense_blocks(), 1:2), "Use select_k(x);", fixed = TRUE)
  expect_warning(do.call(clbic, list(dense_blocks(), 1:2)), "Use select_k(x);", fixed = TRUE)
})

test_that("right choices on the paper's networks are not doubted", {
  withr::local_seed(8)
  for (number in 1:5) {
    network <- paper_design(paste0("table", number))$generators[[1]]()
    found <- heard(clbic(network, 1:8, network$model, nstart = 10))
    expect_false(found$fit$k == network$k && length(found$doubts) > 0)
    expect_lte(abs(found$fit$k - network$k), 1)
  }
})

test_that("the checks draw no random numbers, and keep no names in the fit", {
  withr::local_seed(9)
  first <- second <- dense_blocks()
  next_after <- function(k) withr::with_seed(1, list(quietly(clbic(first, k)), runif(1))[[2]])
  expect_identical(next_after(1:3), next_after(3))
  fits <- list(
    withr::with_seed(1, quietly(clbic(first, 1:3, threads = 1))),
    withr::with_seed(1, quietly(clbic(second, 1:3, threads = 2)))
  )
  expect_identical(fits[[1]], fits[[2]])
})

test_that("the mixed-membership model gets no second opinion", {
  fit <- fit_of(karate, 1:2, model = "mmb")
  expect_null(fit$second_opinion)
  expect_false(grepl("select_k", printed(fit)))
})

test_that("print() shows the sizes in a line for each side, at any k", {
  sizes <- c(1, 30, 2, 1)
  few <- quietly(clbic(karate, cluster = list(rep(1:4, sizes))))
  expect_output(print(few), "Sizes:   30 2 1 1 (3 are tiny, with under 4 nodes)", fixed = TRUE)
  many <- quietly(clbic(ring(1275), cluster = list(rep(1:50, 1:50))))
  expect_output(print(many), "Sizes:   50 49 48 47 46 ... 2 1 (3 are tiny", fixed = TRUE)
  withr::local_seed(10)
  sides <- clbic(draw_kind(every_kind[[5]]), 1:5, bipartite = TRUE)
  expect_output(print(sides), "Rows:    50 40\nColumns: 40 35 30\n")
})

test_that("k_stability() repeats the doubt, with the caller's options", {
  withr::local_seed(11)
  arcs <- dense_blocks(directed = TRUE)
  doubt <- expect_doubt(k_stability(arcs, "clbic_dcbm", 1, k = 1:8, directed = TRUE), "underfit")
  expect_identical(doubt$call, "select_k(arcs, directed = TRUE)")
})

test_that("weights that drown the communities of the ties are spoken of", {
  skip_if_not_installed("vegan")
  dune <- get(utils::data("dune", package = "vegan", envir = environment()))
  heard <- lapply(1:6, function(seed) {
    withr::with_seed(seed, listen(select_k(as.matrix(dune), bipartite = TRUE, weights = TRUE)))
  })
  for (one in heard) {
    expect_identical(unname(one$value$unweighted_k %||% one$value$k), c(2L, 2L))
    warned <- any(vapply(one$conditions, inherits, NA, "clbic_warning_underfit"))
    expect_identical(warned, all(one$value$k == 1L))
  }
  noise <- withr::with_seed(1, simulate_sbm(60, matrix(0.5), weights = TRUE))
  expect_silent(withr::with_seed(1, select_k(noise, weights = TRUE)))
})
