# Runs each call under ever higher limits on the address space, until it succeeds. Each limit is set
# just above what the process already holds.
sweep_limits <- function(network, paths, steps) {
  library(clbic)
  set.seed(1)
  megabytes <- function(field) {
    as.numeric(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE))) / 1024
  }
  # A shell that is already running can raise the limit when R cannot start one.
  shell <- pipe("sh", "w")
  limit <- function(bytes) {
    done <- tempfile()
    writeLines(sprintf("prlimit --pid %d --as=%s:; touch %s", Sys.getpid(), bytes, done), shell)
    flush(shell)
    while (!file.exists(done)) Sys.sleep(0.002)
  }
  calls <- list(
    clbic = function() clbic(network, c(2, 40), nstart = 1, threads = 2),
    select_k = function() select_k(network, threads = 2),
    arcs = function() select_k(network, directed = TRUE, weights = TRUE, threads = 1),
    generator = function() simulate_sbm(40000, 0.001, dispersion = 2),
    table = function() read_network(paths[1]),
    parser = function() read_network(paths[2]),
    counted = function() read_network(paths[3]),
    folds = function() edge_cv(network, 3:4, replicates = 1, nstart = 1, threads = 2),
    labelled = function() fit_blockmodel(network, seq_len(nrow(network)) %% 900, threads = 2)
  )
  lapply(calls, function(call) {
    outcomes <- character()
    for (spare in steps) {
      gc()
      limit(sprintf("%.0f", (megabytes("^VmSize") + spare) * 2^20))
      outcome <- tryCatch(suppressWarnings(suppressMessages(call())), error = identity)
      limit("unlimited")
      failed <- inherits(outcome, "error")
      outcomes <- c(outcomes, if (failed) paste(class(outcome)[1], outcome$message) else "done")
      if (!inherits(outcome, "clbic_error_size")) break
    }
    outcomes
  })
}

skip_without_limits <- function() {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("callr")
  testthat::skip_if_not(nzchar(Sys.which("prlimit")), "Limits are set with Linux's prlimit.")
}

# With these, the C library returns what is freed and keeps no room in reserve.
frugal <- c(MALLOC_ARENA_MAX = "1", MALLOC_MMAP_THRESHOLD_ = "65536", MALLOC_TRIM_THRESHOLD_ = "0")

test_that("under any limit on memory, a call succeeds or says what it needed", {
  skip_unless_slow()
  skip_without_limits()
  network <- withr::with_seed(1, simulate_sbm(rep(15000, 4), c(50, 3) / 60000))$adjacency
  edges <- Matrix::mat2triplet(Matrix::triu(network))
  paths <- c(
    write_file(sprintf("n%d,n%d", edges$i, edges$j)),
    write_file(sprintf("n%d n%d {}", edges$i, edges$j)),
    write_file(c("% sym multiweighted", sprintf("%d %d 2", edges$i, edges$j)))
  )
  steps <- 2 * as.numeric(Sys.getenv("CLBIC_MEMORY_STEP", "1.4"))^(0:200)
  found <- callr::r(
    sweep_limits, list(network, paths, steps), env = c(callr::rcmd_safe_env(), frugal),
    timeout = 900
  )
  for (outcomes in found) {
    expect_identical(tail(outcomes, 1), "done")
    expect_gt(length(outcomes), 1)
    expect_match(head(outcomes, -1), "^clbic_error_size .*memory.*(Free|Lower)")
  }
  expect_match(found$clbic, "Finding 40 eigenvectors needs at least [0-9]+ MB", all = FALSE)
  expect_match(unlist(found), "The next step needs", all = FALSE)
})

test_that("when R has no room for a result, Rust frees its own copy", {
  skip_without_limits()
  growth <- callr::r(env = c(callr::rcmd_safe_env(), frugal, R_VSIZE = "64M"), function() {
    held <- function() {
      gc()
      as.numeric(gsub("\\D", "", grep("^VmRSS", readLines("/proc/self/status"), value = TRUE)))
    }
    loadNamespace("clbic")
    room <- mem.maxVSize(gc()[2, 4] + 1)
    draw <- function() {
      failed <- tryCatch(clbic::simulate_mmb(1e5, rep(1, room / 0.7), c(0, 0)), error = identity)
      stopifnot(inherits(failed, "clbic_error_size"))
      held()
    }
    diff(replicate(3, draw())) / 1024 / room
  })
  expect_lt(max(growth), 0.2)
})
