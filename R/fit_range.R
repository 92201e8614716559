# The range for k, from the choices of the refits.

# At the level 0.95, the range reaches so many of their standard deviations to either side. Refits
# share most of their edges, so they differ less than new networks would.
range_reach <- 2.5
# Refits also drift from the choice, as they have fewer edges. This share of its square counts.
drift_share <- 0.1

# Known labels leave one candidate, though the search had its choice.
has_range <- function(fit) nrow(fit$criteria) > 1L || !is.null(fit[["known"]])

# A row for each side, with the lowest and the highest k.
k_range <- function(fit, level = 0.95) {
  if (is.na(fit$criterion)) {
    abort(
      "input", "This fit is for one k that you gave, so it has no range. Use select_k(), or ",
      "clbic() with several `k`."
    )
  }
  refits <- if (has_range(fit)) fit_refits(fit, refit_method(fit, scored_again))
  # The level 1 would be infinitely wide.
  width <- min(stats::qnorm((1 + level) / 2) / stats::qnorm(0.975), 1e6)
  limits <- lapply(seq_along(fit$k), function(side) {
    again <- vapply(refits %||% list(fit, fit), function(refit) refit$k[[side]], 1)
    limits <- spread_limits(fit$k[[side]], again, width * range_reach)
    limits[2L] <- max(limits[2L], fit$criteria[[k_names[side]]][close_rivals(fit, width)])
    possible <- if (is.null(fit$levels)) {
      range(fit$criteria[[k_names[side]]])
    } else {
      most <- min(fit$settings$max_k, side_sizes(fit$network)[side])
      c(max(1L, known_counts(fit$network)[side]), most)
    }
    as.integer(pmin(pmax(limits, possible[1L]), possible[2L]))
  })
  `rownames<-`(do.call(rbind, limits), k_names[seq_along(fit$k)])
}

# Around a choice `k`, given the choices made `again`. The root of a count varies about equally at
# any size. A choice that is seen to move gets at least its neighbour on that side.
spread_limits <- function(k, again, reach) {
  roots <- sqrt(again) - sqrt(k)
  spread <- sqrt(stats::var(roots) + drift_share * mean(roots)^2)
  limits <- pmax(0, sqrt(k) + c(-reach, reach) * spread)^2
  range(ceiling(limits[1L] - 1e-9), floor(limits[2L] + 1e-9), k + sign(roots))
}

# Refits have less evidence, so they cannot show what select_k() nearly found. These are the rows of
# the candidates that could have won. Finer labels pay if their gain passes their cost; chance moves
# such a gain by a multiple of its root, and the search's luck by a share of it.
close_rivals <- function(fit, width) {
  chosen <- candidate_index(fit, fit$k)
  score <- fit$criteria[["score"]]
  cost <- fit$criteria$clicl - fit$criteria$clbic
  apart <- abs(cost - cost[chosen])
  which(abs(score - score[chosen]) <= width * (4 * sqrt(apart) + 0.08 * apart))
}

# Whether the refits are likely to take under a second, so that print() and plot() can wait for
# them.
is_quick_to_refit <- function(fit) {
  network <- fit$network
  fit$model %in% block_models && !is.na(fit$criterion) && !is_adjusted(network) &&
    all(c(edge_count(network), network$n, nrow(fit$criteria)) <= c(15000, 1000, 40))
}

range_text <- function(limits) {
  spans <- ifelse(limits[, 1L] == limits[, 2L], "", paste(" to", commas(limits[, 2L])))
  sides <- if (nrow(limits) == 2L) paste(" for the", side_names)
  paste0("k = ", commas(limits[, 1L]), spans, sides, collapse = " and ")
}
