# The models written out pair by pair. `a` has NA wherever no pair was observed, its diagonal
# included; `exists` marks the pairs that there are; `z` has the labels of rows and of columns.
slow_blocks <- function(a, exists, z, k, model) {
  total <- function(x) crossprod(outer(z[[1]], 1:k[1], "=="), x %*% outer(z[[2]], 1:k[2], "=="))
  m <- total(replace(a, is.na(a), 0))
  n <- total(!is.na(a))
  rate <- ifelse(n > 0, m / n, 0)
  list(m = m, n = n, rate = rate, theta = if (model == "sbm") rate else rate * total(exists))
}

slow_omega <- function(a, exists, rates, z) {
  seen <- rowSums(rates * !is.na(a))
  degree <- ifelse(seen > 0, rowSums(a, na.rm = TRUE) * rowSums(rates * exists) / seen, NA)
  # A node of which nothing was seen is like the rest of its community.
  degree <- ifelse(seen > 0, degree, ave(degree, z, FUN = function(x) mean(x, na.rm = TRUE)))
  ifelse(degree > 0 & !is.na(degree), degree / ave(degree, z, FUN = sum), 0)
}

slow_fit <- function(a, z, model, options) {
  exists <- if (options$bipartite) array(TRUE, dim(a)) else row(a) != col(a)
  a[!exists] <- NA
  k <- vapply(z, max, 1L)
  fit <- slow_blocks(a, exists, z, k, model)
  without <- function(i, j) {
    part <- function(x) x[i, j, drop = FALSE]
    (slow_blocks(part(a), part(exists), list(z[[1]][i], z[[2]][j]), k, model)$theta - fit$theta)
  }
  moves <- if (options$bipartite) {
    c(lapply(-seq_len(nrow(a)), without, j = TRUE), lapply(-seq_len(ncol(a)), without, i = TRUE))
  } else {
    lapply(-seq_len(nrow(a)), function(l) without(l, l))
  }
  ordered <- options$directed || options$bipartite
  blocks <- ordered | row(fit$m) <= col(fit$m)
  covariance <- tcrossprod(matrix(sapply(moves, function(x) t(x)[t(blocks)]), sum(blocks)))
  shrink <- 1 - 1 / length(moves)
  variance <- shrink * Reduce(`+`, lapply(moves, `^`, 2))
  # The undirected SBM counts each pair once; the paper's DCBM counts both orders.
  once <- if (ordered || model == "dcbm") 1 else 1 / 2
  mu <- fit$theta[z[[1]], z[[2]]]
  if (model == "dcbm") {
    rates <- fit$rate[z[[1]], z[[2]]]
    mu <- mu * slow_omega(a, exists, rates, z[[1]]) %o%
      slow_omega(t(a), t(exists), t(rates), z[[2]])
  }
  binary <- model == "sbm" && !options$weights
  terms <- if (binary) dbinom(a, 1, mu, log = TRUE) else ifelse(a > 0, a * log(mu), 0) - mu
  loglik <- once * sum(terms, na.rm = TRUE) - (model == "dcbm") * sum(mu[!exists])
  absent <- ifelse(binary & fit$m < fit$n, (fit$n - fit$m) / (1 - fit$theta)^2, 0)
  hessian <- fit$m / fit$theta^2 + absent
  diag(hessian) <- once * diag(hessian)
  complexity <- sum((variance * hessian)[blocks & fit$m > 0])
  penalty <- log(sum(!is.na(a)) / (2 - ordered))
  list(
    theta = fit$theta, variance = variance, covariance = shrink * covariance, mu = mu * exists,
    criteria = c(
      loglik = loglik, complexity = complexity, clbic = complexity * penalty - 2 * loglik,
      bic = sum(blocks) * penalty - 2 * loglik
    )
  )
}
