#' Run a simulation study
#'
#' Draws `replicates` networks from each generator and runs every selector on each.
#'
#' @section Parallel runs:
#' The study runs on the current [future::plan()]: in this process by default, on local workers
#' after `plan("multisession")`, or on a cluster through future.batchtools. Each replicate has its
#' own random stream, fixed by `seed`, the generator's position and the replicate's number, so the
#' plan changes nothing but the times. With several workers each uses one thread, unless `threads`
#' says otherwise. Progress shows as [elsewhere in the package][clbic-package], if progressr is
#' installed, or through your own progressr handlers.
#'
#' @section Checkpoints:
#' With `checkpoint`, each replicate is saved as it ends, and running the same call again does only
#' what is missing or failed. Asking for more replicates extends the study. Workers that cannot see
#' the folder hand their results back to be saved when they finish.
#'
#' Each file carries its design, its seed and a checksum, and counts as saved only once it has been
#' read back. A damaged file is restored if it can be, and otherwise done again, with a message. If
#' the disk fills, or the folder passes to another study, the run goes on without saving, returns
#' all its rows, and warns.
#'
#' @section What makes a design:
#' A checkpoint is refused if it was made with another `seed`, or other `generators`, `selectors`,
#' `k`, `measure`, `score` or `cluster`. A function counts by its code, and by the contents and
#' attributes of the variables that it names, in environments too. These changes are *not* seen:
#'
#' * What the design's own code assigns outside itself, as in `calls <<- calls + 1`,
#'   `state$calls <- 0` or `cache[[key]] <- fit`. So counters and caches do not stop a study from
#'   resuming, unless they are changed under another name, such as a function's argument.
#' * Files, options, and the code of packages.
#' * What is reached without being named in the code, as through [get()], or your own S3 methods.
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
#' @param score A `function(result, network)` of what a selector returned and of what the generator
#'   did, giving named numbers that become further columns; or `NULL`. The result of a built-in
#'   selector is its fit.
#' @param cluster How the criteria of [clbic()] among `selectors` find communities: a string or a
#'   `function(adjacency, k)`, as there. They all share one clustering of each network. A named list
#'   of several, where `NULL` is the paper's, runs each criterion on each, as in `"bic: mine"`.
#' @return A `clbic_study` data frame with a row per `setting`, `replicate` and `selector`. See
#'   [`summary()`][summary.clbic_study] and [`plot()`][plot.clbic_study].
#'
#'   * `truth` and the chosen `k`. Two modes add `truth_columns` and `k_columns`.
#'   * Where there are labels: the [rand_index()], the [median_ratio()], the
#'     [adjusted_rand_index()] and `nmi`, the mutual information over the mean of the two entropies.
#'     They leave out nodes without a label, so `nodes_scored` stands beside all the `nodes`.
#'   * `seconds`, which alone differs between runs. Selectors that share a fit each count its time.
#'   * `error`, the message of whatever failed. A failure leaves `k` as `NA`; it never drops a row.
#'   * `warnings` and `messages`, a line each, or `NA`. One message at the end says what recurred.
#'
#'   A warning says if the truth is not among the candidates, or if over a tenth of a network's
#'   nodes go unscored.
#' @family studies
#' @export
#' @examplesIf requireNamespace("future.apply", quietly = TRUE)
#' study <- run_study(
#'   list(correlated = function() simulate_sbm(c(40, 60), c(0.4, 0.05), edge_correlation(0.1))),
#'   selectors = c("clbic", "bic", "select_k"), replicates = 5, k = 1:6, seed = 1
#' )
#' summary(study)
#' plot(study)
run_study <- function(generators, selectors = c("clbic", "bic"), replicates = 200, k = 1:18,
                      measure = NULL, seed = NULL, checkpoint = NULL, threads = NULL, score = NULL,
                      cluster = NULL) {
  need_package("future.apply", "run_study()")
  design <- study_design(generators, selectors, k, measure, score, cluster)
  replicates <- check_count(replicates, upper = 1e6)
  if (!is.null(seed)) {
    seed <- check_count(seed, lower = -.Machine$integer.max)
  }
  threads <- resolve_threads(threads %||% if (future::nbrOfWorkers() > 1L) 1L)
  captured <- capture_design(design, hashed = !is.null(checkpoint))
  store <- open_checkpoint(checkpoint, design, captured$parts, seed)
  seed <- store$owner$seed
  tasks <- study_tasks(length(design$generators), replicates, seed)
  results <- load_replicates(tasks, store)
  pending <- vapply(results, is.null, NA)
  if (!all(pending)) {
    inform(
      "resume", "Resuming with seed ", seed, ": ", commas(sum(!pending)), " of ",
      counted(length(tasks), "replicate"), " already done."
    )
  }
  results[pending] <- run_tasks(tasks[pending], design, captured, store, threads)
  study <- bind_rows(results[order(vapply(tasks, `[[`, 1L, "setting"))])
  report_study(study)
  structure(study, seed = seed, class = c("clbic_study", "data.frame"))
}

study_design <- function(generators, selectors, k, measure, score, cluster) {
  if (is.function(generators)) {
    generators <- list(setting = generators)
  }
  if (!is.list(generators) || !all(vapply(generators, is.function, NA))) {
    abort("input", "`generators` must be a function, or a named list of functions.")
  }
  if (!is.function(measure %||% identity) || !is.function(score %||% identity)) {
    abort("input", "`measure` and `score` must each be a function or NULL.")
  }
  clusters <- if (!is.null(cluster)) check_clusters(cluster)
  list(
    generators = check_distinct_names(generators, "generator"),
    selectors = by_cluster(check_selectors(selectors), clusters), k = check_range(k),
    measure = measure, score = score, cluster = clusters
  )
}

# A list of ways to cluster, which has names if the user's had.
check_clusters <- function(cluster) {
  known <- function(way) is.null(way) || is.function(way) || isTRUE(way %in% cluster_methods)
  clusters <- if (is.list(cluster)) check_distinct_names(cluster, "clustering") else list(cluster)
  if (!all(vapply(clusters, known, NA))) {
    abort(
      "input", "`cluster` must be one of ", quoted(cluster_methods), ", a function(adjacency, k), ",
      "or a named list of those."
    )
  }
  clusters
}

# Each criterion among `selectors` once for each of `clusters`, and then the other selectors.
by_cluster <- function(selectors, clusters) {
  if (is.null(clusters)) {
    return(selectors)
  }
  criteria <- vapply(selectors, takes_cluster, NA)
  if (!any(criteria)) {
    abort("input", "`cluster` is for the criteria of clbic(). Put one of them in `selectors`.")
  }
  copies <- lapply(seq_along(clusters), function(way) {
    own <- lapply(selectors[criteria], `attr<-`, "cluster", way)
    suffix <- if (!is.null(names(clusters))) paste0(": ", names(clusters)[way])
    stats::setNames(own, paste0(names(own), suffix))
  })
  check_distinct_names(c(unlist(copies, recursive = FALSE), selectors[!criteria]), "selector")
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

run_tasks <- function(tasks, design, captured, store, threads) {
  if (length(tasks) == 0L) {
    return(list())
  }
  tracking <- requireNamespace("progressr", quietly = TRUE)
  run <- function() {
    tick <- if (tracking) progressr::progressor(length(tasks))
    once_each(future.apply::future_lapply(
      tasks, run_task, design, store, threads, tick,
      future.seed = lapply(tasks, `[[`, "stream"), future.scheduling = 4,
      future.globals = captured$globals, future.packages = union("clbic", captured$packages)
    ))
  }
  results <- keeping_seed(if (tracking && showing_progress()) {
    progressr::with_progress(run(), enable = TRUE)
  } else {
    run()
  })
  problems <- unlist(Map(results, tasks, f = function(result, task) {
    if (!result$saved) save_replicate(result$rows, task, store)
  }))
  if (length(problems) > 0L) {
    warn(
      "checkpoint", counted(length(problems), "replicate"), " could not be saved in ",
      quoted(store$folder), " (", problems[1L], "). The result has every row. Save it elsewhere."
    )
  }
  lapply(results, `[[`, "rows")
}

# The `rows`, and whether they are `saved` as far as is wanted.
run_task <- function(task, design, store, threads, tick) {
  old <- options(clbic.threads = threads, clbic.progress = FALSE)
  on.exit(options(old))
  rows <- run_replicate(design, task$setting, task$replicate)
  problem <- if (!is.null(store$folder)) save_replicate(rows, task, store)
  if (!is.null(problem) && dir.exists(store$folder)) {
    # The warning may be hours away. future passes this class on at once.
    news <- condition("message", "checkpoint", "The checkpoint is not saving replicates.\n")
    message(`class<-`(news, c("immediateCondition", class(news))))
  }
  if (!is.null(tick)) {
    tick()
  }
  list(rows = rows, saved = is.null(problem))
}

# Rows of failed replicates lack the user's measures, and those of former checkpoints the later
# columns. Those come last, so that the others keep their places.
bind_rows <- function(frames) {
  last <- c("error", names(later_columns))
  columns <- c(setdiff(unique(unlist(lapply(frames, names))), last), last)
  stack <- function(name) {
    absent <- later_columns[[name]] %||% NA
    unlist(lapply(frames, function(frame) frame[[name]] %||% rep(absent, nrow(frame))))
  }
  list2DF(sapply(columns, stack, simplify = FALSE))
}
