#' Choose the number of communities, with no model or range to pick
#'
#' The recommended selector. It searches for partitions at every scale, gives each one score, and
#' returns the best together with up to four other levels. It is this package's own method, not
#' the paper's; `vignette("selectors")` compares it with others, losses included.
#'
#' @section The score:
#' The score is a *description length*: the cost of writing the network down with the help of the
#' communities, less the cost without them. Smaller is better, and one community scores 0. For N
#' nodes, m edges and k communities it is twice
#' \deqn{-\ell + \phi R + \phi^{1/4} C +
#'   m \{0.17 t + 0.002 (\phi - 1)\} L \log\{(L + k) / (L + 1)\}.}
#'
#' * \eqn{\ell} is the gain in log-likelihood of a degree-corrected blockmodel over one community.
#'   The model has a rate for each pair of communities, or one inside each community and a single
#'   one outside, whichever scores better. The second keeps thousands of communities affordable.
#' * R is the cost of the rates: the log of the number of ways to spread the edges over the blocks.
#' * C is the cost of the labels: the log of the number of ways to form communities of these sizes.
#' * \eqn{\phi}, the *dispersion*, is how much nodes of one community differ in where their edges
#'   go, relative to independent edges. It multiplies R as the jackknife multiplies the penalty of
#'   CL-BIC. It also raises C, since labels can be fitted to the dependence.
#' * t, the *closure*, is how much likelier two neighbours of a node are to be joined than the model
#'   expects. Dependent edges form clumps whose gain grows with m, so each community pays a price
#'   in proportion to m. With \eqn{L = \log\{N(N-1)/2\}} the last factor is about k - 1 at first,
#'   and then tapers, so that many clear communities can still pay.
#'
#' Independent edges have \eqn{\phi = 1} and t = 0, which leaves the plain description length;
#' lower values count as those. Both are measured once, on the partitions with the shortest plain
#' description; no single node may add more than 1 to \eqn{\phi}. The constants 1/4, 0.17
#' and 0.002 are tuned. Scores closer than half of one community's price count as tied, and a tie
#' goes to the smaller k.
#'
#' With [weights, directions, two modes or missing pairs][network_kinds], the score has the same
#' parts. Weights are tempered first, and an arc that comes back counts for less. With two modes,
#' closure is over paths of three edges, `0.17 t` becomes \eqn{0.1 \sqrt{t}}, and `inside` is the
#' share of the edges in blocks that are denser than their degrees expect.
#'
#' @section Levels:
#' A network can have good answers at several scales, such as classes inside grades. `fit$levels`
#' lists the choice, and then by score up to four more whose `k` differ by a factor of 1.5 or
#' more. The finest is the partition with the shortest plain description. Each coarser one is the
#' candidate that best groups the communities above it, provided that it does so better than chance
#' and links them at twice the rate between groups. Use `labels(fit, k = )` for a level's
#' communities and `plot(fit, "levels")` to see how they split. Levels need not nest exactly.
#'
#' @section The search:
#' Nodes move between communities, and communities are split and merged, until the plain description
#' stops shrinking. Merging on from there gives the coarser candidates. Each step takes time in
#' proportion to the edges. If that finds 16 communities or fewer, eigenvectors are tried too, for
#' groups that avoid themselves or form a core, and for structure too faint for any one labelling
#' to pay for itself. A component too small to pay for itself joins other nodes.
#'
#' The labels of each level get a last polish after the choice. Columns other than `score` describe
#' the labels that are returned.
#'
#' @inheritParams network_kinds
#' @inheritParams clbic
#' @param max_k Integer: the most communities to allow, or `Inf`. A warning says when more would
#'   score better.
#' @param nstart Integer: the most searches to make, and the number of k-means starts. Ten are
#'   made up to 10,000 edges, fewer on larger networks, and from 5,000 nodes on only one.
#' @param exact Logical: `TRUE` makes all `nstart` searches, however large the network. `NULL` means
#'   `FALSE`.
#' @return A `clbic` fit, as from [clbic()], with these additions.
#'
#'   * `levels`: a data frame with a row per level, best first: `k`, `score`, the share of the edges
#'     `inside` communities, and the sizes of the `smallest` and `largest` community.
#'   * `dependence`: the dispersion and closure that the scores charge for.
#'   * `criteria`: a row for each small `k`, and for a spaced choice of the larger ones. Besides the
#'     paper's criteria under the DCBM it has the `score`, the `dispersion` and `closure` that each
#'     candidate leaves, and `eligible`, which is `FALSE` for a candidate that lost a tie.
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
select_k <- function(x, ..., max_k = Inf, nstart = 10, components = "all", exact = NULL,
                     threads = NULL, weights = FALSE, directed = FALSE, bipartite = FALSE,
                     missing = "error") {
  check_dots_empty(...)
  settings <- list(max_k = max_k, nstart = nstart, components = components, exact = exact)
  max_k <- if (identical(max_k %||% Inf, Inf)) .Machine$integer.max else check_count(max_k)
  options <- network_options(weights, directed, bipartite, missing)
  network <- prepare_blocks(x, check_components(components), options, threads)
  seed <- draw_seed()
  found <- run_rust(
    rs_select, network, max_k, check_effort(nstart, exact %||% FALSE, network),
    threads = threads, seed = seed
  )
  explaining_memory(new_levels_fit(found, network, seed, settings))
}

new_levels_fit <- function(found, network, seed, settings) {
  levels <- match(found$levels, found$k)
  k <- k_table(found$partitions, network)
  criteria <- list2DF(c(
    k, found$criteria, found[c("dispersion", "closure", "score")],
    list(eligible = found$score >= found$score[levels[1L]])
  ))
  # With two modes, candidates can share both numbers.
  ranked <- union(levels, order(found$score))
  kept <- ranked[!duplicated(k[ranked, ])]
  kept <- kept[do.call(order, unname(k[kept, , drop = FALSE]))]
  scored <- list(
    criteria = `rownames<-`(criteria[kept, ], NULL), partitions = found$partitions[kept]
  )
  new_selection(
    network, scored, "score", "dcbm", "multilevel", seed, settings,
    levels = level_table(intersect(levels, kept), criteria, found$partitions, found$inside),
    dependence = unlist(found$dependence), bound = found$bound, cut_short = found$cut_short
  )
}
