#' Communities inside communities
#'
#' One level of a network is often right for some groups and too coarse for others. This gathers the
#' communities of all the fit's candidates into one nested family, in which any two sets are either
#' apart, or one lies inside the other.
#'
#' The fit's own communities come first, whatever their [support][clbic_support], and keep their
#' numbers. So the rows whose `parent` is 3 say what is inside community 3. The other sets follow in
#' order of support. Each is trimmed or filled up until it nests with those before it. It is left
#' out if that changes it too much, or if it has under three nodes.
#'
#' A set must also add something. One that holds the share s of its parent would get a support of s
#' if only the parent came back, and the same goes for its largest child. So its support must pass
#' `s + margin * (1 - s)`. The default keeps many weak sets, so read their `support`.
#'
#' `plot()` and `ggplot2::autoplot()` draw each set as a box inside its parent's, with an area that
#' follows its size. Darker boxes have more support, and the fit's own communities are outlined. To
#' see a part closely, plot some of the rows.
#'
#' @param fit A fit; see [`labels()`][labels.clbic] for the kinds.
#' @param margin Number from 0 to 1: a higher one keeps fewer sets, with more support.
#' @param x,object A tree from `community_tree()`, or some of its rows.
#' @param ... For the plots, `sub`, `cex`, `lwd`, `legend` and `col`, as in [plot.clbic]; `col` is
#'   the colour scale from low to high.
#' @param main String or expression: the title.
#' @return A data frame of class `clbic_tree`, with a row for each set: its number `community`, its
#'   `parent` or `NA`, its `size` and `support`, whether the fit has `chosen` it, and its `members`.
#'   That is a list of the nodes' names, or else of their positions in `labels(fit)`. A set's
#'   children need not hold all its nodes.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' tree <- community_tree(select_k(lesmis))
#' tree
#' tree$members[which(tree$parent == 2)]
#' plot(tree)
community_tree <- function(fit, margin = 0.1) {
  fit <- open_fit(fit)
  margin <- check_number(margin, 0, 1)
  network <- network_with_edges(fit)
  pieces <- run_rust(rs_pieces, fit$partitions)
  family <- explaining_memory(supported_family(fit, pieces, margin))
  # The first sets are the sides, which only hold the others.
  sides <- length(fit$k)
  sets <- family_members(family$parent, family$home)[-seq_len(sides)]
  homes <- to_input_order(family$home[pieces], network)
  keys <- node_keys(network)[!is.na(homes)]
  members <- family_members(family$parent, homes[!is.na(homes)])[-seq_len(sides)]
  parent <- family$parent[-seq_len(sides)] - sides
  structure(class = c("clbic_tree", "data.frame"), list2DF(list(
    community = seq_along(sets), parent = replace(parent, parent < 1L, NA),
    size = lengths(members), support = set_support(fit, pieces, sets, family$scales),
    chosen = seq_along(sets) <= sum(fit$k), members = lapply(members, function(at) keys[at])
  )))
}

# A family of fit_nesting.R, with the `scales` at which the sets below its roots were found.
supported_family <- function(fit, pieces, margin) {
  firsts <- which(!duplicated(pieces))
  weights <- as.double(tabulate(pieces))
  chosen <- fit_partition(fit, fit$k)[firsts]
  side <- rep(seq_along(fit$k), fit$k)
  sizes <- group_sums(weights, chosen, sum(fit$k))
  family <- list(
    parent = c(0L * seq_along(fit$k), side), size = c(community_sums(sizes, side), sizes),
    home = chosen + length(fit$k)
  )
  levels <- lapply(fit$partitions, function(z) unname(split(seq_along(firsts), z[firsts])))
  sets <- do.call(c, levels)
  scales <- rep(lengths(levels), lengths(levels))
  support <- set_support(fit, pieces, sets, scales)
  large <- vapply(sets, function(set) sum(weights[set]) >= 3, NA)
  tried <- intersect(order(-support), which(large & support > margin))
  # Matching a parent or a child would give a set some support for nothing.
  most_alike <- (support - margin) / max(1 - margin, 1e-9)
  found <- nested_family(family, sets[tried], weights, most_alike[tried])
  c(found, list(scales = c(rep(sum(fit$k), sum(fit$k)), scales[tried[found$added]])))
}

#' @export
print.clbic_tree <- function(x, ...) {
  table <- as.data.frame(x)
  if (is.list(table[["members"]])) {
    table$members <- vapply(table$members, FUN.VALUE = "", function(members) {
      short_names(toString(c(utils::head(members, 4L), "..."[length(members) > 4L])), 36L)
    })
  }
  print(rapply(table, round, "numeric", how = "replace", digits = 2L), ...)
  invisible(x)
}
