# BIC() and AIC() are those of stats, with a warning where their values cannot be compared.

#' @importFrom stats BIC
#' @export
BIC.clbic_fit <- function(object, ...) {
  warn_of_scales(list(object, ...))
  NextMethod()
}

#' @importFrom stats AIC
#' @export
AIC.clbic_fit <- function(object, ..., k = 2) {
  warn_of_scales(list(object, ...))
  NextMethod()
}

warn_of_scales <- function(fits) {
  ours <- vapply(fits, inherits, NA, c(fit_classes, "clbic_fit"))
  fits <- lapply(fits[ours], open_fit)
  models <- unique(vapply(fits, function(fit) find_model(fit$model)$title, ""))
  alike <- function(fit) same_network(fit$network, fits[[1L]]$network)
  # Covariates make the SBM's likelihood a Poisson one.
  adjusted <- vapply(fits, function(fit) is_adjusted(fit$network), NA)
  models <- c(models, if (any(adjusted) && !all(adjusted)) "same with covariates")
  if (length(models) > 1L || !all(ours)) {
    models <- paste(c(models, if (!all(ours)) "other models"), collapse = " and the ")
    warn(
      "scale", "The likelihoods of the ", models, " are on different scales, so these values ",
      "cannot be compared. Use compare_fits()."
    )
  } else if (!all(vapply(fits, alike, NA))) {
    warn(
      "scale", "These are fits of different networks, or of one under different options, so ",
      "their values cannot be compared. Fit them to one network."
    )
  }
}

same_network <- function(first, second) {
  fields <- c("n", "p", "i", "w", "gaps", "directed", "rows")
  all(vapply(fields, function(field) identical(first[[field]], second[[field]]), NA)) &&
    identical(unname(first[["layers"]]), unname(second[["layers"]]))
}
