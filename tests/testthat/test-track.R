drawing <- function(..., sizes = c(80, 50, 50), theta = c(0.16, 0.02), seed = 1) {
  withr::with_seed(seed, simulate_changing(sizes, theta, steps = 8, ...))
}
tracked <- function(...) withr::with_seed(1, quietly(track_communities(...)))
agreement <- function(fit, drawn) adjusted_rand_index(c(labels(fit)), c(labels(drawn)))
splitting <- drawing(change = "split", at = 5)
split_fit <- tracked(splitting)

test_that("each kind of change is found at its step, and named", {
  kinds <- c("split", "merger", "birth", "death", "reshuffle", "mixing")
  for (at in seq_along(kinds)) {
    drawn <- drawing(change = kinds[at], at = at + 1, share = 0.3, directed = at == 3)
    fit <- tracked(drawn, directed = at == 3)
    expect_equal(fit$changes$time, at + 1)
    expect_match(fit$changes$what, paste0("^(more )?", kinds[at]))
    expect_identical(fit$k, drawn$k)
    expect_gt(agreement(fit, drawn), 0.97)
  }
})

test_that("steady, sparse and drifting communities have no change, and noise has none at all", {
  for (drawn in list(drawing(), drawing(theta = c(0.03, 0.003)), drawing(persistence = 0.8))) {
    fit <- tracked(drawn)
    expect_identical(c(nrow(fit$changes), nrow(fit$moves)), c(0L, 0L))
    expect_gt(agreement(fit, drawn), 0.9)
  }
  expect_equal(fit$persistence, 0.8, tolerance = 0.05)
  drawn <- drawing(drift = 0.04)
  fit <- tracked(drawn)
  expect_identical(nrow(fit$changes), 0L)
  expect_equal(fit$mobility, 0.04, tolerance = 0.3)
  expect_gt(agreement(fit, drawn), 0.97)
  for (persistence in c(0, 0.8, 1)) {
    noise <- drawing(sizes = 200, theta = c(0.04, 0.04), persistence = persistence)
    expect_identical(unique(tracked(noise)$k), 1L)
  }
})

test_that("certainty is about the share of labels that are right", {
  drawn <- drawing(drift = 0.05, sizes = c(200, 200), theta = c(0.02, 0.005))
  long <- tidy(tracked(drawn))
  right <- long$community == labels(drawn)[cbind(long$node, long$time)]
  right <- if (mean(right) < 0.5) !right else right
  doubtful <- long$certainty < 0.9
  expect_gt(sum(doubtful), 100)
  expect_lt(abs(mean(right[doubtful]) - mean(long$certainty[doubtful])), 0.1)
  expect_gt(mean(right[!doubtful]), 0.96)
})

test_that("a table, a file, a graph and a list of networks give one result, on any threads", {
  skip_if_not_installed("igraph")
  edges <- splitting$edges[rev(seq_len(nrow(splitting$edges))), ]
  file <- write_file(capture.output(write.csv(edges[c(3, 1, 2)], row.names = FALSE)))
  forms <- list(
    list(edges, threads = 2), list(setNames(edges, c("a", "b", "when")), "when"), list(file),
    list(write_file(do.call(paste, edges)), 3), list(split(edges[1:2], edges$time)),
    list(igraph::graph_from_data_frame(edges, FALSE))
  )
  for (form in forms) {
    fit <- do.call(tracked, form)
    expect_identical(labels(fit)[rownames(labels(split_fit)), ], labels(split_fit))
    expect_equal(fit$changes, split_fit$changes)
  }
  dated <- tracked(transform(edges, time = as.Date("2020-01-15") + 31 * (time - 1)), step = "month")
  expect_identical(dated$changes$time, as.Date("2020-05-01"))
})

test_that("nodes come and go, steps may be empty, and weights can hold the communities", {
  edges <- splitting$edges
  gone <- edges$time == 3 | edges$time > 6 & pmax(edges$from, edges$to) > 130
  fit <- tracked(edges[!gone, ], step = 1)
  expect_identical(unname(fit$k), c(3L, 3L, 0L, 3L, 4L, 4L, 3L, 3L))
  expect_identical(fit$changes$what, c("split", "death"))
  expect_true(all(is.na(labels(fit)[, 3]), is.na(labels(fit)[131:180, 7:8])))
  truth <- cbind(rep(1:2, each = 20), rep(1:2, c(15, 25)))[, c(1, 1, 2, 2)]
  counts <- withr::with_seed(1, apply(truth, 2, simplify = FALSE, function(z) {
    matrix(1 + rpois(1600, 2 + 8 * outer(z, z, "==")), 40)
  }))
  expect_identical(unname(labels(tracked(counts, weights = TRUE))), truth)
  expect_identical(tracked(list(karate))$k, c(`1` = 2L))
})

test_that("tables are long, moves match the labels, and it prints and draws", {
  long <- augment(split_fit, data.frame(id = 180:1, half = rep(2:1, each = 90)))
  expect_identical(long$.community, labels(split_fit)[cbind(long$node, long$time)])
  expect_identical(long$half, 1L + (as.integer(long$node) > 90))
  moves <- tidy(split_fit, "moves")
  expect_setequal(paste(moves$node, moves$time), paste(long$node, long$time)[long$.moved])
  expect_identical(moves$to, labels(split_fit)[cbind(moves$node, moves$step)])
  expect_identical(glance(split_fit)$edges, as.double(nrow(splitting$edges)))
  expect_output(print(split_fit), "3 to 4 communities in 8 steps.*5, split: 4 splits from 1")
  expect_error(labels(replace(split_fit, "format_version", 9L)), class = "clbic_error_version")
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  for (fit in list(split_fit, tracked(list(karate)), tracked(list(karate, NULL, ring(34))))) {
    for (type in c("alluvial", "k")) {
      expect_silent(plot(fit, type))
      expect_silent(print(ggplot2::autoplot(fit, type)))
    }
  }
  bars <- track_figure(split_fit, "alluvial", NULL, default_style)$bars
  expect_equal(
    (bars$bottom - bars$top) / bars$unit,
    Filter(c, table(labels(split_fit), col(labels(split_fit))))
  )
})

test_that("odd input gives a result or a classed error", {
  expect_input_error(track_communities(splitting$edges[1:2]), "`time` must name")
  expect_input_error(track_communities(karate), "no times")
  expect_input_error(track_communities(splitting, tz = "Mars"), "OlsonNames")
  expect_input_error(track_communities(list(karate, "a" == 1)), "network 2")
  withr::local_seed(1)
  for (trial in 1:60) {
    count <- sample(c(1, 3, 30, 300), 1)
    draw <- function(most) sample(sample(most, 1), count, TRUE)
    edges <- data.frame(from = draw(40), to = draw(40), time = draw(12), weight = draw(5) - 1)
    options <- list(weights = trial %% 2 == 0, directed = trial %% 3 == 0, step = sample(3, 1))
    fit <- tryCatch(under(options, track_communities, edges), clbic_error_input = function(e) NULL)
    if (!is.null(fit)) {
      expect_identical(is.na(fit$certainty), is.na(labels(fit)))
      expect_output(print(fit), "communit")
    }
  }
})

test_that("the generator has the chances, the persistence and the moves that it is given", {
  drawn <- drawing(sizes = c(150, 150), theta = c(0.1, 0.02), persistence = 0.6, absent = 0)
  edges <- drawn$edges
  inside <- (edges$from > 150) == (edges$to > 150)
  expect_equal(c(sum(inside) / 150 / 149, sum(!inside) / 150^2) / 8, c(0.1, 0.02), tolerance = 0.05)
  again <- paste(edges$from, edges$to, edges$time + 1) %in% do.call(paste, edges)
  expect_equal(mean(again[inside & edges$time < 8]), 0.6 + 0.4 * 0.1, tolerance = 0.03)
  moving <- labels(drawing(drift = 0.2))
  expect_equal(mean(moving[, -1] != moving[, -8]), 0.2, tolerance = 0.15)
  expect_input_error(drawing(change = "split", at = 9), "`at`")
})

test_that("the college football teams that changed conference are found", {
  read <- function(part) {
    read.csv(real_data("temporal", paste0("college_football", part, ".csv.gz")))
  }
  known <- read(".labels")
  known <- known[order(known$node, known$time), ]
  moved <- known[c(FALSE, diff(known$node) == 0 & known$label[-1] != head(known$label, -1)), ]
  moves <- tracked(read(".edges"))$moves
  expect_gte(sum(paste(moved$node, moved$time) %in% paste(moves$node, moves$time)), 23)
})

test_that("a newborn that draws half of every community takes none of their labels", {
  truth <- cbind(rep(1:3, each = 20), rep(c(4L, 1L, 4L, 2L, 4L, 3L), c(11, 9, 11, 9, 11, 9)))
  path <- list(node = c(row(truth)), step = c(col(truth)), label = c(truth))
  path$before <- earlier_appearances(path$node)
  expect_identical(settled_labels(path), c(truth))
})

test_that("a split that has lasted for the lag is found, and print() warns of a later one", {
  halved <- function(at, seed) {
    drawing(
      change = "split", at = at, share = 0.5, sizes = rep(80, 3), theta = c(0.06, 0.008),
      seed = seed
    )
  }
  missed <- tracked(halved(8, 1))
  expect_identical(unique(missed$k), 3L)
  expect_output(print(missed), paste("one after", 9 - missed$lag, "may be missed"))
  for (seed in 1:3) expect_identical(tracked(halved(9 - missed$lag, seed))$k[[8]], 4L)
  expect_lt(split_fit$lag, missed$lag)
  expect_output(print(tracked(drawing(theta = c(0.02, 0.002)))), "too few to show a split")
  expect_identical(tracked(drawing(sizes = 100))$lag, NA_real_)
})

test_that("a small shift of the contrast is no change, however many steps show it", {
  shifts <- function(to) {
    contrast <- list(value = log(rep(c(6, to), each = 500)), variance = rep(0.002, 1000))
    mixing_changes(contrast, integer())$step
  }
  expect_length(shifts(5.6), 0)
  expect_equal(shifts(5), 501)
})
