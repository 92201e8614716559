# What a function's code reads from outside, and what it assigns there.

# An expression and everything in it.
code_parts <- function(code) {
  inner <- if (is.call(code)) Filter(function(part) !identical(part, substitute()), as.list(code))
  c(list(code), unlist(lapply(inner, code_parts), recursive = FALSE, use.names = FALSE))
}

called_name <- function(code) {
  if (is.call(code) && is.name(code[[1L]])) as.character(code[[1L]]) else ""
}

# The names that `fn` may look up outside itself. A local variable hides one only where it is sure
# to have been assigned, which neither codetools nor globals asks.
outer_names <- function(fn) {
  read <- character()
  # Gives the variables that are sure to be local after `code`.
  walk <- function(code, local) {
    force(local)
    if (is.name(code)) {
      read <<- c(read, setdiff(as.character(code), c(local, "")))
    }
    if (!is.call(code)) {
      return(local)
    }
    parts <- unname(as.list(code)[-1L])
    switch(called_name(code),
      `::` = , `:::` = local,
      `$` = , `@` = walk(parts[[1L]], local),
      `{` = Reduce(function(local, part) walk(part, local), parts, local),
      `<-` = , `=` = {
        local <- walk(parts[[2L]], local)
        # Assigning to part of a variable reads it first.
        if (is.call(parts[[1L]])) walk(parts[[1L]], local) else c(local, as.character(parts[[1L]]))
      },
      `if` = {
        local <- walk(parts[[1L]], local)
        intersect(walk(parts[[2L]], local), walk(c(parts, NA)[[3L]], local))
      },
      `for` = {
        walk(parts[[3L]], c(walk(parts[[2L]], local), as.character(parts[[1L]])))
        local
      },
      `function` = {
        lapply(c(as.list(parts[[1L]]), parts[2L]), walk, c(local, names(parts[[1L]])))
        local
      },
      {
        # An argument may run late, or never.
        lapply(as.list(code), walk, local)
        local
      }
    )
  }
  walk(call("function", formals(fn), body(fn)), character())
  setters <- lapply(assignments(fn), function(target) target$setters)
  sort(unique(c(read, unlist(setters))), method = "radix")
}

# The targets of the assignments in `fn`. Each has the `path` of names that leads to it, as far as
# they are spelt out, and is `open` if that is all the way; whether it is `outer`, as with `<<-`;
# and the replacement functions it calls.
assignments <- function(fn) {
  assigns <- function(part) called_name(part) %in% c("<-", "=", "<<-", "assign")
  lapply(Filter(assigns, code_parts(body(fn))), function(call) {
    if (called_name(call) != "assign") {
      return(c(target_path(call[[2L]]), outer = called_name(call) == "<<-"))
    }
    given <- tryCatch(as.list(match.call(assign, call)), error = function(error) list())
    home <- given$envir %||% given$pos
    if (identical(home, quote(globalenv())) || identical(home, quote(.GlobalEnv))) {
      return(list(path = if (is.character(given$x)) given$x, open = TRUE, outer = TRUE))
    }
    c(target_path(call("[[", home, given$x)), outer = FALSE)
  })
}

target_path <- function(target) {
  if (!is.call(target) || length(target) < 2L) {
    named <- is.name(target) || is.character(target)
    return(list(path = if (named) as.character(target), open = named))
  }
  inner <- target_path(target[[2L]])
  verb <- called_name(target)
  spelt <- inner$open && length(target) == 3L &&
    (verb == "$" || verb == "[[" && is.character(target[[3L]]))
  list(
    path = c(inner$path, if (spelt) as.character(target[[3L]])), open = spelt,
    setters = c(inner$setters, paste0(verb, "<-"))
  )
}

# The environment in which `name` is found from `home`, or else the empty one.
variable_home <- function(name, home) {
  while (!identical(home, emptyenv()) && !exists(name, home, inherits = FALSE)) {
    home <- parent.env(home)
  }
  home
}

name_in_package <- function(fn) {
  home <- environment(fn)
  if (!is.null(home) && isNamespace(home)) {
    names <- sort(getNamespaceExports(home), method = "radix")
    found <- Find(function(name) identical(get0(name, home), fn), names)
    if (!is.null(found)) paste0(environmentName(home), "::", found)
  }
}
