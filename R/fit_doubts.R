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
  if (used < sum(fit$k) && is.null(soft_memberships(fit, fit$k))) {
    paste0("Only ", used, " of the ", fit$k, " communities hold a node. Fit it again.")
  }
}

limit_doubt <- function(fit) {
  if (isTRUE(fit$cut_short)) {
    most <- max(fit$criteria$k, fit$criteria$k_columns)
    paste0("A k above ", most, " may fit better. Raise `max_k`.")
  }
}

range_doubt <- function(fit) {
  ends <- lapply(seq_along(fit$k), function(side) {
    k <- range(fit$criteria[[k_names[side]]])
    limit <- c(1L, side_index(fit$network, side)$n)
    c("smallest", "largest")[fit$k[side] == k & k != limit & k[1L] < k[2L]]
  })
  if (length(unlist(ends)) > 0L) {
    paste0(
      "The choice, ", k_text(fit$k), ", is the ", unlist(ends)[1L], " candidate",
      if (length(ends) == 2L) paste(" for the", side_names[lengths(ends) > 0L][1L]),
      ". A wider `k` may do better."
    )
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
  second <- table_k(fit$criteria, chosen_rows(fit$criteria)[["clicl"]])
  # With weights, CL-ICL's choice depends on their unit.
  large <- fit$network$n >= 1000L && !is_weighted(fit$network)
  if (fit$criterion == "clbic" && large && any(second != fit$k)) {
    paste0(
      "CL-BIC chose ", k_text(fit$k), " but clicl chose ", k_text(second),
      " (CL-ICL also charges for the ",
      "labels). CL-BIC tends to overfit sparse networks of 1,000 nodes or more; see select_k()."
    )
  }
}
