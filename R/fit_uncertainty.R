#' Confidence intervals
#'
#' A range for the number of communities, and intervals and covariances for what a fit says of each
#' *block*, which is a pair of communities. The intervals allow for dependence among the edges of
#' one node. They take the communities as given, so they are too narrow where many nodes have a low
#' [`.certainty`][tidy.clbic].
#'
#' @section The range for k:
#' `confint(fit, "k")` says how far the choice could move. On real networks it holds what the same
#' call chooses with another seed over 95% of the time, and on another network from the same source
#' about 9 times in 10. A wide range says that the choice is partly luck.
#'
#' It comes from the choices of [refits][clbic_support], which each lack a fifth of the edges. With
#' d the root of a refit's k less that of the fit's, it holds each number whose root is within
#' \eqn{2.5 \sqrt{\mathrm{var}(d) + \mathrm{mean}(d)^2 / 10}} of the choice's. If any refit
#' differs, it holds at least the next number on that side. Refits cannot show communities that were
#' nearly found, so for [select_k()] it also reaches up to any candidate whose score is too close to
#' tell from the choice's. It ends where the candidates of [clbic()] do. The constants are for the
#' level 0.95; other levels only scale them. If the labels came from your own `cluster`, they are
#' held fixed and only scored again, which says less.
#'
#' `print()` shows the range, and the plot of the criteria shades it, for a network of up to 1,000
#' nodes and 15,000 edges whose refits are quick. Otherwise `print()` names this call.
#'
#' The range is about the method's answer, and not about the truth. No method can rule out
#' communities that are too faint to see, so the true number may lie above it. Where the choice is
#' [in doubt][clbic_doubts], the range means little, and the warning is repeated.
#'
#' @section Quantities:
#' * `"theta"`: the model's parameter; see [fit_blockmodel()].
#' * `"density"`: the share of the block's observed pairs that hold an edge, or their mean weight.
#'   In the SBM that is theta.
#' * `"ratio"`: the block's edges, over those that the degrees of its two communities would give if
#'   ends were joined at random. Above 1 the two seek each other, and below 1 they avoid each other.
#' * `"alpha"`: under the [mixed-membership model][fit_mmb], how much each community mixes.
#'
#' @section Errors:
#' `errors` says what would stay the same if the network were drawn again.
#'
#' * `"fixed"`: the nodes. Under the DCBM each keeps its \eqn{\omega}, so the interval is about
#'   these nodes.
#' * `"sampled"`: only the sizes of the communities, so the interval is about the population that
#'   the nodes came from. It is wider under the DCBM, and the same under the SBM.
#' * `"jackknife"`: the variance inside CL-BIC, which is also `fit$se`, with normal limits. It
#'   counts each edge twice, and under the DCBM it is many times too large.
#'
#' The mixed-membership model ignores `errors`. Its variational method has the jackknife's. Its
#' sampler has posterior intervals, which take edges to be independent, but allow for doubt about
#' the memberships.
#'
#' Limits follow the skew of a small count, so an empty block has an upper limit above 0. A block
#' with no observed pair has no standard error.
#'
#' @inheritParams labels.clbic
#' @param parm Character or integer vector: `"k"`; one of the quantities below, for all its blocks;
#'   or some blocks of one, as in `"theta[1,2]"` or `"ratio[1,1]"`. Numbers pick blocks of theta.
#'   With [covariates][network_layers], also `"effects"` or their names. A layer's name comes first,
#'   as in `"advice:theta[1,2]"`.
#' @param level Number between 0 and 1: the confidence level.
#' @param errors String: `"fixed"`, `"sampled"` or `"jackknife"`; see [`confint()`][confint.clbic].
#' @return For `"k"`, an integer matrix with one row, or with two modes one for each side.
#'
#'   Otherwise matrices with a row per block, in the order of `tidy(object, "theta")`. `confint()`:
#'   the two limits. `vcov()`: the covariances of theta. Those and the ratios are limited to 100
#'   communities, or 70 with directions. The mixed-membership model keeps only the variances, so its
#'   other entries are `NA`.
#' @name confint.clbic
#' @family results
#' @importFrom stats confint
#' @export
#' @examples
#' set.seed(1)
#' confint(select_k(lesmis), "k")
#'
#' fit <- fit_blockmodel(karate, karate_clubs, "dcbm")
#' confint(fit)
#' confint(fit, "ratio")
#' vcov(fit)
confint.clbic_fit <- function(object, parm = "theta", level = 0.95, k = object$k, ...,
                              errors = "fixed") {
  check_dots_empty(...)
  fit <- open_fit(object)
  level <- check_number(level, 0, 1)
  if (!missing(parm) && names_effects(parm, fit$network)) {
    return(effect_limits(fit, k, parm, level))
  }
  if (identical(parm, "k")) {
    limits <- k_range(fit, level)
    warn_of_doubts(fit)
    return(named_limits(limits, rownames(limits), level))
  }
  what <- asked_quantity(parm)
  if (is.numeric(parm)) {
    parm <- numbered_blocks(parm, fit, candidate_k(fit, k))
  }
  blocks <- fit_quantity(fit, k, what, errors, if (!identical(parm, what)) named_blocks(parm, fit))
  limits <- named_limits(blocks$limits(level), quantity_names(blocks, what), level)
  if (identical(parm, what)) {
    return(limits)
  }
  rows <- match(parm, rownames(limits))
  if (anyNA(rows)) {
    known <- c(
      "k", block_quantity_names, "alpha"[fit$model == "mmb"], "effects"[is_adjusted(fit$network)]
    )
    abort(
      "input", "`parm` must be one of ", quoted(known), ", or pick among ",
      "the blocks of one, as in ", quoted(rownames(limits), 3L), "."
    )
  }
  limits[rows, , drop = FALSE]
}

# A layer's name, which can be any text, comes first.
asked_quantity <- function(parm) {
  bare <- if (is.character(parm)) sub("^.*:", "", sub("[[][0-9,]*]$", "", parm))
  c(intersect(c(parm, bare), c(block_quantity_names, "effects", "alpha")), "theta")[1L]
}

# Whether `parm` names covariates, each alone or after a layer.
names_effects <- function(parm, network) {
  terms <- names(network[["covariates"]])
  by_layer <- outer(names(network[["layers"]]), terms, paste, sep = ":")
  is.character(parm) && length(parm) > 0L && all(parm %in% c(terms, by_layer))
}

# A covariate's name is the user's own word, so it outranks ours.
effect_limits <- function(fit, k, parm, level) {
  ours <- intersect(parm, c("k", block_quantity_names))
  if (length(ours) > 0L) {
    inform(
      "parm", "Took ", quoted(ours), " for the covariate. For the other meaning that it has in ",
      "?confint.clbic, give the covariate another name."
    )
  }
  effects <- effects_quantity(fit, k)
  names <- quantity_names(effects)
  rows <- unlist(lapply(parm, function(name) which(names == name | effects$term == name)))
  named_limits(effects$limits(level), names, level)[rows, , drop = FALSE]
}

named_limits <- function(limits, names, level) {
  percent <- format(50 + c(-50, 50) * level, trim = TRUE, scientific = FALSE, digits = 3L)
  `dimnames<-`(limits, list(names, paste(percent, "%")))
}

#' @rdname confint.clbic
#' @importFrom stats vcov
#' @export
vcov.clbic_fit <- function(object, k = object$k, ..., errors = "fixed") {
  check_dots_empty(...)
  fit <- open_fit(object)
  check_covariance_k(fit, k, "vcov()")
  blocks <- block_quantity(fit, k, "theta", errors)
  `dimnames<-`(blocks$covariance(), rep(list(quantity_names(blocks)), 2L))
}
