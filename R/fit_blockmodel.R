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
#' @return A `clbic_blockmodel`: a list of `model`, `k`, `theta`, its jackknife standard errors
#'   `se`, `omega` (`NULL` for the SBM), `sizes`, `labels` and `criteria`, a one-row data frame.
#'   Communities are numbered by first appearance; `theta` has the given labels as its dimnames.
#' @family steps
#' @export
#' @examples
#' fit <- fit_blockmodel(karate, karate_clubs)
#' fit
#' fit$criteria
fit_blockmodel <- function(x, labels, model = "sbm", components = "largest", threads = NULL) {
  check_choice(model, c("sbm", "dcbm"))
  network <- prepare_network(x, check_components(components), threads = threads)
  labels <- check_label_vector(labels, "`labels`")
  partition <- by_first_appearance(network_labels(labels, network), network)
  given <- labels[label_positions(labels, network, "`labels`")]
  fit <- blockmodel_estimates(network, partition, model)
  names(fit$sizes) <- as.character(given[match(seq_len(fit$k), partition)])
  dimnames(fit$theta) <- dimnames(fit$se) <- list(names(fit$sizes), names(fit$sizes))
  fit$criteria <- criteria_table(network, list(partition), model, threads)
  structure(c(list(format_version = plain_format), fit), class = "clbic_blockmodel")
}

blockmodel_estimates <- function(network, partition, model) {
  raw <- run_rust(rs_estimates, network, model, partition)
  # Rust numbers the communities by their first appearance in `partition`.
  community <- unique(partition)
  k <- length(community)
  table <- function(values) {
    a <- community[raw$a]
    b <- community[raw$b]
    sparse <- Matrix::sparseMatrix(
      pmin(a, b), pmax(a, b), x = values, dims = c(k, k), symmetric = TRUE
    )
    if (k > limits$label_k) sparse else as.matrix(sparse)
  }
  list(
    model = model,
    k = k,
    theta = table(raw$theta),
    se = table(sqrt(raw$variance)),
    omega = if (model == "dcbm") to_input_order(raw$omega, network),
    sizes = tabulate(partition),
    labels = to_input_order(partition, network)
  )
}

criteria_table <- function(network, partitions, model, threads) {
  columns <- run_rust(rs_criteria, network, model, partitions, threads = threads)
  list2DF(c(list(k = vapply(partitions, max, 1L)), columns))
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
