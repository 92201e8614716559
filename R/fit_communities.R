# A row for each community; ?tidy.clbic defines the columns.
community_frame <- function(fit, k) {
  network <- network_with_edges(fit)
  k <- candidate_k(fit, k)
  partition <- fit_partition(fit, k)
  count <- sum(k)
  sizes <- as.double(tabulate(partition, count))
  arcs <- network_arcs(network)
  ends <- lapply(arcs, function(nodes) partition[nodes])
  weights <- network$w %||% rep(1, length(arcs$from))
  # Without directions, an edge is listed from both its ends.
  volume <- group_sums(c(weights, weights), c(ends$from, ends$to), count) / edge_copies(network)
  partner <- if (length(k) == 2L) partner_communities(ends, weights, volume) else seq_len(count)
  inside <- partner[ends$from] == ends$to
  holders <- unlist(lapply(arcs[seq_len(1L + network$directed)], `[`, inside), use.names = FALSE)
  own <- group_sums(rep_len(weights[inside], length(holders)), holders, network$n)
  arcs_inside <- tabulate(ends$from[inside], count)
  gaps <- if (!is.null(network$gaps)) network_arcs(network, network$gaps)
  unseen <- partition[gaps$from][partner[partition[gaps$from]] == partition[gaps$to]]
  pairs <- sizes * (sizes[partner] - (length(k) == 1L)) - tabulate(unseen, count)
  leaving <- pmax(0, volume - group_sums(own, partition, count))
  given <- !has_estimated_labels(fit) && is.na(fit$criterion) || keeps_known(fit, k)
  numbers <- if (keeps_known(fit, k)) known_order(fit) else seq_len(count)
  known <- function(values) replace(values, !is.finite(values), NA)
  list2DF(Filter(length, list(
    community = numbers,
    name = if (given) unlist(theta_names(fit, k)[seq_along(k)]),
    side = if (length(k) == 2L) rep(side_names, k), partner = if (length(k) == 2L) numbers[partner],
    size = as.integer(sizes), edges = arcs_inside / (2 - has_ordered_blocks(network)),
    density = known(arcs_inside / pairs),
    conductance = known(leaving / pmin(volume, sum(volume) - volume)),
    central = central_members(network, partition, own, count), support = community_support(fit, k)
  )))
}

# For each community, the one with which it has most weight beyond what their `volume`s expect.
partner_communities <- function(ends, weights, volume) {
  cells <- Matrix::mat2triplet(sparse_cells(ends$from, ends$to, weights, rep(length(volume), 2L)))
  rising <- order(cells$x - volume[cells$i] * volume[cells$j] / sum(volume))
  replace(seq_along(volume), cells$i[rising], cells$j[rising])
}

# The names of the three nodes of each community that have most of `own`.
central_members <- function(network, partition, own, count) {
  ranked <- order(partition, -own)
  first <- ranked[sequence(tabulate(partition)) <= 3L]
  names <- to_analysed_order(node_keys(network), network)[first]
  vapply(split(names, factor(partition[first], seq_len(count))), toString, "", USE.NAMES = FALSE)
}

# The largest communities, and a count of all by their support.
print_communities <- function(communities, most = 20L) {
  grades <- support_grades(communities$support)
  shown <- sort(utils::head(order(-communities$size), most))
  table <- communities[shown, ]
  table$central <- short_names(table$central, 32L)
  table$support <- paste(sprintf("%.2f", table$support), format(grades[shown]))
  print(table, digits = 2L, row.names = FALSE)
  writeLines(strwrap(exdent = 2L, c(
    if (nrow(communities) > most) {
      paste0("These are the ", most, " largest; tidy(fit, \"communities\") has all.")
    },
    paste0(
      "Solid, from a support of ", solid_support, ": ", commas(sum(grades == "solid")), ". Weak, ",
      "below ", weak_support, ": ", commas(sum(grades == "weak")), ". See ?clbic_support."
    )
  )))
}
