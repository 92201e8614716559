#' Fit a blockmodel for given labels
#'
#' Estimates one blockmodel and its jackknife, and evaluates the criteria of [clbic()] for it.
#'
#' In the SBM, nodes i and j are joined with probability \eqn{\theta_{z_i z_j}}. In the DCBM they
#' expect \eqn{\omega_i \omega_j \theta_{z_i z_j}} edges, where \eqn{\omega} sums to 1 in each
#' community; \eqn{\theta} is then a count of edges, with those inside a community counted twice.
#'
#' `se` is the paper's jackknife, which deletes one node at a time. It is the variance inside
#' CL-BIC, and too large for an interval. `print()`, [`tidy()`][tidy.clbic] and
#' [`confint()`][confint.clbic] give the standard errors to report.
#'
#' @inheritParams network_kinds
#' @inheritParams network_layers
#' @inheritParams clbic
#' @param labels Vector of any atomic type, or an igraph communities object: each node's
#'   community. Named labels are matched to the node names. With two modes, also a list of such
#'   vectors for the `rows` and the `columns`.
#' @param model String: `"sbm"` or `"dcbm"`.
#' @return A `clbic_blockmodel` [fit][labels.clbic]: a list of `model`, `k`, `theta`, its jackknife
#'   standard errors `se`, `omega` (`NULL` for the SBM), `sizes`, `labels` and `criteria`, a one-row
#'   data frame. Communities are numbered by first appearance; `theta` has the given labels as its
#'   dimnames, and plots show them. With directions, `omega` has the columns `out` and `in`.
#'   `theta` and `se` are sparse above 2,000 communities.
#'   [Covariates][network_layers] add their `effects`, and layers make lists of the estimates.
#' @family steps
#' @export
#' @examples
#' fit <- fit_blockmodel(karate, karate_clubs)
#' fit
#' fit$criteria
fit_blockmodel <- function(x, labels, model = "sbm", components = "largest", threads = NULL,
                           weights = FALSE, directed = FALSE, bipartite = FALSE,
                           missing = "error", layer = NULL, signed = FALSE, adjust = NULL,
                           by = NULL) {
  check_choice(model, block_models)
  network <- verb_network(environment())
  given <- given_labels(labels, network)
  partition <- by_first_appearance(number_by_side(given, network), network)
  estimates <- layer_estimates(network, partition, model)
  k <- partition_k(partition, network)
  names <- valid_text(as.character(given[match(seq_len(sum(k)), partition)]))
  named <- function(table) {
    `dimnames<-`(table, list(utils::head(names, nrow(table)), utils::tail(names, ncol(table))))
  }
  field <- function(name, f = identity) {
    per_layer(network, lapply(estimates, function(own) f(own[[name]])))
  }
  fit <- list(model = model, k = k, theta = field("theta", named), se = field("se", named))
  fit$effects <- if (is_adjusted(network)) field("effects")
  new_single_fit(network = network, class = "clbic_blockmodel", c(fit, list(
    omega = if (model == "dcbm") field("omega"),
    sizes = stats::setNames(tabulate(partition), community_names(fit, k)),
    labels = to_input_order(partition, network),
    criteria = criteria_table(network, list(partition), model, threads), cluster = "user"
  )))
}

# The tables of many communities are mostly zeros. They are stored without those, and filled in when
# they are read.
#' @export
`[[.clbic_blockmodel` <- function(x, i, ...) with_full_tables(NextMethod())

#' @export
`$.clbic_blockmodel` <- function(x, name) with_full_tables(.subset2(x, name, exact = FALSE))

with_full_tables <- function(field) {
  by_layer <- is.list(field) && length(field) > 0L && is_sparse(field[[1L]])
  if (by_layer) lapply(field, full_table) else full_table(field)
}

# The tables of more communities than this would not fit a screen.
printed_k <- 20L

#' @export
print.clbic_blockmodel <- function(x, digits = 3L, ...) {
  fit <- open_fit(x)
  cat(toupper(x$model), " with ", communities_text(x$k), "\n\n", sep = "")
  if (max(x$k) <= printed_k) {
    print_blocks(fit, digits)
  } else {
    writeLines(c(describe_sizes(fit), "For the blocks, see coef() and tidy()."))
  }
  if (is_adjusted(fit$network)) {
    cat("\nEffects\n")
    print(quantity_frame(effects_quantity(fit, x$k)), digits = digits, row.names = FALSE)
  }
  invisible(x)
}

print_blocks <- function(fit, digits) {
  cat("Sizes\n")
  print(fit$sizes)
  all <- block_quantity(fit, fit$k)
  thetas <- each_layer(fit$network, fit$theta)
  for (layer in names(thetas) %||% list(NULL)) {
    theta <- thetas[[layer %||% 1L]]
    blocks <- quantity_frame(all)[if (is.null(layer)) TRUE else all$layer == layer, ]
    cat("\nTheta", if (!is.null(layer)) c(" of ", quoted(layer)), "\n", sep = "")
    print(theta, digits = digits)
    cat("\nStandard errors\n")
    errors <- replace(theta * NA, cbind(blocks$from, blocks$to), blocks$std.error)
    if (!has_ordered_blocks(fit$network)) {
      errors[cbind(blocks$to, blocks$from)] <- blocks$std.error
    }
    print(errors, digits = digits)
  }
}
