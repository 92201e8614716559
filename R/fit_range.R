# The range for k: the choices that another network from the same source is likely to give. It reads
# only the table of criteria, so it costs nothing and serves fits of any age.

# A row for each side, with the lowest and the highest k.
k_range <- function(fit, level = 0.95) {
  if (is.na(fit$criterion)) {
    abort(
      "input", "This fit is for one k that you gave, so it has no range. Use select_k(), or ",
      "clbic() with several `k`."
    )
  }
  chosen <- candidate_index(fit, fit$k)
  rivals <- if (is.null(fit$levels)) likelihood_rivals else score_rivals
  # The level 1 would be infinitely wide.
  width <- min(stats::qnorm((1 + level) / 2) / stats::qnorm(0.975), 1e6)
  near <- c(chosen, rivals(fit, chosen, width))
  # A choice that fits noise is a matter of luck, which could as well give the next k.
  slack <- as.integer(length(unbeaten_rows(fit)) > 0L)
  counts <- fit$criteria[names(fit$criteria) %in% k_names]
  limits <- Map(counts, fit$k, f = function(k, choice) {
    range(k[near], pmin(pmax(choice + c(-slack, slack), min(k)), max(k)))
  })
  `rownames<-`(do.call(rbind, limits), names(counts))
}

# Each of these gives the rows of the candidates that could win another time. `width` is 1 at the
# level 0.95, for which the constants were fitted to repeated draws of planted networks.

# select_k() pays for the labels, so a close contest is one in which the gain in likelihood is about
# their cost. Chance moves a gain by a multiple of its root, and the search's luck by a share of it.
score_rivals <- function(fit, chosen, width) {
  cost <- fit$criteria$clicl - fit$criteria$clbic
  apart <- abs(cost - cost[chosen])
  # A candidate can score below the choice and yet be passed over.
  behind <- abs(fit$criteria$score - fit$criteria$score[chosen])
  which(behind <= width * (4 * sqrt(apart) + 0.08 * apart))
}

# In clbic() the luck of the clustering outweighs chance. A lucky choice can lose much of its gain,
# while a larger k is seldom far better than it was here.
likelihood_rivals <- function(fit, chosen, width) {
  criteria <- fit$criteria
  loss <- losses(criteria)[[fit$criterion]] * if (fit$criterion == "vb") 2 else 1
  loss[!(criteria[["eligible"]] %||% TRUE)] <- Inf
  choice_after <- function(change) which.min(loss - 2 * change * criteria$loglik)
  vapply(width * c(-0.65, 0.25), choice_after, 1L)
}

range_text <- function(limits) {
  spans <- ifelse(limits[, 1L] == limits[, 2L], "", paste(" to", commas(limits[, 2L])))
  paste0(commas(limits[, 1L]), spans, collapse = " by ")
}
