# Ids as text. as.character() would write the node 100000 as "1e+05".
id_text <- function(ids) {
  ids <- bare_ids(ids)
  if (!is.double(ids) || is.object(ids)) {
    return(enc2utf8(valid_text(as.character(ids))))
  }
  if (any(abs(ids) >= 2^53, na.rm = TRUE)) {
    abort(
      "input", "Some node ids are too long to be held as numbers, so different nodes may have ",
      "merged. Read the ids as text, as read_network() does."
    )
  }
  text <- as.character(ids)
  whole <- which(ids == round(ids))
  text[whole] <- sprintf("%.0f", ids[whole])
  text
}

# An order that no locale changes, and that puts "9" before "10" when all ids are digits.
# R's own radix sort of text is broken for good once it has run out of memory.
order_ids <- function(ids) {
  if (is.character(ids) && length(ids) > 0L) {
    run_rust(rs_order_ids, enc2utf8(valid_text(ids)), threads = 1L)
  } else {
    order(ids)
  }
}

sort_ids <- function(ids) {
  ids[order_ids(ids)]
}

# Labelled numbers, as from SPSS or Stata, and those in I(), are the numbers themselves.
bare_ids <- function(ids) {
  if (is.factor(ids)) {
    as.character(ids)
  } else if (inherits(ids, c("haven_labelled", "labelled", "AsIs")) &&
               !inherits(ids, "integer64")) {
    as.vector(unclass(ids))
  } else {
    ids
  }
}

# Ids that differ only in case or in spacing are most likely one node, but only the user can say.
note_alike_ids <- function(ids, what = "nodes") {
  # Most ids are plain, and plain ids can only be like one that is not.
  odd <- grepl("[^!-@_a-z]", ids, perl = TRUE, useBytes = TRUE)
  odd[odd] <- validEnc(ids[odd])
  if (!any(odd)) {
    return(invisible())
  }
  folded <- replace(ids, odd, tolower(single_spaced(ids[odd])))
  if (anyDuplicated(folded)) {
    alike <- ids[folded == folded[anyDuplicated(folded)]]
    inform(
      "ids", quoted(alike), " differ only in case or spacing. They were kept as different ", what,
      "."
    )
  }
}

single_spaced <- function(text) {
  spaced <- grepl("[^!-~]", text, perl = TRUE, useBytes = TRUE)
  replace(text, spaced, trimws(gsub("[\\h\\v]+", " ", text[spaced], perl = TRUE)))
}

# factor(), table() and names() spell the number 100000 as "1e+05".
plain_ids <- function(ids) {
  at <- if (is.character(ids)) grep("e+", ids, fixed = TRUE, useBytes = TRUE)
  at <- at[grepl("^[1-9]([.][0-9]{1,4})?e[+](0[5-9]|1[0-4])$", ids[at], useBytes = TRUE)]
  if (length(at) == 0L) ids else replace(ids, at, id_text(as.numeric(ids[at])))
}

match_ids <- function(ids, among) {
  position <- match(ids, among)
  spelt <- function(ids) plain_ids(valid_text(as.vector(ids)))
  if (anyNA(position)) match(spelt(ids), spelt(among)) else position
}
