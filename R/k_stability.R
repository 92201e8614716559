#' How firm is a choice?
#'
#' Repeats a selector on random parts of the network, and tabulates the answers. A choice that
#' most parts share is firm. A part holds less evidence than the whole, so a weak community
#' tends to vanish; read the shares as a check of stability, not as probabilities.
#'
#' @inheritParams compare_selectors
#' @inheritSection compare_selectors Selectors
#' @param x A network, as for [as_adjacency()], or a fit.
#' @param selector String or function: one selector. If `x` is from [clbic()] or [select_k()], the
#'   default is to repeat that call.
#' @param replicates Integer: the number of resampled networks.
#' @param resample String: `"nodes"` keeps a random set of nodes with the edges among them, which
#'   preserves the dependence among edges; `"edges"` keeps a random set of edges.
#' @param keep Number: the share of nodes or edges to keep.
#' @return A data frame with a row per answer: `k`, `count` and `share`. `k` is `NA`, with
#'   a warning, where the selector failed.
#' @family selectors
#' @export
#' @examples
#' set.seed(1)
#' k_stability(lesmis, replicates = 20)
#' k_stability(clbic(lesmis, k = 1:10), replicates = 20)
k_stability <- function(x, selector = "select_k", replicates = 100, resample = "nodes", keep = 0.9,
                        k = 1:18, threads = NULL) {
  if (inherits(x, c(fit_classes, "clbic_fit"))) {
    fit <- open_fit(x)
    x <- network_with_edges(fit)
    if (missing(selector) && !is.na(fit$criterion)) {
      selector <- repeat_selection(fit, if (missing(k)) fit$criteria$k else check_range(k))
    }
  }
  selector <- check_selectors(selector)
  if (length(selector) != 1L) {
    abort("input", "`selector` must be one selector. Call k_stability() once for each.")
  }
  check_choice(resample, c("nodes", "edges"))
  keep <- check_number(keep, 0.1, 1)
  k <- check_range(k)
  network <- prepare_network(x, "all", threads = threads)
  draw_part <- if (resample == "nodes") keep_nodes else keep_edges
  results <- with_threads(threads, lapply(seq_len(check_count(replicates)), function(replicate) {
    run_selectors(draw_part(network, keep), selector, k)[[1L]]
  }))
  chosen <- vapply(results, `[[`, 1L, "k")
  if (anyNA(chosen)) {
    first <- results[[which(is.na(chosen))[1L]]]$error
    warn("failed", "The selector failed ", counted(sum(is.na(chosen)), "time"), ": ", first)
  }
  answers <- sort(unique(chosen), na.last = TRUE)
  count <- tabulate(match(chosen, answers))
  data.frame(k = answers, count = count, share = count / length(chosen))
}

# The call that made `fit`, as a function of the network.
repeat_selection <- function(fit, k) {
  if (!is.null(fit$levels)) {
    return(function(x) do.call(select_k, c(list(x), fit$settings)))
  }
  if (fit$cluster == "user") {
    abort("input", "This fit used your own `cluster`. Give a `selector` that repeats the call.")
  }
  arguments <- c(
    unclass(fit)[c("model", "cluster", "criterion")], fit$settings,
    list(k = k, directed = fit$network$directed)
  )
  function(x) do.call(clbic, c(list(x), arguments))
}

keep_nodes <- function(network, keep) {
  nodes <- sort(sample.int(network$n, ceiling(keep * network$n)))
  part <- lists_matrix(run_rust(rs_induced, network, nodes - 1L), symmetric = !network$directed)
  set_node_names(part, analysed_names(network)[nodes])
}

keep_edges <- function(network, keep) {
  edges <- if (network$directed) network_arcs(network) else network_edges(network)
  kept <- sample.int(length(edges$from), ceiling(keep * length(edges$from)))
  edges_adjacency(
    edges$from[kept], edges$to[kept], NULL, network$n, analysed_names(network),
    mirror = !network$directed
  )
}
