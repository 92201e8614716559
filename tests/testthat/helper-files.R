# Writes `content` (lines, or raw bytes) to a file that lasts as long as the calling test.
write_file <- function(content, ending = "\n", ext = ".txt", frame = parent.frame()) {
  path <- withr::local_tempfile(fileext = ext, .local_envir = frame)
  if (!is.raw(content)) {
    content <- charToRaw(enc2utf8(paste0(content, ending, collapse = "")))
  }
  writeBin(content, path)
  path
}

read_quietly <- function(...) suppressMessages(read_network(...))

read_lines <- function(content, ...) {
  as.matrix(read_quietly(write_file(content), ...))
}

expect_file_error <- function(content, pattern, ...) {
  testthat::expect_error(read_lines(content, ...), pattern, class = "clbic_error_file")
}

# The dense matrix of a few arcs, with `nodes` in the order given.
arcs_matrix <- function(nodes, from, to, weight = 1) {
  a <- matrix(0, length(nodes), length(nodes), dimnames = list(nodes, nodes))
  a[cbind(from, to)] <- weight
  a
}

wait_until <- function(ready) {
  for (attempt in 1:1200) {
    if (ready()) {
      return(invisible())
    }
    Sys.sleep(0.1)
  }
  stop("Gave up waiting for another process.")
}

# Nodes, and distinct undirected pairs.
size_of <- function(a) {
  a <- abs(as.matrix(a))
  c(nrow(a), sum((a + t(a))[upper.tri(a)] > 0))
}
