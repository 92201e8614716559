# Calls the Rust function `fn`, and raises in R whatever stopped it.
run_rust <- function(fn, ..., threads = NULL, seed = 0) {
  watcher <- new_watcher()
  on.exit(watcher$close())
  job <- list(threads = resolve_threads(threads), seed = seed, poll = watcher$poll)
  # Arguments run their code first. After that, only `poll` may be interrupted: R's jump from
  # anywhere else would cross Rust's frames.
  list(...)
  reply <- suspendInterrupts(fn(..., job = job))
  if (is.null(reply$error)) {
    return(reply$ok)
  }
  if (reply$error == "interrupt") {
    resignal(watcher$caught())
  }
  abort(reply$error, reply$message)
}

# 52 bits from R's generator, so that set.seed() fixes Rust's streams.
draw_seed <- function() {
  sum(floor(stats::runif(2L) * 2^26) * c(2^26, 1))
}

resolve_threads <- function(threads) {
  if (!is.null(threads)) {
    return(check_count(threads, upper = limits$threads))
  }
  option <- getOption("clbic.threads")
  if (!is.null(option)) {
    return(check_count(option, upper = limits$threads, name = "options(clbic.threads)"))
  }
  variable <- Sys.getenv("CLBIC_THREADS")
  if (nzchar(variable)) {
    value <- suppressWarnings(as.numeric(variable))
    return(check_count(value, upper = limits$threads, name = "CLBIC_THREADS"))
  }
  checking <- any(nzchar(Sys.getenv(c("_R_CHECK_LIMIT_CORES_", "_R_CHECK_PACKAGE_NAME_"))))
  min(rs_cores(), if (checking) 2L)
}

showing_progress <- function() {
  isTRUE(getOption("clbic.progress", interactive()))
}

# Rust calls `poll` ten times a second, inside R_ToplevelExec. It keeps the interrupt or
# time-limit error that it meets, so that the caller's handlers can see it afterwards. The bar is
# drawn with interrupts held back, because cli would turn one into an error of its own.
new_watcher <- function() {
  caught <- NULL
  bar <- NULL
  frame <- parent.frame()
  show <- function(stage, done, total) {
    status <- paste0(stage, ": ", done, if (total > 0) paste0(" of ", total) else " steps")
    if (is.null(bar)) {
      bar <<- cli::cli_progress_bar(
        format = "{cli::pb_spin} {cli::pb_status} [{cli::pb_elapsed}]",
        current = FALSE, .auto_close = FALSE, .envir = frame
      )
    }
    cli::cli_progress_update(id = bar, status = status, .envir = frame)
  }
  keep <- function(condition) caught <<- condition
  list(
    poll = function(stage, done, total) {
      tryCatch(
        {
          if (nzchar(stage) && showing_progress()) {
            show(stage, done, total)
          }
          allowInterrupts(.External(c_check_interrupt))
        },
        interrupt = keep,
        error = keep
      )
      is.null(caught)
    },
    show = show, caught = function() caught,
    close = function() if (!is.null(bar)) cli::cli_progress_done(bar)
  )
}

resignal <- function(caught) {
  if (inherits(caught, "error")) {
    stop(caught)
  }
  signalCondition(caught %||% structure(list(), class = c("interrupt", "condition")))
  invokeRestart("abort")
}

# extendr's first call allocates its table of R objects, where a failure could not be caught.
.onLoad <- function(libname, pkgname) {
  rs_cores()
  invisible()
}

keeping_seed <- function(code) {
  saved <- get0(".Random.seed", globalenv(), inherits = FALSE)
  kinds <- RNGkind()
  on.exit(if (is.null(saved)) {
    # The state holds the kind of generator, so without one that must be put back by itself.
    suppressWarnings(RNGkind(kinds[1L], kinds[2L], kinds[3L]))
    rm(".Random.seed", envir = globalenv())
  } else {
    assign(".Random.seed", saved, globalenv()) # nolint: object_name_linter.
    # R reads the kind from the state only when it is next asked.
    RNGkind()
  })
  code
}

# Runs `code` on random numbers of its own, whatever generator the caller uses.
with_seed <- function(seed, code) {
  keeping_seed({
    set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
    code
  })
}

# The values of `count` calls of `step()`. One bar shows their progress, and they show none.
with_progress <- function(stage, count, step) {
  force(step)
  if (!showing_progress()) {
    return(replicate(count, step(), simplify = FALSE))
  }
  watcher <- new_watcher()
  old <- options(clbic.progress = FALSE)
  on.exit({
    options(old)
    watcher$close()
  })
  lapply(seq_len(count), function(done) {
    suspendInterrupts(watcher$show(stage, done - 1L, count))
    step()
  })
}
