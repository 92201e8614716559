#' Which attributes go with which community?
#'
#' Compares each community with all the other nodes, on every attribute of a
#' [node table][node_tables]. With two modes, a community is compared with the rest of its side.
#'
#' The `effect` runs from -1 to 1. For a level of a category it is the level's share inside the
#' community less its share outside, and the test is Fisher's exact one. For a number it is the
#' chance that a member has the larger value of a pair, less the chance that the outsider has, and
#' the test is by ranks. Where most values are tied, as with genes that few cells express, the usual
#' normal approximation of that test finds too much. So the p-value is the larger of that one and of
#' a likelihood-ratio one.
#'
#' `p.adjusted` is Holm's, over all the rows. So attributes that have nothing to do with the network
#' give any finding at most 5% of the time, however many they are. That does not hold for attributes
#' from which the network was built, such as the coordinates in [knn_network()]: any cut of those
#' points differs in them. Nor does a finding show that a community is more than a slice of a
#' continuum; `fit$separated` tells that.
#'
#' @inheritParams labels.clbic
#' @inheritParams tidy.clbic
#' @param fit A fit; see [`labels()`][labels.clbic] for the kinds.
#' @param data A [node table][node_tables], or a graph whose vertices have attributes. Factors, text
#'   and logicals are categories; numbers and dates are numbers. A node is left out of the
#'   attributes for which it is `NA`.
#' @param x,object The result of `profile_communities()`, or some of its rows.
#' @param most Integer: the most attributes and levels to draw. Each community's strongest come
#'   first.
#' @param main String: the title, or `NULL` for a default.
#' @param ... For `plot()` and `autoplot()`, as in [`plot()`][plot.clbic] of a fit. Otherwise it
#'   must be empty.
#' @return A data frame, the smallest p-value first. It has a row for each `community`, `attribute`
#'   and `level`, which is `NA` for a number. Then come the `nodes` of the community that have a
#'   value, the mean or the share `inside` and `outside`, the `effect`, the `p.value` and
#'   `p.adjusted`. The plot shows the effects, with a star where `p.adjusted` is at most 0.05.
#' @family results
#' @export
#' @examples
#' set.seed(1)
#' fit <- select_k(karate)
#' members <- data.frame(club = karate_clubs, shoe_size = round(rnorm(34, 42, 2)))
#' profile <- profile_communities(fit, members)
#' profile
#' plot(profile)
profile_communities <- function(fit, data, k = fit$k, ..., by = NULL, side = NULL) {
  check_dots_empty(...)
  network <- open_fit(fit)$network
  data <- vertex_table(data) %||% data
  alone <- which(tabulate(network$sides %||% 0L, 2L) == NROW(data))
  keyed <- !is.null(by) || length(find_keys(data, network)) > 0L
  side <- side %||% if (length(alone) == 1L && !keyed) side_names[alone]
  index <- chosen_side(network, side)
  position <- table_nodes(data, index, by)
  check_one_row_each(position, node_keys(index))
  communities <- unname(labels(fit, k, side = side))[position]
  sides <- if (is.null(side)) network$sides[position]
  columns <- testable_columns(node_attributes(data, position))
  found <- Map(columns, names(columns), f = function(values, name) {
    known <- which(!is.na(values) & !is.na(communities))
    lapply(split(known, sides[known] %||% 1L), function(rows) {
      compared(values[rows], communities[rows], name)
    })
  })
  table <- do.call(rbind, unname(as.list(unlist(found, recursive = FALSE))))
  if (is.null(table)) {
    abort(
      "input", "No attribute varies among the nodes of two communities, so none can be compared."
    )
  }
  table$p.adjusted <- stats::p.adjust(table$p.value, "holm")
  table <- table[order(table$p.value, -table$effect), ]
  structure(table, row.names = seq_len(nrow(table)), class = c("clbic_profile", "data.frame"))
}

# Categories as factors, and the rest as numbers.
testable_columns <- function(columns) {
  convert <- function(column) {
    if (is_text(column) || is.logical(column)) {
      label_factor(column)
    } else if (typeof(column) %in% c("integer", "double") || inherits(column, "POSIXlt")) {
      as.double(bare_ids(column))
    }
  }
  columns <- lapply(columns, function(column) if (is.null(dim(column))) convert(column))
  usable <- vapply(columns, FUN.VALUE = NA, function(values) {
    length(unique(values[!is.na(values)])) > 1L && 2 * nlevels(values) <= length(values)
  })
  if (!all(usable)) {
    inform(
      "attributes", "Left out ", quoted(names(columns)[!usable]),
      ". An attribute must be a number ",
      "that varies, or a category whose levels recur."
    )
  }
  columns[usable]
}

# The rows of one attribute, or NULL if there is nothing to compare.
compared <- function(values, communities, name) {
  used <- sort(unique(communities))
  if (length(used) < 2L || length(unique(values)) < 2L) {
    return(NULL)
  }
  groups <- match(communities, used)
  tests <- (if (is.factor(values)) level_tests else rank_tests)(values, groups)
  data.frame(community = used[tests$group], attribute = name, tests[-1L])
}
