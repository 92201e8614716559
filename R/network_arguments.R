# From the arguments of an exported function to its prepared network.

# The network of the function that has this `frame`, from its `x`, `components` and `threads`, and
# whichever options it has. One that is `limited` has a `title`, and only `takes` some options.
verb_network <- function(frame, limited = NULL) {
  is_stated <- function(name) !eval(call("missing", as.name(name)), frame)
  offered <- setdiff(intersect(names(formals(network_options)), names(frame)), "...")
  options <- do.call(network_options, mget(offered, frame), quote = TRUE)
  x <- unwrapped(get("x", frame))
  components <- check_components(frame$components)
  if (is_prepared(x)) {
    x <- under_options(x, options, Filter(is_stated, offered))
    components <- if (is_stated("components")) components else x$components %||% components
  } else if (is.null(options$directed)) {
    # Only a model that takes nothing but directions finds them by itself.
    drawn <- if (inherits(frame$x, "clbic_sample")) isTRUE(frame$x$directed)
    options["directed"] <- list(if ("directed" %in% limited$takes) drawn else FALSE)
  }
  if (!is.null(limited)) {
    used <- if (is_prepared(x)) kinds_in_use(x) else options_in_use(options)
    refuse_options(setdiff(used, limited$takes), limited$title)
    options$plain <- TRUE
  }
  as_network(x, components, options, frame$threads)
}

# The options that made a prepared network what it is.
kinds_in_use <- function(network) {
  signed <- !is.null(network[["layers"]][[1L]]$sign)
  c(
    options_in_use(options_of(network)), "signed"[signed],
    "layer"[length(layer_lists(network)) > 1L], "adjust"[is_adjusted(network)]
  )
}

# A prepared network can still gain covariates. Any other option that is `stated` must agree with
# it.
under_options <- function(network, options, stated) {
  if (!isTRUE((network$format_version %||% 0L) <= network_format)) {
    abort("version", "This network was prepared by a later version of clbic. Update the package.")
  }
  wanted <- options_in_use(options)
  has <- kinds_in_use(network)
  fixed <- setdiff(stated, c("by", "missing", "adjust", "directed"[is.null(options$directed)]))
  clashes <- c(
    fixed[fixed %in% wanted != fixed %in% has], intersect(intersect("adjust", wanted), has),
    "missing"[!is.null(attr(options$missing, "nonrespondents"))]
  )
  if (length(clashes) > 0L) {
    abort(
      "input", "`x` is already prepared, so `", clashes[1L], "` cannot change it. Give that to ",
      "prepare_network(), or leave it out."
    )
  }
  with_covariates(network, options)
}

network_format <- 1L

# `x` is a network in any form.
as_network <- function(x, components, options = plain_options(), threads = NULL) {
  x <- unwrapped(x)
  network <- explaining_memory(if (is_prepared(x)) {
    with_components(x, components)
  } else {
    layered <- holds_layers(x) || !is.null(options[["layer"]]) || isTRUE(options$signed)
    clean <- if (layered && !isTRUE(options$plain)) clean_layers else clean_network
    with_covariates(once_each(clean(x, components, options, threads)), options, x)
  })
  network[c("format_version", "known")] <- NULL
  replace(network, "components", components)
}

# A list of one layer is that layer.
unwrapped <- function(x) {
  while (holds_adjacency(x) || is.list(x) && holds_layers(x) && length(x) == 1L) {
    x <- x[[if (holds_adjacency(x)) "adjacency" else 1L]]
  }
  if (is_prepared(x)) classified(x) else x
}

with_components <- function(network, components) {
  if (components != "largest" && identical(network$components, "largest")) {
    abort("input", "`x` was prepared with only its largest component. Prepare it again with all.")
  }
  part <- if (components == "largest") cleaned_part(network, components) else network
  if (part$n == network$n) {
    return(network)
  }
  part$members <- NULL
  part$notes <- c(part$notes, largest_note(part$n, part$n_input))
  inform("cleaning", part$notes[length(part$notes)])
  if (is_adjusted(part)) {
    check_independent(part$covariates, part)
  }
  part
}

# For the paper's own steps, which keep every node and take no options.
whole_network <- function(x) {
  as_network(if (is_prepared(x)) network_matrix(x, plain_options()) else x, "everything")
}
