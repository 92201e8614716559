# What the plots of check_fit() show: a row per point, with its `type`, its `label` on the axis, the
# `observed` value, and the `low`, `median` and `high` of the simulations. `found` has the observed
# network's measures first, and `names` are those of theta's rows and columns; some are `shown`.
check_curves <- function(found, network, shown, names) {
  of <- function(field) lapply(found, `[[`, field)
  curves <- list(
    degrees = binned_shares(of("counts")),
    triangles = binned_shares(lapply(of("partners"), function(counts) tabulate(counts + 1L))),
    distances = distance_shares(do.call(cbind, of("distances"))),
    blocks = block_spreads(of("blocks"), network, shown, names)
  )
  do.call(rbind, unname(Map(names(curves), curves, f = function(type, values) {
    band <- apply(values[, -1L, drop = FALSE], 1L, stats::quantile, c(0.025, 0.5, 0.975))
    data.frame(
      type = type, label = rownames(values), observed = values[, 1L], low = band[1L, ],
      median = band[2L, ], high = band[3L, ], row.names = NULL
    )
  })))
}

# `counts` say how often 0, 1, 2 and so on occur in each network. Bins widen towards a long tail.
binned_shares <- function(counts) {
  most <- max(lengths(counts)) - 1L
  least <- min(most, vapply(counts, function(count) which.max(count > 0L), 1L) - 1L)
  span <- most - least + 1L
  widths <- ceiling(if (span <= 50L) rep(1, span) else span / 450 * 1:30)
  starts <- least + c(0, cumsum(widths))
  starts <- as.integer(starts[starts <= most])
  ends <- c(starts[-1L] - 1L, most)
  shares <- vapply(counts, FUN.VALUE = numeric(length(starts)), function(count) {
    below <- cumsum(c(0, count, integer(most + 1L - length(count))))
    (below[ends + 2L] - below[starts + 1L]) / max(1, sum(count))
  })
  labels <- ifelse(starts == ends, starts, paste0(starts, "-", ends))
  matrix(shares, length(starts), dimnames = list(labels, NULL))
}

# The last row is for pairs that are further apart, or not connected.
distance_shares <- function(shares) {
  last <- nrow(shares)
  near <- seq_len(max(1L, which(rowSums(shares[-last, ]) > 0)))
  `rownames<-`(shares[c(near, last), ], c(near, "more"))
}

block_spreads <- function(tables, network, shown, names) {
  rows <- length(names[[1L]])
  names <- unlist(names)
  a <- shown[row(tables[[1L]])]
  b <- shown[col(tables[[1L]])]
  kept <- if (is_two_mode(network)) {
    which(a <= rows & b > rows)
  } else {
    which(network$directed | a <= b)
  }
  kept <- kept[order(a[kept], b[kept])]
  values <- matrix(unlist(lapply(tables, `[`, kept)), length(kept))
  `rownames<-`(values, paste0(names[a[kept]], ",", names[b[kept]]))
}
