# Ids as text. as.character() would write the node 100000 as "1e+05".
id_text <- function(ids) {
  if (!is.double(ids) || is.object(ids)) {
    return(enc2utf8(as.character(ids)))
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
order_ids <- function(ids) {
  if (!is.character(ids)) {
    return(order(ids))
  }
  ids <- enc2utf8(ids)
  if (any(grepl("[^0-9]", ids, useBytes = TRUE, perl = TRUE))) {
    order(ids, method = "radix")
  } else {
    order(nchar(ids, "bytes"), ids, method = "radix")
  }
}

sort_ids <- function(ids) {
  ids[order_ids(ids)]
}
