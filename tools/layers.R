# Fails if a file of R/ uses a name from a higher layer, or if files use each other in a circle.
# Run it from the package root. docs/architecture.md says what each layer is for.

# Lowest first, by the files' names. A file belongs to the last layer that it matches.
layers <- c(
  base = "^(checks|conditions|job|limits|sparse|data|clbic-package|extendr-wrappers)$",
  nodes = "^nodes_",
  tables = "^(table|time)_",
  objects = "^(reading|input)(_|$)",
  files = "^read_",
  network = "^(network(_.*)?|.*_network|knn_.*|as_adjacency|nonrespondents)$",
  generators = "^(simulate(_.*)?|edge_correlation)$",
  models = "^model(_|$)",
  fits = paste0(
    "^((fit|select|check_fit|profile|track)(_.*)?|clbic|bethe_hessian|edge_cv|cluster_network|",
    "measures|memberships|community_tree|as_communities|as_igraph)$"
  ),
  plots = "^plot(_|$)",
  comparisons = "^(selectors|compare_.*|k_stability)$",
  studies = "^(run_study|study_.*|paper_.*|legacy(_.*)?)$"
)

# For each file, the names that it `defines` and those that it `uses`.
read_names <- function(path) {
  code <- as.list(parse(path, keep.source = FALSE))
  assignments <- Filter(function(call) is.call(call) && identical(call[[1L]], quote(`<-`)), code)
  globals <- function(call) codetools::findGlobals(as.function(list(call[[3L]])))
  list(
    defines = vapply(assignments, function(call) as.character(call[[2L]]), ""),
    uses = unique(unlist(lapply(assignments, globals)))
  )
}

find_faults <- function(folder) {
  paths <- list.files(folder, "[.]R$", full.names = TRUE)
  files <- sub("[.]R$", "", basename(paths))
  layer <- vapply(files, function(file) max(0L, which(vapply(layers, grepl, NA, file))), 1L)
  found <- lapply(paths, read_names)
  shared <- function(from, to) intersect(found[[from]]$uses, found[[to]]$defines)
  calls <- outer(seq_along(files), seq_along(files), Vectorize(function(from, to) {
    from != to && length(shared(from, to)) > 0L
  }))
  reaches <- calls
  for (via in seq_along(files)) {
    reaches <- reaches | outer(reaches[, via], reaches[via, ], "&")
  }
  describe <- function(faulty, fault) {
    at <- which(faulty, arr.ind = TRUE)
    names <- vapply(Map(shared, at[, 1L], at[, 2L]), toString, "")
    sprintf("%s.R uses %s of %s.R, %s.", files[at[, 1L]], names, files[at[, 2L]], fault)
  }
  upward <- calls & outer(layer, layer, "<")
  c(
    sprintf("%s.R is in no layer. Rename it, or add it to tools/layers.R.", files[layer == 0L]),
    describe(upward, "which is in a higher layer"),
    if (!any(upward)) describe(calls & t(reaches), "which leads back to it")
  )
}

# The check must be able to fail.
local({
  faults_of <- function(...) {
    folder <- tempfile()
    dir.create(folder)
    Map(writeLines, list(...), file.path(folder, paste0(...names(), ".R")))
    find_faults(folder)
  }
  stopifnot(
    length(faults_of(checks = "a <- 1", plot = "b <- function() a")) == 0L,
    length(faults_of(checks = "a <- function() b()", plot = "b <- 1")) == 1L,
    length(faults_of(fit_a = "a <- function() b", fit_b = "b <- function() a")) == 2L
  )
})

faults <- find_faults("R")
writeLines(c(faults, paste(length(faults), "faults in the layers of R/")))
quit(status = as.integer(length(faults) > 0L))
