#' Which communities are solid?
#'
#' A method always returns communities, even where they are only one of many ways to cut the
#' network. *Support* tells the two apart. It is a column of [`tidy(fit,
#' "communities")`][tidy.clbic] and of [community_tree()]. `summary()` shows it, and the
#' [plots][plot.clbic] fade what is weak.
#'
#' @section Refits:
#' A *refit* makes the fit's call again, on the network less a random fifth of its linked pairs. A
#' pair loses its edges in both directions and in every layer. A refit starts afresh, and has a
#' smaller budget: at most 3 searches, or 10 k-means starts. There are eight, or five if those
#' all repeat the fit's k. Above 20,000 edges there are six or four.
#'
#' They are made when support or the [range for k][confint.clbic] is first asked for, and kept until
#' another fit is asked about. Together they take at most about ten times as long as the fit. Their
#' random numbers come from the fit, so a fit always has the same support, and yours are left alone.
#'
#' @section Support:
#' The *Jaccard index* of two sets is the share of all their nodes that are in both. A community's
#' support is its largest index with a community that a refit chooses, averaged over the refits.
#' Nodes that a refit lacks are left out there. The communities of another candidate are looked for
#' in each refit's candidate of the same scale.
#'
#' | Support | Grade | Reading |
#' |---|---|---|
#' | From 0.85 | solid | Nearly the same nodes come back each time. |
#' | From 0.7 | fair | A core comes back, and its boundary moves. |
#' | Below 0.7 | weak | It is split or merged in many refits. Do not interpret it by itself. |
#'
#' Labels that you gave, or that [fit_vb()] or [fit_mmb()] found, have no call to repeat. They are
#' looked for among the candidates of [select_k()] with about as many communities.
#'
#' @section Limits:
#' Support is no p-value, and so few refits give it only to within about 0.1. It says that a
#' community does not rest on a few edges, and not that it means anything: a small component or a
#' chance clump in a sparse network can be solid. Refits have less evidence than the fit, so a real
#' community that is barely detectable is weak. `docs/inference.md` in the source says how often
#' each grade matches a known group.
#' @name clbic_support
#' @family results
#' @examples
#' set.seed(1)
#' fit <- select_k(lesmis)
#' tidy(fit, "communities")
NULL
