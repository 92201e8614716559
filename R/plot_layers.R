# The figures of a network with layers.

# A bar for each layer's support.
agreement_figure <- function(fit, k, style) {
  support <- layer_agreement(fit, k)
  kinds <- c(supports = "Supports", disagrees = "Disagrees", silent = "Silent")
  top <- max(0.05, 1.05 * support$support)
  count <- nrow(support)
  names <- short_names(support$layer, 24L)
  upright <- count * (2L + max(nchar(names))) > 45L
  list(
    kind = "bars", ylim = c(0, min(1, top)), upright = upright,
    bars = data.frame(
      x = seq_len(count), height = pmax(support$support, top / 100),
      kind = factor(kinds[support$verdict], kinds)
    ),
    ticks = if (count <= 30L) stats::setNames(seq_len(count), names),
    colours = per_group(style$col, kinds, c("#0072B2", "#D55E00", "#999999"), "`col`"),
    main = "How much each layer supports the communities", xlab = if (!upright) "Layer",
    ylab = "Support"
  )
}

# The layers that a figure of matrices shows: those that are `wanted`, or else the first four.
shown_layers <- function(network, wanted) {
  names <- names(network[["layers"]])
  if (is.null(wanted)) seq_len(min(4L, max(1L, length(names)))) else pick_layers(wanted, names)
}

# The heat `figures` of some of a network's layers side by side, each on its own scale.
side_by_side <- function(figures, network) {
  per_layer(network, figures, function(figures) joined_figures(figures, network))
}

joined_figures <- function(figures, network) {
  figure <- figures[[1L]]
  hidden <- length(network$layers) - length(figures)
  if (length(figures) == 1L) {
    return(replace(figure, "sub", paste("Layer:", names(figures))))
  }
  width <- ncol(figure$values)
  gap <- ceiling(width / 16)
  joined <- function(field, blank) {
    spaced <- lapply(
      figures, function(one) cbind(one[[field]], matrix(blank, nrow(one$values), gap))
    )
    do.call(cbind, spaced)[, seq_len(length(figures) * (width + gap) - gap), drop = FALSE]
  }
  starts <- (seq_along(figures) - 1L) * (width + gap)
  frame <- data.frame(
    top = 0, bottom = nrow(figure$values), left = 0, right = width, colour = outline_colour
  )
  outlines <- rbind(figure$outlines[names(frame)], frame)
  figure$outlines <- do.call(rbind, lapply(starts, function(start) {
    replace(outlines, c("left", "right"), outlines[c("left", "right")] + start)
  }))
  figure$text <- if (!is.null(figure$text)) joined("text", "")
  figure[c("values", "shades")] <- list(joined("values", 0), joined("shades", 0))
  figure$centres[[2L]] <- stats::setNames(starts + width / 2, short_names(names(figures), 18L))
  figure[c("key", "names")] <- NULL
  figure$xlab <- paste0("Layer", if (hidden > 0L) paste0(" (", hidden, " more: see `layer`)"))
  figure
}
