#' Join points to their nearest neighbours
#'
#' Builds the neighbour graph of cells, images, respondents or any other points. Two points are
#' joined if either is among the other's nearest. Distances are Euclidean, so scale the columns
#' first, or take principal components, where their units differ. `vignette("points")` goes on
#' from there.
#'
#' The exact search is that of the FNN package. The approximate one is RcppHNSW's, which is much
#' faster for many points in many dimensions, and misses a few neighbours. Both give the same graph
#' every time, on any number of threads.
#'
#' @param points One of these:
#'
#'   * A numeric matrix or a data frame, with a row for each point. Row names, or a column of ids,
#'     become the nodes' names. Other columns that are not numbers are left out, with a message.
#'   * A `dist`, for any other distance.
#'   * Neighbours that were found already: by `Seurat::FindNeighbors()`, as a `Neighbor` or as its
#'     `nn` graph; by `RANN::nn2()`, `BiocNeighbors::findKNN()` or `FNN::get.knn()`.
#' @param neighbours Integer: how many others each point lists. Neighbours that were found already
#'   are all kept, unless you give it.
#' @param ... Must be empty; the arguments after it must be named.
#' @param exact Logical: whether to search exactly. `NULL` means `TRUE` below 5,000 points.
#' @param by String: the column of a data frame that holds the ids, or `NULL` to look for it.
#' @inheritParams clbic
#' @return A symmetric sparse matrix of zeros and ones, with a row for each point and no loops.
#' @family input
#' @export
#' @examplesIf requireNamespace("FNN", quietly = TRUE)
#' set.seed(1)
#' flowers <- knn_network(iris[1:4])
#' table(labels(select_k(flowers)), iris$Species)
knn_network <- function(points, neighbours = 15, ..., exact = NULL, by = NULL, threads = NULL) {
  check_dots_empty(...)
  wanted <- check_count(neighbours)
  explaining_memory({
    found <- found_neighbours(points)
    if (is.null(found)) {
      found <- searched_neighbours(as_points(points, by), wanted, exact, resolve_threads(threads))
    } else if (missing(neighbours)) {
      wanted <- Inf
    }
    neighbour_graph(found, wanted)
  })
}

# Of `found`: each point `from` lists a point `to`, the nearest first unless they are `unranked`.
# A point may list itself, and 0 or NA for nobody.
neighbour_graph <- function(found, wanted) {
  other <- which(found$to != found$from & found$to > 0L)
  other <- other[order(found$from[other])]
  counts <- tabulate(found$from[other], found$count)
  if (is.finite(wanted) && max(counts) < wanted) {
    inform("neighbours", "Each point has at most ", counted(max(counts), "neighbour"), " to list.")
  }
  if (isTRUE(found$unranked) && max(counts) > wanted) {
    abort("input", "A graph does not say which neighbours are nearest. Leave out `neighbours`.")
  }
  kept <- other[sequence(counts) <= wanted]
  names <- valid_ids(found$names)
  x <- sparse_edges(found$from[kept], found$to[kept], NULL, found$count, names, mutual = TRUE)
  x@x <- rep.int(1, length(x@x))
  x
}

# From a matrix with a row of positions for each point.
listed_neighbours <- function(index, names = rownames(index)) {
  known <- index[!is.na(index)]
  if (!is.matrix(index) || !are_whole(known) || !is_within(known, 0, nrow(index))) {
    abort(
      "input", "The neighbours must be positions among the points themselves, from 1 to ",
      commas(NROW(index)), ". Search the points for their own neighbours, without a `query`."
    )
  }
  list(from = c(row(index)), to = as.integer(index), count = nrow(index), names = names)
}

# NULL if `x` holds points or distances.
found_neighbours <- function(x) {
  if (isS4(x) && methods::.hasSlot(x, "nn.idx")) {
    return(listed_neighbours(x@nn.idx, if (length(x@cell.names) > 0L) x@cell.names))
  }
  if (is_sparse(x) && all(nrow(x) == ncol(x), identical(rownames(x), colnames(x)))) {
    cells <- Matrix::mat2triplet(Matrix::drop0(as(as(x, "CsparseMatrix"), "generalMatrix")))
    return(
      list(from = cells$i, to = cells$j, count = nrow(x), names = rownames(x), unranked = TRUE)
    )
  }
  index <- neighbour_index(x)
  if (!is.null(index)) found_neighbours(index) %||% listed_neighbours(index)
}

# The element of a list in which a search keeps what it found, or NULL.
neighbour_index <- function(x) {
  fields <- intersect(c("nn.idx", "nn.index", "index", "idx", "id", "nn"), names(x))
  if (is.list(x) && !is.data.frame(x) && length(fields) > 0L) x[[fields[1L]]]
}

searched_neighbours <- function(points, wanted, exact, threads) {
  count <- attr(points, "Size") %||% nrow(points)
  if (count < 2L) {
    abort("input", "`points` must hold at least two points.")
  }
  # A point finds itself too.
  k <- min(wanted + 1, count)
  if (inherits(points, "dist")) {
    return(listed_neighbours(nearest_by_distance(points, count, k), attr(points, "Labels")))
  }
  search <- if (check_flag(exact %||% (count < 5000L), "exact")) exact_nearest else hnsw_nearest
  listed_neighbours(search(points, k, threads), rownames(points))
}

nearest_by_distance <- function(distances, count, k) {
  distances <- as.vector(distances)
  if (anyNA(distances)) {
    abort("input", "Some distances are NA. Drop those points, or fill in their values.")
  }
  # Where each point's distances to those after it begin.
  starts <- cumsum(c(0, as.double((count - 1L):1L)))
  t(vapply(seq_len(count), FUN.VALUE = integer(k), function(point) {
    before <- seq_len(point - 1L)
    after <- starts[point] + seq_len(count - point)
    order(c(distances[starts[before] + point - before], -Inf, distances[after]))[seq_len(k)]
  }))
}

exact_nearest <- function(points, k, threads) {
  need_package("FNN", "An exact search for neighbours")
  FNN::get.knnx(points, points, k)$nn.index
}

# Points are added on one thread, since on several the index would differ from run to run. Batches
# let the user interrupt.
hnsw_nearest <- function(points, k, threads) {
  need_package("RcppHNSW", "A search among 5,000 points or more, unless `exact = TRUE`,")
  # The library works in single precision.
  points <- sweep(points, 2L, colMeans(points))
  points <- points / max(abs(points), .Machine$double.xmin)
  # Its fast distances take four coordinates at a time.
  points <- cbind(points, matrix(0, nrow(points), -ncol(points) %% 4L))
  # Sorted points, as of one sample after another, would give a worse index.
  order <- with_seed(nrow(points), sample.int(nrow(points)))
  batches <- split(order, ceiling(seq_along(order) / 2000))
  index <- methods::new(RcppHNSW::HnswL2, ncol(points), nrow(points), 16L, 64L)
  each_batch <- function(stage, work) {
    done <- 0L
    with_progress(stage, length(batches), function() {
      done <<- done + 1L
      work(points[batches[[done]], , drop = FALSE])
    })
  }
  each_batch("Indexing", index$addItems)
  index$setEf(max(64L, 2L * k))
  index$setNumThreads(threads)
  found <- do.call(rbind, each_batch("Searching", function(batch) index$getAllNNs(batch, k)))
  matrix(order[found], nrow(found))[order(order), , drop = FALSE]
}
