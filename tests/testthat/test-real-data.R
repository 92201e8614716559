test_that("school 7 gives six communities and the authors' values on ten seeds", {
  school <- school_by_hand()
  expect_identical(c(nrow(school$adjacency), sum(school$adjacency) / 2), c(433, 1660))
  authors <- c(31912.05, 29972.78, 28683.43, 28373.00, 28293.97, 28233.49, 28401.25)
  for (seed in 1:10) {
    fit <- withr::with_seed(seed, clbic(school$adjacency, model = "dcbm"))
    expect_identical(fit$k, 6L)
    expect_lt(max(abs(fit$criteria$clbic[1:7] - authors)), 0.0051)
  }
})

test_that("trade in 1995 gives three communities on ten seeds", {
  trade <- trade_by_hand()
  expect_identical(c(nrow(trade), sum(trade) / 2), c(58, 827))
  for (seed in 1:10) {
    expect_identical(withr::with_seed(seed, quietly(clbic(trade)))$k, 3L)
  }
})

test_that("the loaders build the paper's networks", {
  school <- school_network(real_data())
  expect_identical(unname(as.matrix(school$adjacency)), school_by_hand()$adjacency)
  expect_identical(unname(school$grade), school_by_hand()$grade)
  trade <- trade_by_hand()
  expect_equal(
    unname(as.matrix(trade_network(real_data()))[rownames(trade), rownames(trade)]), unname(trade)
  )
})

test_that("school 7 has the paper's Rand index and median ratio", {
  withr::local_seed(1)
  school <- school_network(real_data())
  found <- cluster_network(school, 6, "score")
  expect_equal(round(rand_index(found, school$grade), 3), 0.811)
  expect_equal(round(median_ratio(school, found), 1), 40.8)
})

test_that("every school's file reads as a plain table does", {
  paths <- list.files(real_data("addhealth"), "^edgelist", full.names = TRUE)
  expect_gt(length(paths), 0)
  for (path in paths) {
    edges <- read.table(path, skip = 4)
    a <- suppressMessages(read_network(path))
    expect_identical(sum(a), sum(as.double(edges[[3]])))
    expect_true(all(a[as.matrix(edges[1:2])] >= edges[[3]]))
  }
})

test_that("a download is made only on request, checked, and cached", {
  skip_if_not_installed("digest")
  source <- real_data("trade", "sr-trade.txt")
  mirror <- withr::local_tempdir()
  withr::local_envvar(R_USER_CACHE_DIR = withr::local_tempdir())
  withr::local_options(clbic.mirror = paste0("file://", mirror))
  copy <- file.path(mirror, pinned_files[["sr-trade.txt"]][1], "sr-trade.txt")
  expect_error(trade_network(), "download = TRUE", class = "clbic_error_file")
  expect_error(trade_network(download = TRUE), "Could not get", class = "clbic_error_file")
  dir.create(dirname(copy), recursive = TRUE)
  writeLines("not the data", copy)
  expect_error(trade_network(download = TRUE), "hash", class = "clbic_error_file")
  expect_length(list.files(tools::R_user_dir("clbic", "cache")), 0)
  file.copy(source, copy, overwrite = TRUE, copy.mode = FALSE)
  expected <- trade_network(real_data())
  expect_identical(trade_network(download = TRUE), expected)
  unlink(copy)
  expect_identical(trade_network(), expected)
})

test_that("the trade network can be built as the authors' script builds it", {
  trade <- trade_network(real_data(), among = "matrix")
  expect_identical(sum(trade) / 2, 841)
  expect_identical(fit_of(trade, 1:12)$k, 3L)
  fit <- fit_of(trade_network(real_data()), criterion = "vb")
  expect_identical(max(labels(fit)), fit$k)
})

test_that("every school is read, with a grade for each student", {
  for (number in as.integer(gsub("\\D", "", list.files(real_data("addhealth"), "^edgelist")))) {
    school <- school_network(real_data(), school = number)
    expect_identical(names(school$grade), rownames(school$adjacency))
    expect_true(all(school$grade %in% 6:12))
  }
})
