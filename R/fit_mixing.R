# What a mixed-membership fit says of its mixing: alpha, each node's shares, and its doubts.

mixed_estimates <- function(fit, k, what) {
  estimates <- fit$mixtures[[candidate_index(fit, k)]]
  if (is.null(estimates[["alpha"]])) {
    abort("input", "Only fit_mmb() and `model = \"mmb\"` have ", what, ". Fit one of those.")
  }
  estimates
}

# The sampler runs to its end only for the choice.
note_trial <- function(fit, k, estimates) {
  if (is_sampled(estimates) && !estimates$converged && candidate_k(fit, k) != fit$k) {
    inform(
      "convergence", "This candidate had only a short trial, so its errors are too small. For ",
      "better ones use fit_mmb(x, ", k, ")."
    )
  }
}

# A quantity of fit_blocks.R. The sampler's limits are those of a gamma distribution with the
# posterior's mean and variance, and the jackknife's are normal.
moment_quantity <- function(estimate, error, sampled, upper = Inf) {
  list(estimate = estimate, std.error = error, limits = function(level) {
    tails <- rep((1 + c(-level, level)) / 2, each = length(estimate))
    limits <- if (sampled) {
      shape <- pmin((estimate / error)^2, 1e15)
      stats::qgamma(tails, shape) * estimate / shape
    } else {
      estimate + stats::qnorm(tails) * error
    }
    matrix(pmin(pmax(limits, 0), upper), ncol = 2L)
  })
}

alpha_quantity <- function(fit, k) {
  estimates <- mixed_estimates(fit, k, "an alpha")
  note_trial(fit, k, estimates)
  c(
    list(term = paste0("alpha[", seq_along(estimates$alpha), "]")),
    moment_quantity(estimates$alpha, estimates$alpha_se, is_sampled(estimates))
  )
}

# A row for each node's largest share, and for its others from `min_share` on.
share_frame <- function(fit, k, min_share, level) {
  estimates <- mixed_estimates(fit, k, "shares")
  note_trial(fit, k, estimates)
  errors <- estimates[["membership_se"]] %||% variational_share_errors(estimates, fit$network)
  cells <- ranked_shares(estimates$memberships)
  cells <- cells[cells$share >= min_share | !duplicated(cells$node), ]
  cells$std.error <- errors[cbind(cells$node, cells$community)]
  cells$node <- input_positions(fit$network)[cells$node]
  cells <- cells[order(cells$node), ]
  cells$node <- node_keys(fit$network)[cells$node]
  if (!is.null(level)) {
    cells[c("conf.low", "conf.high")] <- beta_limits(cells$share, cells$std.error, level)
  }
  `rownames<-`(cells, NULL)
}

# Of the beta distribution with this mean and standard deviation.
beta_limits <- function(share, error, level) {
  size <- pmin(pmax(share * (1 - share) / error^2 - 1, 1e-3, na.rm = TRUE), 1e9)
  # qbeta() warns when a limit is too close to 0 or 1 to have all its digits.
  limit <- function(tail) suppressWarnings(stats::qbeta(tail, share * size, (1 - share) * size))
  list(pmin(limit((1 - level) / 2), share), pmax(limit((1 + level) / 2), share))
}

# Reasons to doubt an opened mixed-membership fit, named by the class of their warning.
mixture_doubts <- function(fit) {
  estimates <- fit$mixtures[[candidate_index(fit, fit$k)]]
  if (fit$k == 1L) {
    return(NULL)
  }
  unsupported <- unsupported_doubt(fit)
  if (length(unsupported) > 0L || !is_sampled(estimates)) {
    return(unsupported)
  }
  c(
    convergence = if (!estimates$converged) {
      corrected <- is_degree_corrected(fit) || has_uneven_degrees(fit$network)
      paste0(
        "The sampler has not settled, so the estimates and their intervals are rough. Run ",
        "fit_mmb(x, ", fit$k, if (corrected) ", degree_corrected = TRUE", ") with a larger ",
        "`max_steps`, or try a smaller `k`."
      )
    },
    # Poisson counts vary more than such edges do, and mixing is lost in the difference.
    dense = if (min(estimates$theta) > 0.15) {
      paste(
        "Every block is dense, and there the sampler makes nodes too pure. Alpha may be several",
        "times too small, whatever its interval says; see ?fit_mmb."
      )
    }
  )
}

# Whether their standard deviation, beyond what chance gives, is over half their mean.
has_uneven_degrees <- function(network) {
  degrees <- diff(skeleton(network)$p)
  stats::var(degrees) - mean(degrees) > mean(degrees)^2 / 4
}

unsupported_doubt <- function(fit) {
  led <- length(unique(fit_partition(fit, fit$k)))
  tried <- fit[["trials"]] %||% fit$criteria
  if (isTRUE(tried$loglik[tried$k == fit$k] <= tried$loglik[tried$k == 1L])) {
    c(overfit = paste(
      "These", fit$k, "communities describe the edges no better than one. Use fit_mmb(x), which",
      "chooses `k`."
    ))
  } else if (led < fit$k) {
    c(empty = paste0(
      "Only ", led, " of the ", fit$k, " communities are any node's largest. Try `k = ", led, "`."
    ))
  }
}
