# What knn_network() is given, as a matrix of coordinates or as a `dist`.
as_points <- function(x, by) {
  if (inherits(x, "dist")) {
    return(x)
  }
  x <- if (is.data.frame(x)) frame_points(as.data.frame(x), by) else x
  x <- if (is(x, "Matrix") || is.numeric(x)) as.matrix(x) else x
  check_coordinates(x)
  if (nrow(x) > 2L && all(diag(x) == 0) && isSymmetric(unname(x))) {
    inform("points", "Took the symmetric matrix for distances between the points.")
    return(stats::as.dist(x))
  }
  x + 0
}

check_coordinates <- function(x) {
  if (!is.matrix(x) || !is.numeric(x) || ncol(x) == 0L) {
    abort(
      "input", "`points` must be a matrix or a data frame of numbers, a dist, or neighbours that ",
      "were found already. Of a Seurat or SingleCellExperiment object, give the principal ",
      "components."
    )
  }
  unknown <- which(!is.finite(rowSums(abs(x))))
  if (length(unknown) > 0L) {
    abort(
      "input", "The point ", quoted(rownames(x)[unknown] %||% unknown),
      " has a value that is NA or infinite. Drop it, or fill that in."
    )
  }
}

frame_points <- function(data, by) {
  could_be_ids <- vapply(data, FUN.VALUE = NA, function(column) {
    (is_text(column) || are_whole(column)) && are_distinct(column)
  })
  titled <- is_id_title(names(data))
  found <- names(data)[could_be_ids & (titled | vapply(data, is_text, NA))]
  key <- if (is.null(by)) utils::head(found, 1L) else check_choice(by, names(data))
  numeric <- vapply(data, function(column) is.numeric(column) || is.logical(column), NA)
  used <- numeric & !names(data) %in% c(key, found)
  counting <- vapply(data, function(column) are_whole(column) && all(diff(column) == 1), NA)
  notes <- c(
    if (is.null(by) && length(key) > 0L) paste0("Took ", quoted(key), " for the points' ids."),
    if (any(!used & !names(data) %in% key)) {
      paste0("Left out ", quoted(setdiff(names(data)[!used], key)), ", as no coordinate.")
    },
    if (any(used & counting)) {
      paste(
        quoted(names(data)[used & counting]), "counts the rows. If it is an id, name it in `by`."
      )
    }
  )
  if (length(notes) > 0L) {
    inform("points", paste(notes, collapse = " "))
  }
  points <- as.matrix(data[used]) + 0
  if (length(key) > 0L) `rownames<-`(points, distinct_ids(data[[key]], key)) else points
}
