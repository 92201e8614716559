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
  found <- structure(
    list(
      k = fit$k, choices = choices(fit$criteria), criteria = fit$criteria,
      marked = names(shown_rows(fit))[nrow(fit$criteria) > 1L],
      sizes = stats::setNames(sizes, community_names(fit, fit$k)), description = describe_fit(fit)
    ),
    class = "summary.clbic"
  )
  found$communities <- if (!is.null(fit$network$i)) community_frame(fit, fit$k)
  found$layers <- if (!is.null(fit$network[["layers"]])) layer_agreement(fit, fit$k)
  found$effects <- if (is_adjusted(fit$network)) quantity_frame(effects_quantity(fit, fit$k))
  found
}

#' @export
print.summary.clbic <- function(x, ...) {
  heading <- paste0("Community sizes", if (!is.null(x$communities)) " and support")
  writeLines(c(x$description, "", heading))
  if (is.null(x$communities)) print(x$sizes) else print_communities(x$communities)
  if (!is.null(x$layers)) {
    writeLines(c("", "Layers"))
    print(x$layers, digits = 2L, row.names = FALSE)
    writeLines(describe_agreement(x$layers))
  }
  if (!is.null(x$effects)) {
    writeLines(c("", "Effects"))
    print(x$effects, digits = 3L, row.names = FALSE)
  }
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
  doubts <- if (!is.na(fit$criterion)) fit_doubts(fit)
  c(
    paste0(communities_text(fit$k), ", by ", fit_title(fit)),
    format(fit$network),
    if (!is.null(fit[["known"]])) describe_known(fit),
    if (!is.null(fit$levels)) {
      c(describe_levels(fit$levels), strwrap(describe_findings(fit), exdent = 2L))
    } else if (!is.na(fit$criterion)) {
      c(describe_choices(fit), describe_sizes(fit))
    },
    if (has_range(fit)) paste0("Range:   ", describe_range(fit, length(doubts) > 0L)),
    strwrap(c(fit$network$notes, doubts), exdent = 2L)
  )
}

describe_range <- function(fit, doubted) {
  if (doubted) {
    "not given, as the choice is in doubt"
  } else if (is_quick_to_refit(fit)) {
    paste(range_text(k_range(fit)), "on about 9 in 10 networks like it")
  } else {
    "confint(fit, \"k\") gives it, from refits"
  }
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

# Largest first, and a line for each side.
describe_sizes <- function(fit) {
  sizes <- tabulate(fit_partition(fit, fit$k), sum(fit$k))
  lines <- vapply(split(sizes, rep(seq_along(fit$k), fit$k)), FUN.VALUE = "", function(sizes) {
    shown <- commas(sort(sizes, decreasing = TRUE))
    if (length(shown) > 10L) {
      shown <- c(utils::head(shown, 5L), "...", utils::tail(shown, 2L))
    }
    # Commas already mark the thousands.
    paste(c(shown, if (any(sizes < tiny_size)) paste0("(", tiny_text(sizes), ")")), collapse = " ")
  })
  paste0(if (length(lines) == 1L) "Sizes:   " else c("Rows:    ", "Columns: "), lines)
}

describe_levels <- function(levels) {
  columns <- list(
    c("k", table_k_text(levels)),
    c("score", formatC(levels$score, format = "f", digits = 1L, big.mark = ",")),
    c("edges inside", sprintf("%.0f%%", 100 * levels$inside)),
    c("sizes", paste(commas(levels$smallest), "to", commas(levels$largest)))
  )
  rows <- do.call(paste, c(lapply(columns, format, justify = "right"), sep = "  "))
  c("Levels, best first (a lower score is better):", paste0("  ", rows))
}

# What select_k() says beyond its levels. Before format 4 it looked for no gaps, and had ties.
describe_findings <- function(fit) {
  if (is.null(fit$separated)) {
    tied <- any(fit$levels$score < fit$levels$score[1L])
    return(if (tied) "Scores this close count as tied, and a tie goes to fewer communities.")
  }
  c(
    describe_gaps(fit$k, fit$separated, any(fit$parts$faint)),
    if (nrow(fit$parts) > 1L) {
      paste0(
        "There are ", commas(nrow(fit$parts)), " parts that few or no edges link, the largest of ",
        counted(fit$parts$nodes[1L], "node"), ". Each was analysed by itself."
      )
    },
    if (any(fit$parts$faint)) "The communities are faint: many nodes' labels are uncertain.",
    if (fit$strays[["components"]] > 0L) describe_strays(fit$strays)
  )
}

describe_gaps <- function(k, separated, faint) {
  if (all(k == 1L)) {
    NULL
  } else if (all(separated == k)) {
    "Real gaps divide all the communities."
  } else if (faint) {
    paste0(
      if (all(separated == 1L)) "No real gap can be shown" else "Real gaps divide ",
      if (any(separated > 1L)) paste(k_text(separated), "groups"),
      ". Communities this faint cannot be told from smooth variation."
    )
  } else if (all(separated == 1L)) {
    paste0(
      "No real gap divides the network. It varies smoothly, and the ", communities_text(k),
      " are one of many ways to cut it."
    )
  } else {
    paste0(
      "Real gaps divide ", k_text(separated), " groups. The network varies smoothly inside them, ",
      "and the ", k_text(k), " finer communities are one of many ways to cut it."
    )
  }
}

describe_strays <- function(strays) {
  paste0(
    counted(strays[["components"]], "separate component"), " (", counted(strays[["nodes"]], "node"),
    ") had to share a community with nodes that no path leads to. `components = \"largest\"` ",
    "leaves them out."
  )
}
