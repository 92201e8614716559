#' Draw a network from a blockmodel
#'
#' Nodes i and j, in communities a and b, are joined with probability \eqn{\theta_{ab}} in the SBM
#' and \eqn{\omega_i \omega_j \theta_{ab}} in the DCBM. A probability above 1 is an error.
#'
#' With independent or equally correlated edges the time is in proportion to the edges, plus nodes
#' times communities; up to 200 million edges may be expected. A decaying correlation visits every
#' pair, and is limited to 50,000 nodes.
#'
#' @inheritParams clbic
#' @param sizes Integer vector: the size of each community. Nodes are in community order.
#' @param theta Numeric matrix, with a row and a column per community; or two numbers, for its
#'   diagonal and for the rest.
#' @param correlation An [edge_correlation()], or `NULL` for independent edges.
#' @param omega Numeric vector with a value per node, or a string naming a distribution with mean 1.
#'   `"mixture"` is uniform on \eqn{[0, 2]} with probability 0.8 and otherwise 2/11 or 20/11;
#'   `"uniform"` is uniform on \eqn{[1/5, 9/5]}.
#' @return A `clbic_sample`, which every function takes as a network: a list of `adjacency` (a
#'   sparse matrix), `labels`, `k`, `model`, `theta`, `omega` and `correlation`. `labels()` and
#'   `coef()` give its true labels and `theta`.
#' @family generators
#' @export
#' @examples
#' set.seed(1)
#' network <- simulate_sbm(c(60, 90, 120, 150), c(0.35, 0.05), edge_correlation(global = 0.1))
#' network
#' clbic(network, k = 1:8)$k
#'
#' simulate_dcbm(c(100, 100), 0.03 * c(7, 1), omega = "uniform")
simulate_sbm <- function(sizes, theta, correlation = NULL, threads = NULL) {
  draw_blockmodel(check_sizes(sizes), theta, NULL, correlation, threads)
}

#' @rdname simulate_sbm
#' @export
simulate_dcbm <- function(sizes, theta, omega = "mixture", correlation = NULL, threads = NULL) {
  sizes <- check_sizes(sizes)
  if (is.character(omega)) {
    omega <- draw_omega(sum(sizes), check_choice(omega, c("mixture", "uniform")))
  }
  if (!is_within(omega, 0, Inf) || length(omega) != sum(sizes)) {
    abort(
      "input", "`omega` must hold a finite number, 0 or more, for each of ", sum(sizes), " nodes."
    )
  }
  draw_blockmodel(sizes, theta, as.double(omega), correlation, threads)
}

#' Draw a network from the mixed-membership blockmodel
#'
#' Each node draws memberships \eqn{\pi_i} from Dirichlet(\eqn{\alpha}). For each pair, both nodes
#' draw a community from their memberships, a and b, and the edge from i to j exists with
#' probability \eqn{\theta_{ab}}; overall, with probability \eqn{\pi_i' \theta \pi_j}.
#'
#' @inheritParams simulate_sbm
#' @param n Integer: the number of nodes.
#' @param alpha Numeric vector: a positive Dirichlet parameter per community. Small values give
#'   nearly pure nodes.
#' @param directed Logical. If `FALSE`, `theta` must be symmetric.
#' @return A `clbic_sample`: a list of `adjacency`, `labels` (each node's largest membership), `k`,
#'   `model`, `theta`, `alpha`, `memberships` and `directed`.
#' @family generators
#' @export
#' @examples
#' set.seed(1)
#' network <- simulate_mmb(100, alpha = rep(0.1, 3), theta = c(0.5, 0.02))
#' round(head(network$memberships), 2)
simulate_mmb <- function(n, alpha, theta, directed = TRUE, threads = NULL) {
  n <- check_nodes(check_count(n))
  if (!is_within(alpha, 1e-100, Inf) || length(alpha) > limits$label_k) {
    abort("input", "`alpha` must hold a positive number for each of up to 2,000 communities.")
  }
  theta <- check_theta(theta, length(alpha))
  memberships <- run_rust(rs_draw_memberships, n, as.double(alpha), seed = draw_seed())
  new_sample(
    draw_mixed(memberships, theta, check_flag(directed), threads), max.col(memberships, "first"),
    "mmb", theta,
    alpha = alpha, memberships = memberships, directed = directed
  )
}

draw_mixed <- function(memberships, theta, directed, threads = NULL) {
  graph <- run_rust(
    rs_draw_mixed, memberships, theta, directed, threads = threads, seed = draw_seed()
  )
  lists_matrix(graph, symmetric = !directed)
}

draw_omega <- function(nodes, distribution, share = 0.8) {
  run_rust(rs_draw_omega, nodes, distribution, share, seed = draw_seed())
}

draw_blockmodel <- function(sizes, theta, omega, correlation, threads, capped = FALSE) {
  theta <- check_theta(theta, length(sizes))
  correlation <- correlation %||% edge_correlation()
  if (!inherits(correlation, "clbic_correlation")) {
    abort("input", "`correlation` must come from edge_correlation(), or be NULL.")
  }
  graph <- run_rust(
    rs_draw_blocks, sizes, theta, omega %||% rep(1, sum(sizes)), correlation, capped,
    threads = threads, seed = draw_seed()
  )
  new_sample(
    lists_matrix(graph), rep(seq_along(sizes), sizes), if (is.null(omega)) "sbm" else "dcbm", theta,
    omega = omega, correlation = correlation
  )
}

sample_format <- 1L

new_sample <- function(adjacency, labels, model, theta, ...) {
  structure(
    list(
      format_version = sample_format, adjacency = adjacency, labels = labels, k = nrow(theta),
      model = model, theta = theta, ...
    ),
    class = "clbic_sample"
  )
}

check_sizes <- function(sizes) {
  if (is_within(sizes, 1, Inf)) {
    check_nodes(sum(as.double(sizes)))
  }
  if (length(sizes) > limits$label_k) {
    abort("size", "`sizes` may list up to ", commas(limits$label_k), " communities.")
  }
  check_counts(sizes)
}

check_theta <- function(theta, k) {
  if (is.numeric(theta) && !is.matrix(theta) && length(theta) %in% c(min(k, 2L), 2L)) {
    theta <- ifelse(diag(k) == 1, theta[1L], theta[2L])
  }
  if (!identical(dim(theta), c(k, k)) || !is_within(theta, 0, Inf)) {
    abort(
      "input", "`theta` must be a ", k, " x ", k, " matrix of finite numbers, 0 or more, ",
      "or two such numbers: within and between communities."
    )
  }
  theta <- matrix(as.double(theta), k)
  if (isSymmetric(theta)) (theta + t(theta)) / 2 else theta
}

#' @export
print.clbic_sample <- function(x, ...) {
  edges <- length(x$adjacency@i) / if (isTRUE(x$directed)) 1 else 2
  writeLines(paste0(
    "A network from the ", toupper(x$model), ": ", counted(length(x$labels), "node"), ", ",
    counted(edges, "edge"), ", ", counted(x$k, "community", "communities")
  ))
  if (!is.null(x$correlation)) {
    print(x$correlation)
  }
  invisible(x)
}

#' @export
labels.clbic_sample <- function(object, ...) {
  check_dots_empty(...)
  object$labels
}

#' @export
coef.clbic_sample <- function(object, ...) {
  check_dots_empty(...)
  object$theta
}
