# Checks on the node ids of an edge-list file, where a slip makes a new node without any sign.

spreadsheet_error <- "^#(N/A|[A-Z/0]+[!?])$"

# Returns `names` with numbers spelt one way: R writes 100000 as 1e+05, and pandas 1 as 1.0.
file_ids <- function(names) {
  odd <- grepl("[^0-9]", names, perl = TRUE, useBytes = TRUE)
  if (!any(odd)) {
    return(names)
  }
  broken <- grep(spreadsheet_error, names[startsWith(names, "#")], value = TRUE)
  if (length(broken) > 0L) {
    abort(
      "file", "It has the spreadsheet error ", quoted(broken, 1L), " for a node. Correct that cell."
    )
  }
  respelt <- grepl("^[0-9]+([.]0+|([.][0-9]+)?[eE][+][0-9]+)$", names[odd], perl = TRUE)
  if (all(respelt)) {
    return(replace(names, odd, plain_digits(names[odd])))
  }
  if (mean(odd) < 0.25) {
    inform(
      "ids", "Most node ids are numbers, but not ", quoted(names[odd]), ". They were kept as nodes."
    )
  }
  # Text from web pages has no-break spaces, which look like any other.
  spaced <- which(grepl("\u00a0", names, fixed = TRUE, useBytes = TRUE))
  plain <- gsub("\u00a0", " ", names[spaced], fixed = TRUE)
  twins <- if (length(plain) > 0L) which(plain %in% names)
  if (length(twins) > 0L) {
    inform("ids", quoted(plain[twins]), " also appears with a no-break space. It is one node.")
    names[spaced[twins]] <- plain[twins]
  }
  note_alike_ids(if (length(twins) > 0L) names[-spaced[twins]] else names)
  names
}

plain_digits <- function(ids) {
  scientific <- grepl("[eE]", ids)
  values <- as.numeric(ids[scientific])
  if (any(values >= 1e15)) {
    abort(
      "file", "Long ids such as ", quoted(ids[scientific][values >= 1e15], 1L),
      " have been rounded, so different nodes may have merged. Export the ids as text."
    )
  }
  replace(sub("[.]0+$", "", ids), scientific, id_text(values))
}

# A name such as (1, 2) falls in two at its comma.
check_brackets <- function(names) {
  matching <- function(pattern) grep(pattern, names, perl = TRUE, useBytes = TRUE)
  opened <- matching("^[([{][^])}]*$")
  if (length(opened) > length(names) / 8 && length(matching("^[^([{]*[])}]")) > 0L) {
    abort(
      "file", "Names such as ", quoted(names[opened], 1L), " seem cut in two inside their ",
      "brackets. Put each name in double quotes; if each line is one pair, remove its brackets."
    )
  }
}
