# Zip archives. The file is read from the archive into memory, so no path in it is ever written to.

is_zip <- function(bytes) starts_with_bytes(bytes, 0x50, 0x4b, 0x03, 0x04)

# The `bytes` and the `name` of the file to read. An Excel workbook is a zip too, and stays whole.
open_archive <- function(bytes, name, part) {
  if (!is_zip(bytes)) {
    return(list(bytes = bytes, name = name, part = part))
  }
  path <- tempfile(fileext = ".zip")
  on.exit(unlink(path))
  writeBin(bytes, path)
  files <- unzipping(utils::unzip(path, list = TRUE))
  if (any(startsWith(files$Name, "xl/"))) {
    return(list(bytes = bytes, name = name, workbook = TRUE))
  }
  if (any(files$Name %in% c("mimetype", "[Content_Types].xml"))) {
    refuse_format("an OpenDocument or Office file other than Excel's")
  }
  clutter <- "/$|^__MACOSX/|(^|/)([.]DS_Store|Thumbs[.]db)$"
  files <- files[!grepl(clutter, files$Name, useBytes = TRUE), ]
  if (nrow(files) != 1L && is.null(part)) {
    abort("file", "The archive holds ", quoted(files$Name, 10L), ". Pick one file with `part`.")
  }
  at <- pick(part %||% 1L, files$Name, "`part`")
  check_file_size(files$Length[at])
  bytes <- unzipping(read_connection(unz(path, files$Name[at], "rb")))
  if (length(bytes) != files$Length[at]) {
    abort("file", "The zip data is damaged. Get a new copy.")
  }
  # The file may be compressed in its turn.
  writeBin(bytes, path)
  inner <- read_bytes(path)
  list(bytes = inner, name = files$Name[at], workbook = is_zip(inner))
}

unzipping <- function(code) {
  outcome <- tryCatch(explaining_memory(code), warning = identity, simpleError = identity)
  if (inherits(outcome, "condition")) {
    abort(
      "file", "The zip archive is damaged, encrypted or cut short. Unpack it, or get a new copy."
    )
  }
  outcome
}
