#' Weights, directions, two modes and missing pairs
#'
#' Four options of [clbic()], [select_k()] and [fit_blockmodel()] keep what the paper's method
#' throws away. They are this package's extensions of it. All are off by default, work with the SBM
#' and the DCBM, and combine, except `directed` with `bipartite`. `vignette("network-kinds")` shows
#' each, and [network_layers] adds layers, signs and covariates.
#'
#' CL-BIC stays \eqn{-2 \ell + d L}, where L is the log of the number of observed pairs, and the
#' jackknife deletes each node with all its pairs. Below, a block is a pair of communities. It
#' holds the weight m on n observed pairs, and the SBM's estimate is its mean, \eqn{\theta = m / n}.
#'
#' @section Weights:
#' The likelihood is Poisson, \eqn{m \log \theta - m}, but weights need be neither whole nor
#' Poisson: the jackknife measures how much they vary. So CL-BIC's choice among given partitions is
#' the same in any unit of weight. The choices of BIC and CL-ICL are not.
#'
#' Without directions, a symmetric matrix is taken as it is, and otherwise the two directions are
#' added. Repeated edges add up. Infinite weights are errors, and negative ones need
#' [`signed`][network_layers]. Those below 1e-100 count as 0.
#'
#' The criteria and estimates use the weights as given. The search for communities, and the score of
#' [select_k()], use \eqn{\log(1 + w / c)} with w capped near its 99th percentile, so that a few
#' heavy ties cannot take over. The more uneven the weights and the sparser the network, the smaller
#' c is; even weights are hardly changed. [select_k()] first divides each weight by a factor for
#' either end, so that strong nodes make no community.
#'
#' @section Directions:
#' Pairs are ordered, and \eqn{\theta} has all \eqn{k^2} blocks, with senders in rows. Under the
#' DCBM each node has one \eqn{\omega} as a sender and one as a receiver. Embeddings use left and
#' right singular vectors. Separate degrees absorb a difference between communities that mostly send
#' and those that mostly receive; the SBM and [select_k()] find those.
#'
#' @section Two modes:
#' `x` is a rectangular matrix, a table, a data frame whose first column of ends holds the rows, an
#' igraph graph whose `type` is `FALSE` for the rows, or a bipartite statnet network. Each side has
#' its own communities, so `fit$k` is `c(rows = , columns = )`. Each side numbers them from 1: in
#' `labels(fit, side = )`, theta, summaries, plots, and the `.side_community` of `augment()`. Only
#' where one vector must divide all the nodes, as in `labels(fit)` and so `.community`, is the
#' number of the rows' communities added to those of the columns.
#'
#' In tables such as `fit$criteria` and `fit$levels`, `k` counts the rows' communities and
#' `k_columns` the columns'. A method's `k` takes both numbers, or that of the rows alone for the
#' best such candidate.
#'
#' @section Missing pairs:
#' `NA` marks a pair that was not observed: in a matrix, as an edge's weight, or as a missing edge
#' in statnet. Such pairs count in neither m nor n. Without directions, a pair is missing if either
#' direction is. A node with no observed edge is left out like any isolated node, and a block with
#' no observed pair has \eqn{\theta = 0}. Under the DCBM, degrees and \eqn{\theta} are scaled up for
#' the share that was not observed. [nonrespondents()] marks the pairs of those who gave no answer.
#'
#' The search for communities fills each missing pair with what a first fit expects of it. All this
#' assumes that whether a pair is missing does not depend on whether it holds an edge.
#'
#' @param weights Logical: whether to model the weights; see [network_kinds].
#' @param directed Logical: whether arcs keep their direction.
#' @param bipartite Logical: whether rows and columns are two kinds of node.
#' @param missing String: `"omit"` takes `NA` for a pair that was not observed; `"error"` stops.
#'   Or name a survey's [nonrespondents()].
#' @name network_kinds
#' @family input
#' @examples
#' set.seed(1)
#' counts <- simulate_sbm(c(40, 60), c(3, 1), weights = TRUE, dispersion = 10)
#' clbic(counts, k = 1:6, weights = TRUE)
NULL

# The options, checked. Only the mixed-membership model has `directed = NULL`. The last four are
# left out unless they are in use.
network_options <- function(weights = FALSE, directed = FALSE, bipartite = FALSE,
                            missing = "error", ..., layer = NULL, signed = FALSE, adjust = NULL,
                            by = NULL) {
  check_dots_empty(...)
  options <- list(
    weights = check_flag(weights), directed = if (!is.null(directed)) check_flag(directed),
    bipartite = check_flag(bipartite), missing = check_choice(missing, c("error", "omit"))
  )
  if (isTRUE(directed) && bipartite) {
    abort(
      "input", "A two-mode network has no directions: every tie joins a row to a column. ",
      "Leave out `directed` or `bipartite`."
    )
  }
  options$layer <- check_layer(layer)
  options$signed <- if (check_flag(signed)) TRUE
  options$adjust <- adjust
  options$by <- if (!is.null(by)) check_string(by)
  options
}

check_layer <- function(layer) {
  if (is.null(layer) || isFALSE(layer)) {
    return(NULL)
  }
  if (length(layer) != 1L || !is.atomic(layer) || is.na(layer)) {
    abort("input", "`layer` must be TRUE, or the name or number of one column.")
  }
  layer
}

# For a function that offers none of them, so that no advice names them as its own.
plain_options <- function(...) c(network_options(), list(plain = TRUE, ...))

# The names of those that are on.
options_in_use <- function(options) {
  plain <- options[!names(options) %in% c("layer", "adjust", "by", "plain")]
  on <- Filter(function(value) isTRUE(value) || identical(as.vector(value), "omit"), plain)
  c(names(on), intersect(c("layer", "adjust"), names(options)))
}

refuse_options <- function(used, what) {
  if (length(used) > 0L) {
    abort(
      "input", what, " cannot be combined with `", used[1L], "`. Leave that out, or use ",
      "select_k() or the likelihood criteria of the SBM and the DCBM."
    )
  }
}

# The options under which a prepared network was read, less those that made its layers and
# covariates.
options_of <- function(network) {
  missing <- if (gap_count(network) > 0) "omit" else "error"
  network_options(is_weighted(network), network$directed, is_two_mode(network), missing)
}
