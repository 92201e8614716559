# nolint start: object_name_linter.

#' The interface of the authors' scripts
#'
#' The functions of the paper's `main.R`, under their old names and with their old arguments and
#' results. A script written for that file runs once its `source("main.R")` becomes
#' `library(clbic); library(igraph)`. Random draws differ, so the same seed gives other networks.
#'
#' | Old call | New call |
#' |---|---|
#' | `sb.BIC(A, Kseq, composite = TRUE)$obj.fun` | [`clbic(A, Kseq)`][clbic]`$criteria$clbic` |
#' | `sb.BIC(A, Kseq, "DCBM", "SCORE")$obj.fun` | `clbic(A, Kseq, "dcbm")$criteria$bic` |
#' | `spectral.clustering(A, K)` | [`cluster_network(A, K)`][cluster_network] |
#' | `SCORE(A, K)` | `cluster_network(A, K, "score")` |
#' | `estTheta(A, label, K)` | [`fit_blockmodel(A, label)`][fit_blockmodel]`$theta` |
#' | `estThetaDCBM()`, `estOmega()` | `fit_blockmodel(A, label, "dcbm")`: `$theta`, `$omega` |
#' | `Hamming.Error(label, C, K)` | [`misclustering_rate(label, C)`][misclustering_rate] |
#' | `Goodness(A, v0, v1, v2)` | [rand_index()], [median_ratio()] |
#' | `Global.Correlated.A()` | [simulate_sbm()] with `edge_correlation(global = )` |
#' | `Blockwise.Correlated.A()` | the same with `edge_correlation(within = , between = )` |
#' | `Global.Correlated.ADCBM()` | [simulate_dcbm()] |
#' | `mixer(A, qmin, qmax, method = "bayesian")` | `clbic(A, qmin:qmax, criterion = "vb")` |
#'
#' `mixer()` belongs to another package and has no wrapper. Where a script collects
#' `$output[[j]]$criterion` from it, use `$criteria$vb[j]`.
#'
#' The authors' `DataAnalysis.R` also needs four files that this package cannot ship: `Trade.csv`,
#' `Trade_Attributes.csv`, `School7_Arcs.txt` and `School7_Attributes.csv`. The lines that read the
#' first and third are commented out in it, and it shows four results with `inspect()`, for which
#' use `print()`. `trade_network(among = "matrix")` and [school_network()] build the same two
#' networks from public copies, and `vignette("real-data")` repeats the analysis.
#'
#' Like the originals, these functions keep every node. Unlike them, `Global.Correlated.ADCBM()`
#' never replaces `rho_n`: it stops if a probability would exceed 1.
#'
#' @param A Matrix: a symmetric adjacency matrix.
#' @param Kseq Integer vector: the candidates.
#' @param K Integer: the number of communities.
#' @param model String: `"SBM"` or `"DCBM"`.
#' @param DetectionAlg String: `"spectral"`, `"SCORE"`, or `"population"` for `true.label`.
#' @param normalized Logical: `FALSE` clusters on \eqn{D - A}.
#' @param magnitude Logical: `FALSE` takes the smallest eigenvalues. Either `FALSE` needs a dense
#'   decomposition, which is limited to 5,000 nodes.
#' @param composite Logical: CL-BIC if `TRUE`, else BIC.
#' @param true.label,label,C,v0 Integer vectors: a label per node.
#' @param v1,v2 Lists: results of `spectral.clustering()` or `SCORE()`.
#' @param comm.size.vec Integer vector: the communities' sizes.
#' @param Theta Matrix: the edge probabilities.
#' @param GC,WCC,BCC Strings: `"constant"` or `"decaying"` correlation; global, within and between.
#' @param WC,BC Logical: whether edges are correlated within and between communities.
#' @param rho,rhob Numbers: the global or within correlation, and the between correlation.
#' @param alpha Number: the weight of the uniform part of omega's distribution.
#' @param rho_n Number: the paper's gamma; theta is 7 times this within communities, and this
#'   between.
#' @param flag.theta Logical: whether to take omega from `value.theta`.
#' @param value.theta Numeric vector: omega.
#' @return * `sb.BIC()`: a list of `obj.fun` and `mod.dim`, with a value per candidate.
#'   * `spectral.clustering()`, `SCORE()`: a list of `Membership.Vector` and `Clusters`.
#'   * `estTheta()`, `estThetaDCBM()`: a K x K matrix. `estOmega()`: a vector.
#'   * `Hamming.Error()`: a list of `HE`, the fewest mismatches, and `new.label`, that relabelling
#'     of `C`.
#'   * `Goodness()`: a list of `gfcbic`, `gfbic`, `ratiocbicmedian` and `ratiobicmedian`.
#'   * The generators: a dense matrix, or for the DCBM a list of `A`, the probabilities `Omega`, and
#'     the means `deg.in` and `deg.out` of the blocks' mean probabilities. Up to 10,000 nodes.
#' @name legacy
#' @examples
#' set.seed(1)
#' A <- Global.Correlated.A(c(40, 60), matrix(0.05, 2, 2) + diag(0.3, 2), "constant", 0.1)
#' which.min(sb.BIC(A, 1:5, composite = TRUE)$obj.fun)
#' Hamming.Error(spectral.clustering(A, 2)$Membership.Vector, rep(1:2, c(40, 60)), 2)$HE
#'
#' # In place of mixer(A, qmin = 1, qmax = 5, method = "bayesian"):
#' clbic(A, 1:5, criterion = "vb")$criteria$vb
NULL

#' @rdname legacy
#' @export
sb.BIC <- function(A, Kseq, model = "SBM", DetectionAlg = "spectral", normalized = TRUE,
                   magnitude = TRUE, composite = FALSE, true.label = NULL) {
  check_choice(model, c("SBM", "DCBM"))
  check_choice(DetectionAlg, c("spectral", "SCORE", "population"))
  network <- whole_network(A)
  k <- check_counts(Kseq, upper = min(network$n, limits$spectral_k))
  partitions <- if (DetectionAlg == "population") {
    rep(list(network_labels(true.label, network, "`true.label`")), length(k))
  } else {
    legacy_partitions(network, k, tolower(DetectionAlg), normalized, magnitude)
  }
  criteria <- criteria_table(network, partitions, tolower(model), NULL)
  size <- if (check_flag(composite)) criteria$complexity else k * (k + 1) / 2
  list(obj.fun = -2 * criteria$loglik + size * log(choose(network$n, 2)), mod.dim = size)
}

#' @rdname legacy
#' @export
spectral.clustering <- function(A, K, normalized = TRUE, magnitude = TRUE) {
  legacy_clustering(A, K, "spectral", normalized, magnitude)
}

#' @rdname legacy
#' @export
SCORE <- function(A, K) {
  legacy_clustering(A, K, "score", TRUE, TRUE)
}

#' @rdname legacy
#' @export
estTheta <- function(A, label, K) {
  legacy_estimates(A, label, K, "sbm")$theta
}

#' @rdname legacy
#' @export
estThetaDCBM <- function(A, label, K) {
  legacy_estimates(A, label, K, "dcbm")$theta
}

#' @rdname legacy
#' @export
estOmega <- function(A, label, K) {
  unname(legacy_estimates(A, label, K, "dcbm")$omega)
}

#' @rdname legacy
#' @export
Hamming.Error <- function(label, C, K) {
  K <- check_count(K, upper = limits$label_k)
  label <- check_counts(label, upper = K)
  both <- paired_labels(check_counts(C, upper = K), label)
  best <- run_rust(rs_matching, both$truth, both$labels)
  list(HE = best$mismatches, new.label = union(label, seq_len(K))[best$matches][both$labels])
}

#' @rdname legacy
#' @export
Goodness <- function(A, v0, v1, v2) {
  if (!is.list(v1) || !is.list(v2)) {
    abort("input", "`v1` and `v2` must be results of spectral.clustering() or SCORE().")
  }
  network <- whole_network(A)
  list(
    gfcbic = rand_index(v1$Membership.Vector, v0),
    gfbic = rand_index(v2$Membership.Vector, v0),
    ratiocbicmedian = median_ratio(network, v1$Membership.Vector),
    ratiobicmedian = median_ratio(network, v2$Membership.Vector)
  )
}

#' @rdname legacy
#' @export
Global.Correlated.A <- function(comm.size.vec, Theta, GC = "constant", rho) {
  correlation <- edge_correlation(rho, form = legacy_form(GC))
  as.matrix(simulate_sbm(dense_sizes(comm.size.vec), Theta, correlation)$adjacency)
}

#' @rdname legacy
#' @export
Blockwise.Correlated.A <- function(comm.size.vec, Theta, WC = TRUE, WCC = "decaying", rho,
                                   BC = FALSE, BCC = "decaying", rhob) {
  correlation <- edge_correlation(
    within = if (check_flag(WC)) rho else 0, between = if (check_flag(BC)) rhob else 0,
    form = legacy_form(WCC), between_form = legacy_form(BCC)
  )
  as.matrix(simulate_sbm(dense_sizes(comm.size.vec), Theta, correlation)$adjacency)
}

#' @rdname legacy
#' @export
Global.Correlated.ADCBM <- function(comm.size.vec, alpha, rho_n, GC = "constant", rho,
                                    flag.theta = FALSE, value.theta = NULL) {
  sizes <- dense_sizes(comm.size.vec)
  omega <- if (check_flag(flag.theta)) {
    value.theta
  } else {
    draw_omega(sum(sizes), "mixture", check_number(alpha, 0, 1))
  }
  correlation <- edge_correlation(rho, form = legacy_form(GC))
  drawn <- simulate_dcbm(sizes, check_number(rho_n, 0, 1) * c(7, 1), omega, correlation)
  totals <- rowsum(cbind(omega, omega^2, 1), drawn$labels)
  over_pairs <- function(sums, squares) tcrossprod(sums) - diag(squares, length(sizes))
  means <- drawn$theta * over_pairs(totals[, 1L], totals[, 2L]) / over_pairs(sizes, sizes)
  list(
    A = as.matrix(drawn$adjacency),
    Omega = tcrossprod(omega) * drawn$theta[drawn$labels, drawn$labels],
    deg.in = mean(diag(means)), deg.out = mean(means[upper.tri(means)])
  )
}

# nolint end
