#' Does a choice rest on a few nodes or edges?
#'
#' Repeats a selector on random parts of the network, and tabulates the answers. The shares are not
#' probabilities. Parts have most of their edges in common, noise included, so they agree far more
#' often than new networks would, and can all agree on a wrong answer. A part also holds less
#' evidence than the whole, so a weak community tends to vanish.
#'
#' For how much `k` could differ in a new network, use the [range for k][confint.clbic]. If the
#' selector has one, and it is wider than the parts' answers, a message gives it. Any
#' [doubt about the choice][clbic_doubts] is repeated too.
#'
#' @inheritParams compare_selectors
#' @inheritSection compare_selectors Selectors
#' @param selector String or function: one selector. If `x` is from [clbic()] or [select_k()], the
#'   default is to repeat that call.
#' @param replicates Integer: the number of resampled networks.
#' @param resample String: `"nodes"` keeps a random set of nodes with the edges among them, which
#'   preserves the dependence among edges; `"edges"` keeps a random set of the linked pairs, as
#'   [refits][clbic_support] do.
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
  whole <- NULL
  if (holds_network(x)) {
    check_dots_empty(...)
  }
  options <- given_options(x, ...)
  call <- select_call(options, written = list(x = substitute(x)))
  if (holds_network(x) && !is_prepared(x)) {
    fit <- open_fit(x)
    call <- fit[["second_opinion"]]$call
    repeats <- missing(selector) && !is.na(fit$criterion)
    if (repeats) {
      selector <- repeat_selection(fit, if (!missing(k)) check_range(k))
      whole <- if (missing(k)) fit
    }
    x <- if (repeats) network_with_edges(fit) else own_network(x)
  }
  selector <- check_selectors(selector)
  if (length(selector) != 1L) {
    abort("input", "`selector` must be one selector. Call k_stability() once for each.")
  }
  check_choice(resample, c("nodes", "edges"))
  keep <- check_number(keep, 0.1, 1)
  k <- check_range(k)
  again <- refittable(if (is_prepared(x)) x else as_network(x, "all", options, threads))
  network <- again$network
  options <- again$options
  draw_part <- if (resample == "nodes") node_sampler(network, keep) else edge_sampler(network, keep)
  results <- with_threads(threads, with_progress("Parts", check_count(replicates), function() {
    run_selectors(draw_part(), selector, k, options)[[1L]]
  }))
  chosen <- choices_table(results)
  if (anyNA(chosen$k)) {
    first <- results[[which(is.na(chosen$k))[1L]]]$error
    warn("failed", "The selector failed ", counted(sum(is.na(chosen$k)), "time"), ": ", first)
  }
  compare_with_range(
    whole %||% with_threads(threads, whole_fit(network, selector[[1L]], k, options)), chosen, call
  )
  chosen <- chosen[do.call(order, unname(chosen)), , drop = FALSE]
  first <- !duplicated(chosen)
  count <- tabulate(cumsum(first))
  data.frame(chosen[first, , drop = FALSE], count, share = count / nrow(chosen), row.names = NULL)
}

# The fit of a built-in selector on the whole network, if it has a range.
whole_fit <- function(network, selector, k, options) {
  if (is.character(selector) && !selector %in% plain_selectors) {
    x <- user_network(network, seq_len(network$n))
    # The parts have reported any failure.
    tryCatch(hush(builtin_runner(x, k, options)(selector)), clbic_error = function(error) NULL)
  }
}

# Says so if the parts' answers, which are `chosen`, look firmer than `fit` is. A doubt recommends
# `call`.
compare_with_range <- function(fit, chosen, call) {
  if (is.null(fit) || anyNA(chosen$k)) {
    return(invisible())
  }
  warn_of_doubts(fit, call)
  limits <- k_range(fit)
  usual <- t(vapply(chosen, stats::quantile, numeric(2L), c(0.05, 0.95), type = 1L))
  if (any(limits[, 1L] < usual[, 1L] | limits[, 2L] > usual[, 2L])) {
    inform(
      "range", "The choice is less firm than these shares suggest, since parts have most of their ",
      "edges in common. Another network like this one could give ", range_text(limits), "."
    )
  }
}

# The call that made `fit`, as a function of the network.
repeat_selection <- function(fit, k) {
  again <- refittable(fit$network)
  arguments <- c(fit$settings, again$options)
  if (!is.null(fit$levels)) {
    known <- fit$network[["known"]]
    if (!is.null(known)) {
      arguments$known <- stats::setNames(known, analysed_names(again$network))[known > 0L]
    }
    return(function(x) do.call(select_k, c(list(x), arguments)))
  }
  if (fit$cluster == "user") {
    abort("input", "This fit used your own `cluster`. Give a `selector` that repeats the call.")
  }
  k <- k %||% tried_candidates(fit)
  arguments <- c(unclass(fit)[c("model", "cluster", "criterion")], arguments, list(k = k))
  function(x) do.call(clbic, c(list(x), arguments))
}

# Each of these gives a function that draws a part of the network.

node_sampler <- function(network, keep) {
  function() user_network(network, sort(sample.int(network$n, ceiling(keep * network$n))))
}

edge_sampler <- function(network, keep) {
  function() user_network(thinned_network(network, keep), seq_len(network$n))
}
