# Theta with the errors that the fit itself keeps, as a quantity of fit_blocks.R. They are the
# paper's jackknife, or the sampler's.
jackknife_quantity <- function(fit, k, blocks, estimates) {
  at <- cbind(blocks$from, blocks$to)
  error <- estimates[["se"]][at] %||% rep(NA_real_, nrow(at))
  estimator <- find_model(fit$model)$estimator
  note_trial(fit, k, estimates)
  c(
    moment_quantity(estimates$theta[at], error, is_sampled(estimates), theta_meaning(fit)$upper),
    covariance = function() {
      if (is.null(estimator) || is_adjusted(fit$network)) {
        return(`diag<-`(matrix(NA_real_, nrow(at), nrow(at)), error^2))
      }
      jackknife_covariance(network_with_edges(fit), fit_partition(fit, k), blocks, estimator)
    }
  )
}

# Deleting a node of community a moves only the blocks that start or end in a.
jackknife_covariance <- function(network, partition, blocks, estimator) {
  k <- max(partition)
  from <- blocks$from
  to <- blocks$to + (length(side_sizes(network)) - 1L) * max(from)
  sizes <- as.double(tabulate(partition, k))
  members <- sparseMatrix(seq_along(partition), partition, x = 1)
  # An undirected inner pair is in two nodes' lists, and leaves with either node once.
  twice <- from == to & !network$directed
  parts <- lapply(list(edges = network, gaps = network$gaps), function(lists) {
    x <- if (is.null(lists)) Matrix::Diagonal(network$n, 0) else lists_matrix(lists, FALSE)
    sent <- x %*% members
    total <- as.matrix(Matrix::crossprod(members, sent))[cbind(from, to)] / (1 + twice)
    list(sent = sent, received = Matrix::crossprod(x, members), total = total)
  })
  pairs <- function(sizes) sizes[from] * (sizes[to] - (from == to)) / (1 + twice)
  estimate <- function(edges, gaps, pairs, twice) estimator(edges, pairs - gaps, pairs, twice)
  theta <- estimate(parts$edges$total, parts$gaps$total, pairs(sizes), twice)
  covariance <- matrix(0, nrow(blocks), nrow(blocks))
  for (a in unique(partition)) {
    own <- which(from == a | to == a)
    left <- lapply(parts, function(part) {
      of <- function(side, others) t(as.matrix(side[partition == a, others[own], drop = FALSE]))
      part$total[own] - of(part$sent, to) * (from == a)[own] -
        of(part$received, from) * (to == a & !twice)[own]
    })
    fewer <- pairs(replace(sizes, a, sizes[a] - 1))[own]
    moves <- estimate(left$edges, left$gaps, fewer, twice[own]) - theta[own]
    covariance[own, own] <- covariance[own, own] + tcrossprod(moves)
  }
  covariance * (network$n - 1) / network$n
}
