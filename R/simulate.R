#' Draw a network from a blockmodel
#'
#' Nodes i and j, in communities a and b, are joined with probability \eqn{\theta_{ab}} in the SBM
#' and \eqn{\omega_i \omega_j \theta_{ab}} in the DCBM. A probability above 1 is an error.
#' With `weights`, that number is the mean of a count instead. Any `correlation` then ties together
#' which counts are 0.
#'
#' With independent or equally correlated edges the time is in proportion to the edges, plus nodes
#' times communities; up to 200 million edges may be expected. A decaying correlation visits every
#' pair, and is limited to 50,000 nodes.
#'
#' @inheritParams clbic
#' @param sizes Integer vector: the size of each community. Nodes are in community order. For two
#'   modes, a list of such vectors for the `rows` and the `columns`; the rows' nodes come first.
#' @param theta Numeric matrix, with a row and a column per community; or two numbers, for its
#'   diagonal and for the rest. It must be symmetric, unless there are directions or two modes.
#' @param correlation An [edge_correlation()], or `NULL` for independent edges.
#' @param omega Numeric vector with a value per node, or a string naming a distribution with mean 1.
#'   `"mixture"` is uniform on \eqn{[0, 2]} with probability 0.8 and otherwise 2/11 or 20/11;
#'   `"uniform"` is uniform on \eqn{[1/5, 9/5]}. With directions, a matrix with a column for sending
#'   and one for receiving will do too, and a distribution is drawn for each.
#' @param weights Logical: whether pairs hold counts.
#' @param dispersion Number: the counts' variance over their mean. 1 is Poisson, and more is
#'   negative binomial.
#' @param directed Logical: whether each ordered pair is drawn, with senders in the rows of `theta`.
#' @param missing Number: the chance that a pair is not observed, and so `NA`.
#' @return A `clbic_sample`, which every function takes as a network: a list of `adjacency` (a
#'   sparse matrix), `labels`, `k`, `model`, `theta`, `omega`, `correlation`, `directed` and the
#'   [`options`][network_kinds] that suit it. `labels()` and `coef()` give its true labels and
#'   `theta`.
#' @family generators
#' @export
#' @examples
#' set.seed(1)
#' network <- simulate_sbm(c(60, 90, 120, 150), c(0.35, 0.05), edge_correlation(global = 0.1))
#' network
#' clbic(network, k = 1:8)$k
#'
#' simulate_dcbm(c(100, 100), 0.03 * c(7, 1), omega = "uniform")
simulate_sbm <- function(sizes, theta, correlation = NULL, threads = NULL, ...,
                         weights = dispersion != 1, dispersion = 1, directed = FALSE, missing = 0) {
  check_dots_empty(...)
  ties <- check_ties(weights, dispersion, directed, missing)
  sizes <- check_side_sizes(sizes)
  explaining_memory(draw_blockmodel(sizes, theta, NULL, correlation, ties, threads))
}

#' @rdname simulate_sbm
#' @export
simulate_dcbm <- function(sizes, theta, omega = "mixture", correlation = NULL, threads = NULL, ...,
                          weights = dispersion != 1, dispersion = 1, directed = FALSE,
                          missing = 0) {
  check_dots_empty(...)
  ties <- check_ties(weights, dispersion, directed, missing)
  sizes <- check_side_sizes(sizes)
  nodes <- sum(unlist(sizes))
  if (is.character(omega)) {
    omega <- draw_omega(nodes * (1L + directed), check_choice(omega, c("mixture", "uniform")))
  } else if (!is_within(omega, 0, Inf) || !length(omega) %in% (nodes * seq_len(1L + directed))) {
    abort("input", "`omega` must hold a finite number, 0 or more, for each of ", nodes, " nodes.")
  }
  omega <- if (length(omega) == nodes) as.double(omega) else matrix(as.double(omega), nodes)
  explaining_memory(draw_blockmodel(sizes, theta, omega, correlation, ties, threads))
}

# A `dispersion` of 0 stands for no counts.
check_ties <- function(weights, dispersion, directed, missing) {
  dispersion <- check_number(dispersion, 1, 1e15)
  if (!check_flag(weights) && dispersion != 1) {
    abort("input", "`dispersion` is for counts. Leave it out, or set `weights = TRUE`.")
  }
  list(
    dispersion = weights * dispersion, directed = check_flag(directed),
    missing = check_number(missing, 0, 1)
  )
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
  explaining_memory(lists_matrix(graph, symmetric = !directed))
}

draw_omega <- function(nodes, distribution, share = 0.8) {
  run_rust(rs_draw_omega, nodes, distribution, share, seed = draw_seed())
}

# `sizes` has an entry for each side.
draw_blockmodel <- function(sizes, theta, omega, correlation, ties, threads) {
  options <- network_options(
    ties$dispersion > 0, ties$directed, length(sizes) == 2L,
    if (ties$missing > 0) "omit" else "error"
  )
  theta <- check_theta(theta, lengths(sizes, use.names = FALSE))
  correlation <- correlation %||% edge_correlation()
  if (!inherits(correlation, "clbic_correlation")) {
    abort("input", "`correlation` must come from edge_correlation(), or be NULL.")
  }
  nodes <- vapply(sizes, sum, 1L, USE.NAMES = FALSE)
  draw <- function(sizes, theta, omega, correlation, ties) {
    theta <- if (options$bipartite) across_sides(theta) else theta
    x <- draw_ties(sizes, theta, omega, correlation, ties, threads)
    if (options$bipartite) x[seq_len(nodes[1L]), -seq_len(nodes[1L]), drop = FALSE] else x
  }
  all <- unlist(sizes, use.names = FALSE)
  adjacency <- draw(all, theta, omega, correlation, ties)
  if (ties$missing > 0) {
    binary <- replace(ties, "dispersion", 0)
    gaps <- draw(nodes, matrix(ties$missing), NULL, edge_correlation(), binary)
    adjacency <- with_gaps(adjacency, gaps)
  }
  new_sample(
    adjacency, rep(seq_along(all), all), if (is.null(omega)) "sbm" else "dcbm", theta,
    omega = omega, correlation = correlation, directed = ties$directed, options = options,
    k = lengths(sizes)
  )
}

draw_ties <- function(sizes, theta, omega, correlation, ties, threads = NULL) {
  graph <- run_rust(
    rs_draw_blocks, sizes, theta, matrix(omega %||% 1, sum(sizes), 2L), correlation, ties,
    threads = threads, seed = draw_seed()
  )
  lists_matrix(graph, symmetric = !ties$directed)
}

# The blocks of rows by columns, as those of one undirected network.
across_sides <- function(theta) {
  empty <- function(k) Matrix::Matrix(0, k, k, sparse = TRUE)
  if (is.matrix(theta)) {
    empty <- function(k) matrix(0, k, k)
  }
  rbind(cbind(empty(nrow(theta)), theta), cbind(Matrix::t(theta), empty(ncol(theta))))
}

check_side_sizes <- function(sizes) {
  if (!is.list(sizes)) {
    return(list(check_sizes(sizes)))
  }
  if (length(sizes) != 2L || !setequal(names(sizes) %||% side_names, side_names)) {
    abort("input", "For two modes, `sizes` must be a list of `rows` and `columns`.")
  }
  check_sizes(unlist(sizes))
  lapply(stats::setNames(sizes, names(sizes) %||% side_names)[side_names], check_sizes)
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

# `k` has an entry for each side.
check_theta <- function(theta, k) {
  shape <- rep_len(k, 2L)
  if (is.numeric(theta) && !is.matrix(theta) && length(theta) %in% c(min(max(k), 2L), 2L)) {
    theta <- ifelse(diag(1, shape[1L], shape[2L]) == 1, theta[1L], theta[2L])
  }
  if (!identical(dim(theta), shape) || !is_within(theta, 0, Inf)) {
    abort(
      "input", "`theta` must be a ", k_text(shape), " matrix of finite numbers, 0 or more, ",
      "or two such numbers: within and between communities."
    )
  }
  theta <- matrix(as.double(theta), shape[1L])
  if (isSymmetric(theta)) (theta + t(theta)) / 2 else theta
}
