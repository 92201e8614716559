# What the benchmarks share. bench/run loads it.
options(width = 120)
source("bench/baseline.R")
source("bench/networks.R")
source("bench/continua.R")
source("bench/families.R")
source("bench/peers.R")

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
eight_blocks <- function(n) {
  network <- simulate_sbm(rep(n / 8, 8), sparse_theta(n, 8))
  order <- sample(n)
  list(adjacency = network$adjacency[order, order], labels = network$labels[order], k = 8L)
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
