# The class that clbic() and select_k() return. Raise `fit_format`, and migrate in
# check_fit(), whenever the meaning of a stored field changes.
fit_format <- 2L
# Simulated networks, and fits for one k.
plain_format <- 1L

criterion_titles <- c(
  score = "select_k", clbic = "CL-BIC", bic = "BIC", clicl = "CL-ICL", vb = "VB"
)

# `scored` holds `criteria` and, for each of its rows, `partitions` (labels in the order of the
# nodes analysed) and for the MMB `mixtures`.
new_fit <- function(network, scored, criterion, model, cluster, seed, ...) {
  fit <- structure(
    list(
      format_version = fit_format,
      k = choices(scored$criteria)[[criterion]],
      criterion = criterion,
      model = model,
      cluster = if (is.character(cluster)) cluster else "user",
      criteria = scored$criteria,
      partitions = lapply(scored$partitions, by_first_appearance, network),
      mixtures = scored$mixtures,
      network = network,
      seed = seed,
      ...
    ),
    class = "clbic"
  )
  doubts <- fit_doubts(fit)
  for (kind in names(doubts)) {
    warn(kind, doubts[[kind]])
  }
  fit
}

check_fit <- function(fit) {
  if (!inherits(fit, "clbic")) {
    abort("input", "Expected a fit from clbic() or select_k(), not ", quoted(class(fit)), ".")
  }
  if (!isTRUE(fit$format_version <= fit_format)) {
    abort("version", "This fit was saved by a later version of clbic. Update the package.")
  }
  if (fit$format_version == 1L) from_format_1(fit) else fit
}

# In format 1 select_k() had no levels. Its scores and closures, by an earlier rule, stay as saved.
from_format_1 <- function(fit) {
  if (fit$criterion == "score") {
    arcs <- network_arcs(fit$network)
    inside <- vapply(fit$partitions, function(z) mean(z[arcs$from] == z[arcs$to]), 1)
    fit$levels <- level_table(fit$k, fit$criteria, fit$partitions, inside)
  }
  fit$format_version <- fit_format
  fit
}

# The criteria in a table, each turned so that smaller is better.
losses <- function(criteria, ties = TRUE) {
  present <- as.list(criteria)[intersect(names(criterion_titles), names(criteria))]
  if (!is.null(present$vb)) {
    present$vb <- -present$vb
  }
  if (ties && !is.null(present$score)) {
    present$score[!criteria$eligible] <- Inf
  }
  present
}

# What each criterion chose. A tie, even one blurred by rounding, goes to the smaller k.
choices <- function(criteria) {
  best <- function(loss) criteria$k[which.max(loss <= min(loss) + 1e-12 * abs(min(loss)))]
  vapply(losses(criteria), best, 1L)
}

# The paper's criteria, on the candidates of select_k(), say nothing of what clbic() would choose.
shown_choices <- function(fit) {
  chosen <- choices(fit$criteria)
  if (fit$criterion == "score") chosen["score"] else chosen
}

# Reasons to doubt the choice, named by the class of their warning.
fit_doubts <- function(fit) {
  c(range = range_doubt(fit), overfit = overfit_doubt(fit))
}

range_doubt <- function(fit) {
  k <- fit$criteria$k
  at_top <- length(k) > 1L && fit$k == max(k) && fit$k < fit$network$n
  if (isTRUE(fit$cut_short)) {
    paste0("More than ", max(k), " communities may fit better. Raise `max_k`.")
  } else if (fit$criterion != "score" && at_top) {
    paste0("The choice, ", fit$k, ", is the largest candidate. A wider `k` may do better.")
  }
}

overfit_doubt <- function(fit) {
  second <- choices(fit$criteria)[["clicl"]]
  if (fit$criterion == "clbic" && fit$network$n >= 1000L && second != fit$k) {
    paste0(
      "CL-BIC chose ", fit$k, " but clicl chose ", second, ". CL-BIC tends to overfit sparse ",
      "networks of 1,000 nodes or more; see select_k()."
    )
  }
}

candidate_index <- function(fit, k) {
  index <- match(check_count(k), fit$criteria$k)
  if (is.na(index)) {
    abort("input", "`k` must be one of the candidates: ", toString(fit$criteria$k), ".")
  }
  index
}

fit_partition <- function(fit, k) {
  check_fit(fit)$partitions[[candidate_index(fit, k)]]
}

#' Communities and summaries of a fit
#'
#' `labels()` gives each node's community. `print()` and `summary()` show what each criterion
#' chose; the summary adds the table of criteria and the sizes of the communities.
#'
#' @param object A fit from [clbic()] or [select_k()].
#' @param k Integer: one of the fit's candidates.
#' @param ... Must be empty.
#' @return `labels()`: an integer vector in the input's node order and with its names, `NA` for a
#'   node left out. `summary()`: a list with `k`, `choices`, `criteria` and `sizes`.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- clbic(lesmis, k = 1:10)
#' summary(fit)
#' table(labels(fit, k = 3))
labels.clbic <- function(object, k = object$k, ...) {
  check_dots_empty(...)
  to_input_order(fit_partition(object, k), object$network)
}
