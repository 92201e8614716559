#' Fit the mixed-membership blockmodel
#'
#' In the model of [simulate_mmb()] each node has a *share* in every community, and a node's shares
#' are its *memberships* \eqn{\pi_i}. They follow a Dirichlet distribution whose parameter
#' \eqn{\alpha} says how much nodes mix: near 0 they are pure. A pair is joined with the chance
#' \eqn{\pi_i' \theta \pi_j}. `fit_mmb()` estimates all three, and without `k` also the number of
#' communities. [`clbic(model = "mmb")`][clbic] scores the candidates that you name.
#'
#' @section The sampler:
#' `method = "gibbs"` draws, for each edge, the communities in which its two ends act. Its time
#' grows with the edges, and a node pays only for the communities that it has. Estimates are
#' posterior means, and standard errors posterior standard deviations. The rates inside communities
#' share a prior that is learnt from them, as do the rates between communities, and the alphas.
#'
#' Two chains run until they agree and alpha is well explored. If that takes more than `max_steps`,
#' a warning says that the fit has not settled, and `converged` is `FALSE`.
#'
#' Mixed nodes under a sharp \eqn{\theta} look much like purer nodes under a flat one. In a sparse
#' network the edges can hardly tell them apart. The estimate then leans to the sharp \eqn{\theta},
#' and the interval for alpha is wide. The sampler also treats edges as Poisson counts. So where
#' every entry of \eqn{\theta} is above 0.15, alpha and the inner rates come out too small, and a
#' warning says so.
#' `vignette("mixed-membership")` has the measurements.
#'
#' @section Uneven degrees:
#' With `degree_corrected = TRUE`, the chance of a pair is multiplied by
#' \eqn{\omega_i \omega_j}, where \eqn{\omega_i} is node i's degree over the mean degree. With
#' directions a node has one for sending and one for receiving. A share is then the part of a node's
#' edges that it owes to a community, and \eqn{\theta} is the rate for two nodes of mean degree,
#' which can pass 1. Use it for real networks.
#'
#' Without it, the sampler takes uneven degrees for noise, so that they seldom become communities.
#' But [predict()][coef.clbic], [simulate()][coef.clbic] and [compare_fits()] then treat all nodes
#' alike.
#'
#' @section The variational method:
#' `method = "variational"` is the paper's: variational EM after Airoldi et al. (2008), with
#' Newton-Raphson for \eqn{\alpha}, and jackknife standard errors. Every step visits all pairs, so
#' it is limited to 3,000 nodes and 30 communities.
#'
#' **It is biased towards pure nodes**, and its errors do not show that. It is accurate for an alpha
#' up to about 0.1 in a dense network. With more mixing, or at a mean degree near 12, it can make
#' alpha ten or more times too small, and find too few communities.
#'
#' @section Criteria:
#' CL-BIC is that of [clbic()]. BIC counts the entries of \eqn{\theta} and \eqn{\alpha}, and `clicl`
#' uses the communities' expected sizes.
#'
#' * The sampler's likelihood sums, over the pairs, the log of each one's chance given all the
#'   others. Its complexity is the jackknife's for the rates inside communities, plus 1 for each
#'   alpha and 2 for the prior of the other rates. Both come from a short run, a *trial*, and carry
#'   some Monte Carlo error.
#' * The variational `"marginal"` likelihood is Bernoulli's, with the memberships integrated out by
#'   the variational bound. Its complexity is the trace of the jackknife variance of
#'   \eqn{(\theta, \alpha)} times the paper's block Hessian.
#' * `"complete"` is the paper's complete-data likelihood, at the posterior mean memberships and
#'   each pair's likeliest indicators. It keeps rising with `k`, so it cannot select it.
#'
#' Without `k`, the Bethe-Hessian and the multilevel search each propose communities. The best
#' proposal is then merged or split for as long as CL-BIC falls, up to 2,000 communities. The model
#' takes edges to be independent, so in a real network with many triangles it can find far more
#' communities than [select_k()] does. The search takes seconds for tens of communities, and a
#' quarter of an hour for over a thousand.
#'
#' @param k Integer: the number of communities, or `NULL` to let the sampler choose.
#' @param directed Logical. `NULL` takes an asymmetric network as directed.
#' @param cluster The starting partition for a given `k`, as in [clbic()]; a list holds one label
#'   vector. With `NULL` the sampler keeps the better of `"multilevel"` and, up to 36 communities,
#'   `"regularized"`; the variational method takes `"spectral"`.
#' @param max_steps Integer: the most steps that each of the sampler's chains may take. `NULL` is
#'   from 8,000 on a small network down to 90 from a million edges on.
#' @inheritParams fit_vb
#' @inheritParams clbic
#' @return A `clbic_mmb` [fit][labels.clbic], which is a list of:
#'
#'   * `k`, [`memberships`][memberships], and `labels`, the community of each node's largest share.
#'   * `theta`, with senders in its rows, and `alpha`; and their standard errors `se` and
#'     `alpha_se`. [`tidy()`][tidy.clbic] gives intervals for both, and for the shares.
#'   * `criteria`, `method` and `converged`; and `trials`, the criteria of each `k` that was tried.
#'     A warning says if one community describes the edges as well.
#'   * `bounds`: the variational bound at each cycle. The sampler has none, so there it is empty.
#'   * From the sampler: `membership_se`, the `steps` of each chain, and any `omega`.
#' @references Airoldi, E. M., Blei, D. M., Fienberg, S. E. and Xing, E. P. (2008). Mixed
#'   membership stochastic blockmodels. *Journal of Machine Learning Research*, 9, 1981-2014.
#' @family steps
#' @export
#' @examples
#' set.seed(1)
#' fit <- fit_mmb(lesmis, degree_corrected = TRUE)
#' fit
#' confint(fit, "alpha")
#' subset(tidy(fit, "memberships", conf.int = TRUE), node == "Valjean")
fit_mmb <- function(x, k = NULL, directed = NULL, likelihood = "marginal", cluster = NULL,
                    nstart = 50, components = "largest", threads = NULL, method = NULL,
                    degree_corrected = FALSE, max_steps = NULL) {
  settings <- mixture_settings(likelihood, method, degree_corrected)
  settings$max_steps <- if (!is.null(max_steps)) check_count(max_steps, upper = 1e7)
  if (is.null(k) && (settings$method == "variational" || !is.null(cluster))) {
    abort(
      "input", "Only the sampler chooses `k`, and from its own starts. Give `k`, or name the ",
      "candidates in clbic(model = \"mmb\")."
    )
  }
  network <- verb_network(environment(), mixture_limits)
  fit <- explaining_memory(if (is.null(k)) {
    mixture_at_best_k(network, settings, check_effort(nstart, NULL, network), threads)
  } else {
    mixture_at_k(network, k, cluster, settings, nstart, threads)
  })
  fit <- explaining_memory(
    new_soft_fit(fit[names(fit) != "cluster"], network, "mmb", fit$cluster, "clbic_mmb")
  )
  warn_each(mixture_doubts(open_fit(fit)))
  fit
}

# Each of these gives a fit, with the `cluster` that it started from.

mixture_at_best_k <- function(network, settings, effort, threads) {
  seed <- draw_seed()
  found <- search_mixtures(network, settings, effort, threads, seed)
  fit <- sampled_mixtures(network, list(found$start), settings, threads, seed = seed)[[1L]]
  c(fit, list(trials = found$trials, cluster = "multilevel"))
}

mixture_at_k <- function(network, k, cluster, settings, nstart, threads) {
  sampled <- settings$method == "gibbs"
  if (!sampled) {
    check_variational_size(network, check_count(k))
  }
  ways <- if (sampled && is.null(cluster)) {
    as.list(c("regularized"[check_count(k) <= limits$mmb_spectral_k], "multilevel"))
  } else {
    list(cluster)
  }
  starts <- lapply(ways, function(way) {
    single_start(network, k, way, nstart, threads, limits$label_k)[[1L]]
  })
  new <- !duplicated(starts)
  fits <- fitted_mixtures(network, starts[new], settings, threads)
  best <- best_mixture(fits, "clbic")
  fit <- fits[[best]]
  # One community shows whether these are any.
  one <- if (k > 1L) fitted_mixtures(network, list(rep(1L, network$n)), settings, threads)
  c(fit, list(trials = mixture_criteria(c(one, list(fit))), cluster = ways[new][[best]]))
}

#' @export
print.clbic_mmb <- function(x, digits = 3L, ...) {
  fit <- open_fit(x)
  title <- paste0("Mixed-membership blockmodel", if (!is.null(x$omega)) " with degree correction")
  print_soft_fit(x, title, digits)
  print_part("Alpha", x$alpha, digits)
  notes <- c(
    if (is_sampled(x) && fit$k > 1L) describe_bridges(fit),
    if (is_sampled(x) && is.null(x$omega) && has_uneven_degrees(fit$network)) {
      "The degrees are uneven, so `degree_corrected = TRUE` may suit better."
    },
    if (!is_sampled(x)) "The variational method makes nodes too pure; see ?fit_mmb.",
    if (!is_sampled(x) && !x$converged) "The fit was still improving at its last step.",
    mixture_doubts(fit)
  )
  writeLines(c(""[length(notes) > 0L], strwrap(notes, exdent = 2L)))
  invisible(x)
}

# A share is clear from a tenth on, and two standard errors above 0. Less may only be doubt.
describe_bridges <- function(fit) {
  shares <- share_frame(fit, fit$k, 0.1, NULL)
  clear <- shares$node[shares$share >= 2 * shares$std.error]
  paste0(
    "Clearly in two communities or more: ", commas(length(unique(clear[duplicated(clear)]))),
    " of ", counted(fit$network$n, "node"), ".\nSee tidy(fit, \"memberships\")."
  )
}
