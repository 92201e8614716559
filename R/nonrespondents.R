#' Name the people who did not answer a survey
#'
#' A non-respondent names nobody, which is not the same as having no ties. Give this as `missing`,
#' and what they would have said counts as not observed. It implies `missing = "omit"`.
#'
#' * With `directed = TRUE`, all arcs from a non-respondent are missing, and those to them are kept.
#'   Under the DCBM they are taken to send as much as the rest of their community.
#' * Without directions, a respondent's answer settles the pair. Only the pairs of two
#'   non-respondents are missing.
#' * With two modes, they are rows. Nothing is known of them, so they are left out.
#'
#' @param nodes Vector: the names or ids of the non-respondents; their positions, if the nodes have
#'   no names; or a logical value for each node.
#' @return A value for the argument `missing`.
#' @family input
#' @export
#' @examples
#' set.seed(1)
#' survey <- simulate_sbm(c(30, 30), c(0.3, 0.03), directed = TRUE)$adjacency
#' survey[c(5, 40), ] <- 0
#' fit <- select_k(survey, directed = TRUE, missing = nonrespondents(c(5, 40)))
#' predict(fit, cbind(5, c(6, 41)))
nonrespondents <- function(nodes) {
  nodes <- bare_ids(nodes)
  if (!is.null(nodes) && !is.atomic(nodes) || anyNA(nodes)) {
    abort("input", "`nodes` must be a vector of the non-respondents' names or ids, without NA.")
  }
  structure("omit", nonrespondents = nodes)
}

# `x` with NA for what the non-respondents would have said.
with_nonrespondents <- function(x, options) {
  nodes <- attr(options$missing, "nonrespondents")
  rows <- if (length(nodes) > 0L) nonrespondent_rows(nodes, x)
  if (length(rows) == 0L) {
    return(x)
  }
  sides <- attr(x, "two_mode")
  x <- as(x, "dMatrix")
  one_sided <- options$bipartite || !isFALSE(options$directed) || isTRUE(options$as_written)
  columns <- if (one_sided) seq_len(ncol(x)) else rows
  if (as.double(length(rows)) * length(columns) > limits$gaps) {
    abort(
      "size", "These ", commas(length(rows)), " non-respondents leave more than ",
      commas(limits$gaps), " pairs missing. Drop them from the network instead."
    )
  }
  cells <- Matrix::mat2triplet(x)
  said <- cells$i %in% rows & !is.na(cells$x) & (options$bipartite | cells$i != cells$j)
  if (one_sided && any(said)) {
    named <- unique(cells$i[said])
    abort(
      "input", "Ties start at ", quoted(rownames(x)[named] %||% named), ", given as not ",
      "responding. Take them off that list, or check that the senders are in the rows or the ",
      "first column."
    )
  }
  gaps <- list(from = rep(rows, length(columns)), to = rep(columns, each = length(rows)))
  # A tie that is known from elsewhere stays.
  known <- c(cells$i[said] * as.double(ncol(x)) + cells$j[said],
             cells$j[said] * as.double(ncol(x)) + cells$i[said])
  open <- (options$bipartite | gaps$from != gaps$to) &
    !(gaps$from * as.double(ncol(x)) + gaps$to) %in% known
  marked <- sparse_cells(
    c(cells$i, gaps$from[open]), c(cells$j, gaps$to[open]), c(cells$x, rep(NA, sum(open))),
    dim(x), dimnames(x)
  )
  structure(marked, two_mode = sides)
}

nonrespondent_rows <- function(nodes, x) {
  if (is.logical(nodes)) {
    index <- node_index(rownames(x), seq_len(nrow(x)), seq_len(nrow(x)))
    return(unname(which(per_node(nodes, index, "`nonrespondents()`"))))
  }
  ids <- unique(id_text(nodes))
  names <- rownames(x) %||% id_text(seq_len(nrow(x)))
  rows <- match_ids(ids, names)
  if (all(is.na(rows))) {
    abort(
      "input", "None of the non-respondents ", quoted(ids, 3L), " is among the nodes ",
      quoted(names, 3L), ". Give them by those names."
    )
  }
  if (anyNA(rows)) {
    # An edge list lacks a non-respondent whom nobody named.
    absent <- quoted(ids[is.na(rows)])
    inform("unmatched", "The network has no node for the non-respondents ", absent, ".")
  }
  rows[!is.na(rows)]
}
