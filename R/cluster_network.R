#' Embed a network's nodes, or split them into k communities
#'
#' The first two steps of [clbic()], on their own. Each method takes the `k` eigenvectors
#' with the largest absolute eigenvalues; `cluster_network()` then runs k-means on the rows.
#'
#' * `"spectral"`: eigenvectors of \eqn{D^{-1/2} A D^{-1/2}}, with rows left as they are.
#' * `"score"` (Jin 2015): eigenvectors of \eqn{A}, each divided by the first and clipped to
#'   \eqn{\pm \log N}. It assumes a connected network.
#' * `"regularized"` (Qin and Rohe 2013): eigenvectors of
#'   \eqn{(D + \tau)^{-1/2} A (D + \tau)^{-1/2}}, where \eqn{\tau} is the mean degree, with rows
#'   scaled to length 1.
#'
#' `cluster_network()` also has `"multilevel"`, the search of [select_k()], which uses no
#' eigenvectors. It merges or splits what it finds until there are `k` communities, up to 2,000.
#' It suits many or unequal communities, and cannot find groups that avoid themselves.
#'
#' With [directions or two modes][network_kinds], singular vectors take the place of eigenvectors,
#' and `"spectral"` is regularised too. A directed network has the `k` left vectors and then the `k`
#' right ones. Before k-means, each vector is weighed by its singular value, which mutes those that
#' are only noise. [Layers, signs and covariates][network_layers] are embedded as in [clbic()].
#'
#' @inheritParams network_kinds
#' @inheritParams network_layers
#' @inheritParams clbic
#' @param k Integer: the number of eigenvectors and of communities, on each side if there are two.
#' @param method String: `"spectral"`, `"score"` or `"regularized"`; or `"multilevel"`.
#' @return `embed_network()`: a list of `values`, the eigenvalues, and `points`, a matrix with
#'   a row per input node. `cluster_network()`: an integer vector of labels, numbered by first
#'   appearance. Both keep the node names, and hold `NA` for a node left out.
#' @family steps
#' @export
#' @examples
#' embedding <- embed_network(karate, k = 2, method = "score")
#' embedding$values
#'
#' set.seed(1)
#' table(cluster_network(karate, k = 2, method = "score"), karate_clubs)
embed_network <- function(x, k, method = "spectral", components = "largest", exact = NULL,
                          threads = NULL, weights = FALSE, directed = FALSE, bipartite = FALSE,
                          missing = "error", layer = NULL, signed = FALSE, adjust = NULL,
                          by = NULL) {
  check_choice(method, embedding_methods)
  network <- verb_network(environment())
  embedding <- run_rust(
    rs_embed, network, method, check_k(k, network), check_effort(1L, exact, network)$exact,
    threads = threads, seed = draw_seed()
  )
  embedding$points <- to_input_order(embedding$points, network)
  embedding
}

#' @rdname embed_network
#' @export
cluster_network <- function(x, k, method = "spectral", nstart = 50, components = "largest",
                            exact = NULL, threads = NULL, weights = FALSE, directed = FALSE,
                            bipartite = FALSE, missing = "error", layer = NULL, signed = FALSE,
                            adjust = NULL, by = NULL) {
  check_choice(method, cluster_methods)
  network <- verb_network(environment())
  k <- check_k(k, network, most = most_communities(method))
  partitions <- run_rust(
    rs_partitions, network, method, k, check_effort(nstart, exact, network),
    threads = threads, seed = draw_seed()
  )
  to_input_order(by_first_appearance(partitions[[1L]], network), network)
}
