# How much each layer supports a fit's communities, and whether it has others of its own.

# Below this agreement a layer disagrees.
least_agreement <- 0.2

# A row per layer; ?network_layers defines the columns. One seed serves every call.
layer_agreement <- function(fit, k) {
  network <- fit$network
  if (is.null(network[["layers"]])) {
    abort("input", "This fit has no layers. Give a list of networks, `layer` or `signed = TRUE`.")
  }
  partition <- fit_partition(fit, k)
  layers <- layer_networks(network, whole = TRUE)
  own <- lapply(layers, own_communities)
  shown <- lapply(layers, shown_information, list(partition))
  information <- vapply(shown, `[[`, 1, "information")
  supports <- vapply(shown, `[[`, NA, "clear")
  entropy <- function(labels) label_cost(labels, network) / network$n
  # Ten of the others are enough to judge by.
  judges <- utils::head(order(-information * supports), min(11L, sum(supports)))
  borrowed <- lapply(layers[judges], function(layer) shown_information(layer, own)$information)
  agreement <- vapply(seq_along(layers), FUN.VALUE = 1, function(at) {
    others <- judges != at
    most <- min(1, entropy(own[[at]]) / entropy(partition)) * sum(information[judges[others]])
    found <- sum(vapply(borrowed[others], `[`, 1, at))
    if (isTRUE(most > 0) && any(attr(own[[at]], "k") > 1L)) min(1, found / most) else NA_real_
  })
  verdict <- ifelse(supports, "supports", "silent")
  data.frame(
    layer = names(layers), edges = vapply(layers, edge_count, 1),
    weight = layer_weights(network, partition),
    support = pmin(1, information / max(entropy(partition), 1e-9)),
    alone = vapply(own, function(labels) attr(labels, "k")[[1L]], 1L), agreement,
    verdict = replace(verdict, which(agreement < least_agreement), "disagrees"), row.names = NULL
  )
}

# What select_k() makes of a layer's largest component, with its `k`. The other nodes of each side
# get a community of their own.
own_communities <- function(layer) {
  nodes <- run_rust(rs_clean, layer[c("p", "i")], FALSE, "largest")$kept
  part <- subnetwork(layer, nodes)
  labels <- quick_search(part, 3L)$chosen
  all <- replace(-node_sides(layer), nodes, labels)
  structure(match(all, unique(all)), k = partition_k(labels, part))
}

# For each of `partitions`: the DCBM's gain in log-likelihood for each unit of weight, beyond that
# of the same labels shuffled, and whether that is `clear` of chance.
shown_information <- function(layer, partitions) {
  side <- node_sides(layer)
  # A few heavy ties would pass for a few edges, which can show nothing.
  layer <- tempered(layer)
  orders <- with_seed(layer$n, replicate(3L, order(side, stats::runif(layer$n)), simplify = FALSE))
  single <- number_by_side(rep(1L, layer$n), layer)
  tried <- lapply(
    partitions, function(labels) c(list(labels), lapply(orders, function(at) labels[at]))
  )
  loglik <- run_rust(rs_criteria, layer, "dcbm", c(list(single), do.call(c, unname(tried))))$loglik
  weights <- layer$w %||% rep(1, length(layer$i))
  total <- sum(weights) / max(side)
  gains <- matrix(loglik[-1L] - loglik[1L], 4L) / total
  chance <- colMeans(gains[-1L, , drop = FALSE])
  information <- pmax(0, gains[1L, ] - chance)
  # One edge of a typical weight is worth this much.
  edge <- 2 * sum(weights^2) / sum(weights)^2
  list(information = information, clear = information > chance + 6 * edge)
}

describe_agreement <- function(support) {
  named <- function(verdict) quoted(support$layer[support$verdict == verdict], 10L)
  strwrap(exdent = 2L, c(
    if (any(support$verdict == "disagrees")) {
      paste0(
        "Disagrees with the rest: ", named("disagrees"), ". Alone it has communities that the ",
        "other layers do not show, so consider fitting it by itself."
      )
    },
    if (any(support$verdict == "silent")) {
      paste0("Shows no clear sign of the communities: ", named("silent"), ".")
    }
  ))
}
