#' @export
print.clbic <- function(x, ...) {
  writeLines(describe_fit(check_fit(x)))
  invisible(x)
}

#' @rdname labels.clbic
#' @export
summary.clbic <- function(object, ...) {
  check_dots_empty(...)
  object <- check_fit(object)
  sizes <- tabulate(fit_partition(object, object$k))
  structure(
    list(
      k = object$k, choices = choices(object$criteria), criteria = object$criteria,
      marked = names(shown_choices(object)),
      sizes = stats::setNames(sizes, seq_along(sizes)), description = describe_fit(object)
    ),
    class = "summary.clbic"
  )
}

#' @export
print.summary.clbic <- function(x, ...) {
  writeLines(c(x$description, "", "Community sizes"))
  print(x$sizes)
  writeLines(c("", "Criteria (* marks each one's choice)"))
  table <- rapply(x$criteria[-1L], formatC, "numeric", how = "replace", format = "f", digits = 2L)
  for (name in x$marked %||% names(x$choices)) {
    table[[name]] <- paste0(table[[name]], ifelse(x$criteria$k == x$choices[[name]], "*", " "))
  }
  print(data.frame(k = x$criteria$k, table), row.names = FALSE)
  invisible(x)
}

describe_fit <- function(fit) {
  c(
    paste0(counted(fit$k, "community", "communities"), ", by ", criterion_titles[[fit$criterion]]),
    paste0(
      "Network: ", counted(fit$network$n, "node"), ", ", counted(edge_count(fit$network), "edge")
    ),
    if (is.null(fit$levels)) describe_choices(fit) else describe_levels(fit$levels),
    strwrap(c(fit$network$notes, fit_doubts(fit)), prefix = "", exdent = 2L)
  )
}

describe_choices <- function(fit) {
  chosen <- choices(fit$criteria)
  k <- fit$criteria$k
  candidates <- if (length(k) > 2L && all(diff(k) == 1L)) {
    paste(k[1L], "to", max(k))
  } else {
    toString(k)
  }
  c(
    paste0("Model:   ", toupper(fit$model), ", ", fit$cluster, " clustering, k = ", candidates),
    paste0("Choices: ", toString(paste(criterion_titles[names(chosen)], chosen)))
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
  c("Levels, best first:", paste0("  ", rows))
}
