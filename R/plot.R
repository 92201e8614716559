#' Draw a fit
#'
#' `plot()` draws with base graphics, and `ggplot2::autoplot()` returns the same picture as a
#' ggplot. The first eight colours are safe for colour-blind readers. Up to 16 communities get a
#' legend; more are numbered in the picture itself. Communities that are not solid are paler, the
#' lower their [support][clbic_support]. That takes refits, which `fade = FALSE` spares.
#'
#' * `"criteria"`: each criterion's distance from its best value, on a log scale, with its choice
#'   ringed. For [select_k()], its score, with every level ringed. The
#'   [range for k][confint.clbic] is shaded where `print()` shows it.
#' * `"levels"`: how the communities of [select_k()] split from one level to the next.
#' * `"boundaries"`: how sharp each boundary between those communities is, and which are gaps. A
#'   boundary is named by the two communities that touch most across it.
#' * `"adjacency"`: the adjacency matrix ordered by community, in up to 250 bins a side. Missing
#'   pairs are beige, and the heaviest 1% of the cells share the darkest shade. With two modes, each
#'   column community stands where it meets its closest row community on the diagonal.
#' * `"network"`: nodes and edges, coloured by community, and smaller where that is less
#'   [certain][tidy.clbic]. Arcs have arrows, and heavier edges are wider. Nodes are placed by
#'   forces along their edges, which know nothing of the communities, so a continuum looks like one.
#'   A dense weighted network shows only each node's five strongest ties, relative to the strengths
#'   of their ends. Up to 20,000 nodes and as many edges are shown, evenly sampled.
#' * `"theta"`: the estimated block matrix, in the order of `"adjacency"`. For the DCBM, whose theta
#'   counts edges, it shows the blocks' densities or mean weights.
#' * `"embedding"`: the two directions in which the regularized embedding of [embed_network()]
#'   varies most, for up to 20,000 evenly spaced nodes.
#' * `"memberships"`: each node's soft memberships, stacked.
#' * `"layers"`: how much each [layer][network_layers] supports the communities, and which disagree.
#'
#' @inheritParams labels.clbic
#' @param x,object A fit; see [`labels()`][labels.clbic] for the kinds.
#' @param type String: which picture; see above. `NULL` is `"criteria"`, or `"adjacency"` for a fit
#'   of one `k`.
#' @param ... Graphical arguments: `xlab`, `ylab`, `sub`, `xlim`, `ylim`, `cex`, `lwd`; `legend`,
#'   `axes` and `fade`, which `FALSE` turns off; `asp = 1`; `log = "x"` or `""` for the criteria;
#'   and `col` and `pch`. The last two have a value per community or curve, or [per
#'   node][labels.clbic]; for a matrix, `col` is the colour scale from low to high. A factor per
#'   node, or words that are no colours, get a legend of their own. `plot()` also takes the other
#'   settings of [par()].
#' @param main String or expression: the title, or `NULL` for a default.
#' @param layout For `"network"`: a numeric matrix with two coordinates [per node][labels.clbic]; a
#'   function that makes one of an igraph graph, such as `igraph::layout_with_kk`; or `NULL`.
#' @param dimensions Integer vector: for `"embedding"`, two coordinates to show in place of that, of
#'   the embedding that the fit clustered. The first coordinate mostly reflects degree.
#' @param node_names Logical: whether `"network"` and `"adjacency"` show the nodes' names, as far as
#'   they fit. `NULL` shows them for the matrix of a two-mode network of up to 60 nodes a side.
#' @param layer Character or integer vector: the layers to draw. `NULL` is the first four for
#'   `"adjacency"` and `"theta"`, side by side and each on its own scale; and for `"network"` all
#'   but those of negative ties.
#' @return `plot()`: the fit, invisibly. `autoplot()`: a ggplot.
#' @name plot.clbic
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- clbic(lesmis, k = 1:12)
#' plot(fit)
#' plot(fit, "adjacency", col = c("white", "darkred"), xlab = "Group")
plot.clbic_fit <- function(x, type = NULL, k = x$k, ..., main = NULL, layout = NULL,
                           dimensions = NULL, node_names = NULL, layer = NULL) {
  given <- split_graphical(list(...), pars = TRUE)
  figure <- describe_figure(x, type, k, main, layout, dimensions, node_names, given$style, layer)
  draw_figure(figure, given$pars)
  invisible(x)
}

#' @rdname plot.clbic
#' @exportS3Method ggplot2::autoplot
autoplot.clbic_fit <- function(object, type = NULL, k = object$k, # nolint: object_name_linter.
                               ..., main = NULL, layout = NULL, dimensions = NULL,
                               node_names = NULL, layer = NULL) {
  style <- split_graphical(list(...), pars = FALSE)$style
  gg_picture(describe_figure(object, type, k, main, layout, dimensions, node_names, style, layer))
}
