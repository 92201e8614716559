#' Run a simulation study
#'
#' Draws `replicates` networks from each generator and runs every selector on each.
#'
#' @section Parallel runs:
#' The study runs on the current [future::plan()]: in this process by default, on local workers
#' after `plan("multisession")`, or on a cluster through future.batchtools. Each replicate has its
#' own random stream, fixed by `seed`, the generator's position and the replicate's number, so the
#' plan never changes the results. With several workers each uses one thread, unless `threads` says
#' otherwise. Progress shows as [elsewhere in the package][clbic-package], if progressr is
#' installed, or through your own progressr handlers.
#'
#' @section Checkpoints:
#' With `checkpoint`, each replicate is saved atomically as it ends, and running the same call again
#' does only what is missing or failed. Asking for more replicates extends the study. Workers that
#' cannot see the folder hand their results back to be saved when they finish.
#'
#' A checkpoint made with other generators, selectors, `k`, `measure` or `seed` is refused. So is
#' one made with other values of the variables that they use, in environments too, except for values
#' that they assign themselves, such as counters. Changes to files, options or variables that are
#' looked up by a computed name cannot be seen.
#'
#' @inheritParams compare_selectors
#' @inheritSection compare_selectors Selectors
#' @param generators A function without arguments, or a named list of them, one per setting. Each
#'   returns a network as [simulate_sbm()] does: a list of `adjacency` and the true `labels` or `k`.
#'   A bare network will do if there is no truth. Any `options` in the list, those of
#'   [network_kinds], go to the built-in selectors.
#' @param selectors Character vector, or a list of names and functions; see "Selectors". They get
#'   the adjacency matrix, without the truth.
#' @param replicates Integer: the number of networks per setting.
#' @param measure A function of what the generator returned, giving named numbers that become
#'   further columns; or `NULL`.
#' @param seed Integer, or `NULL` for the checkpoint's seed or else one drawn from R's generator.
#' @param checkpoint String: a folder in which to save the replicates; or `NULL`.
#' @return A `clbic_study` data frame with a row per setting, replicate and selector: `truth`, the
#'   chosen `k`, its [rand_index()] and [median_ratio()] where there are labels, and `error`, the
#'   message of whatever failed. A failure leaves `k` as `NA`; it never drops a row. Two modes
#'   add `truth_columns` and `k_columns`.
#' @family studies
#' @export
#' @examplesIf requireNamespace("future.apply", quietly = TRUE)
#' study <- run_study(
#'   list(correlated = function() simulate_sbm(c(40, 60), c(0.4, 0.05), edge_correlation(0.1))),
#'   selectors = c("clbic", "bic", "select_k"), replicates = 5, k = 1:6, seed = 1
#' )
#' summary(study)
run_study <- function(generators, selectors = c("clbic", "bic"), replicates = 200, k = 1:18,
                      measure = NULL, seed = NULL, checkpoint = NULL, threads = NULL) {
  need_package("future.apply", "run_study()")
  design <- study_design(generators, selectors, k, measure)
  replicates <- check_count(replicates, upper = 1e6)
  if (!is.null(seed)) {
    seed <- check_count(seed, lower = -.Machine$integer.max)
  }
  threads <- resolve_threads(threads %||% if (future::nbrOfWorkers() > 1L) 1L)
  captured <- capture_design(design)
  store <- open_checkpoint(checkpoint, captured, seed)
  tasks <- study_tasks(length(design$generators), replicates, store$seed)
  results <- lapply(tasks, load_replicate, store$folder)
  pending <- vapply(results, is.null, NA)
  if (!all(pending)) {
    inform(
      "resume", "Resuming with seed ", store$seed, ": ", commas(sum(!pending)), " of ",
      counted(length(tasks), "replicate"), " already done."
    )
  }
  results[pending] <- run_tasks(tasks[pending], design, captured, store$folder, threads)
  study <- bind_rows(results[order(vapply(tasks, `[[`, 1L, "setting"))])
  if (!all(is.na(study$error))) {
    failures <- stats::na.omit(study$error)
    warn(
      "failed", counted(length(failures), "row"), " failed; see `error`. The first: ", failures[1L]
    )
  }
  structure(study, seed = store$seed, class = c("clbic_study", "data.frame"))
}

study_design <- function(generators, selectors, k, measure) {
  if (is.function(generators)) {
    generators <- list(setting = generators)
  }
  if (!is.list(generators) || !all(vapply(generators, is.function, NA))) {
    abort("input", "`generators` must be a function, or a named list of functions.")
  }
  if (!is.null(measure) && !is.function(measure)) {
    abort("input", "`measure` must be a function or NULL.")
  }
  list(
    generators = check_distinct_names(generators, "generator"),
    selectors = check_selectors(selectors), k = check_range(k), measure = measure
  )
}

# Settings get L'Ecuyer streams and replicates their substreams. Tasks alternate between the
# settings, so that workers get even loads.
study_tasks <- function(settings, replicates, seed) {
  stream <- keeping_seed({
    set.seed(seed, kind = "L'Ecuyer-CMRG", normal.kind = "Inversion", sample.kind = "Rejection")
    get(".Random.seed", globalenv())
  })
  tasks <- matrix(list(), settings, replicates)
  for (setting in seq_len(settings)) {
    substream <- stream <- parallel::nextRNGStream(stream)
    for (replicate in seq_len(replicates)) {
      substream <- parallel::nextRNGSubStream(substream)
      tasks[[setting, replicate]] <- list(
        setting = setting, replicate = replicate, stream = substream
      )
    }
  }
  c(tasks)
}

run_tasks <- function(tasks, design, captured, folder, threads) {
  if (length(tasks) == 0L) {
    return(list())
  }
  tracking <- requireNamespace("progressr", quietly = TRUE)
  run <- function() {
    tick <- if (tracking) progressr::progressor(length(tasks))
    future.apply::future_lapply(
      tasks, run_task, design, folder, threads, tick,
      future.seed = lapply(tasks, `[[`, "stream"), future.scheduling = 4,
      future.globals = captured$globals, future.packages = union("clbic", captured$packages)
    )
  }
  results <- keeping_seed(if (tracking && showing_progress()) {
    progressr::with_progress(run(), enable = TRUE)
  } else {
    run()
  })
  Map(save_replicate, results, tasks, list(folder))
}

run_task <- function(task, design, folder, threads, tick) {
  old <- options(clbic.threads = threads, clbic.progress = FALSE)
  on.exit(options(old))
  rows <- save_replicate(run_replicate(design, task$setting, task$replicate), task, folder)
  if (!is.null(tick)) {
    tick()
  }
  rows
}

# Rows of failed replicates lack the columns of `measure`.
bind_rows <- function(frames) {
  columns <- unique(unlist(lapply(frames, names)))
  stack <- function(name) {
    unlist(lapply(frames, function(frame) frame[[name]] %||% rep(NA, nrow(frame))))
  }
  list2DF(sapply(c(setdiff(columns, "error"), "error"), stack, simplify = FALSE))
}
