#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' A fit as data frames
#'
#' @section Communities:
#' `tidy(fit, "communities")` has a row for each community, in the order of the labels.
#'
#' | Column | Meaning |
#' |---|---|
#' | `community` | Its number. Labels that you gave follow as its `name`. |
#' | `size` | Its nodes. |
#' | `edges` | The edges inside it. With layers, the pairs that any of them joins. |
#' | `density` | The share of its observed pairs that those are. |
#' | `conductance` | The weight that leaves it, over its total degree or, if less, the rest's. |
#' | `central` | The three members with most weight inside it, as one string. |
#' | `support` | How well it [comes back in refits][clbic_support], from 0 to 1. |
#'
#' With two modes no edge lies inside a community. Each then has its `side`, and a `partner`: the
#' community with which it has most ties beyond those expected. Edges to that one count as inside.
#'
#' @section Certainty:
#' A node's `.certainty` is the chance that its label is right, if the network has this many
#' communities. It comes from drawing all the labels from their posterior distribution, starting at
#' the fit's, under a model that lets degrees vary and allows for dependence among a node's edges. A
#' node between two communities gets about 1/2, and one that belongs in another gets less. With one
#' community it is 1. The same fit always gives the same values.
#'
#' @inheritParams labels.clbic
#' @inheritParams confint.clbic
#' @param x A fit; see [`labels()`][labels.clbic] for the kinds.
#' @param what String: `"criteria"` for a row per candidate; `"communities"` for a row per
#'   community; for a row per block, `"theta"`, `"density"` or `"ratio"`, which
#'   [`confint()`][confint.clbic] explains; for [mixed memberships][fit_mmb], `"alpha"` or
#'   `"memberships"`; or `"effects"` or `"layers"`, for which see [network_layers]. `NULL` is
#'   `"theta"` for a fit of one `k` or if `conf.int` is `TRUE`, and otherwise `"criteria"`.
#' @param conf.int Logical: whether to add the limits of [`confint()`][confint.clbic].
#' @param conf.level Number between 0 and 1: their confidence level.
#' @param min_share Number: for `"memberships"`, the least share to list. Each node's largest is
#'   always listed.
#' @param ... Ignored, as in broom, since table packages pass arguments of their own. Only
#'   `exponentiate = TRUE` is heeded, for the effects.
#' @param data,newdata A [node table][node_tables] to add the columns to, or `NULL`.
#' @param by String: the column of `data` that holds the nodes' ids, or `NULL` to look for it.
#' @return Data frames.
#'
#'   * `tidy()`: the criteria with a `selected` column; or `from`, `to`, `estimate` and
#'     `std.error`, and any `conf.low` and `conf.high`. Effects and alpha have a `term` in place
#'     of the first two, and layers add a `layer`. Memberships have `node`, `community`, `share` and
#'     `std.error`, with a node's largest share first; a node with several rows bridges those
#'     communities.
#'   * `glance()`: one row, with the network's size and the criteria at the selected `k`.
#'   * `augment()`: `data`, or a row per input node with its `node`, and then `.community`,
#'     `.degree` (the out-degree, if directed), `.certainty` and, for soft labels, a `.membership`
#'     column per community. Both sides of a two-mode network come with their `.side`, and with the
#'     `.side_community` by which `tidy()`, `coef()` and the plots know the community.
#' @name tidy.clbic
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- select_k(karate)
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' head(augment(fit, data.frame(club = karate_clubs)))
tidy.clbic_fit <- function(x, what = NULL, k = x$k, ..., errors = "fixed",
                           conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                           min_share = 0.1) {
  fit <- open_fit(x)
  check_flag(conf.int)
  exponentiate <- isTRUE(list(...)[["exponentiate"]])
  if (exponentiate && !identical(what, "effects")) {
    warn("exponentiate", "`exponentiate` is ignored, as theta is not on a log scale.")
  }
  what <- what %||% if (conf.int || is.na(fit$criterion)) "theta" else "criteria"
  tables <- list(criteria = criteria_frame, communities = community_frame, layers = layer_agreement)
  check_choice(what, c(names(tables), block_quantity_names, "alpha", "memberships", "effects"))
  if (what %in% names(tables)) {
    return(tables[[what]](fit, k))
  }
  if (what == "memberships") {
    level <- if (conf.int) check_number(conf.level, 0, 1)
    return(share_frame(fit, k, check_number(min_share, 0, 1), level))
  }
  quantity <- fit_quantity(fit, k, what, errors)
  blocks <- quantity_frame(quantity)
  if (conf.int) {
    blocks[c("conf.low", "conf.high")] <- quantity$limits(check_number(conf.level, 0, 1))
  }
  logs <- exponentiate & what == "effects" & grepl("^(estimate|conf)", names(blocks))
  replace(blocks, logs, lapply(blocks[logs], exp))
}

criteria_frame <- function(fit, k) {
  cbind(fit$criteria, selected = seq_len(nrow(fit$criteria)) == candidate_index(fit, fit$k))
}

#' @rdname tidy.clbic
#' @export
glance.clbic_fit <- function(x, ...) {
  fit <- open_fit(x)
  row <- fit$criteria[candidate_index(fit, fit$k), , drop = FALSE]
  counts <- names(row) %in% k_names
  data.frame(
    row[counts], unclass(fit)[c("model", "cluster", "criterion")],
    nodes = fit$network$n, edges = edge_count(fit$network), row[!counts], row.names = NULL
  )
}

#' @rdname tidy.clbic
#' @export
augment.clbic_fit <- function(x, data = NULL, k = x$k, ..., by = NULL, side = NULL,
                              newdata = NULL) {
  data <- newdata %||% data
  fit <- open_fit(x)
  network <- fit$network
  index <- chosen_side(network, side)
  nodes <- if (is.null(data)) seq_len(index$n_input) else table_nodes(data, index, by)
  data <- data %||% data.frame(node = node_keys(index))
  by_row <- function(values) {
    values <- take_nodes(values, index$nodes)
    unname(take_nodes(to_input_order(values, index), nodes))
  }
  data$.side <- if (is.null(side) && !is.null(network$sides)) side_names[network$sides[nodes]]
  data$.community <- unname(labels(x, k, side = side)[nodes])
  data$.degree <- by_row(if (is.null(network$p)) NA_integer_ else diff(network$p))
  data$.certainty <- by_row(label_certainty(network, fit_partition(fit, k)))
  data$.side_community <- if (length(fit$k) == 2L) {
    by_row(unlist(by_side(fit_partition(fit, k), network)))
  }
  weights <- soft_memberships(fit, k)
  if (!is.null(weights)) {
    data[paste0(".membership", seq_len(k))] <- as.data.frame(by_row(as.matrix(weights)))
  }
  data
}
