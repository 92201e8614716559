# What a design depends on. Its functions count by their code and by the variables that they read,
# and all else by its contents and attributes. What the code itself assigns, such as a counter or a
# cache, is left out.

# The `globals` and `packages` that workers need to run `design`; and if it is to be `hashed`, a
# hash of each of its `parts`.
capture_design <- function(design, hashed) {
  # A first pass finds what is assigned.
  first <- new_tracer()
  trace_value(design, first)
  hash <- function(part) hash_value(trace_value(part, new_tracer(first$assigned, first$mentioned)))
  list(
    globals = first$globals, packages = first$packages,
    parts = if (hashed) vapply(Filter(Negate(is.null), design), hash, "")
  )
}

# The header names the R version, which is no part of the design.
hash_value <- function(value) cli::hash_raw_md5(serialize(value, NULL, version = 2L)[-(1:14)])

# `ignored` holds places, each an environment and a `path` of names in it, and `kept` the names that
# count even in an environment that is ignored as a whole.
new_tracer <- function(ignored = list(), kept = character()) {
  list2env(list(
    ignored = ignored, kept = kept, seen = list(), assigned = list(), mentioned = character(),
    globals = list(), packages = character()
  ))
}

# `value` as plain data that are the same in every R process.
trace_value <- function(value, tracer) {
  if (inherits(value, "igraph")) {
    # Its own fields hold ids and caches.
    value <- list(
      igraph::vcount(value), igraph::is_directed(value), igraph::as_edgelist(value, FALSE),
      igraph::graph_attr(value), igraph::vertex_attr(value), igraph::edge_attr(value)
    )
  }
  own <- attributes(value)
  caches <- c("srcref", "srcfile", "wholeSrcref", ".Environment", if (isS4(value)) "factors")
  own <- own[sort(setdiff(as.character(names(own)), caches), method = "radix")]
  list(trace_contents(value, tracer), if (length(own) > 0L) lapply(own, trace_value, tracer))
}

trace_contents <- function(value, tracer) {
  switch(typeof(value),
    closure = , environment = trace_once(value, tracer),
    list = , pairlist = , expression = unname(lapply(unclass(value), trace_value, tracer)),
    symbol = , builtin = , special = deparse(value),
    language = if (inherits(value, "formula")) {
      home <- environment(value) %||% emptyenv()
      trace_once(as.function(list(as.call(as.list(value))), home), tracer)
    } else {
      exact_text(value)
    },
    character = enc2utf8(bare(value)),
    if (is.atomic(value)) bare(value)
  )
}

# A copy, since serialize() also shows how a vector came to be.
bare <- function(value) unname(c(unclass(value)))[seq_along(unclass(value))]

exact_text <- function(code) {
  deparse(code, control = c("keepInteger", "keepNA", "niceNames", "digits17"))
}

# Functions and environments can lead back to themselves.
trace_once <- function(value, tracer) {
  place <- Position(function(seen) identical(seen, value), tracer$seen)
  if (!is.na(place)) {
    return(place)
  }
  tracer$seen <- c(tracer$seen, value)
  if (is.function(value)) {
    # A package's function goes by its name, so that a checkpoint outlives an update of its code.
    attr(value, "preset") %||% name_in_package(value) %||% trace_function(value, tracer)
  } else if (identical(value, globalenv()) || is_package(value)) {
    environmentName(value)
  } else {
    trace_variables(sort(ls(value, all.names = TRUE), method = "radix"), value, tracer)
  }
}

is_package <- function(home) {
  isNamespace(home) || identical(home, baseenv()) || identical(home, emptyenv()) ||
    grepl("^(package|imports):", environmentName(home))
}

trace_function <- function(fn, tracer) {
  names <- outer_names(fn)
  places <- lapply(assignments(fn), assigned_place, fn, names)
  tracer$assigned <- c(tracer$assigned, Filter(Negate(is.null), places))
  words <- Filter(function(part) is.name(part) || is.character(part), code_parts(body(fn)))
  tracer$mentioned <- union(tracer$mentioned, as.character(words))
  list(exact_text(fn), trace_variables(names, environment(fn), tracer))
}

# The user's variables among `names`, as they are found from `from`.
trace_variables <- function(names, from, tracer) {
  traced <- lapply(stats::setNames(nm = names), function(name) {
    home <- variable_home(name, from)
    if (is_package(home)) {
      attached <- grep("^package:", environmentName(home), value = TRUE)
      tracer$packages <- union(tracer$packages, sub("package:", "", attached))
      return(NULL)
    }
    value <- variable_value(name, home)
    if (identical(home, globalenv()) || environmentName(home) %in% search()) {
      tracer$globals[name] <- list(value)
    }
    for (place in Filter(function(place) identical(place$home, home), tracer$ignored)) {
      path <- if (length(place$path) == 0L) setdiff(name, tracer$kept) else place$path
      value <- if (identical(path[1L], name)) without(value, path[-1L]) else value
    }
    if (!is.null(value)) trace_value(value, tracer)
  })
  Filter(Negate(is.null), traced)
}

# An active binding computes something new at each look, and an argument can be missing.
variable_value <- function(name, home) {
  if (exists(name, home, inherits = FALSE) && !bindingIsActive(name, home)) {
    tryCatch(
      if (name == "...") eval(quote(list(...)), home) else get(name, home),
      error = function(error) NULL
    )
  }
}

# `value` less what lies at `path` in it.
without <- function(value, path) {
  if (length(path) > 0L && is.list(value)) {
    kept <- unclass(value)
    kept[[path[1L]]] <- without(kept[[path[1L]]], path[-1L])
    if (length(kept) > 0L) kept
  }
}

# The place outside `fn` that an assignment changes: the last environment on the way to its
# `target`, and the path from there. NULL if it changes only a local copy.
assigned_place <- function(target, fn, outer_names) {
  path <- target$path
  reaches_out <- target$outer || !is.null(target$setters) && any(path[1L] %in% outer_names)
  if (length(path) == 0L || !reaches_out) {
    return(NULL)
  }
  value <- variable_home(path[1L], environment(fn))
  # `<<-` makes a variable that it does not find.
  value <- if (identical(value, emptyenv())) globalenv() else value
  place <- if (target$outer) list(home = value, path = path)
  for (step in seq_len(length(path) - target$open)) {
    value <- if (is.environment(value)) {
      variable_value(path[step], value)
    } else if (is.list(value)) {
      .subset2(value, path[step])
    }
    place <- if (is.environment(value)) list(home = value, path = path[-seq_len(step)]) else place
  }
  place
}
