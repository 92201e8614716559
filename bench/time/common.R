# The networks of bench/time.R. Each has `edges`, the true `labels` by node and step, and arguments.

# 360 nodes in 12 steps, with pairs inside a community 6 times as likely as the others.
planted_design <- function(..., sizes = rep(90, 4), degree = 8, ratio = 6) {
  inside <- sum(sizes^2) / sum(sizes)
  between <- degree / (sum(sizes) + (ratio - 1) * inside)
  function(at = sample(2:12, 1)) {
    given <- list(sizes, c(ratio, 1) * between, ...)
    do.call(simulate_changing, c(given, if (!is.null(given$change)) list(at = at)))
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
