# Simulated networks answer some methods of a fit, with their truth.

#' @export
print.clbic_sample <- function(x, ...) {
  options <- replace(drawn_options(x), "directed", isTRUE(x$directed))
  entries <- if (options$directed || options$bipartite) 1 else 2
  layers <- if (is.list(x$adjacency)) x$adjacency else list(x$adjacency)
  values <- unlist(lapply(layers, function(layer) layer@x), use.names = FALSE)
  size <- size_text(
    dim(layers[[1L]])[seq_along(x$k)], sum(!is.na(values)) / entries, sum(is.na(values)) / entries,
    options
  )
  writeLines(toString(c(
    paste0("A network from the ", toupper(x$model), ": ", size),
    if (is.list(x$adjacency)) counted(length(layers), "layer"),
    if (isTRUE(options$signed)) paste(commas(sum(values < 0, na.rm = TRUE) / entries), "negative"),
    if (!is.null(x$effects)) counted(length(x$effects), "covariate"), communities_text(x$k)
  )))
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
  first <- if (is.list(object$adjacency)) object$adjacency[[1L]] else object$adjacency
  side_labels(object$labels[rep(1:2, dim(first)) == side])
}

#' @export
coef.clbic_sample <- function(object, ...) {
  check_dots_empty(...)
  object$theta
}
