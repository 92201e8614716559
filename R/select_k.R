#' Choose the number of communities
#'
#' The recommended selector. It searches for partitions at every scale, gives each one score, and
#' returns the best together with up to four other levels. It also says how many groups real gaps
#' divide. It is this package's own method, not the paper's; `vignette("selectors")` compares it
#' with others, losses included.
#'
#' @section Gaps:
#' Any method will cut a lattice or a single cloud of points into tiles, since tiles describe it
#' well. `fit$separated` counts only the groups that *gaps* divide. A boundary is a gap if it is a
#' step, a neck or a drop.
#'
#' * At a *step*, the nodes next to the boundary are like the rest of their community, as in a
#'   blockmodel. In a continuum they lean towards the other side.
#' * At a *neck*, few edges cross, compared with a cut through the middle of either side.
#' * At a *drop*, both sides are well mixed, and pairs across are joined far less often than pairs
#'   inside.
#'
#' A boundary's *sharpness* runs from 0, for none of these, to 1, and above 0.75 it is a gap.
#' Communities are joined across the least sharp boundaries first, until only gaps are left. Where
#' `fit$separated` is below `fit$k`, the network varies smoothly inside those groups, and the finer
#' communities are one of many ways to cut it. `labels(fit, k = fit$separated)` gives the groups,
#' and `plot(fit, "boundaries")` the sharpness; see `vignette("points")`.
#'
#' @section Levels:
#' A network can have good answers at several scales, such as classes inside grades. `fit$levels`
#' lists the choice, and then by score up to four more: `fit$separated`, and candidates that would
#' be chosen if dependence cost more or less. A coarser one must score nearly as well as the choice,
#' or group its communities better than chance. Use `labels(fit, k = )` for a level's communities
#' and `plot(fit, "levels")` to see how they split. Levels need not nest exactly.
#'
#' @section Parts:
#' A *part* is a set of nodes that sends at most 1% of its total degree to other nodes, such as a
#' component. Each part is searched and scored as a network of its own, weights, directions and
#' layers included, so its communities do not depend on what else there is. Any sparse random graph
#' sheds a few trees of up to four nodes. Those join the largest part, with a message, unless
#' together they hold over 2% of the nodes.
#' Every other part counts as a community or more, so give a fragmented network
#' `components = "largest"` to ask about its core alone.
#'
#' @section The score:
#' The score is a penalised negative log-likelihood, on the scale of BIC. Smaller is better. For a
#' part it is \eqn{2S} of the partition less \eqn{2S} of one community, where
#' \deqn{S = -\ell + C + 2.1 \sum_a \log(1 + v_a) - B +
#'   0.85 \frac{c}{1 + c} m H + (1 - 1/\phi) \{1.25 (1 - \rho)^2 m T + 12 k\}.}
#' Here m is the number of edges and k that of communities. \eqn{v_a} is half the total degree of
#' community a, and \eqn{p_a = v_a / m} its share.
#'
#' * \eqn{\ell} is the log-likelihood of a degree-corrected blockmodel. A *block* holds the pairs
#'   from one community to another, or to itself. Its *rate* is its edges over the sum of their
#'   products of degrees. The best block of each community, usually its inside, has its own rate.
#'   So have the other blocks that gain more than a fee, if together they do. The rest share one.
#' * C is the log of the number of ways to choose k sizes and to form communities of those sizes.
#' * B is a gain for communities that differ in how much they send and receive. Without directions
#'   it is 0.
#' * \eqn{H = -\sum_a p_a \log p_a} and \eqn{T = \sum_a p_a \log(1 + 0.08 / p_a)} measure how finely
#'   the part is cut. Neither grows faster than the gain of real communities, however many there
#'   are.
#'
#' The last two terms are the price of dependence among edges, which makes clumps that are no
#' communities. They vanish for independent edges. Three things are measured once in each part, at
#' the partition that is best without that price.
#'
#' * The *closure* t is the share of their neighbours that the two ends of an edge between
#'   communities have in common, less what the model expects; \eqn{c = (t / 0.133)^{2.5}}. It is
#'   high where communities are tiles of a continuum. Below 0 it counts as 0.
#' * The *dispersion* \eqn{\phi} is how much the nodes of a community differ in where their edges
#'   go, relative to independent edges. It is akin to the jackknife of CL-BIC. Below 1 it counts as
#'   1.
#' * The *density* \eqn{\rho} is the share of the pairs inside communities that are joined.
#'
#' The whole network's score is the sum over its parts, plus the score of the division into parts,
#' which pays no price of dependence. The constants were tuned on labelled networks.
#'
#' [Weights, directions, two modes and missing pairs][network_kinds] change the blocks' counts and
#' not the score. Weights are first divided by their nodes' strengths, and then tempered.
#' [Layers][network_layers] add up the terms of their blocks, and pay for the labels once. The
#' score's every detail, and the search, are in `docs/search.md` of the source.
#'
#' Near the limit of detection no one labelling pays for itself. So where one community has the best
#' score even for independent edges, the likelihood with the labels summed out decides, by BIC. Such
#' communities are reported as *faint*, and have a score above 0. Their boundaries never count as
#' gaps, since so few edges cannot tell a step from a slope.
#'
#' @inheritParams network_kinds
#' @inheritParams network_layers
#' @inheritParams clbic
#' @param max_k Integer: the most communities to allow, or `Inf`. A warning says when more would
#'   score better.
#' @param nstart Integer: the most searches to make, and the number of k-means starts. From 2,000
#'   edges on, searches end once two agree. Above 5,000 edges fewer than ten are made, and above
#'   25,000 edges or from 5,000 nodes on only one.
#' @param exact Logical: `TRUE` allows `nstart` searches in their slower and better form, however
#'   large the network. `NULL` means `FALSE`.
#' @return A `clbic` fit, as from [clbic()], with these additions. A fit saved by an earlier version
#'   has only those that it had then.
#'
#'   * `separated`: the number of groups that gaps divide, in the form of `k`.
#'   * `boundaries`: a data frame with a row for each joining of two groups of communities, in
#'     order. `first` and `second` are the communities that touch most across it, and `first_size`
#'     and `second_size` the groups' numbers of nodes; then the `sharpness`, and whether it is a
#'     `gap`.
#'   * `levels`: a data frame with a row per level, best first: `k`, `score`, the share of the edges
#'     `inside` communities, and the sizes of the `smallest` and `largest` community. With two
#'     modes, `inside` counts the blocks that are denser than their degrees expect.
#'   * `parts`: a data frame with a row per part, largest first: its `nodes`, `dispersion`,
#'     `closure` and `density`, and whether its communities are `faint`. `division` gives each
#'     node's row there, and `dependence` repeats the first row's dispersion and closure.
#'   * `strays`: how many `components` share a community with a larger one, and their `nodes`.
#'   * `criteria`: a row for each small `k`, and for a spaced choice of the larger ones. Besides the
#'     paper's criteria under the DCBM it has the `score`, the `dispersion` and `closure` that each
#'     candidate leaves, and `eligible`. That is `FALSE` for a candidate that scores below the
#'     choice only by joining parts or by ignoring faint communities.
#'   * `bound`: the number of communities under independent edges, or `k` if that is larger.
#' @family selectors
#' @export
#' @examples
#' set.seed(1)
#' fit <- select_k(karate)
#' fit
#' table(labels(fit), karate_clubs)
#'
#' fit <- select_k(lesmis)
#' fit$levels
#' plot(fit, "levels")
#' plot(fit, "boundaries")
select_k <- function(x, ..., max_k = Inf, nstart = 10, components = "all", exact = NULL,
                     threads = NULL, weights = FALSE, directed = FALSE, bipartite = FALSE,
                     missing = "error", layer = NULL, signed = FALSE, adjust = NULL) {
  check_dots_empty(...)
  settings <- list(max_k = max_k, nstart = nstart, components = components, exact = exact)
  max_k <- if (identical(max_k %||% Inf, Inf)) .Machine$integer.max else check_count(max_k)
  options <- network_options(
    weights, directed, bipartite, missing, layer = layer, signed = signed, adjust = adjust
  )
  network <- prepare_blocks(x, check_components(components), options, threads)
  seed <- draw_seed()
  found <- run_rust(
    rs_select, network, max_k, check_effort(nstart, exact %||% FALSE, network), numeric(),
    threads = threads, seed = seed
  )
  if (is_layered(network) || is_adjusted(network)) {
    found$criteria <- explaining_memory(
      criteria_columns(network, found$partitions, "dcbm", threads)
    )
  }
  fit <- explaining_memory(new_levels_fit(found, network, seed, settings))
  warn_of_doubts(fit)
  if (fit$strays[["components"]] > 0L) {
    inform("strays", describe_strays(fit$strays))
  }
  fit
}
