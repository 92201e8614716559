pinned_files <- local({
  trade <- file.path(
    "qipanda/Spring19-Research", "adcceb0ec21b565236302a509f0b47acf2492832",
    "Data/Westveld-Hoff2011"
  )
  school <- file.path(
    "alexpghayes/latentnetmediate", "1c9713f117c84a12490f92f64cfe679cd99f3e43",
    "data-raw/addhealth"
  )
  list(
    `sr-trade.txt` = c(trade, "b30f55914586213d48695d7019cf6027a8a6697a353b87bd054a0431831cd0eb"),
    edgelist7.dat = c(school, "25cfb84ef67c7c7dcdf14caf505b00868e3553c99b57a123d5a150c23390a1dd"),
    node_data7.dat = c(school, "1f620b319479c435aae8a44ad3266a3f4ecb8ff4ba94bbff584852d2f7dc40ac")
  )
})

#' The paper's two real networks
#'
#' These data come with no terms that allow the package to ship them. The loaders build each network
#' from files in a folder of yours or, on request, from pinned public copies.
#'
#' `trade_network()` reads `sr-trade.txt`, the exports among 58 countries (Westveld and Hoff 2011).
#' It adds the two directions and keeps the pairs at or above the median. The paper's text takes
#' that median over the pairs of countries, which gives 827 edges in 1995. The authors' script takes
#' it over the whole matrix, its zero diagonal included, which gives 841.
#'
#' `school_network()` reads `edgelist7.dat` and `node_data7.dat`, friendship nominations from the
#' National Longitudinal Study of Adolescent Health (Moody 2001) as Linton Freeman published them.
#' It joins two students if either names the other, takes the largest component, and then drops
#' students whose grade is unreported.
#'
#' Downloads come from fixed commits on GitHub, are checked against their SHA-256 hashes, and are
#' kept in `tools::R_user_dir("clbic", "cache")`, where later calls find them. Set
#' `options(clbic.mirror = )` to the base URL of a copy to download from elsewhere.
#'
#' @param folder String: a folder that holds the files, at any depth; `NULL` for the cache.
#' @param download Logical: whether to download files that the cache lacks.
#' @param year Integer from 1981 to 2000.
#' @param among String: the median is over the `"pairs"`, or as in the script the whole `"matrix"`.
#' @param weights Logical: `TRUE` gives the volumes of exports, from row to column, and no
#'   threshold.
#' @param school Integer: the school's number. Only school 7 can be downloaded.
#' @return `trade_network()`: a sparse adjacency matrix. `school_network()`: a list of `adjacency`
#'   and each student's `grade`, which every function takes as a network.
#' @references Westveld, A. H. and Hoff, P. D. (2011). *Annals of Applied Statistics*, 5(2A).
#'
#'   Moody, J. (2001). *Social Networks*, 23.
#' @family studies
#' @export
#' @examplesIf nzchar(Sys.getenv("CLBIC_DATA"))
#' clbic(trade_network(Sys.getenv("CLBIC_DATA")))
#'
#' school <- school_network(Sys.getenv("CLBIC_DATA"))
#' rand_index(labels(clbic(school, model = "dcbm")), school$grade)
trade_network <- function(folder = NULL, download = FALSE, year = 1995, among = "pairs",
                          weights = FALSE) {
  check_choice(among, c("pairs", "matrix"))
  check_flag(weights)
  year <- check_count(year, 1981L, 2000L)
  path <- data_file("sr-trade.txt", folder, download)
  naming_file(path, {
    text <- decode_text(read_bytes(path), NULL)
    read <- text_table(text, list(ids = 2:3, values = c(1L, 4L)), 4L, list(skip = 1L, sep = "\t"))
    values <- matrix(read$values, 2L)
    rows <- values[1L, ] == year
    if (!any(rows)) {
      abort("file", "It has no rows for ", year, ". Get a whole copy.")
    }
    ends <- lapply(read$ids, function(ids) read$names[ids[rows]])
    flows <- data.frame(from = ends[[1L]], to = ends[[2L]], weight = expm1(values[2L, rows]))
    flows <- hush(as_adjacency(flows))
    if (weights) flows else threshold_network(flows, among = among)
  })
}

#' @rdname trade_network
#' @export
school_network <- function(folder = NULL, download = FALSE, school = 7) {
  files <- paste0(c("edgelist", "node_data"), check_count(school), ".dat")
  paths <- vapply(files, data_file, "", folder, download)
  network <- hush(as_network(read_network(paths[[1L]]), "largest"))
  grade <- naming_file(paths[[2L]], read_grades(paths[[2L]], network$n_input))
  grade <- stats::setNames(to_analysed_order(grade, network), analysed_names(network))
  adjacency <- set_node_names(lists_matrix(network), names(grade))
  list(adjacency = adjacency[grade > 0L, grade > 0L], grade = grade[grade > 0L])
}

read_grades <- function(path, students) {
  options <- network_options(bipartite = TRUE, missing = "omit")
  options <- c(options, negative = TRUE, format = "dl")
  answers <- hush(reading_matrix(read_file(path, options), options))
  if (!"grade" %in% colnames(answers) || nrow(answers) != students) {
    abort("file", "It has no \"grade\" for each of ", students, " students. Get a new copy.")
  }
  pmax(as.integer(answers[, "grade"]), 0L, na.rm = TRUE)
}

data_file <- function(name, folder, download) {
  check_flag(download)
  if (is.null(folder)) {
    return(cached_file(name, download))
  }
  found <- list.files(
    check_string(folder), utils::glob2rx(name), recursive = TRUE, full.names = TRUE
  )
  if (length(found) == 0L) {
    abort(
      "file", "There is no ", name, " in ", quoted(folder), ". Name the folder that holds it, ",
      "or leave `folder` out and set `download = TRUE`."
    )
  }
  found[which.min(nchar(found))]
}

cached_file <- function(name, download) {
  pin <- pinned_files[[name]]
  if (is.null(pin)) {
    abort("file", name, " has no pinned copy. Name the `folder` that holds it.")
  }
  need_package("digest", "Checking a download")
  is_intact <- function(path) {
    file.exists(path) && digest::digest(file = path, algo = "sha256") == pin[2L]
  }
  path <- file.path(tools::R_user_dir("clbic", "cache"), name)
  if (is_intact(path)) {
    return(path)
  }
  if (!download) {
    abort("file", name, " is not in the cache. Name its `folder`, or set `download = TRUE`.")
  }
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  partial <- tempfile("partial-", dirname(path))
  on.exit(unlink(partial))
  url <- paste(
    getOption("clbic.mirror", "https://raw.githubusercontent.com"), pin[1L], name, sep = "/"
  )
  fetched <- tryCatch(
    utils::download.file(url, partial, mode = "wb", quiet = TRUE),
    warning = identity, error = identity
  )
  if (inherits(fetched, "condition") || !is_intact(partial)) {
    cause <- if (inherits(fetched, "condition")) {
      conditionMessage(fetched)
    } else {
      "its SHA-256 hash is wrong"
    }
    abort(
      "file", "Could not get ", url, ": ", cause, ". Try again, or name a `folder` that holds it."
    )
  }
  file.rename(partial, path)
  path
}
