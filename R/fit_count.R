# The result of a method that gives a number of communities, and no labels. It stays a plain list
# of its numbers, which scripts unlist() or turn into a data frame.
new_count <- function(fields, method) {
  structure(
    fields, method = method, format_version = 1L, class = c("clbic_count", "clbic_fit", "list")
  )
}

#' @export
print.clbic_count <- function(x, ...) {
  others <- setdiff(x[["plausible"]], x$k)
  writeLines(c(
    paste0(counted(x$k, "community", "communities"), ", by ", attr(x, "method"), "()"),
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
  check_dots_empty(...)
  glance(object)
}

#' @export
glance.clbic_count <- function(x, ...) {
  data.frame(x[setdiff(names(x), c("criteria", "plausible"))], method = attr(x, "method"))
}

#' @export
tidy.clbic_count <- function(x, ...) {
  criteria <- x[["criteria"]] %||% data.frame(k = x$k)
  cbind(criteria, selected = criteria$k == x$k)
}
