# A study's summary as a table to read.

# A part of a summary is a plain data frame.
#' @export
`[.summary.clbic_study` <- function(x, ...) {
  x <- as.data.frame(x)
  NextMethod()
}

# Columns of the summary that the table leaves out, or shows in its own way.
untabled <- c(
  "part", "setting", "selector", "replicates", "failed", "proportion", "median_deviation",
  "robust_sd", "rand_index", "median_ratio", "adjusted_rand_index", "nmi", "seconds", "nodes",
  "nodes_scored"
)

#' @rdname summary.clbic_study
#' @export
format.summary.clbic_study <- function(x, ...) {
  x <- as.data.frame(x)
  # With any published figure in brackets. NULL for a column that has no value.
  column <- function(name, form, times = 1) {
    text <- function(values, form) {
      ifelse(is.na(values), "", sprintf(form, as.double(times * values)))
    }
    published <- text(x[[paste0("published_", name)]] %||% NA, paste0(" [", form, "]"))
    if (!all(is.na(x[[name]]))) paste0(text(x[[name]], form), published)
  }
  own <- grep("_se$|^published_", setdiff(names(x), untabled), value = TRUE, invert = TRUE)
  x$scored <- if (!is.null(x[["nodes"]])) x[["nodes_scored"]] / x[["nodes"]]
  # Each setting is named once.
  repeated <- c(FALSE, x$setting[-1L] == x$setting[-nrow(x)])
  columns <- c(
    list(
      Setting = replace(as.character(x$setting), repeated, ""), Selector = as.character(x$selector),
      N = if (length(unique(x$replicates)) > 1L) commas(x$replicates),
      `Right %` = column("proportion", "%.3g", 100), SE = column("proportion_se", "%.1f", 100),
      MD = column("median_deviation", "%.1f"), RSD = column("robust_sd", "%.1f"),
      ARI = column("adjusted_rand_index", "%.2f"), Seconds = column("seconds", "%.3f"),
      `Scored %` = if (any(x[["scored"]] < 0.995, na.rm = TRUE)) column("scored", "%.0f", 100),
      Failed = if (any(x$failed > 0L)) commas(x$failed)
    ),
    sapply(own, function(name) if (is.numeric(x[[name]])) column(name, "%.3g"), simplify = FALSE)
  )
  list2DF(Filter(Negate(is.null), columns))
}

table_terms <- c(
  SE = "SE is the Monte Carlo error of the share that is right.",
  MD = "MD and RSD are the median and the robust SD of k less the truth, among the misses.",
  ARI = "ARI is the mean adjusted Rand index.",
  `Scored %` = "Scored is the share of the nodes that it covers."
)

#' @export
print.summary.clbic_study <- function(x, ...) {
  if (...length() > 0L || !all(c("setting", "selector", "replicates", "failed") %in% names(x))) {
    print(as.data.frame(x), ...)
    return(invisible(x))
  }
  table <- format(x)
  table[1:2] <- lapply(table[1:2], encodeString)
  columns <- Map(table, names(table), seq_along(table), f = function(values, name, at) {
    format(c(name, values), justify = if (at <= 2L) "left" else "right")
  })
  writeLines(table_lines(columns, getOption("width")))
  writeLines(strwrap(width = getOption("width"), paste(collapse = " ", c(
    if (is.null(table[["N"]])) paste0(counted(x$replicates[1L], "replicate"), " each."),
    table_terms[names(table_terms) %in% names(table)],
    if (!all(is.na(x[["published_proportion"]]))) "The paper's figures are in brackets.",
    "as.data.frame() gives every column."
  ))))
  invisible(x)
}

# Where the settings' names leave no room they get lines of their own, and columns that still do not
# fit go in further tables.
table_lines <- function(columns, width) {
  widths <- vapply(columns, function(column) nchar(column[1L], "width"), 1L) + 2L
  joined <- function(columns) do.call(paste, c(unname(columns), sep = "  "))
  if (sum(widths) - 2L <= width) {
    return(joined(columns))
  }
  settings <- replace(trimws(columns[[1L]], "right"), 1L, "")
  rest <- widths[-(1:2)]
  parts <- split(columns[-(1:2)], cumsum(rest) %/% max(1L, width - widths[2L] - max(rest)))
  unlist(lapply(parts, function(part) {
    lines <- rbind(settings, paste0("  ", joined(c(columns[2L], part))))
    lines[nzchar(lines)]
  }), use.names = FALSE)
}
