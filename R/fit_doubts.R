# Reasons to doubt the choice of clbic() or select_k(), named by the class of their warning. `call`
# is the text of the call to recommend. ?clbic_doubts explains them to users.
fit_doubts <- function(fit, call = fit[["second_opinion"]]$call) {
  if (!is.null(fit$levels)) {
    return(c(range = limit_doubt(fit), underfit = weights_doubt(fit)))
  }
  c(
    if (!fit$model %in% block_models) {
      c(range = range_doubt(fit), mixture_doubts(fit))
    } else if (nrow(fit$criteria) > 1L) {
      block_doubt(fit, call %||% "select_k()")
    },
    empty = empty_doubt(fit)
  )
}

# A fit of clbic() with any second opinion, after a warning for each doubt. `arguments` and
# `written` are those of select_call().
checked_choice <- function(fit, arguments, written, threads) {
  network <- fit$network
  if (fit$model %in% block_models && nrow(fit$criteria) > 1L) {
    # The fit keeps none of the user's names, so that one network always gives one fit.
    fit$second_opinion <- list(
      partition = second_partition(network, fit$seed, threads),
      call = select_call(arguments, network)
    )
  }
  warn_of_doubts(fit, select_call(arguments, network, written))
  fit
}

warn_of_doubts <- function(fit, call = fit[["second_opinion"]]$call) {
  warn_each(fit_doubts(fit, call))
}

# Only the first reason that holds is given. The end of the candidates comes last, unless the second
# opinion lies past it: more candidates only make a choice that is too large still larger.
block_doubt <- function(fit, call) {
  opinion <- weigh_opinion(fit)
  if (identical(opinion$verdict, "same")) {
    return(NULL)
  }
  end <- range_doubt(fit, widen = is.null(opinion))
  doubts <- c(
    overfit = tiny_doubt(fit), overfit = noise_doubt(fit, opinion),
    range = if (lies_past(fit, opinion$k)) end, opinion_doubt(fit, opinion), range = end
  )
  if (length(doubts) > 0L) {
    found <- if (!is.null(opinion)) paste0(" A second search finds ", k_text(opinion$k), ".")
    stats::setNames(
      paste0(doubts[[1L]], found, " Use ", call, "; see ?clbic_doubts."), names(doubts)[1L]
    )
  }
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

weights_doubt <- function(fit) {
  if (any(fit[["unweighted_k"]] > 1L)) {
    paste0(
      "With the weights no communities pay, but the ties alone show ", k_text(fit$unweighted_k),
      ". The weights add more noise than signal. Leave out `weights`, or take their logs."
    )
  }
}

choice_text <- function(fit) paste(criterion_titles(fit$criterion), "chose", k_text(fit$k))

range_doubt <- function(fit, widen = TRUE) {
  ends <- lapply(seq_along(fit$k), function(side) {
    k <- range(fit$criteria[[k_names[side]]])
    limit <- c(1L, side_index(fit$network, side)$n)
    c("smallest", "largest")[fit$k[side] == k & k != limit & k[1L] < k[2L]]
  })
  side <- match(TRUE, lengths(ends) > 0L)
  if (!is.na(side)) {
    paste0(
      "The choice, ", k_text(fit$k), ", is the ", ends[[side]], " candidate",
      if (length(ends) == 2L) paste(" for the", side_names[side]), ".",
      if (widen) " A wider `k` may do better."
    )
  }
}

# Whether, on some side, the choice is the last candidate on the way to `k`.
lies_past <- function(fit, k) {
  any(vapply(seq_along(k), FUN.VALUE = NA, function(side) {
    ends <- range(fit$criteria[[k_names[side]]])
    any(fit$k[side] == ends & c(k[side] < ends[1L], k[side] > ends[2L]))
  }))
}

# A community is tiny with fewer nodes than this.
tiny_size <- 4L

tiny_doubt <- function(fit) {
  sizes_of <- function(partition) lapply(by_side(partition, fit$network), tabulate)
  mostly_tiny <- function(sizes) length(sizes) > 1L && mean(sizes < tiny_size) >= 0.5
  sizes <- sizes_of(fit_partition(fit, fit$k))
  second <- fit[["second_opinion"]]$partition
  # Some networks do consist of tiny groups.
  expected <- if (is.null(second)) FALSE else vapply(sizes_of(second), mostly_tiny, NA)
  side <- match(TRUE, vapply(sizes, mostly_tiny, NA) & !expected)
  if (!is.na(side)) {
    alone <- sum(sizes[[side]] == 1L)
    whose <- if (length(sizes) == 2L) paste0(side_names[side], "'")
    paste0(
      choice_text(fit), ", but ", tiny_text(sizes[[side]], c("of the", whose, "communities")),
      if (alone > 1L) paste0(", and ", commas(alone), " nodes are in communities of their own"), "."
    )
  }
}

tiny_text <- function(sizes, what = NULL) {
  tiny <- sum(sizes < tiny_size)
  verb <- if (tiny == 1L) "is" else "are"
  paste(c(commas(tiny), what, verb, "tiny, with under", tiny_size, "nodes"), collapse = " ")
}

noise_doubt <- function(fit, opinion) {
  # Faint communities gain little too, but then the second search finds as many.
  simpler <- if (is.null(opinion) || any(opinion$k < fit$k)) unbeaten_rows(fit)
  if (length(simpler) == 0L) {
    return(NULL)
  }
  criteria <- fit$criteria
  k_at <- function(row) k_text(table_k(criteria, row))
  paying <- k_at(chosen_rows(criteria)[["clicl"]])
  paste0(
    choice_text(fit), ", which is likely to be fitted noise: it gains no more over k = ",
    k_at(simpler[which.min(criteria$clicl[simpler])]), " than labels can gain by chance.",
    if (!is.null(opinion) && paying == k_text(opinion$k)) paste0(" CL-ICL chose ", paying, ".")
  )
}

opinion_doubt <- function(fit, opinion) {
  judged <- paste0(choice_text(fit), ", which is likely to be ", opinion$verdict, ".")
  switch(opinion$verdict %||% "none",
    `too many` = c(overfit = judged),
    `too few` = c(underfit = judged),
    unrelated = c(clustering = paste0(
      choice_text(fit), ", but another method divides the nodes quite differently."
    ))
  )
}
