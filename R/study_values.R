# A design's functions and variables, in a form that is the same in every session.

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
    describe_value(captured_value(name, environment(fn), found), found, c(open, fn))
  })
  list(code, Filter(Negate(is.null), values))
}

add_once <- function(found, kind, value) {
  if (!any(vapply(found[[kind]], identical, NA, value))) {
    found[[kind]] <- c(found[[kind]], value)
  }
}

name_in_package <- function(fn) {
  home <- environment(fn)
  if (!is.null(home) && isNamespace(home)) {
    names <- sort(getNamespaceExports(home), method = "radix")
    found <- Find(function(name) identical(get0(name, home), fn), names)
    if (!is.null(found)) paste0(environmentName(home), "::", found)
  }
}

# The value of a user's variable; NULL for one that a package provides, or that does not exist.
captured_value <- function(name, home, found) {
  while (!identical(home, emptyenv()) && !exists(name, home, inherits = FALSE)) {
    home <- parent.env(home)
  }
  if (identical(home, globalenv())) {
    found$globals[name] <- list(home[[name]])
  } else if (startsWith(environmentName(home), "package:")) {
    found$packages <- union(found$packages, sub("package:", "", environmentName(home)))
    return(NULL)
  } else if (nzchar(environmentName(home))) {
    return(NULL)
  }
  if (name == "...") eval(quote(list(...)), home) else get(name, home)
}
