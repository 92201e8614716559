# Simulated networks, with their truth. Format 2 added `options`, and with them weights, missing
# pairs and two modes. Format 3 added layers, signs and covariates.
sample_format <- 3L

new_sample <- function(adjacency, labels, model, theta, ..., k = nrow(theta)) {
  structure(
    list(
      format_version = sample_format, adjacency = adjacency, labels = labels, k = k,
      model = model, theta = theta, ...
    ),
    class = "clbic_sample"
  )
}

# The options that suit a network as a generator describes it.
drawn_options <- function(x) {
  do.call(network_options, as.list(if (holds_adjacency(x)) x[["options"]]))
}
