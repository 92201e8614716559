# Simulated networks answer some methods of a fit, with their truth.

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
