# Reasons to doubt the choice of clbic() or select_k(), named by the class of their warning.
fit_doubts <- function(fit) {
  if (!is.null(fit$levels)) {
    return(c(range = limit_doubt(fit)))
  }
  c(
    range = range_doubt(fit), empty = empty_doubt(fit),
    overfit = lone_node_doubt(fit) %||% noise_doubt(fit)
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

noise_doubt <- function(fit) {
  simpler <- unbeaten_rows(fit)
  if (length(simpler) == 0L) {
    return(NULL)
  }
  criteria <- fit$criteria
  k_at <- function(row) k_text(table_k(criteria, row))
  second <- k_at(chosen_rows(criteria)[["clicl"]])
  paste0(
    criterion_titles(fit$criterion), " chose ", k_text(fit$k), ", which is likely to be fitted ",
    "noise: it gains no more over k = ", k_at(simpler[which.min(criteria$clicl[simpler])]),
    " than labels can gain by chance. Use select_k(), which charges for the labels.",
    # With weights, CL-ICL's choice depends on their unit.
    if (second != k_text(fit$k) && !is_weighted(fit$network)) {
      paste0(" CL-ICL chose ", second, ", and charges for them too.")
    }
  )
}
