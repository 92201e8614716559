# What level.R and power.R share: rejections at the 5% level, by check_fit() and by Lei's test.

# Lei (2016), "A goodness-of-fit test for stochastic block models": the extreme eigenvalues of the
# standardised residuals of an SBM, against the Tracy-Widom law. The second answer recentres and
# rescales them on 50 simulations, as he advises for small networks.
lei_rejects <- function(a, z) {
  n <- nrow(a)
  sizes <- tabulate(z)
  p <- (rowsum(t(rowsum(a, z)), z) / pmax(1, sizes %o% sizes - diag(sizes, max(z))))[z, z]
  scale <- sqrt((n - 1) * p * (1 - p))
  extremes <- function(a) {
    residuals <- replace((a - p) / scale, scale == 0 | row(a) == col(a), 0)
    c(1, -1) * rev(range(RSpectra::eigs_sym(residuals, 2, "BE", opts = list(tol = 1e-4))$values))
  }
  simulated <- replicate(50, {
    upper <- upper.tri(p) & runif(n^2) < p
    extremes(upper + t(upper))
  })
  seen <- extremes(a)
  # The law's mean, standard deviation and 97.5% point.
  corrected <- -1.2065 + 1.2680 * (seen - rowMeans(simulated)) / apply(simulated, 1, sd)
  c(max(n^(2 / 3) * (seen - 2)), max(corrected)) > 1.4538
}

rejections <- function(setting, count) {
  rowMeans(na.rm = TRUE, sapply(seq_len(count), function(draw) {
    network <- setting$draw()
    k <- if (length(network$k) == 2) as.list(network$k - setting$less) else network$k - setting$less
    model <- if (is.null(setting$model)) network$model else setting$model
    fit <- on_sample(clbic, network, k, model, nstart = 10)
    # Lei's test is dense and slow, so it gets fewer networks.
    lei <- if (setting$lei && draw <= times(25)) {
      z <- labels(fit)
      lei_rejects(as.matrix(network$adjacency)[!is.na(z), !is.na(z)], z[!is.na(z)])
    } else {
      c(NA, NA)
    }
    c(check_fit = check_fit(fit, nsim = 39)$p.value <= 0.05, lei = lei[1], corrected = lei[2])
  }))
}

case <- function(draw, less = 0, model = NULL, lei = FALSE) {
  list(draw = draw, less = less, model = model, lei = lei)
}
latent <- function(nodes, reach, k) {
  function() {
    distance <- as.matrix(dist(matrix(rnorm(2 * nodes), nodes)))
    upper <- upper.tri(distance) & runif(nodes^2) < plogis(reach - 2 * distance)
    list(adjacency = upper + t(upper), k = k, model = "sbm")
  }
}
sizes <- c(40, 50, 60)
clear <- sbm(sizes, c(0.3, 0.05))
uneven <- dcbm(sizes, c(0.25, 0.04))
kinds <- list(
  `counts, SBM` = sbm(sizes, c(0.8, 0.15), dispersion = 3),
  `counts, DCBM` = dcbm(sizes, c(0.8, 0.1), "uniform", dispersion = 3),
  `directed, missing, DCBM` = dcbm(sizes, c(0.2, 0.03), "uniform", directed = TRUE, missing = 0.2),
  `two modes` = sbm(two_modes, across / 30)
)
