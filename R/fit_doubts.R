# Reasons to doubt the choice of clbic() or select_k(), named by the class of their warning.
fit_doubts <- function(fit) {
  if (!is.null(fit$levels)) {
    return(c(range = limit_doubt(fit)))
  }
  c(
    range = range_doubt(fit), empty = empty_doubt(fit),
    overfit = lone_node_doubt(fit) %||% sparse_doubt(fit)
  )
}

# Only a variational fit saved in format 1 can have chosen such a candidate.
empty_doubt <- function(fit) {
  used <- max(fit_partition(fit, fit$k))
  if (used < fit$k && is.null(soft_memberships(fit, fit$k))) {
    paste0("Only ", used, " of the ", fit$k, " communities hold a node. Fit it again.")
  }
}

limit_doubt <- function(fit) {
  if (isTRUE(fit$cut_short)) {
    paste0("A k above ", max(fit$criteria$k), " may fit better. Raise `max_k`.")
  }
}

range_doubt <- function(fit) {
  k <- fit$criteria$k
  end <- c("smallest", "largest")[fit$k == range(k) & fit$k != c(1L, fit$network$n)]
  if (length(k) > 1L && length(end) > 0L) {
    paste0("The choice, ", fit$k, ", is the ", end, " candidate. A wider `k` may do better.")
  }
}

lone_node_doubt <- function(fit) {
  alone <- sum(tabulate(fit_partition(fit, fit$k)) == 1L)
  if (nrow(fit$criteria) > 1L && 2L * alone > fit$network$n) {
    paste0(
      "The choice puts ", alone, " of ", fit$network$n, " nodes in communities of their own, ",
      "which describes no structure. Try `model = \"sbm\"` or select_k()."
    )
  }
}

sparse_doubt <- function(fit) {
  second <- choices(fit$criteria)[["clicl"]]
  if (fit$criterion == "clbic" && fit$network$n >= 1000L && second != fit$k) {
    paste0(
      "CL-BIC chose ", fit$k, " but clicl chose ", second, " (CL-ICL also charges for the ",
      "labels). CL-BIC tends to overfit sparse networks of 1,000 nodes or more; see select_k()."
    )
  }
}
