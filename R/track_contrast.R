# The contrast over time: when it shifts, and how soon it lets a split be seen.

# For each step, the `value` of the log of its contrast and its `variance`; NA with one community.
log_contrasts <- function(mixing, dispersion) {
  edges <- cbind(mixing$inside, pmax(0, mixing$between)) + 0.5
  share <- replace(mixing$expected, mixing$expected <= 1e-9 | mixing$expected >= 1 - 1e-9, NA)
  list(
    value = log(edges[, 1L] / edges[, 2L]) - stats::qlogis(share),
    variance = dispersion * rowSums(1 / edges)
  )
}

# A contrast may stray by about this share to either side without that being a change, however many
# edges or steps show it.
contrast_wobble <- 0.05

# Communities of other sizes have other degrees, which alone can shift the contrast by half. So at a
# step that has changed otherwise, a shift must be by this factor.
contrast_leap <- 2

# The `step` of each shift, and the contrast `before` and `after` it. They come from the best
# division into runs of one contrast, where each further run pays a fee. At a step that has
# `changed` anyway it pays none, or its shift could be put at the step beside it.
contrast_shifts <- function(contrast, changed, false_alarms) {
  steps <- which(!is.na(contrast$value))
  weights <- 1 / (contrast$variance[steps] + contrast_wobble^2)
  sums <- lapply(0:1, function(power) cumsum(c(0, weights * contrast$value[steps]^power)))
  fee <- 2 * log(length(steps) / false_alarms)
  fees <- c(0, fee * !steps[-1L] %in% changed, 0)
  best <- start <- numeric(length(steps) + 1L)
  for (end in seq_along(steps) + 1L) {
    from <- seq_len(end - 1L)
    gains <- best[from] +
      (sums[[2L]][end] - sums[[2L]][from])^2 / (sums[[1L]][end] - sums[[1L]][from])
    start[end] <- which.max(gains)
    best[end] <- max(gains) - fees[end]
  }
  cuts <- length(start)
  while (cuts[1L] > 1L) {
    cuts <- c(start[cuts[1L]], cuts)
  }
  weights <- diff(sums[[1L]][cuts])
  levels <- diff(sums[[2L]][cuts]) / weights
  clear <- diff(levels)^2 / (1 / weights[-1L] + 1 / weights[-length(weights)]) > fee
  alone <- !steps[cuts[-c(1L, length(cuts))]] %in% changed
  at <- which(clear & abs(diff(levels)) > ifelse(alone, 2 * contrast_wobble, log(contrast_leap)))
  list(step = steps[cuts[at + 1L]], before = exp(levels[at]), after = exp(levels[at + 1L]))
}

# A split whose edges only just pay for its labels is found about half of the time. One that pays so
# many times over nearly always is.
lag_margin <- 1.5

# For how many of the last steps an even split of an average community must have lasted, to be
# found. NA with one community, and Inf if all steps would not do.
split_lag <- function(path, mixing, contrast, dispersion) {
  ratio <- max(1, exp(stats::median(contrast$value, na.rm = TRUE)))
  shares <- c(ratio, 1) / (ratio + 1)
  gain_per_edge <- sum(shares * log(2 * shares)) * (1 + 1 / ratio) / 2
  gains <- cumsum(rev(mixing$inside)) * gain_per_edge / dispersion
  nodes <- cumsum(rev(tabulate(path$step[!duplicated(path$node, fromLast = TRUE)])))
  k <- length(unique(path$label[path$step == length(gains)]))
  pays <- gains / lag_margin > nodes * log(2) + k * 2 * log(length(path$node))
  if (is.na(ratio)) NA_real_ else min(which(pays), Inf)
}
