# The fit that select_k() makes of what the core `found`.
new_levels_fit <- function(found, network, seed, settings) {
  levels <- match(found$levels, found$k)
  k <- k_table(found$partitions, network)
  criteria <- list2DF(c(
    k, found$criteria, found[c("dispersion", "closure", "score")],
    list(eligible = found$score >= found$score[levels[1L]])
  ))
  kept <- do.call(order, unname(k))
  scored <- list(criteria = table_rows(criteria, kept), partitions = found$partitions[kept])
  parts <- c(list(nodes = tabulate(found$division)), found$parts)
  ranked <- order(-parts$nodes)
  chosen <- in_label_order(found$partitions[[levels[1L]]], network)
  boundaries <- found$boundaries
  boundaries[c("first", "second")] <- list(chosen[boundaries$first], chosen[boundaries$second])
  new_selection(
    network, scored, "score", "dcbm", "multilevel", seed, settings,
    levels = level_table(levels, criteria, found$partitions, found$inside),
    separated = table_k(k, match(found$separated, found$k)), boundaries = list2DF(boundaries),
    parts = table_rows(parts, ranked),
    division = to_input_order(match(found$division, ranked), network),
    strays = c(components = found$strays[1L], nodes = found$strays[2L]),
    dependence = vapply(parts[c("dispersion", "closure")], `[`, 1, ranked[1L]),
    bound = found$bound, cut_short = found$cut_short
  )
}
