# Messages are pasted, never interpolated, so a user's `%s` or `{x}` stays text.

condition <- function(type, kind, ...) {
  structure(
    list(message = paste0(...), call = NULL),
    class = c(paste0("clbic_", type, "_", kind), paste0("clbic_", type), type, "condition")
  )
}

abort <- function(kind, ...) {
  stop(condition("error", kind, ...))
}

warn <- function(kind, ...) {
  warning(condition("warning", kind, ...))
}

# `messages` are named by their kinds.
warn_each <- function(messages) {
  for (kind in names(messages)) {
    warn(kind, messages[[kind]])
  }
}

inform <- function(kind, ...) {
  message(condition("message", kind, ..., "\n"))
}

# The first few of `x`, quoted, for a message.
quoted <- function(x, most = 5L) {
  shown <- encodeString(as.character(utils::head(x, most)), quote = '"')
  long <- nchar(shown) > 120L
  shown[long] <- paste0(
    substr(shown[long], 1L, 60L), "...", substring(shown[long], nchar(shown[long]) - 50L)
  )
  paste0(paste(shown, collapse = ", "), if (length(x) > most) ", ...")
}

short_names <- function(names, most) {
  ifelse(nchar(names) > most, paste0(substr(names, 1L, most - 2L), "..."), names)
}

counted <- function(n, one, many = paste0(one, "s")) {
  paste(commas(n), if (n == 1) one else many)
}

commas <- function(n) {
  format(n, big.mark = ",", decimal.mark = ".", scientific = FALSE, trim = TRUE)
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort(
      "package", purpose, " needs the ", package, " package. ",
      "Install it with install.packages(\"", package, "\")."
    )
  }
}

# Runs `code`, and adds a remedy to what R or Matrix says when memory runs out.
explaining_memory <- function(code) {
  withCallingHandlers(code, simpleError = function(error) {
    own <- gettext(domain = "R", c(
      "cannot allocate vector of size %0.1f Mb", "vector memory exhausted (limit reached?)"
    ))
    starts <- c(sub("%.*", "", own), "cannot allocate", "memory exhausted", "out of memory")
    starts <- c(
      starts[nzchar(starts)], "could not allocate memory", "vector memory limit", "Failed to alloc",
      "Failed to realloc"
    )
    if (any(vapply(starts, grepl, NA, conditionMessage(error), fixed = TRUE))) {
      abort(
        "size", "There is not enough memory (", conditionMessage(error), "). Free some with rm() ",
        "and gc(), or use a smaller network or fewer candidates."
      )
    }
  })
}

k_text <- function(k) paste(commas(k), collapse = " x ")

communities_text <- function(k) {
  paste(k_text(k), if (identical(as.integer(k), 1L)) "community" else "communities")
}

# Runs `code` without the package's own messages and warnings.
hush <- function(code) {
  suppressWarnings(suppressMessages(code, "clbic_message"), "clbic_warning")
}

# The `value` of `code` or its `error`, the other `conditions` that it signalled, which go no
# further, and the `seconds` that it took, with those of any earlier work that it `reused()`.
listen <- function(code) {
  heard <- list(conditions = list(), seconds = 0)
  keep <- function(restart) {
    function(condition) {
      heard$conditions[[length(heard$conditions) + 1L]] <<- condition
      tryInvokeRestart(restart)
    }
  }
  start <- Sys.time()
  outcome <- tryCatch(
    list(value = withCallingHandlers(
      code, message = keep("muffleMessage"), warning = keep("muffleWarning"),
      clbic_reuse = function(reuse) heard$seconds <<- heard$seconds + reuse$seconds
    )),
    error = function(error) list(error = error)
  )
  heard$seconds <- heard$seconds + seconds_since(start)
  c(outcome, heard)
}

seconds_since <- function(start) as.double(Sys.time() - start, units = "secs")

reused <- function(seconds) {
  signalCondition(structure(list(seconds = seconds), class = c("clbic_reuse", "condition")))
}

# Runs `code`, and lets each of the package's messages and warnings through once.
once_each <- function(code) {
  seen <- character()
  muffler <- function(restart) {
    function(condition) {
      if (conditionMessage(condition) %in% seen) invokeRestart(restart)
      seen <<- c(seen, conditionMessage(condition))
    }
  }
  withCallingHandlers(
    code, clbic_message = muffler("muffleMessage"), clbic_warning = muffler("muffleWarning")
  )
}
