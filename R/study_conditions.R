# What a study's replicates said: kept in their rows, a line each, and told once at the end.

# A function that talks in a loop must not fill the checkpoint.
most_lines <- 20L

# `rows` with what was `heard`, by listen(), in a `step`. The first error stays.
with_conditions <- function(rows, heard, step) {
  for (type in c("message", "warning")) {
    said <- Filter(function(condition) inherits(condition, type), heard$conditions)
    text <- enc2utf8(vapply(said, function(one) toString(conditionMessage(one)), ""))
    lines <- trimws(gsub("\\s+", " ", iconv(text, "UTF-8", "UTF-8", sub = "byte")))
    lines <- sprintf("%s%s", step, utils::head(unique(lines), most_lines))
    joined <- function(before) paste(c(before[!is.na(before)], lines), collapse = "\n")
    column <- paste0(type, "s")
    if (length(lines) > 0L) {
      rows[[column]] <- vapply(rows[[column]], joined, "", USE.NAMES = FALSE)
    }
  }
  if (!is.null(heard$error)) {
    rows$error[is.na(rows$error)] <- paste0(step, conditionMessage(heard$error))
  }
  rows
}

report_study <- function(study) {
  failures <- stats::na.omit(study$error)
  if (length(failures) > 0L) {
    warn(
      "failed", counted(length(failures), "row"), " failed; see `error`. The first: ", failures[1L]
    )
  }
  said <- said_lines(study)
  unreachable <- said$line == out_of_reach
  if (any(unreachable)) {
    warn(
      "reach", "In ", quoted(unique(study$setting[said$row[unreachable]])), " the true k is not ",
      "among the candidates, so a selector that takes them cannot be right. Widen `k`."
    )
  }
  partial <- which(study$nodes_scored < well_scored * study$nodes)
  if (length(partial) > 0L) {
    warn(
      "unscored", "In ", counted(length(partial), "row"), " of ",
      quoted(unique(study$selector[partial])), ", over a tenth of the nodes have no label, and ",
      "the indices leave them out; see `nodes_scored`. Most built-in selectors fit only the ",
      "largest component. To fit all, use `function(x) clbic(x, components = \"all\")`."
    )
  }
  if (!all(unreachable)) {
    inform("conditions", recurring_text(said[!unreachable, ], study))
  }
}

out_of_reach <- "The true k is not among the candidates `k`."

# Labels are well scored on at least this share of the nodes.
well_scored <- 0.9

# Each `line` of the two columns, with its `type` and its `row`.
said_lines <- function(study) {
  do.call(rbind, lapply(c("warning", "message"), function(type) {
    text <- study[[paste0(type, "s")]]
    rows <- which(!is.na(text) & is.character(text))
    lines <- strsplit(as.character(text[rows]), "\n", fixed = TRUE)
    data.frame(
      type = rep(type, sum(lengths(lines))), line = as.character(unlist(lines)),
      row = rep(rows, lengths(lines))
    )
  }))
}

# Lines that differ only in their numbers are of one kind. Warnings come first, then the most
# common.
recurring_text <- function(said, study, most = 5L) {
  kinds <- split(said, paste(said$type, gsub("[0-9][0-9.,]*", "", said$line)))
  replicates <- function(rows) sum(!duplicated(study[rows, c("setting", "replicate")]))
  counts <- vapply(kinds, function(kind) replicates(kind$row), 1L)
  shown <- utils::head(order(startsWith(names(kinds), "message"), -counts), most)
  lines <- vapply(shown, FUN.VALUE = "", function(at) {
    kind <- kinds[[at]]
    whose <- unique(study$selector[kind$row])
    paste0(
      "* A ", kind$type[1L], " in ", commas(counts[at]), " of ",
      counted(replicates(TRUE), "replicate"),
      if (!setequal(whose, study$selector)) paste0(", for ", quoted(whose)), ": ", kind$line[1L]
    )
  })
  paste(collapse = "\n", c(
    "The columns `warnings` and `messages` hold what was said. The first case of each kind:",
    lines,
    if (length(kinds) > most) paste0("* And ", counted(length(kinds) - most, "more kind"), ".")
  ))
}
