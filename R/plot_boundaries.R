# The figure of how sharp each boundary is: a bar for each, the sharpest first.
boundaries_figure <- function(fit, style = default_style) {
  if (is.null(fit$boundaries)) {
    abort(
      "input", "This fit has no boundaries. Run ", if (!is.null(fit$levels)) "this version's ",
      "select_k(), or pick another `type`."
    )
  }
  found <- fit$boundaries[order(-fit$boundaries$sharpness, !fit$boundaries$gap), ]
  names <- community_names(fit, fit$k)
  kinds <- c("Gap", "Smooth")
  count <- nrow(found)
  list(
    kind = "bars",
    # A bar of no height would look like a missing one.
    bars = data.frame(
      x = seq_len(count), height = pmax(found$sharpness, 0.01),
      kind = factor(kinds[2L - found$gap], kinds)
    ),
    ticks = if (count %in% 1:30) {
      side <- function(pick) names[pick(found$first, found$second)]
      stats::setNames(seq_len(count), paste(side(pmin), side(pmax), sep = "\n"))
    },
    colours = per_group(style$col, kinds, community_colours(2L), "`col`"),
    main = if (count > 0L) "How sharp each boundary is" else "No boundary to judge",
    xlab = if (count > 30L) paste(commas(count), "boundaries") else "Communities on either side",
    ylab = "Sharpness"
  )
}
