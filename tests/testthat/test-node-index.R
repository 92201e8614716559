# Les Miserables as a shuffled edge list, whose nodes get sorted, and its cast in another order.
edges <- withr::with_seed(1, {
  ends <- which(as.matrix(lesmis) > 0 & upper.tri(lesmis), arr.ind = TRUE)[sample(254), ]
  data.frame(from = rownames(lesmis)[ends[, 1]], to = rownames(lesmis)[ends[, 2]])
})
cast <- withr::with_seed(2, sample(rownames(lesmis)))
fit <- fit_of(edges, 4)
by_name <- unname(labels(fit)[cast])

test_that("a table's rows find their nodes by a column or by row names", {
  tables <- list(
    data.frame(name = cast), data.frame(x = 1:77, who = factor(cast)),
    data.frame(x = 1:77, row.names = cast), data.frame(name = cast, friend = rev(cast))
  )
  for (data in tables) {
    expect_identical(expect_silent(augment(fit, data))$.community, by_name)
  }
  expect_identical(augment(fit, data.frame(name = cast[1:5]))$.community, by_name[1:5])
  expect_message(extra <- augment(fit, data.frame(id = c(cast, "Hugo"))), "Hugo")
  expect_identical(extra$.community, c(by_name, NA))
  two <- data.frame(a = cast, b = rev(cast))
  expect_input_error(augment(fit, two), "`by`")
  expect_identical(augment(fit, two, by = "b")$.community, rev(by_name))
  expect_input_error(augment(fit, data.frame(x = 1:5)), "5 rows")
})

test_that("numbers name nodes only where their column says so", {
  numbered <- data.frame(from = match(edges$from, cast), to = match(edges$to, cast))
  fit <- fit_of(numbered, 4)
  expect_identical(augment(fit, data.frame(id = 77:1))$.community, rev(unname(labels(fit))))
  expect_message(ranked <- augment(fit, data.frame(rank = 77:1)), "position.*rank.*`by`")
  expect_identical(ranked$.community, unname(labels(fit)))
  nameless <- fit_of(unname(as.matrix(lesmis)), 4)
  expect_message(augment(nameless, data.frame(node = 77:1)), class = "clbic_message_position")
  reversed <- augment(nameless, data.frame(node = 77:1), by = "node")
  expect_identical(reversed$.community, rev(labels(nameless)))
})

test_that("a match by position is announced where the order may not be the user's", {
  withr::local_pdf(NULL)
  announced <- function(code) expect_message(code, class = "clbic_message_position")
  a <- quietly(as_adjacency(edges))
  a <- a + Matrix::t(a)
  announced(augment(fit, data.frame(age = 1:77)))
  announced(plot(fit, "network", layout = cbind(1:77, 77:1)))
  announced(fit_blockmodel(a, by_name))
  announced(rand_index(labels(fit), by_name))
  announced(fit_blockmodel(untidy[-1, -1], stats::setNames(by_name, toupper(cast))))
  expect_silent(fit_blockmodel(untidy[-1, -1], by_name))
  expect_silent(clbic(a, 2, cluster = function(a, k) rep_len(1:k, nrow(a))))
})

test_that("labels with names reach their nodes, once each", {
  named <- stats::setNames(by_name, cast)
  expect_true(same_partition(quietly(fit_blockmodel(edges, named))$labels, labels(fit)))
  expect_input_error(fit_blockmodel(edges, c(named, Javert = 1)), "several entries")
  expect_input_error(fit_blockmodel(edges, named[-1]), cast[1])
})

test_that("ids are ordered by their bytes, and by their length first if all are digits", {
  withr::local_seed(1)
  draw <- function(alphabet) {
    replicate(200, paste(sample(alphabet, sample(0:12, 1L), replace = TRUE), collapse = ""))
  }
  for (alphabet in list(c("a", "b"), c("a", "B", "\u00e9", "\u4e2d", "1", " "))) {
    ids <- draw(alphabet)
    expect_identical(order_ids(ids), order(ids, method = "radix"))
  }
  ids <- draw(0:1)
  expect_identical(order_ids(ids), order(nchar(ids), ids, method = "radix"))
})
