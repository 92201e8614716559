# The header of UCINET's DL format.

dl_formats <- c(
  fm = "fullmatrix", lh = "lowerhalf", uh = "upperhalf", el1 = "edgelist1", el2 = "edgelist2",
  nl1 = "nodelist1", nl2 = "nodelist2", nl1b = "nodelist1b"
)

# The header's settings, and the `data` with the header blanked out, which keeps the line numbers.
split_dl <- function(text) {
  # Commas and spaces are alike, except inside quotes.
  commas <- grepRaw(",", text, fixed = TRUE, all = TRUE)
  quotes <- grepRaw('"', text, fixed = TRUE, all = TRUE)
  text[commas[findInterval(commas, quotes) %% 2L == 0L]] <- charToRaw(" ")
  start <- grepRaw("[[:space:]]data[ \t]*[:\r\n]", text, ignore.case = TRUE)
  if (length(start) == 0L) {
    abort("file", "It has no \"DATA:\" line. Add one before the data, or set `format`.")
  }
  header <- `Encoding<-`(rawToChar(text[seq_len(start)]), "UTF-8")
  keyword <- seq_len(grepRaw("[:\r\n]", text, offset = start + 1L))
  text[keyword[!text[keyword] %in% charToRaw("\r\n")]] <- charToRaw(" ")
  c(dl_settings(header), list(data = text))
}

dl_settings <- function(header) {
  sections <- "(?i)\\b((row|col|column|level|matrix)\\s+)?labels\\s*:"
  parts <- regmatches(header, gregexpr(sections, header, perl = TRUE), invert = NA)[[1L]]
  setting <- function(pattern, default = NA) {
    found <- regmatches(header, regexec(paste0("(?i)\\b", pattern), header, perl = TRUE))[[1L]]
    if (length(found) > 0L) tolower(found[2L]) else default
  }
  number <- function(key, default = NA) {
    parse_numbers(setting(paste0(key, "(?:\\s*=\\s*|\\s+)([0-9][0-9.e+]*)"), default))
  }
  size <- c(number("nr", number("n")), number("nc", number("n")), number("nm", 1))
  if (anyNA(size) || any(size < 1) || any(size != round(size))) {
    abort("file", "Its header does not give the number of nodes. Add it, as in \"N=34\".")
  }
  labelled <- function(kind) {
    dl_labels(parts[match(TRUE, grepl(kind, parts, ignore.case = TRUE)) + 1L])
  }
  list(
    rows = size[1L], columns = size[2L], matrices = size[3L],
    format = dl_format(setting("format\\s*=?\\s*(\\w+)", "fullmatrix")),
    diagonal = setting("diagonal\\s*=?\\s*(\\w+)", "present") != "absent",
    embedded = !is.na(setting("labels\\s*:?\\s*(embedded)")),
    labels = labelled("^(row\\s+)?labels\\s*:$") %||% labelled("^col(umn)?\\s+labels\\s*:$"),
    column_labels = labelled("^col(umn)?\\s+labels\\s*:$"),
    row_labels = labelled("^row\\s+labels\\s*:$"),
    matrix_labels = labelled("^(level|matrix)\\s+labels\\s*:$")
  )
}

dl_labels <- function(section) {
  keywords <- "(?im)^\\s*((format|diagonal)\\s*=|(\\w+ )?labels embedded|embedded\\s*$).*"
  section <- gsub(keywords, "", section, perl = TRUE)
  if (!is.na(section) && nzchar(section)) unlist(text_rows(charToRaw(section), comment = "")$fields)
}

# One of the published school files spells its format "EDGRLIST1".
dl_format <- function(word) {
  if (word %in% names(dl_formats)) {
    return(dl_formats[[word]])
  }
  if (word %in% dl_formats) {
    return(word)
  }
  # Another ending is another format, not a slip.
  ending <- function(name) sub("^[a-z]*", "", name)
  near <- unname(
    dl_formats[utils::adist(word, dl_formats) == 1 & ending(dl_formats) == ending(word)]
  )
  if (length(near) != 1L) {
    abort(
      "file", "Its format ", quoted(word), " is not read. Export one of ",
      quoted(dl_formats, Inf), "."
    )
  }
  inform("format", "Took the DL format ", quoted(word), " for ", quoted(near), ".")
  near
}
