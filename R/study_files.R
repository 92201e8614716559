# Files that prove themselves. Each holds its record twice: compressed, so that readRDS() can open
# it, and followed by a checksum. Nothing is parsed that has not passed one.

checksum <- function(bytes) charToRaw(cli::hash_raw_md5(bytes))

sealed_bytes <- function(value) {
  record <- memCompress(serialize(value, NULL, version = 2L), "bzip2")
  rep(c(record, checksum(record)), 2L)
}

# NULL if there is no such file.
file_bytes <- function(path) {
  tryCatch(suppressWarnings(readBin(path, "raw", file.size(path))), error = function(error) NULL)
}

# The `value` in a file, if it has a sound one, and its `state`: "absent", "sound", "mendable" if
# one copy is sound, "former" if it is in format 1 or 2, or "damaged".
read_sealed <- function(path) {
  bytes <- file_bytes(path)
  if (is.null(bytes)) {
    return(list(state = "absent"))
  }
  half <- length(bytes) %/% 2L
  copies <- if (half > 32L) list(bytes[seq_len(half)], bytes[-seq_len(half)])
  passes <- function(copy) identical(checksum(utils::head(copy, -32L)), utils::tail(copy, 32L))
  sound <- Filter(passes, copies)
  if (length(sound) > 0L) {
    value <- unserialize(memDecompress(utils::head(sound[[1L]], -32L), "bzip2"))
    return(list(state = if (length(sound) == 2L) "sound" else "mendable", value = value))
  }
  value <- read_former(path, bytes)
  list(state = if (is.null(value)) "damaged" else "former", value = value)
}

# saveRDS() wrote these. gzip ends with a checksum and a length, but readRDS() parses before it gets
# there.
read_former <- function(path, bytes) {
  if (length(bytes) < 18L || !identical(bytes[1:2], as.raw(c(0x1f, 0x8b)))) {
    return(NULL)
  }
  size <- sum(as.integer(utils::tail(bytes, 4L)) * 256^(0:3))
  connection <- gzfile(path, "rb")
  on.exit(close(connection))
  unpack <- function() {
    # Deflate shrinks at most about a thousandfold.
    record <- readBin(connection, "raw", min(size, 1100 * length(bytes)) + 1)
    if (length(record) == size) unserialize(record)
  }
  tryCatch(unpack(), warning = function(warning) NULL, error = function(error) NULL)
}

# Gives NULL, or else why it failed. The file appears only once it has been read back whole. Unless
# it is to `replace` one, a file that is there stays.
write_sealed <- function(value, path, replace = TRUE) {
  partial <- tempfile("partial-", dirname(path))
  on.exit(unlink(partial))
  bytes <- sealed_bytes(value)
  write <- function() {
    writeBin(bytes, partial)
    if (!identical(file_bytes(partial), bytes)) {
      return("it did not read back as it was written")
    }
    # Of several links to one name only one is made. Some file systems have no links.
    placed <- !replace && (suppressWarnings(file.link(partial, path)) || file.exists(path))
    if (!placed && !file.rename(partial, path)) "it could not be renamed"
  }
  heard <- listen(write())
  problem <- heard$value %||% heard$error$message
  # R gives the system's reason in a warning.
  if (!is.null(problem)) c(vapply(heard$conditions, conditionMessage, ""), problem)[1L]
}
