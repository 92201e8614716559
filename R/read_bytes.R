# From a file to UTF-8 bytes.

read_bytes <- function(path) {
  if (!file.exists(path) || dir.exists(path)) {
    abort(
      "file", "There is no file of that name. Check the path; the working directory is ",
      quoted(getwd()), "."
    )
  }
  check_file_size(file.size(path))
  # gzfile() also reads bzip2, xz and plain files.
  outcome <- tryCatch(
    explaining_memory(read_connection(gzfile(path, "rb"), file.size(path))),
    warning = identity, simpleError = identity
  )
  if (inherits(outcome, "condition")) {
    abort(
      "file", "It is unreadable or cut short (", conditionMessage(outcome), "). Get a new copy."
    )
  }
  check_gzip_length(path, length(outcome))
  outcome
}

# If the `expected` bytes are all there is, they are neither copied nor given room to spare.
read_connection <- function(connection, expected = 0) {
  force(connection)
  on.exit(close(connection))
  chunks <- list(readBin(connection, "raw", expected))
  repeat {
    chunk <- readBin(connection, "raw", min(2^26, 2^14 * 4^length(chunks)))
    if (length(chunk) == 0L) {
      return(if (length(chunks) == 1L) chunks[[1L]] else do.call(c, chunks))
    }
    chunks <- c(chunks, list(chunk))
    check_file_size(sum(as.double(lengths(chunks))))
  }
}

# R reads a truncated gzip file without a word. Its last four bytes should give the length of the
# last member, so a length above what was read means that they are something else.
check_gzip_length <- function(path, expanded) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  if (identical(readBin(connection, "raw", 2L), as.raw(c(0x1f, 0x8b)))) {
    seek(connection, max(0, file.size(path) - 4))
    if (sum(as.double(readBin(connection, "raw", 4L)) * 256^(0:3)) > expanded) {
      abort("file", "The gzip data is cut short. Get a new copy.")
    }
  }
}

check_file_size <- function(bytes) {
  if (bytes > limits$file_bytes) {
    abort("size", "It holds over 2 GB. Read it in parts, and pass a sparse matrix.")
  }
}

starts_with_bytes <- function(bytes, ...) {
  identical(utils::head(bytes, ...length()), as.raw(c(...)))
}

decode_text <- function(bytes, encoding) {
  encoding <- if (is.null(encoding)) guess_encoding(bytes) else check_string(encoding)
  text <- if (encoding == "UTF-8") bytes else recode(bytes, encoding)
  if (starts_with_bytes(text, 0xef, 0xbb, 0xbf)) {
    text <- text[-(1:3)]
  }
  if (length(text) == 0L) {
    abort("file", "It is empty.")
  }
  if (length(grepRaw(as.raw(0L), text, fixed = TRUE)) > 0L || !rs_is_utf8(text)) {
    abort("file", "It is not text in ", encoding, ". Set `encoding`, or export an edge list.")
  }
  text
}

guess_encoding <- function(bytes) {
  # Wide encodings put zero bytes, or a byte-order mark, in telltale places.
  zeros <- paste(as.integer(bytes[1:4] == 0), collapse = "")
  marked <- function(...) starts_with_bytes(bytes, ...)
  wide <- c(
    `UTF-32LE` = zeros == "0111" | marked(0xff, 0xfe, 0, 0),
    `UTF-32BE` = zeros == "1110" | marked(0, 0, 0xfe, 0xff),
    `UTF-16LE` = zeros == "0101" | marked(0xff, 0xfe),
    `UTF-16BE` = zeros == "1010" | marked(0xfe, 0xff)
  )
  if (length(bytes) >= 4L && any(wide)) {
    return(names(which(wide))[1L])
  }
  if (length(bytes) == 0L || rs_is_utf8(bytes)) {
    return("UTF-8")
  }
  declared <- regmatches(text_start(bytes, 100L), regexec(
    "^<[?]xml[^>]*encoding=.([A-Za-z0-9_-]+)", text_start(bytes, 100L), useBytes = TRUE
  ))[[1L]]
  if (length(declared) > 0L && !startsWith(toupper(declared[2L]), "UTF")) {
    return(declared[2L])
  }
  # C3 and then one of these is an accented letter in UTF-8, and all but unheard of in Latin-1.
  following <- as.integer(bytes[grepRaw(as.raw(0xc3), bytes, fixed = TRUE, all = TRUE) + 1L])
  if (any(following %in% 0x80:0xbf)) {
    abort("file", "It mixes UTF-8 with another encoding. Save it in one, or set `encoding`.")
  }
  inform(
    "encoding", "Read the file as Windows-1252 (Latin-1). If names look wrong, set `encoding`."
  )
  "CP1252"
}

recode <- function(bytes, encoding) {
  # Without `sub`, iconv() hands back the input when a raw vector does not convert.
  text <- tryCatch(
    explaining_memory(iconv(list(bytes), encoding, "UTF-8", sub = "\001", toRaw = TRUE)[[1L]]),
    simpleError = function(error) {
      abort("file", "R does not know the `encoding` ", quoted(encoding), ". See iconvlist().")
    }
  )
  if (is.null(text) || length(grepRaw(as.raw(1L), text, fixed = TRUE)) > 0L) {
    abort("file", "It is not text in ", encoding, ". Set `encoding`, or export an edge list.")
  }
  text
}

# The first `bytes` of the text as a string with LF line ends, for patterns to match.
text_start <- function(text, bytes = 2^14) {
  start <- utils::head(text, bytes)
  gsub("\r\n?", "\n", rawToChar(start[start != 0]), useBytes = TRUE, perl = TRUE)
}
