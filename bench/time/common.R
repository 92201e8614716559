# The networks of bench/time.R. Each has `edges`, the true `labels` by node and step, and arguments.

# Pairs inside a community are `ratio` times as likely as the others. Each change comes so many
# steps `later` than the time that the design is drawn with.
planted_design <- function(..., sizes = rep(90, 4), degree = 8, ratio = 6, later = 0) {
  inside <- sum(sizes^2) / sum(sizes)
  between <- degree / (sum(sizes) + (ratio - 1) * inside)
  function(at = sample(2:12, 1)) {
    given <- list(sizes, c(ratio, 1) * between, ...)
    do.call(simulate_changing, c(given, if (!is.null(given$change)) list(at = at + later)))
  }
}

planted_designs <- list(
  steady = planted_design(),
  sparse = planted_design(degree = 1.5),
  drift = planted_design(drift = 0.03),
  split = planted_design(change = "split", share = 0.5, sizes = c(144, 72, 72, 72)),
  small_split = planted_design(change = "split", share = 0.5),
  merger = planted_design(change = "merger", sizes = rep(72, 5)),
  birth = planted_design(change = "birth", share = 0.2),
  reshuffle = planted_design(change = "reshuffle", share = 0.4),
  persistent = planted_design(persistence = 0.8),
  noise = planted_design(sizes = 360),
  lasting_noise = planted_design(sizes = 360, persistence = 0.8)
)

# Harder ones, which are not run beside the other methods.
other_designs <- list(
  death = planted_design(change = "death", sizes = rep(72, 5)),
  mixing = planted_design(change = "mixing", share = 0.2),
  two_merge = planted_design(change = "merger", sizes = c(200, 160)),
  unequal = planted_design(change = "split", sizes = c(160, 100, 50, 30, 20)),
  absences = planted_design(change = "split", sizes = c(144, 72, 72, 72), absent = 0.3),
  drifting_birth = planted_design(change = "birth", share = 0.2, drift = 0.03),
  lasting_split = planted_design(change = "split", sizes = c(144, 72, 72, 72), persistence = 0.5),
  sparse_split = planted_design(change = "split", sizes = c(144, 72, 72, 72), degree = 3),
  arcs = planted_design(change = "reshuffle", directed = TRUE, degree = 4),
  faint = planted_design(drift = 0.03, ratio = 3)
)

# The design with uneven degrees, or uneven steps: each node or step keeps a share of its edges,
# which is at least `nodes` or `steps`.
thinned <- function(design, nodes = 1, steps = 1) {
  function(at) {
    drawn <- design(at)
    shares <- Map(function(least, count) least^runif(count), c(nodes, steps), dim(drawn$labels))
    edges <- drawn$edges
    chance <- shares[[1]][edges$from] * shares[[1]][edges$to] * shares[[2]][edges$time]
    drawn$edges <- edges[runif(nrow(edges)) < chance, ]
    drawn
  }
}

# Never tune on these.
untouched_designs <- list(
  large = planted_design(change = "split", sizes = rep(200, 6), degree = 12, ratio = 9, steps = 16),
  small = planted_design(change = "birth", share = 0.25, sizes = rep(20, 3), degree = 10),
  many = planted_design(change = "merger", sizes = rep(25, 20), ratio = 40, steps = 14),
  long = planted_design(drift = 0.01, sizes = c(90, 70, 40), degree = 5, steps = 60),
  three_changes = planted_design(
    change = c("birth", "reshuffle", "merger"), share = 0.25, later = c(0, 4, 8),
    sizes = rep(120, 3), degree = 10, steps = 24
  ),
  hubs = thinned(planted_design(change = "reshuffle", sizes = rep(100, 5), degree = 50), 0.1),
  uneven_steps = thinned(planted_design(sizes = rep(80, 3), degree = 16, steps = 20), steps = 0.05)
)

# Each halves a community of the mean size, which is what `lag` speaks of.
halving_designs <- lapply(FUN = function(own) {
  do.call(planted_design, c(own, change = "split", share = 0.5))
}, list(
  usual = list(), sparse = list(degree = 3), dense = list(degree = 16), faint = list(ratio = 4),
  sharp = list(ratio = 15, degree = 4), two = list(sizes = c(150, 150), degree = 4),
  eight = list(sizes = rep(50, 8), ratio = 12), lasting = list(persistence = 0.5),
  absences = list(absent = 0.3)
))

real_steps <- list(
  high_school_2013 = 720, workplace_2015 = 1440, primary_school = 60, hospital = 720,
  college_football = NULL, senate = NULL, knecht = NULL
)

real_design <- function(name) {
  read <- function(part) {
    utils::read.csv(file.path(Sys.getenv("CLBIC_DATA"), "temporal", paste0(name, part, ".csv.gz")))
  }
  list(edges = read(".edges"), known = read(".labels"), step = real_steps[[name]])
}

# The known labels, in the cells of `found`.
known_labels <- function(design, found) {
  if (!is.null(design$labels)) {
    return(design$labels[rownames(found), colnames(found)])
  }
  known <- design$known
  keys <- rownames(found)[row(found)]
  if (!is.null(known$time)) {
    keys <- paste(keys, colnames(found)[col(found)])
  }
  wanted <- do.call(paste, known[intersect(c("node", "time"), names(known))])
  array(known$label[match(keys, wanted)], dim(found))
}

# The label that each node last had, before each step.
last_labels <- function(labels) {
  last <- array(NA, dim(labels))
  for (step in seq_len(ncol(labels))[-1]) {
    last[, step] <- ifelse(is.na(labels[, step - 1]), last[, step - 1], labels[, step - 1])
  }
  last
}

# The mean certainty, and the share of labels that stand for the right known group.
calibration <- function(fit, truth) {
  known <- !is.na(labels(fit)) & !is.na(truth)
  truth <- as.integer(factor(truth[known]))
  usual <- ave(truth, labels(fit)[known], FUN = function(own) which.max(tabulate(own)))
  c(certainty = mean(fit$certainty[known]), right = mean(usual == truth))
}

# The ARI over all nodes and steps; the share of those that stay that are said to move; and of the
# true moves, how many there are, and are found within a step, and how many others are reported.
track_quality <- function(found, truth) {
  truth[is.na(found)] <- NA
  found[is.na(truth)] <- NA
  moved <- lapply(list(said = found, true = truth), function(x) (x != last_labels(x)) %in% TRUE)
  moved <- lapply(moved, array, dim(found))
  near <- function(x) x | cbind(FALSE, x[, -ncol(x)]) | cbind(x[, -1], FALSE)
  stays <- (truth == last_labels(truth)) %in% TRUE
  c(
    ari = adjusted_rand_index(c(found), c(truth)), false_share = mean(moved$said[stays]),
    moves = sum(moved$true), found = sum(moved$true & near(moved$said)),
    false = sum(moved$said & !near(moved$true))
  )
}
