skip_if_not_installed("future.apply")

test_that("a checkpoint extends, repairs itself, and refuses another design", {
  folder <- withr::local_tempdir()
  small_study(checkpoint = folder, replicates = 2)
  writeBin(raw(), file.path(folder, "1-2.rds"))
  said <- capture_messages(resumed <- small_study(checkpoint = folder, seed = NULL))
  expect_match(paste(said, collapse = ""), "done again.*1-2.rds.*3 of 8")
  expect_identical(untimed(resumed), untimed(small_study()))
  refused <- function(...) {
    expect_error(small_study(checkpoint = folder, ...), class = "clbic_error_checkpoint")
  }
  refused(between = 0.31)
  refused(seed = 2)
  refused(measure = function(network) c(one = 1))
  saveRDS(list(format_version = 99L), file.path(folder, "design.rds"))
  expect_error(small_study(checkpoint = folder), class = "clbic_error_version")
})

test_that("a checkpoint in format 1 still resumes", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("reference", "checkpoint-1"), full.names = TRUE), folder)
  said <- capture_messages(study <- small_study(checkpoint = folder, replicates = 2))
  expect_match(paste(said, collapse = ""), "earlier version.*2 of 4")
  expect_message(small_study(checkpoint = folder, replicates = 2), "4 of 4")
  expect_identical(study$k[1:3], readRDS(file.path(folder, "1-1.rds"))$k)
})

test_that("a checkpoint in format 2 still resumes", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("reference", "checkpoint-2"), full.names = TRUE), folder)
  expect_error(small_study(checkpoint = folder, between = 0.2), class = "clbic_error_checkpoint")
  said <- capture_messages(study <- small_study(checkpoint = folder, replicates = 2))
  expect_match(paste(said, collapse = ""), "earlier version.*2 of 4")
  stored <- readRDS(test_path("reference", "checkpoint-2", "1-1.rds"))
  expect_identical(as.list(study[1:3, names(stored)]), as.list(stored))
  expect_identical(is.na(study$nmi), study$replicate == 1)
  expect_identical(readRDS(file.path(folder, "1-1.rds"))$k, stored$k)
})

test_that("after kill -9 a study resumes with nothing lost or repeated", {
  skip_on_cran()
  skip_if_not_installed("callr")
  job <- function(folder, log) {
    generate <- function() {
      file <- Sys.getenv("CLBIC_TEST_LOG")
      cat("drawn\n", file = file, append = TRUE)
      # The first run stalls in its sixth replicate, and is killed there.
      if (nzchar(Sys.getenv("CLBIC_TEST_STALL")) && length(readLines(file)) == 6) Sys.sleep(600)
      clbic::simulate_sbm(c(20, 20), c(0.5, 0.2))
    }
    Sys.setenv(CLBIC_TEST_LOG = log)
    clbic::run_study(generate, "clbic", 12, k = 1:3, seed = 1, checkpoint = folder)
  }
  folder <- withr::local_tempdir()
  logs <- c(write_file(raw()), write_file(raw()), write_file(raw()))
  process <- callr::r_bg(
    job, list(folder, logs[1]), env = c(callr::rcmd_safe_env(), CLBIC_TEST_STALL = "1")
  )
  withr::defer(process$kill())
  wait_until(function() length(readLines(logs[1], warn = FALSE)) == 6)
  process$kill()
  resumed <- callr::r(job, list(folder, logs[2]))
  expect_identical(untimed(resumed), untimed(callr::r(job, list(NULL, logs[3]))))
  expect_length(readLines(logs[2]), 7)
})

test_that("a checkpoint notices parameters in an environment, but not counters or caches", {
  settings <- list2env(list(p = 0.5, calls = 0, inner = list2env(list(n = 20))))
  cache <- new.env()
  remember <- function(key) cache[[key]] <- TRUE
  generators <- list(
    reads = function() simulate_sbm(settings$inner$n, settings$p),
    counts = function() {
      settings$calls <- settings$calls + 1
      remember(paste("call", settings$calls))
      simulate_sbm(settings$inner$n, settings$p)
    }
  )
  for (generator in generators) {
    folder <- withr::local_tempdir()
    study <- function() run_study(generator, list(size = nrow), 2, checkpoint = folder)
    study()
    expect_message(study(), "2 of 2")
    settings$p <- settings$p + 0.1
    expect_error(study(), class = "clbic_error_checkpoint")
    settings$p <- 0.5
    settings$inner$n <- 21
    expect_error(study(), class = "clbic_error_checkpoint")
    settings$inner$n <- 20
  }
  expect_identical(settings$calls, 2)
})

test_that("a replicate that failed is tried again", {
  folder <- withr::local_tempdir()
  size <- function(x) if (nzchar(Sys.getenv("CLBIC_TEST_FAIL"))) stop("disk full") else nrow(x)
  study <- function() run_study(blocks(0.1), list(size = size), 2, checkpoint = folder)
  expect_warning(withr::with_envvar(c(CLBIC_TEST_FAIL = "yes"), study()), "disk full")
  expect_identical(study()$k, c(45L, 45L))
  expect_message(study(), "2 of 2")
})

# A quick study whose `k` is a random number, so that a row from elsewhere shows.
lottery <- function(folder, replicates = 3, seed = 1, size = 5) {
  generator <- local(function() 1 - diag(size), list2env(list(size = size), parent = baseenv()))
  draw <- local(function(x) sample.int(1e6, 1), baseenv())
  run_study(generator, list(draw = draw), replicates, seed = seed, checkpoint = folder)
}

bytes_of <- function(path) readBin(path, "raw", file.size(path))

flipped <- function(bytes, at, bit = sample(0:7, 1)) {
  replace(bytes, at, xor(bytes[at], as.raw(2^bit)))
}

test_that("no wrong bit or cut in a file is ever read as something else", {
  withr::local_seed(1)
  folder <- withr::local_tempdir()
  lottery(folder, 1)
  path <- withr::local_tempfile()
  former <- test_path("reference", "checkpoint-2", c("1-1.rds", "design.rds"))
  for (source in c(file.path(folder, c("1-1.rds", "design.rds")), former)) {
    bytes <- bytes_of(source)
    value <- clbic:::read_sealed(source)$value
    read <- function(bytes) {
      writeBin(bytes, path)
      clbic:::read_sealed(path)$value
    }
    flips <- lapply(seq_along(bytes), function(at) read(flipped(bytes, at)))
    cuts <- lapply(seq(0, length(bytes) - 1, by = 7), function(size) read(head(bytes, size)))
    expect_identical(unique(c(list(value), Filter(length, c(flips, cuts)))), list(value))
    expect_identical(all(lengths(flips) > 0), !source %in% former)
  }
})

test_that("seeded damage to any files costs only what was damaged", {
  withr::local_seed(2)
  folder <- withr::local_tempdir()
  other <- withr::local_tempdir()
  first <- lottery(folder, 5)
  lottery(other, 5, seed = 2)
  faults <- list(
    cut = function(path) writeBin(head(bytes_of(path), sample(300, 1)), path),
    bit = function(path) writeBin(flipped(bytes_of(path), sample(file.size(path), 1)), path),
    zeros = function(path) writeBin(raw(file.size(path)), path),
    foreign = function(path) file.copy(file.path(other, basename(path)), path, overwrite = TRUE),
    moved = function(path) file.copy(file.path(folder, "1-5.rds"), path, overwrite = TRUE)
  )
  for (round in 1:12) {
    hit <- sample(4, 2)
    kinds <- sample(names(faults), 2, replace = TRUE)
    Map(function(kind, at) faults[[kind]](file.path(folder, paste0("1-", at, ".rds"))), kinds, hit)
    if (round %% 2 == 0) {
      c(faults[2:3], unlink)[[round %% 3 + 1]](file.path(folder, "design.rds"))
    }
    said <- paste(capture_messages(again <- lottery(folder, 5, seed = NULL)), collapse = "")
    expect_identical(untimed(again), untimed(first))
    expect_match(said, paste0("1-", hit[1], ".rds.* ", 5 - sum(kinds != "bit"), " of 5"))
    expect_match(capture_messages(lottery(folder, 5)), "5 of 5")
  }
  unlink(file.path(folder, "design.rds"))
  expect_error(lottery(folder, size = 6), "`generators`", class = "clbic_error_checkpoint")
  expect_message(lottery(folder, 5), "5 of 5")
})

test_that("of two designs that start together, one gets the folder", {
  skip_on_cran()
  skip_on_os("windows")
  lottery(NULL, 1)
  for (try in 1:8) {
    folder <- withr::local_tempdir()
    start <- Sys.time() + 0.1
    jobs <- lapply(5:6, function(size) {
      parallel::mcparallel({
        while (Sys.time() < start) NULL
        tryCatch(nrow(lottery(folder, 1, size = size)), clbic_error_checkpoint = function(e) 0L)
      })
    })
    expect_identical(sum(unlist(parallel::mccollect(jobs))), 1L)
  }
})

test_that("a run whose folder passes to another study writes nothing there, and loses nothing", {
  folder <- withr::local_tempdir()
  withr::local_options(clbic_test_meanwhile = function() {
    unlink(folder, recursive = TRUE)
    lottery(folder, 1, seed = 2)
  })
  slow <- function() {
    getOption("clbic_test_meanwhile")()
    ring(5)
  }
  expect_warning(
    study <- suppressMessages(run_study(slow, list(size = nrow), 2, checkpoint = folder)),
    "2 replicates could not be saved", class = "clbic_warning_checkpoint"
  )
  expect_identical(study$k, c(5L, 5L))
  expect_identical(dir(folder), c("1-1.rds", "design.rds"))
})

test_that("a full disk is reported, leaves no false file, and loses no row", {
  skip_on_cran()
  skip_if(!nzchar(Sys.which("prlimit")), "prlimit is missing")
  folder <- withr::local_tempdir()
  script <- withr::local_tempfile()
  writeLines(con = script, deparse(bquote({
    generator <- function() {
      system(paste("prlimit --fsize=100 --pid", Sys.getpid()))
      1 - diag(5)
    }
    study <- withCallingHandlers(
      suppressMessages(clbic::run_study(generator, list(size = nrow), 3, checkpoint = .(folder))),
      clbic_warning_checkpoint = function(warning) {
        cat("warned ")
        invokeRestart("muffleWarning")
      }
    )
    cat(study$k, "\n")
  })))
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  expect_identical(system(paste("trap '' XFSZ;", rscript, shQuote(script)), TRUE), "warned 5 5 5 ")
  expect_identical(dir(folder), "design.rds")
})

test_that("a checkpoint in format 3 resumes", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("reference", "checkpoint-3"), full.names = TRUE), folder)
  expect_message(small_study(checkpoint = folder, replicates = 2), "2 of 4")
})
