# What the SBM and the DCBM share.

block_settings <- function(likelihood, method, degree_corrected) {
  if (!is.null(method) || check_flag(degree_corrected)) {
    abort(
      "input", "`method` and `degree_corrected` are for `model = \"mmb\"`. With hard labels, the ",
      "degree-corrected model is `model = \"dcbm\"`."
    )
  }
  list(likelihood = likelihood)
}

# A block with no observed pair has the rate 0.
block_rate <- function(edges, observed) edges * (observed > 0) / pmax(observed, 1)

block_scorer <- function(model) {
  function(network, partitions, settings, threads) {
    list(criteria = criteria_table(network, partitions, model, threads), partitions = partitions)
  }
}

# With two modes, the columns' communities are the last ones. Only the DCBM has `omega`, and only
# covariates a `multiplier`.
block_means <- function(estimates, from, to) {
  partition <- estimates$partition
  before <- max(0L, max(partition) - ncol(estimates$theta))
  means <- estimates$theta[cbind(partition[from], partition[to] - before)]
  means <- if (is.null(estimates$multiplier)) means else means * estimates$multiplier(from, to)
  omega <- cbind(estimates$omega)
  if (is.null(omega)) means else omega[from, 1L] * omega[to, ncol(omega)] * means
}

# `theta`, its standard errors `se`, and any `omega` of the nodes analysed.
block_estimates <- function(network, partition, model, k = partition_k(partition, network)) {
  # Rust numbers the communities by their first appearance.
  community <- unique(partition)
  raw <- run_rust(rs_estimates, network, model, match(partition, community))
  blocks <- list(a = community[raw$a], b = community[raw$b])
  table <- function(values) block_table(blocks, values, network, k)
  omega <- if (model == "dcbm") by_role(raw$omega, network)
  list(theta = table(raw$theta), se = table(sqrt(raw$variance)), omega = omega)
}

# Omega as a vector, or with directions a column for sending and one for receiving.
by_role <- function(omega, network) {
  if (network$directed) `colnames<-`(omega, c("out", "in")) else omega[, 1L]
}

# One number for the block from community `a` to `b`; without directions, also for its reverse.
block_keys <- function(a, b, network) {
  base <- as.double(network$n_input)
  if (network$directed) a * base + b else pmin(a, b) * base + pmax(a, b)
}

# Each block once, from community `a` to `b`.
block_table <- function(blocks, values, network, k) {
  a <- blocks$a
  b <- blocks$b
  sparse <- if (has_ordered_blocks(network)) {
    sparseMatrix(a, b - sum(k[-length(k)]), x = values, dims = rep_len(k, 2L))
  } else {
    sparseMatrix(pmin(a, b), pmax(a, b), x = values, dims = c(k, k), symmetric = TRUE)
  }
  full_table(sparse, quick_table_k)
}

# Up to so many communities, a table with all its zeros is the quicker to work with.
quick_table_k <- 200L

# Users get a base matrix for as long as one can be afforded.
full_table <- function(table, most = limits$label_k) {
  if (is_sparse(table) && max(dim(table)) <= most) as.matrix(table) else table
}

probability_theta <- list(
  title = "Edge probabilities", unit = "Probability", format = "fg", upper = 1
)

weight_theta <- list(title = "Mean weights", unit = "Weight", format = "g", upper = Inf)
