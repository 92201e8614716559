# Printing the fits in which each node has a weight in every community.

print_soft_fit <- function(x, title, digits) {
  cat(title, ", ", counted(x$k, "community", "communities"), "\n", sep = "")
  print_part("Expected sizes", round(Matrix::colSums(x$memberships, na.rm = TRUE), 1L))
  if (x$k <= most_printed) {
    print_part("Theta", round(x$theta, digits))
  } else {
    print_part("Theta inside communities", diag(x$theta), digits)
    print_part("Theta between communities", x$theta[row(x$theta) != col(x$theta)], digits)
  }
  invisible(x)
}

# More communities than this are summarised.
most_printed <- 12L

print_part <- function(title, values, digits = NULL) {
  cat("\n", title, "\n", sep = "")
  print(if (NROW(values) > most_printed) c(summary(values)) else values, digits = digits)
}
