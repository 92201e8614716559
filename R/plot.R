#' Draw a fit
#'
#' `plot()` draws with base graphics, and `ggplot2::autoplot()` returns the same picture as a
#' ggplot. Colours are safe for colour-blind readers; past eight communities they repeat, with other
#' shapes.
#'
#' * `"criteria"`: each criterion's distance from its best value, on a log scale, with its choice
#'   ringed. For [select_k()], its score alone.
#' * `"levels"`: how the communities of [select_k()] split from one level to the next.
#' * `"adjacency"`: the adjacency matrix ordered by community, in up to 250 bins a side.
#' * `"network"`: nodes and edges, coloured by community. Up to 5,000 nodes; the layout needs
#'   igraph.
#' * `"theta"`: the estimated block matrix.
#' * `"embedding"`: two coordinates of [embed_network()], for up to 20,000 evenly spaced nodes.
#' * `"memberships"`: each node's mixed memberships, stacked.
#'
#' @inheritParams labels.clbic
#' @param x,object A fit from [clbic()] or [select_k()].
#' @param type String: which picture; see above.
#' @param main String: the title, or `NULL` for a default.
#' @param layout Numeric matrix of two coordinates per input node, for `"network"`; or `NULL`.
#' @param dimensions Integer vector: the two coordinates to show for `"embedding"`. The first
#'   coordinate mostly reflects degree.
#' @param node_names Logical: whether `"network"` shows the nodes' names.
#' @return `plot()`: the fit, invisibly. `autoplot()`: a ggplot.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- clbic(lesmis, k = 1:12)
#' plot(fit)
#' plot(fit, "adjacency")
plot.clbic <- function(x, type = "criteria", k = x$k, ..., main = NULL, layout = NULL,
                       dimensions = 2:3, node_names = FALSE) {
  check_dots_empty(...)
  figure <- describe_figure(x, type, k, main, layout, dimensions, node_names)
  switch(figure$kind,
    curves = draw_curves,
    heat = draw_heat,
    scatter = draw_scatter,
    stack = draw_stack,
    flows = draw_flows
  )(figure)
  invisible(x)
}

#' @rdname plot.clbic
#' @exportS3Method ggplot2::autoplot
autoplot.clbic <- function(object, type = "criteria", k = object$k, # nolint: object_name_linter.
                           ..., main = NULL, layout = NULL, dimensions = 2:3, node_names = FALSE) {
  check_dots_empty(...)
  figure <- describe_figure(object, type, k, main, layout, dimensions, node_names)
  layers <- switch(figure$kind,
    curves = gg_curves,
    heat = gg_heat,
    scatter = gg_scatter,
    stack = gg_stack,
    flows = gg_flows
  )(figure)
  ggplot2::ggplot() +
    ggplot2::theme_minimal() +
    ggplot2::labs(title = figure$main, x = figure$xlab, y = figure$ylab) +
    layers
}

# Okabe and Ito's palette, with the palest colours last.
community_colours <- function(k) {
  colours <- c(
    "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#333333", "#F0E442"
  )
  rep_len(colours, k)
}

community_shapes <- function(k) {
  rep_len(rep(c(16L, 17L, 15L, 18L, 8L, 4L), each = 8L), k)
}

heat_colours <- function() {
  c("#FFFFFF", grDevices::hcl.colors(63L, "Blues 3", rev = TRUE)[-(1:4)])
}
