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
#' @section Known labels:
#' `known` keeps the nodes that it labels in their communities. The others join those, or form new
#' ones. That places new nodes in an earlier fit, spreads a few annotations, and with two modes
#' finds the groups of one side for given groups of the other.
#'
#' The search first runs without the labels. A label then takes the communities in which its nodes
#' are common, and the other nodes move and merge around the known ones. `max_k` set to the number
#' of labels forbids new communities.
#'
#' `labels(fit)` keeps whole numbers as they are, and numbers new communities on from the largest.
#' Other labels come back as a factor, with the new communities as `"new 1"`, `"new 2"` and so on.
#' The rows of `coef()`, and the `from` and `to` of blocks, follow the order of those labels. Such
#' a fit has no other levels than its choice and `fit$separated`. Known nodes have a certainty of 1,
#' and a community that is mostly known has high support whatever its edges are.
#'
#' @section The score:
#' The score weighs how well communities explain the edges against what they cost, as BIC does.
#' Real edges depend on each other, which makes clumps that are no communities. So, like CL-BIC, it
#' measures that dependence and charges for it. Smaller is better. For a part the score is \eqn{2S}
#' of the partition less \eqn{2S} of one community, where
#' \deqn{S = -\ell + C + 1.6 \sum_a \log(1 + v_a) - B + D.}
#' Here \eqn{v_a} is half the total degree of community a.
#'
#' * \eqn{\ell} is the log-likelihood of a degree-corrected blockmodel, less the cost of its rates.
#'   A *block* holds the pairs from one community to another, or to itself. Its *rate* is its edges
#'   over the sum of their products of degrees. Blocks that stand out, such as the communities'
#'   insides, are set apart, and the rest share one rate.
#' * C is the cost of the labels: the log of the number of ways to choose k sizes, and to form
#'   communities of those sizes.
#' * B is a gain for communities that differ in how much they send and receive. Without directions
#'   it is 0.
#' * D is the price of dependence. For independent edges it is 0.
#'
#' D rests on three numbers. They are measured once in each part, at the communities that are best
#' without D.
#'
#' * The *closure* t is the share of their neighbours that the two ends of an edge between
#'   communities have in common, less what the model expects. It is high where communities are tiles
#'   of a continuum. Below 0 it counts as 0.
#' * The *dispersion* \eqn{\phi} is how much the nodes of a community differ in where their edges
#'   go, relative to independent edges. It is akin to the jackknife of CL-BIC. Below 1 it counts as
#'   1.
#' * The *density* \eqn{\rho} is the share of the pairs inside communities that are joined.
#'
#' With m edges, k communities, \eqn{c = (16 t \sqrt{1 - \rho})^3} and \eqn{x = 1 - 1 / \phi},
#' \deqn{D = m \frac{0.58 c H + 0.75 x (1 - \rho)^2 T}{1 + c} + 7 x k.}
#' So closure sets the price where it is high, dispersion where it is low, and cliques pay little.
#' With \eqn{p_a = v_a / m}, the entropy \eqn{H = -\sum_a p_a \log p_a} and its tapered form
#' \eqn{T = \sum_a p_a \log(1 + 0.2 / p_a)} measure how finely the part is cut. Neither grows faster
#' than the gain of real communities, however many there are.
#'
#' The whole network's score is the sum over its parts, plus the score of the division into parts,
#' which pays no D. The constants were tuned on labelled networks.
#'
#' [Weights, directions, two modes and missing pairs][network_kinds] change the blocks' counts and
#' not the score. Weights are first divided by their nodes' strengths, and then tempered.
#' [Layers][network_layers] each add their own likelihood and dependence, and pay for the labels
#' once.
#'
#' Near the limit of detection no one labelling pays for itself. So where one community has the best
#' score even for independent edges, the likelihood with the labels summed out decides, by BIC. Such
#' communities are reported as *faint*, and have a score above 0. Their boundaries never count as
#' gaps, since so few edges cannot tell a step from a slope.
#'
#' @section The search:
#' Local moves and eigenvectors give rough partitions at every scale. The best is refined under the
#' score, by moving nodes and merging communities. A second search starts afresh. If the two
#' disagree, more follow, and their best communities are combined. That ends with a budget of
#' counted work, which lasts about half a second up to 5,000 nodes and shrinks to one search at
#' 50,000. So one seed gives one answer, on any number of threads. Another seed can give another
#' where two partitions score nearly alike; the [range for k][confint.clbic] and each community's
#' [support][clbic_support] show what is firm.
#'
#' In a connected network, each chosen community that is denser inside than out is connected.
#' `docs/search.md` in the source has every detail of the score and the search.
#'
#' @inheritParams network_kinds
#' @inheritParams network_layers
#' @inheritParams clbic
#' @param max_k Integer: the most communities to allow, or `Inf`. A warning says when more would
#'   score better.
#' @param nstart Integer: the most searches to make, if the budget allows. k-means gets as many
#'   starts, up to 10.
#' @param exact Logical: `TRUE` raises the budget to what `nstart` searches cost, however large the
#'   network, and so can take that many times as long. `NULL` means `FALSE`.
#' @param known Vector of the labels that are known, or `NULL`. It is matched by name if it has
#'   names, and `NA` is unknown. Also an earlier fit, or a [node table][node_tables] with one column
#'   besides its ids; and with two modes a list of `rows`, `columns` or both.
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
#'     choice only by joining parts, by leaving a community in fragments, or by ignoring faint
#'     communities.
#'   * `unweighted_k`: if the weights give one community, what the same ties give without them. A
#'     warning says when that is more.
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
select_k <- function(x, ..., max_k = Inf, nstart = 100, components = "all", exact = NULL,
                     threads = NULL, weights = FALSE, directed = FALSE, bipartite = FALSE,
                     missing = "error", layer = NULL, signed = FALSE, adjust = NULL,
                     by = NULL, known = NULL) {
  check_dots_empty(...)
  most <- if (identical(max_k %||% Inf, Inf)) .Machine$integer.max else check_count(max_k)
  network <- verb_network(environment())
  settings <- list(max_k = max_k, nstart = nstart, components = network$components, exact = exact)
  known <- if (!is.null(known)) known_labels(known, network, by)
  network$known <- if (!is.null(known)) known_numbers(known, network, most)
  seed <- draw_seed()
  found <- run_rust(
    rs_select, network, most, check_effort(nstart, exact %||% FALSE, network), numeric(),
    threads = threads, seed = seed
  )
  if (inherits(network, c("clbic_layered", "clbic_adjusted"))) {
    found$criteria <- explaining_memory(
      criteria_columns(network, found$partitions, "dcbm", threads)
    )
  }
  fit <- explaining_memory(new_levels_fit(found, network, seed, settings))
  fit <- with_known(fit, known)
  fit$unweighted_k <- unweighted_k(fit, threads)
  warn_of_doubts(fit)
  if (fit$strays[["components"]] > 0L) {
    inform("strays", describe_strays(fit$strays))
  }
  fit
}
