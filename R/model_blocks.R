# What the SBM and the DCBM share.

prepare_blocks <- function(x, components, options, threads) {
  options$directed <- isTRUE(options$directed)
  prepare_network(x, components, options, threads)
}

# A block with no observed pair has the rate 0.
block_rate <- function(edges, observed) edges * (observed > 0) / pmax(observed, 1)

block_scorer <- function(model) {
  function(network, partitions, settings, threads) {
    list(criteria = criteria_table(network, partitions, model, threads), partitions = partitions)
  }
}

# With two modes, the columns' communities are the last ones. Only the DCBM has `omega`.
block_means <- function(estimates, from, to) {
  partition <- estimates$partition
  before <- max(0L, max(partition) - ncol(estimates$theta))
  means <- estimates$theta[cbind(partition[from], partition[to] - before)]
  omega <- cbind(estimates$omega)
  if (is.null(omega)) means else omega[from, 1L] * omega[to, ncol(omega)] * means
}

# `theta`, its standard errors `se`, and any `omega` of the nodes analysed.
block_estimates <- function(network, partition, model, k = partition_k(partition, network)) {
  raw <- run_rust(rs_estimates, network, model, partition)
  # Rust numbers the communities by their first appearance in `partition`.
  community <- unique(partition)
  table <- function(values) {
    a <- community[raw$a]
    b <- community[raw$b]
    sparse <- if (is_two_mode(network)) {
      sparseMatrix(a, b - k[[1L]], x = values, dims = k)
    } else if (network$directed) {
      sparseMatrix(a, b, x = values, dims = c(k, k))
    } else {
      sparseMatrix(pmin(a, b), pmax(a, b), x = values, dims = c(k, k), symmetric = TRUE)
    }
    if (max(k) > limits$label_k) sparse else as.matrix(sparse)
  }
  omega <- if (network$directed) `colnames<-`(raw$omega, c("out", "in")) else c(raw$omega)
  list(theta = table(raw$theta), se = table(sqrt(raw$variance)), omega = if (model == "dcbm") omega)
}

probability_theta <- list(
  title = "Edge probabilities", unit = "Probability", format = "fg", upper = 1
)
