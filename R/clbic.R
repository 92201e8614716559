#' Choose the number of communities by composite likelihood BIC
#'
#' For each candidate `k`, `clbic()` splits the network into `k` communities, fits a blockmodel
#' and scores it. With its defaults it is the method of Saldana, Yu and Feng (2017). That method
#' overfits large sparse networks and underfits small ones, so it
#' [checks its choice][clbic_doubts], and for everyday use see [select_k()].
#'
#' @section Criteria:
#' With \eqn{L = \log(N(N-1)/2)} and \eqn{N_a} nodes in community a:
#'
#' * `"clbic"`: \eqn{-2 \ell + d L}. The complexity d is the trace of the jackknife variance of
#'   the estimates times their Hessian, so it grows when edges are dependent.
#' * `"bic"`: \eqn{-2 \ell + L k(k+1)/2}.
#' * `"clicl"`, printed as CL-ICL (composite likelihood integrated classification likelihood):
#'   CL-BIC plus \eqn{2 \sum_a N_a \log(N / N_a)}, the cost of writing down each node's label.
#'   It is this package's addition, and picks fewer communities in large sparse networks.
#' * `"vb"`: the variational Bayes bound of [fit_vb()], started from each partition. It is for the
#'   SBM, and is the one criterion where larger is better. `labels()` then gives the variational
#'   labels, while the other columns still describe the starting partitions. A fit that leaves a
#'   community empty is not `eligible`; it is fitted again at its true size, and competes there.
#'
#' For `model = "mmb"`, see [fit_mmb()]. Its sampler gives each candidate a short trial, and runs to
#' its end only for the choice.
#'
#' @section What is done to the network:
#' Loops are dropped, and the largest component is kept. Unless [an option][network_kinds] says
#' otherwise, two nodes are joined if either names the other, and any positive weight counts as an
#' edge, with a warning. A message says what changed.
#'
#' @section Shortcuts on large networks:
#' From 5,000 nodes on, unless `exact = TRUE`: eigenvectors inside the noise bulk are computed
#' to a residual of 2%, and the others to 5e-4 in single precision (1e-8 in double for SCORE),
#' in place of 1e-10; k-means runs three times its starts on a weighted sample, takes the best to
#' all nodes, and stops when a pass gains under 0.05%. The criteria are always exact for the labels
#' found.
#'
#' @inheritParams network_kinds
#' @inheritParams network_layers
#' @inheritParams as_adjacency
#' @param k Integer vector: the candidate numbers of communities. Those above the number of
#'   nodes are left out. With two modes they serve both sides, unless `k` is a list of `rows` and
#'   `columns`; every pairing is scored if `exact`, and otherwise those on the way to the best.
#' @param model String: `"sbm"` (stochastic blockmodel), `"dcbm"` (degree-corrected) or `"mmb"`
#'   (mixed membership).
#' @param cluster How to find the communities. `NULL` is the paper's pairing, `"score"` for the
#'   DCBM and `"spectral"` otherwise; but the sampler of the mixed-membership model starts from
#'   `"regularized"`. Also a string naming a method of [cluster_network()];
#'   a `function(adjacency, k)` that gets the cleaned sparse matrix and returns labels; or a list
#'   of label vectors, which then sets the candidates. With two modes, labels are as in
#'   [fit_blockmodel()], and a function splits each side into `k`.
#' @param criterion String: `"clbic"`, `"bic"`, `"clicl"` or `"vb"`.
#' @param nstart Integer: the number of k-means starts.
#' @param threads Integer, or `NULL` for the [package default][clbic-package].
#' @param ... Must be empty; the arguments after it must be named.
#' @param components String: `"largest"` keeps the largest component, `"all"` every node that has
#'   an edge.
#' @param exact Logical: whether to do without the shortcuts described in [clbic()]. `NULL` means
#'   `TRUE` below 5,000 nodes.
#' @param prior Number: for `criterion = "vb"`, the prior parameter of [fit_vb()].
#' @param directed Logical: whether arcs keep their direction. `NULL` is `FALSE`, except that the
#'   mixed-membership model takes an asymmetric network as directed.
#' @param likelihood String, for the mixed-membership model: `"marginal"` or `"complete"`; see
#'   [fit_mmb()].
#' @param method String, for the mixed-membership model: `"gibbs"` or `"variational"`. `NULL` is
#'   `"gibbs"`, unless `likelihood` is `"complete"`.
#' @param degree_corrected Logical, for the mixed-membership model: whether each node has its own
#'   readiness to link.
#' @return A `clbic` fit. `fit$k` is the selected number, `fit$criteria` a data frame with a row
#'   per candidate, and [`labels(fit)`][labels.clbic] the communities. A fit is plain R data,
#'   so [saveRDS()] keeps it whole. A warning says when the choice is [in doubt][clbic_doubts], and
#'   `fit$second_opinion` holds what that check found.
#' @references Saldana, D. F., Yu, Y. and Feng, Y. (2017). How many communities are there?
#'   *Journal of Computational and Graphical Statistics*, 26(1), 171-181.
#' @family selectors
#' @export
#' @examples
#' set.seed(1)
#' fit <- clbic(simulate_sbm(c(40, 60, 80), c(0.35, 0.05)), k = 1:10)
#' fit
#' head(fit$criteria)
#' head(labels(fit))
clbic <- function(x, k = 1:18, model = "sbm", cluster = NULL, criterion = "clbic", nstart = 50,
                  threads = NULL, ..., components = "largest", exact = NULL, prior = 1,
                  directed = NULL, likelihood = "marginal", weights = FALSE, bipartite = FALSE,
                  missing = "error", layer = NULL, signed = FALSE, adjust = NULL, method = NULL,
                  degree_corrected = FALSE, by = NULL) {
  check_dots_empty(...)
  spec <- find_model(model)
  fitting <- spec$settings(likelihood, method, degree_corrected)
  find_scorer(spec, criterion)
  cluster <- cluster %||% spec$cluster(fitting)
  limited <- if (criterion == "vb") list(title = "`criterion = \"vb\"`") else spec$limited
  network <- verb_network(environment(), limited)
  settings <- c(
    list(nstart = nstart, components = network$components, exact = exact, prior = prior), fitting
  )
  wanted <- if (!is.list(cluster)) {
    side_candidates(k, network, quiet = missing(k), most = most_communities(cluster))
  }
  seed <- draw_seed()
  method <- list(model = model, cluster = cluster, criterion = criterion, settings = settings)
  scored <- scan_candidates(network, wanted, method, threads, seed)
  fit <- explaining_memory(
    new_selection(network, scored, criterion, model, cluster, seed, settings)
  )
  written <- as.list(substitute(list(x = x, missing = missing, adjust = adjust)))
  explaining_memory(checked_choice(fit, mget(reading_arguments), written, threads))
}
