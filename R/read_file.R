# A file to a reading. `options` are those of the network, with the arguments of read_network().
read_file <- function(path, options) {
  file <- open_archive(read_bytes(path), path, options$part)
  c(read_any(file, options), list(path = path))
}

is_path <- function(x) is.character(x) && length(x) == 1L && !is.matrix(x)

# Whatever is wrong with the contents is an error of the file, and names it. Only read_network()
# has all the arguments that such an error may advise, so other callers are `indirect`.
naming_file <- function(path, code, indirect = FALSE) {
  rename <- function(error) {
    text <- conditionMessage(error)
    abort(
      if (inherits(error, "clbic_error_size")) "size" else "file",
      "Cannot read ", quoted(path), ". ", text,
      if (indirect && grepl("`", text, fixed = TRUE) && !grepl("()", text, fixed = TRUE)) {
        " A file's arguments go to read_network(), whose result you can pass on."
      }
    )
  }
  tryCatch(
    explaining_memory(code),
    clbic_error_file = rename, clbic_error_input = rename, clbic_error_size = rename
  )
}

read_any <- function(file, options) {
  if (isTRUE(file$workbook) || starts_with_bytes(file$bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    return(read_workbook(file$bytes, options))
  }
  check_not_binary(file$bytes)
  extension <- file_extension(file$name)
  if (startsWith(extension, "##")) {
    refuse_format(foreign_extensions[["##h"]])
  }
  text <- decode_text(file$bytes, options$encoding)
  if (options$format == "auto") {
    options$format <- guess_file_format(text, extension, options)
  }
  options$part <- file$part
  (if (options$format %in% names(format_titles)) read_parsed else read_delimited)(text, options)
}

# The arguments of read_network() that say how a file is written, checked.
file_options <- function(format = "auto", columns = NULL, header = NULL, sep = NULL, dec = NULL,
                         skip = NULL, comment = NULL, encoding = NULL, sheet = NULL, part = NULL,
                         ...) {
  check_dots_empty(...)
  check_choice(format, c("auto", "edgelist", "adjacency", "adjlist", names(format_titles)))
  if (!is.null(sep) && nchar(check_string(sep)) > 1L) {
    abort("input", "`sep` must be one character.")
  }
  list(
    format = format, columns = columns, header = if (!is.null(header)) check_flag(header),
    sep = if (!is.null(sep)) sub(" ", "", enc2utf8(sep), fixed = TRUE),
    dec = if (!is.null(dec)) check_choice(dec, c(".", ",")),
    skip = if (!is.null(skip)) check_count(skip, lower = 0L),
    comment = if (!is.null(comment)) enc2utf8(check_string(comment)),
    encoding = encoding, sheet = sheet, part = part
  )
}
