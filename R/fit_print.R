#' @export
print.clbic <- function(x, ...) {
  writeLines(describe_fit(open_fit(x)))
  invisible(x)
}

#' @rdname labels.clbic
#' @export
summary.clbic_fit <- function(object, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  sizes <- tabulate(fit_partition(fit, fit$k), fit$k)
  structure(
    list(
      k = fit$k, choices = choices(fit$criteria), criteria = fit$criteria,
      marked = names(shown_choices(fit))[nrow(fit$criteria) > 1L],
      sizes = stats::setNames(sizes, community_names(fit, fit$k)), description = describe_fit(fit)
    ),
    class = "summary.clbic"
  )
}

#' @export
print.summary.clbic <- function(x, ...) {
  writeLines(c(x$description, "", "Community sizes"))
  print(x$sizes)
  marked <- x$marked %||% names(x$choices)
  writeLines(c("", paste0("Criteria", if (length(marked) > 0L) " (* marks a choice)")))
  table <- rapply(x$criteria[-1L], formatC, "numeric", how = "replace", format = "f", digits = 2L)
  for (name in marked) {
    table[[name]] <- paste0(table[[name]], ifelse(x$criteria$k == x$choices[[name]], "*", " "))
  }
  print(data.frame(k = x$criteria$k, table), row.names = FALSE)
  invisible(x)
}

# What made the fit: its criterion, or for a given k its model.
fit_title <- function(fit) {
  if (is.na(fit$criterion)) find_model(fit$model)$title else criterion_titles(fit$criterion)
}

describe_fit <- function(fit) {
  edges <- edge_count(fit$network)
  c(
    paste0(counted(fit$k, "community", "communities"), ", by ", fit_title(fit)),
    paste0(
      "Network: ", counted(fit$network$n, "node"),
      if (!is.na(edges)) paste0(", ", counted(edges, "edge"))
    ),
    if (!is.null(fit$levels)) {
      describe_levels(fit$levels)
    } else if (!is.na(fit$criterion)) {
      describe_choices(fit)
    },
    strwrap(c(fit$network$notes, if (!is.na(fit$criterion)) fit_doubts(fit)), exdent = 2L)
  )
}

describe_choices <- function(fit) {
  chosen <- choices(fit$criteria)
  model <- find_model(fit$model)$title
  k <- fit$criteria$k
  candidates <- if (length(k) > 2L && all(diff(k) == 1L)) {
    paste(k[1L], "to", max(k))
  } else {
    toString(k)
  }
  c(
    paste0("Model:   ", model, ", ", fit$cluster, " clustering, k = ", candidates),
    paste0("Choices: ", toString(paste(criterion_titles(names(chosen)), chosen)))
  )
}

describe_levels <- function(levels) {
  columns <- list(
    c("k", commas(levels$k)),
    c("score", formatC(levels$score, format = "f", digits = 1L, big.mark = ",")),
    c("edges inside", sprintf("%.0f%%", 100 * levels$inside)),
    c("sizes", paste(commas(levels$smallest), "to", commas(levels$largest)))
  )
  rows <- do.call(paste, c(lapply(columns, format, justify = "right"), sep = "  "))
  tied <- if (any(levels$score < levels$score[1L])) {
    "Scores this close count as tied, and a tie goes to fewer communities."
  }
  c("Levels, best first (a lower score is better):", paste0("  ", rows), tied)
}
