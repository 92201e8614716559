#' Fit a blockmodel for given labels
#'
#' Estimates one blockmodel and its jackknife, and evaluates the criteria of [clbic()] for it.
#'
#' In the SBM, nodes i and j are joined with probability \eqn{\theta_{z_i z_j}}. In the DCBM they
#' expect \eqn{\omega_i \omega_j \theta_{z_i z_j}} edges, where \eqn{\omega} sums to 1 in each
#' community; \eqn{\theta} is then a count of edges, with those inside a community counted twice.
#'
#' Standard errors come from deleting one node at a time. The paper's jackknife for the DCBM is
#' not centred, because deleting a node can only lower a count, so its standard errors grow
#' with the degrees.
#'
#' @inheritParams clbic
#' @param labels Vector of any atomic type, or an igraph communities object: each node's
#'   community. Named labels are matched to the node names.
#' @param model String: `"sbm"` or `"dcbm"`.
#' @return A `clbic_blockmodel` [fit][labels.clbic]: a list of `model`, `k`, `theta`, its jackknife
#'   standard errors `se`, `omega` (`NULL` for the SBM), `sizes`, `labels` and `criteria`, a one-row
#'   data frame. Communities are numbered by first appearance; `theta` has the given labels as its
#'   dimnames, and plots show them.
#' @family steps
#' @export
#' @examples
#' fit <- fit_blockmodel(karate, karate_clubs)
#' fit
#' fit$criteria
fit_blockmodel <- function(x, labels, model = "sbm", components = "largest", threads = NULL) {
  check_choice(model, block_models)
  network <- prepare_network(x, check_components(components), threads = threads)
  given <- given_labels(labels, network)
  partition <- by_first_appearance(number_labels(given), network)
  estimates <- block_estimates(network, partition, model)
  names <- as.character(given[match(seq_len(max(partition)), partition)])
  named <- function(table) `dimnames<-`(table, list(names, names))
  new_single_fit(network = network, class = "clbic_blockmodel", list(
    model = model, k = length(names), theta = named(estimates$theta), se = named(estimates$se),
    omega = if (!is.null(estimates$omega)) to_input_order(estimates$omega, network),
    sizes = stats::setNames(tabulate(partition), names),
    labels = to_input_order(partition, network),
    criteria = criteria_table(network, list(partition), model, threads), cluster = "user"
  ))
}

# What the SBM and the DCBM share.

prepare_undirected <- function(x, components, directed, threads) {
  if (isTRUE(directed)) {
    abort("input", "Only `model = \"mmb\"` is directed. Use it, or leave `directed` out.")
  }
  prepare_network(x, components, threads = threads)
}

block_scorer <- function(model) {
  function(network, partitions, settings, threads) {
    list(criteria = criteria_table(network, partitions, model, threads), partitions = partitions)
  }
}

block_entries <- function(estimates, from, to) {
  estimates$theta[cbind(estimates$partition[from], estimates$partition[to])]
}

draw_blocks <- function(estimates, network) {
  # The generator wants the nodes in community order, and no community empty.
  nodes <- order(estimates$partition)
  used <- unique(estimates$partition[nodes])
  theta <- unname(estimates$theta[used, used, drop = FALSE])
  sizes <- tabulate(estimates$partition)[used]
  drawn <- draw_blockmodel(sizes, theta, estimates$omega[nodes], NULL, NULL, TRUE)$adjacency
  drawn[order(nodes), order(nodes)]
}

# `theta`, its standard errors `se`, and any `omega` of the nodes analysed.
block_estimates <- function(network, partition, model, k = max(partition)) {
  raw <- run_rust(rs_estimates, network, model, partition)
  # Rust numbers the communities by their first appearance in `partition`.
  community <- unique(partition)
  table <- function(values) {
    a <- community[raw$a]
    b <- community[raw$b]
    sparse <- Matrix::sparseMatrix(
      pmin(a, b), pmax(a, b), x = values, dims = c(k, k), symmetric = TRUE
    )
    if (k > limits$label_k) sparse else as.matrix(sparse)
  }
  list(
    theta = table(raw$theta), se = table(sqrt(raw$variance)),
    omega = if (find_model(model)$has_omega) raw$omega
  )
}

#' @export
print.clbic_blockmodel <- function(x, digits = 3L, ...) {
  cat(toupper(x$model), " with ", counted(x$k, "community", "communities"), "\n\nSizes\n", sep = "")
  print(x$sizes)
  cat("\nTheta\n")
  print(x$theta, digits = digits)
  cat("\nJackknife standard errors\n")
  print(x$se, digits = digits)
  invisible(x)
}
