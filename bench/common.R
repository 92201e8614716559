# What the benchmarks share. bench/run loads it.
options(width = 120)
shared_scripts <- paste0("bench/", c("baseline", "networks", "continua", "families", "peers"), ".R")
invisible(lapply(shared_scripts, source))

quietly <- function(code) suppressMessages(suppressWarnings(code))

# The last value of `run()`, and the median of its elapsed seconds.
timed <- function(run, times = 1) {
  value <- NULL
  seconds <- vapply(seq_len(times), function(time) {
    gc()
    start <- Sys.time()
    value <<- quietly(run())
    as.double(Sys.time() - start, units = "secs")
  }, 1)
  list(value = value, seconds = median(seconds))
}

simulation_1 <- function() paper_design("table1")$generators[["Eq 0.10"]]()

# Mean degree `degree`, with the share `inner` of each node's edges inside its community.
sparse_theta <- function(n, k, inner = 0.7, degree = 20) {
  degree * c(inner, (1 - inner) / (k - 1)) / (n / k)
}

# Nodes are shuffled, because in community order the cache would flatter every method.
equal_blocks <- function(n, k, ...) {
  network <- simulate_sbm(rep(n / k, k), sparse_theta(n, k, ...))
  order <- sample(n)
  list(adjacency = network$adjacency[order, order], labels = network$labels[order], k = k)
}

# The code is hashed as it is now, since it may be edited while a benchmark runs.
script_hashes <- tools::md5sum(list.files("bench", recursive = TRUE, full.names = TRUE))
package_hashes <- tools::md5sum(
  list.files(system.file(c("R", "libs"), package = "clbic"), recursive = TRUE, full.names = TRUE)
)

# Where the benchmark `name` keeps its results. The folder is named for the code that makes them, so
# no change is served stale figures. Unless they are `ours`, the package is no part of that.
cache_folder <- function(name, ours = TRUE) {
  own <- grepl(paste0("^bench/(", name, "[./]|common[.]|with_)"), names(script_hashes))
  hashes <- c(script_hashes[own], script_hashes[shared_scripts], if (ours) package_hashes)
  file.path("output", name, substr(cli::hash_md5(paste(hashes, collapse = "")), 1, 12))
}

# The value of `run()`, which is kept so that a benchmark can resume.
resumed <- function(benchmark, name, run) {
  path <- file.path(cache_folder(benchmark), paste0(make.names(name), ".rds"))
  if (!file.exists(path)) {
    value <- run()
    dir.create(dirname(path), FALSE, recursive = TRUE)
    saveRDS(value, path)
  }
  readRDS(path)
}

# Seconds from a stop request to R's return. A time limit reaches the workers as Ctrl-C does.
stop_delay <- function(after, call) {
  run <- timed(function() {
    setTimeLimit(elapsed = after)
    on.exit(setTimeLimit())
    tryCatch(is.null(call()), error = function(error) TRUE)
  })
  if (run$value) run$seconds - after else NA
}

# In a fresh process, so that it counts R, the network and the call, and nothing else.
peak_gb <- function(a, run) {
  path <- tempfile()
  saveRDS(a, path, compress = FALSE)
  callr::r(args = list(path, run), function(path, run) {
    suppressWarnings(run(readRDS(path)))
    status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
    as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE))) * 1024 / 1e9
  })
}

show_rows <- function(rows) print(do.call(rbind, rows), digits = 3, row.names = FALSE)
