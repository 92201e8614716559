#' How firm is a choice?
#'
#' Repeats a selector on random parts of the network, and tabulates the answers. A choice that
#' most parts share is firm. A part holds less evidence than the whole, so a weak community
#' tends to vanish; read the shares as a check of stability, not as probabilities.
#'
#' @inheritParams compare_selectors
#' @inheritSection compare_selectors Selectors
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
                        k = 1:18, threads = NULL, ...) {
  if (inherits(x, c(fit_classes, "clbic_fit"))) {
    check_dots_empty(...)
    fit <- open_fit(x)
    x <- network_with_edges(fit)
    options <- fit_options(fit)
    if (missing(selector) && !is.na(fit$criterion)) {
      selector <- repeat_selection(fit, if (!missing(k)) check_range(k))
    }
  } else {
    options <- given_options(x, ...)
  }
  selector <- check_selectors(selector)
  if (length(selector) != 1L) {
    abort("input", "`selector` must be one selector. Call k_stability() once for each.")
  }
  check_choice(resample, c("nodes", "edges"))
  keep <- check_number(keep, 0.1, 1)
  k <- check_range(k)
  network <- prepare_network(x, "all", options, threads)
  draw_part <- if (resample == "nodes") node_sampler(network, keep) else edge_sampler(network, keep)
  results <- with_threads(threads, lapply(seq_len(check_count(replicates)), function(replicate) {
    run_selectors(draw_part(), selector, k, options)[[1L]]
  }))
  chosen <- choices_table(results)
  if (anyNA(chosen$k)) {
    first <- results[[which(is.na(chosen$k))[1L]]]$error
    warn("failed", "The selector failed ", counted(sum(is.na(chosen$k)), "time"), ": ", first)
  }
  chosen <- chosen[do.call(order, unname(chosen)), , drop = FALSE]
  first <- !duplicated(chosen)
  count <- tabulate(cumsum(first))
  data.frame(chosen[first, , drop = FALSE], count, share = count / nrow(chosen), row.names = NULL)
}

# The call that made `fit`, as a function of the network.
repeat_selection <- function(fit, k) {
  arguments <- c(fit$settings, options_of(fit$network))
  if (!is.null(fit$levels)) {
    return(function(x) do.call(select_k, c(list(x), arguments)))
  }
  if (fit$cluster == "user") {
    abort("input", "This fit used your own `cluster`. Give a `selector` that repeats the call.")
  }
  tried <- fit$criteria$k
  k <- k %||% if (length(fit$k) == 1L) {
    tried
  } else {
    list(rows = tried, columns = fit$criteria$k_columns)
  }
  arguments <- c(unclass(fit)[c("model", "cluster", "criterion")], arguments, list(k = k))
  function(x) do.call(clbic, c(list(x), arguments))
}

# Each of these gives a function that draws a part of the network.

node_sampler <- function(network, keep) {
  x <- analysed_matrix(network)
  function() as_user_matrix(x, network, sort(sample.int(network$n, ceiling(keep * network$n))))
}

edge_sampler <- function(network, keep) {
  edges <- network_pairs(network)
  edges$weight <- edges$weight %||% rep(1, length(edges$from))
  function() {
    kept <- lapply(edges, `[`, sample.int(length(edges$from), ceiling(keep * length(edges$from))))
    x <- sparse_edges(kept$from, kept$to, kept$weight, network$n, mutual = !network$directed)
    if (!is.null(network$gaps)) {
      x <- with_gaps(x, lists_matrix(network$gaps, !network$directed))
    }
    as_user_matrix(x, network, seq_len(network$n))
  }
}
