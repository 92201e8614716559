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
  sizes <- tabulate(fit_partition(fit, fit$k), sum(fit$k))
  structure(
    list(
      k = fit$k, choices = choices(fit$criteria), criteria = fit$criteria,
      marked = names(shown_rows(fit))[nrow(fit$criteria) > 1L],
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
  counts <- names(x$criteria) %in% k_names
  table <- x$criteria[!counts]
  table <- rapply(table, formatC, "numeric", how = "replace", format = "f", digits = 2L)
  for (name in marked) {
    chosen <- seq_len(nrow(table)) == chosen_rows(x$criteria)[[name]]
    table[[name]] <- paste0(table[[name]], ifelse(chosen, "*", " "))
  }
  print(data.frame(x$criteria[counts], table), row.names = FALSE)
  invisible(x)
}

# What made the fit: its criterion, or for a given k its model.
fit_title <- function(fit) {
  if (is.na(fit$criterion)) find_model(fit$model)$title else criterion_titles(fit$criterion)
}

describe_fit <- function(fit) {
  c(
    paste0(communities_text(fit$k), ", by ", fit_title(fit)),
    paste0("Network: ", describe_network(fit$network)),
    if (!is.null(fit$levels)) {
      describe_levels(fit$levels)
    } else if (!is.na(fit$criterion)) {
      describe_choices(fit)
    },
    strwrap(c(fit$network$notes, if (!is.na(fit$criterion)) fit_doubts(fit)), exdent = 2L)
  )
}

describe_network <- function(network) {
  nodes <- if (is_two_mode(network)) c(network$rows, network$n - network$rows) else network$n
  size_text(nodes, edge_count(network), gap_count(network), options_of(network))
}

# `nodes` has a count for each side.
size_text <- function(nodes, edges, gaps, options) {
  tie <- paste0(if (options$weights) "weighted ", if (options$directed) "arc" else "edge")
  toString(c(
    mapply(counted, nodes, if (options$bipartite) c("row", "column") else "node"),
    if (!is.na(edges)) counted(edges, tie), if (gaps > 0) counted(gaps, "missing pair")
  ))
}

describe_choices <- function(fit) {
  chosen <- chosen_rows(fit$criteria)
  model <- find_model(fit$model)$title
  k <- table_k_text(fit$criteria[chosen, ])
  c(
    paste0(
      "Model:   ", model, ", ", fit$cluster, " clustering, k = ", candidates_text(fit$criteria)
    ),
    paste0("Choices: ", toString(paste(criterion_titles(names(chosen)), k)))
  )
}

describe_levels <- function(levels) {
  columns <- list(
    c("k", table_k_text(levels)),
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
