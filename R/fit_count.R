# The result of a method that gives a number of communities, and no labels.
new_count <- function(fields, method) {
  new_fit(c(fields, list(method = method)), "clbic_count")
}

#' @export
print.clbic_count <- function(x, ...) {
  others <- setdiff(x[["plausible"]], x$k)
  writeLines(c(
    paste0(counted(x$k, "community", "communities"), ", by ", x$method, "()"),
    if (length(others) > 0L) {
      strwrap(paste0(
        "Its ", counted(x$replicates, "split"), " cannot tell this from k = ", toString(others), "."
      ))
    }
  ))
  invisible(x)
}

#' @export
summary.clbic_count <- function(object, ...) {
  glance(object, ...)
}

#' @export
glance.clbic_count <- function(x, ...) {
  check_dots_empty(...)
  list2DF(unclass(x)[setdiff(names(x), c("format_version", "criteria", "plausible"))])
}

#' @export
tidy.clbic_count <- function(x, ...) {
  check_dots_empty(...)
  criteria <- x[["criteria"]] %||% data.frame(k = x$k)
  cbind(criteria, selected = criteria$k == x$k)
}
