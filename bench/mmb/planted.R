# Networks from the model itself. The priors were chosen on the family "even" with other sizes and
# seeds, and on none of the others.

# Alpha and theta for k communities, where theta's mean inner rate is 1.
shapes <- list(
  even = function(k, alpha, between) list(rep(alpha, k), between + diag(1 - between, k)),
  `unequal alphas` = function(k, alpha, between) {
    list(alpha * seq(0.5, 1.5, length.out = k), between + diag(1 - between, k))
  },
  `unequal rates` = function(k, alpha, between) {
    theta <- matrix(between * rexp(k * k), k)
    list(rep(alpha, k), `diag<-`((theta + t(theta)) / 2, seq(0.7, 1.3, length.out = k)))
  },
  `one-way flows` = function(k, alpha, between) {
    theta <- between + diag(1 - between, k)
    list(rep(alpha, k), replace(theta, cbind(seq_len(k - 1), 2:k), 0.25))
  }
)

# The degree is 3 to 7 times the least at which the weakest community can be seen, and at least 12.
# The inner rate is at most 0.5, and with `dense` it is 0.6 to 0.9. NULL past 120,000 edges.
draw_design <- function(family, k, alpha, directed) {
  dense <- family == "dense"
  between <- exp(runif(1, log(0.02), log(0.12)))
  shape <- shapes[[if (dense) "even" else family]](k, alpha, between)
  mean <- proportions(shape[[1]])
  moments <- (diag(mean) + sum(shape[[1]]) * mean %o% mean) / (sum(shape[[1]]) + 1)
  values <- Re(eigen(moments %*% (shape[[2]] + t(shape[[2]])) / 2)$values)
  degree <- max(12, runif(1, 3, 7) * (values[1] / values[k])^2 / (1 + directed))
  density <- c(mean %*% shape[[2]] %*% mean)
  inner <- if (dense) runif(1, 0.6, 0.9) else 0.5 / max(shape[[2]])
  n <- ceiling(max(if (dense) 150 else runif(1, 100, 150) * max(3, k), degree / density / inner))
  inner <- if (dense) inner else degree / density / n
  if (n^2 * inner * density / (2 - directed) <= 1.2e5) {
    simulate_mmb(n, shape[[1]], inner * shape[[2]], directed)
  }
}

covered <- function(truth, table) truth >= table$conf.low & truth <= table$conf.high

judge <- function(x, method) {
  run <- timed(function() fit_mmb(x, x$k, method = method))
  fit <- run$value
  kept <- !is.na(labels(fit))
  truth <- x$memberships[kept, ]
  order <- matching(memberships(fit)[kept, ], truth)
  own <- order(order)
  theta <- tidy(fit, "theta", conf.int = TRUE)
  inside <- covered(x$theta[cbind(own[theta$from], own[theta$to])], theta)
  shares <- tidy(fit, "memberships", conf.int = TRUE)
  error <- function(found) mean(abs(found[, order] - truth))
  data.frame(
    method, ratio = mean(fit$alpha) / mean(x$alpha), error = error(memberships(fit)[kept, ]),
    hard = error(diag(x$k)[labels(fit)[kept], ]), equal = mean(abs(truth - 1 / x$k)),
    alpha_covered = mean(covered(x$alpha[own], tidy(fit, "alpha", conf.int = TRUE))),
    inner_covered = mean(inside[theta$from == theta$to]),
    outer_covered = mean(inside[theta$from != theta$to]),
    share_covered = mean(covered(x$memberships[cbind(shares$node, own[shares$community])], shares)),
    settled = fit$converged, seconds = run$seconds
  )
}

cells <- function(family, k, alpha, directed, draw) {
  expand.grid(mget(c("family", "k", "alpha", "directed", "draw")), stringsAsFactors = FALSE)
}
others <- c("unequal alphas", "unequal rates", "dense")
designs <- rbind(
  cells("even", c(2:4, 6, 8), c(0.05, 0.1, 0.3, 0.6, 1), 0:1, 1),
  cells(others, c(2, 3, 5), c(0.05, 0.2, 0.6), 0:1, 1),
  cells("one-way flows", c(2, 3, 5), c(0.05, 0.2, 0.6), 1, 1:2)
)
rownames(designs) <- do.call(paste, designs)

planted <- each_case("planted", rownames(designs), function(name) {
  design <- designs[name, ]
  x <- draw_design(design$family, design$k, design$alpha, design$directed == 1)
  if (is.null(x)) {
    return(NULL)
  }
  # The variational method and clbic() are left out where they would take most of the time.
  small <- nrow(x$adjacency) <= 600 && sum(x$adjacency) <= 2.5e4
  rows <- do.call(rbind, lapply(c("gibbs", "variational"[small]), judge, x = x))
  among <- function(method) clbic(x, seq_len(x$k + 2), "mmb", method = method)$k
  data.frame(
    design, rows, seen = bethe_hessian(x$adjacency)$k == x$k, row.names = NULL,
    found = c(fit_mmb(x, max_steps = 1)$k, NA[small]),
    among = if (small) vapply(rows$method, among, 1L) else NA
  )
})

summarised <- function(rows, by) {
  measures <- data.frame(
    median_ratio = rows$ratio, alpha_close = abs(log(rows$ratio)) <= log(1.5),
    shares_closer = rows$error < pmin(rows$hard, rows$equal), rows[c("error", "hard", "equal")],
    k_right = rows$found == rows$k, k_right_among = rows$among == rows$k,
    rows[c(paste0(c("alpha", "inner", "outer", "share"), "_covered"), "settled")]
  )
  do.call(rbind, Map(split(measures, by), names(split(by, by)), f = function(part, name) {
    means <- replace(colMeans(part, na.rm = TRUE), 1, median(part$median_ratio))
    data.frame(group = name, draws = nrow(part), t(round(means, 3)))
  }))
}
seen <- planted[planted$seen, ]
sampled <- seen[seen$method == "gibbs", ]
both <- seen[!is.na(seen$among), ]
results <- rbind(
  cbind(part = "all", summarised(sampled, rep("all", nrow(sampled)))),
  cbind(part = "family", summarised(sampled, sampled$family)),
  cbind(part = "k", summarised(sampled, sampled$k)),
  cbind(part = "alpha", summarised(sampled, sampled$alpha)),
  cbind(part = "method", summarised(both, paste(both$method, both$alpha))),
  with(list(rest = planted[!planted$seen & planted$method == "gibbs", ]), {
    cbind(part = "unseen", summarised(rest, ifelse(rest$settled, "settled", "not settled")))
  })
)
print(results, row.names = FALSE)
print(summary(sampled$seconds))
write.csv(results, "inst/extdata/mmb-results.csv", row.names = FALSE)

random <- each_case("random", paste("random", 1:40), function(name) {
  n <- sample(c(100, 300, 1000), 1)
  x <- simulate_mmb(n, 1, sample(c(5, 12, 30), 1) / n, runif(1) < 0.5)
  data.frame(chosen = fit_mmb(x)$k, among = clbic(x, 1:4, "mmb")$k)
})
cat("The share of random graphs that get one community:\n")
print(colMeans(random == 1))
