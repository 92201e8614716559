# The hashes by which checkpoints in formats 1 and 2 knew their design. This code must give what it
# gave then, so mend nothing here: study_fingerprint.R is what new checkpoints use.

# A `fingerprint` of the functions and their variables, and a `state` of their environments.
former_hashes <- function(design) {
  found <- list2env(list(functions = list(), environments = list()))
  fingerprint <- hash_value(describe_value(design, found, list()))
  state <- describe_state(found)
  list(fingerprint = fingerprint, state = if (length(state) > 0L) hash_value(state))
}

# `open` holds the functions being described, so that recursion ends.
describe_value <- function(value, found, open) {
  if (is.function(value)) {
    describe_function(value, found, open)
  } else if (inherits(value, "igraph") || is(value, "Matrix")) {
    # These carry session-specific ids and caches.
    as.list(Matrix::mat2triplet(hush(as_adjacency(value))))
  } else if (is.list(value)) {
    lapply(unclass(value), describe_value, found, open)
  } else if (is.language(value)) {
    deparse(value)
  } else if (is.character(value)) {
    enc2utf8(value)
  } else if (is.environment(value)) {
    # Its contents belong to the state.
    add_once(found, "environments", value)
    NULL
  } else {
    value
  }
}

describe_function <- function(fn, found, open) {
  # A package's function goes by its name, so that a checkpoint outlives an update of its code.
  name <- attr(fn, "preset") %||% name_in_package(fn)
  if (!is.null(name)) {
    return(name)
  }
  code <- deparse(fn, control = c("keepInteger", "keepNA", "niceNames", "digits17"))
  if (is.primitive(fn) || any(vapply(open, identical, NA, fn))) {
    return(code)
  }
  add_once(found, "functions", fn)
  used <- sort(codetools::findGlobals(fn), method = "radix")
  values <- lapply(stats::setNames(nm = used), function(name) {
    describe_value(captured_value(name, environment(fn)), found, c(open, fn))
  })
  list(code, Filter(Negate(is.null), values))
}

add_once <- function(found, kind, value) {
  if (!any(vapply(found[[kind]], identical, NA, value))) {
    found[[kind]] <- c(found[[kind]], value)
  }
}

# The value of a user's variable; NULL for one that a package provides, or that does not exist.
captured_value <- function(name, home) {
  home <- variable_home(name, home)
  if (!identical(home, globalenv()) && nzchar(environmentName(home))) {
    return(NULL)
  }
  if (name == "...") eval(quote(list(...)), home) else get(name, home)
}

# Describing a value can lead to more functions and environments, which join `found`.
describe_state <- function(found) {
  code <- list(mentioned = character(), written = character(), caches = list())
  state <- list()
  read <- c(functions = 0L, environments = 0L)
  repeat {
    kind <- names(read)[read < lengths(mget(names(read), found))][1L]
    if (is.na(kind)) {
      return(Filter(length, lapply(state, settled_fields, code)))
    }
    read[kind] <- read[kind] + 1L
    value <- found[[kind]][[read[kind]]]
    if (kind == "functions") {
      scanned <- scan_function(value, found)
      code <- Map(c, code, scanned[names(code)])
      state <- c(state, list(list(fields = scanned$modified)))
    } else if (!identical(value, topenv(value)) && !identical(value, emptyenv())) {
      # Active bindings compute something new on every look.
      names <- Filter(function(name) !bindingIsActive(name, value), ls(value, all.names = TRUE))
      fields <- mget(sort(names, method = "radix"), value)
      state <- c(state, list(list(home = value, fields = describe_value(fields, found, list()))))
    }
  }
}

settled_fields <- function(part, code) {
  fields <- Filter(Negate(is.null), part$fields)
  if (is.null(part$home)) {
    return(fields)
  }
  # Of an environment that is filled under computed names, only what the code names can be judged.
  cache <- any(vapply(code$caches, identical, NA, part$home))
  fields[!names(fields) %in% code$written & (!cache | names(fields) %in% code$mentioned)]
}

# The names that `fn` mentions, the fields that it assigns, the environments that it fills under
# computed names, and the outer variables that it modifies, which codetools takes for local ones.
scan_function <- function(fn, found) {
  parts <- code_parts(body(fn))
  calls <- Filter(is.call, parts)
  named <- function(calls, ...) Filter(function(call) deparse(call[[1L]])[1L] %in% c(...), calls)
  plain <- function(calls) as.character(Filter(is.name, lapply(calls, `[[`, 2L)))
  local <- plain(named(calls, "<-", "=", "for"))
  targets <- c(
    lapply(named(calls, "<-", "=", "<<-"), function(call) assigned_field(call[[2L]])),
    lapply(named(calls, "assign"), assigned_by_call)
  )
  targets <- Filter(function(target) !is.null(target) && !target$root %in% local, targets)
  roots <- setdiff(vapply(targets, `[[`, "", "root"), names(formals(fn)))
  values <- sapply(roots, captured_value, environment(fn), simplify = FALSE)
  computed <- Filter(function(target) is.null(target$field), targets)
  list(
    mentioned = as.character(Filter(function(part) is.name(part) || is.character(part), parts)),
    written = c(unlist(lapply(targets, `[[`, "field")), plain(named(calls, "<<-"))),
    caches = Filter(is.environment, values[roots %in% lapply(computed, `[[`, "root")]),
    modified = describe_value(values, found, list(fn))
  )
}

# For a target such as `root$field[2]`; `field` is NULL if it is computed.
assigned_field <- function(target) {
  if (!is.call(target) || length(target) < 2L) {
    return(NULL)
  }
  if (!is.name(target[[2L]])) {
    return(assigned_field(target[[2L]]))
  }
  literal <- identical(target[[1L]], quote(`$`)) ||
    length(target) == 3L && is.character(target[[3L]])
  list(root = as.character(target[[2L]]), field = if (literal) as.character(target[[3L]]))
}

assigned_by_call <- function(call) {
  call <- tryCatch(as.list(match.call(assign, call)), error = function(error) list())
  home <- call$envir %||% call$pos
  if (is.name(home)) list(root = as.character(home), field = if (is.character(call$x)) call$x)
}
