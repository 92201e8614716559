# track_communities() beside leidenalg's temporal mode, single steps and pooling; see docs/time.md.
# CLBIC_PARTS picks among "planted", "untouched", "lag", "peers", "real" and "growth".
source("bench/time/common.R")
parts <- strsplit(Sys.getenv("CLBIC_PARTS", "planted untouched lag peers real growth"), " ")[[1]]

track <- function(design, weights = FALSE, directed = FALSE) {
  quietly(
    track_communities(design$edges, step = design$step, weights = weights, directed = directed)
  )
}

# Each gives labels in the cells of `ours`, which is our fit of the edges.
stepped <- function(edges, ours) {
  step <- findInterval(edges$time, ours$time)
  stats::aggregate(
    list(weight = edges$weight %||% rep(1, nrow(edges))), cbind(edges[1:2], step), sum
  )
}
`%||%` <- function(x, y) if (is.null(x)) y else x

selected <- function(edges, ours, ...) {
  labels(quietly(select_k(edges[c("from", "to", "weight")], ...)))[rownames(labels(ours))]
}

pooled <- function(edges, ours) array(selected(edges, ours, weights = TRUE), dim(labels(ours)))

# Each community takes the label of the one before that it overlaps most.
single_steps <- function(edges, ours, weights) {
  found <- array(NA_integer_, dim(labels(ours)))
  for (step in sort(unique(edges$step))) {
    own <- selected(edges[edges$step == step, ], ours, weights = weights, nstart = 2)
    shared <- as.data.frame(table(own, last = last_labels(found)[, step]), stringsAsFactors = FALSE)
    names <- max(0L, found, na.rm = TRUE) + seq_len(max(own, na.rm = TRUE))
    while (any(shared$Freq > 0)) {
      best <- shared[which.max(shared$Freq), ]
      names[as.integer(best$own)] <- as.integer(best$last)
      shared <- shared[shared$own != best$own & shared$last != best$last, ]
    }
    found[, step] <- names[own]
  }
  found
}

leidenalg <- function(edges, ours, weights, coupling = 1) {
  files <- c(tempfile(), tempfile())
  edges$weight <- if (weights) edges$weight else 1
  write.csv(edges, files[1], row.names = FALSE)
  seconds <- system2(
    "python3", c("bench/time/with_leidenalg.py", files, coupling), stdout = TRUE,
    env = "PYTHONPATH=output/python"
  )
  rows <- read.csv(files[2])
  found <- array(NA_integer_, dim(labels(ours)))
  found[cbind(match(rows$node, rownames(labels(ours))), rows$step)] <- rows$label
  structure(found, seconds = as.numeric(seconds))
}

side_by_side <- function(name, design, weights = FALSE) {
  run <- timed(function() track(design, weights))
  ours <- run$value
  edges <- stepped(design$edges, ours)
  truth <- known_labels(design, labels(ours))
  theirs <- leidenalg(edges, ours, weights)
  found <- list(
    ours = labels(ours), leidenalg = theirs, single = single_steps(edges, ours, weights),
    pooled = pooled(edges, ours)
  )
  quality <- vapply(found, track_quality, numeric(5), truth)
  data.frame(
    name, weights, ari = t(quality["ari", ]), false = t(quality["false_share", 1:3]),
    seconds = run$seconds, over_leidenalg = run$seconds / attr(theirs, "seconds")
  )
}

show_draws <- function(designs) {
  show_rows(Map(designs, names(designs), f = function(draw, name) {
    one <- function(seed) {
      set.seed(100 + seed)
      # Every time of change comes in turn.
      drawn <- draw(2 + seed %% 11)
      fit <- track(drawn, directed = name == "arcs")
      truth <- known_labels(drawn, labels(fit))
      c(
        track_quality(labels(fit), truth)[1:2],
        exact = identical(as.double(fit$changes$time), as.double(drawn$changes$time)),
        named = identical(sub("^more ", "", fit$changes$what), drawn$changes$what),
        at = c(drawn$changes$time, NA)[1], calibration(fit, truth), one = all(fit$k == 1)
      )
    }
    runs <- resumed("time", name, function() vapply(1:22, one, numeric(8)))
    data.frame(
      name, t(rowMeans(runs[rownames(runs) != "at", ])), worst = min(runs[1, ]),
      missed_at = toString(sort(runs["at", runs["exact", ] == 0]))
    )
  }))
}

if ("planted" %in% parts) show_draws(c(planted_designs, other_designs))
if ("untouched" %in% parts) show_draws(untouched_designs)

if ("lag" %in% parts) {
  runs <- do.call(rbind, Map(halving_designs, names(halving_designs), f = function(draw, name) {
    resumed("time", paste("lag", name), function() {
      do.call(rbind, lapply(2:12, function(at) {
        set.seed(at)
        drawn <- draw(at)
        fit <- track(drawn)
        data.frame(name, lag = fit$lag, lasted = 13 - at, found = fit$k[12] == drawn$k[12])
      }))
    })
  }))
  spare <- cut(runs$lasted - runs$lag, c(-Inf, -2:1, Inf))
  print(table(`steps beyond the lag` = spare, found = runs$found))
  print(aggregate(cbind(lag, found) ~ name, runs, mean))
}

if ("peers" %in% parts) {
  designs <- c(planted_designs, untouched_designs)
  show_rows(Map(designs, names(designs), f = function(draw, name) {
    set.seed(1)
    resumed("time", paste("peers", name), function() side_by_side(name, draw(7)))
  }))
}

if ("real" %in% parts) {
  show_rows(lapply(names(real_steps), function(name) {
    design <- real_design(name)
    set.seed(1)
    resumed("time", name, function() side_by_side(name, design, isTRUE(design$step > 0)))
  }))
  show_rows(lapply(names(real_steps), function(name) {
    design <- real_design(name)
    runs <- vapply(1:10, FUN.VALUE = numeric(9), function(seed) {
      set.seed(seed)
      fit <- track(design, weights = seed > 5)
      truth <- known_labels(design, labels(fit))
      lunches <- if (name == "primary_school") all(c(720, 840, 2160, 2280) %in% fit$changes$time)
      c(
        track_quality(labels(fit), truth), calibration(fit, truth), changes = nrow(fit$changes),
        lunches = lunches %||% NA
      )
    })
    data.frame(
      name, plain = mean(runs[1, 1:5]), weighted = mean(runs[1, 6:10]), worst = min(runs[1, ]),
      t(rowMeans(runs[-(1:2), ]))
    )
  }))
}

if ("growth" %in% parts) {
  sizes <- list(c(1e4, 20), c(1e5, 20), c(500, 100), c(500, 1000))
  one <- function(size) {
    set.seed(1)
    groups <- rep(size[1] / 5, 5)
    drawn <- planted_design(sizes = groups, steps = size[2], change = "split", drift = 0.002)(11)
    fit <- timed(function() track(drawn))
    data.frame(
      nodes = size[1], steps = size[2], seconds = fit$seconds,
      gb = peak_gb(drawn$edges, function(edges) clbic::track_communities(edges)),
      ari = adjusted_rand_index(c(labels(fit$value)), c(labels(drawn))),
      changes = toString(fit$value$changes$time)
    )
  }
  show_rows(lapply(sizes, function(size) resumed("time", toString(size), function() one(size))))
}
