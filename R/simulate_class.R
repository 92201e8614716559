# Simulated networks, with their truth. Format 2 added `options`, and with them weights, missing
# pairs and two modes.
sample_format <- 2L

new_sample <- function(adjacency, labels, model, theta, ..., k = nrow(theta)) {
  structure(
    list(
      format_version = sample_format, adjacency = adjacency, labels = labels, k = k,
      model = model, theta = theta, ...
    ),
    class = "clbic_sample"
  )
}

# The options that suit a network as a generator describes it.
drawn_options <- function(x) {
  do.call(network_options, as.list(if (holds_adjacency(x)) x[["options"]]))
}

#' @export
print.clbic_sample <- function(x, ...) {
  options <- replace(drawn_options(x), "directed", isTRUE(x$directed))
  entries <- if (options$directed || options$bipartite) 1 else 2
  gaps <- sum(is.na(x$adjacency@x))
  size <- size_text(
    dim(x$adjacency)[seq_along(x$k)], (length(x$adjacency@i) - gaps) / entries, gaps / entries,
    options
  )
  writeLines(
    paste0("A network from the ", toupper(x$model), ": ", size, ", ", communities_text(x$k))
  )
  if (!is.null(x$correlation)) {
    print(x$correlation)
  }
  invisible(x)
}

#' @export
labels.clbic_sample <- function(object, ..., side = NULL) {
  check_dots_empty(...)
  if (is.null(side)) {
    return(object$labels)
  }
  side <- check_side(side, length(object$k) == 2L)
  side_labels(object$labels[rep(1:2, dim(object$adjacency)) == side])
}

#' @export
coef.clbic_sample <- function(object, ...) {
  check_dots_empty(...)
  object$theta
}
