# What the names of a table's columns say about them.

end_words <- list(
  from = c(
    "from", "source", "src", "sender", "ego", "tail", "exporter", "origin", "citing", "nominator",
    "follower", "caller"
  ),
  to = c(
    "to", "target", "dst", "dest", "tgt", "receiver", "recipient", "alter", "head", "importer",
    "destination", "cited", "nominee", "followee", "callee"
  )
)
# A word for an end may come with these, as in `source_id` and `FromNodeId`.
end_affix <- "(node|vertex|user|id|name|label)*"

name_patterns <- c(
  weight = "^(weights?|value|strength)$",
  count = "^(n|w|wt|counts?|freq|frequency|times|total|amount|volume|edgeweight)$",
  tie = paste0(
    "(^|[a-z])(ties?|tied|edge|link|linked|friends?|friendship|advice|knows|connected|present|",
    "relation|nominated|interaction|contact)$"
  ),
  time = "^(t|ts|unixtime|year|month|week|day|wave|period|onset|terminus)$|time(stamp)?$|date$",
  row = "^(|x|1|index|row|rowid|rownames?|no|nr|key|unnamed0|edge|edgeid|eid|linkid)$",
  sign = "^signs?$", relation = "^(relation|layer)$", type = "^type$",
  nominee = "friend|nom|choice|alter|partner|contact|advi|peer|pick|neighbou?r|best"
)

name_keys <- function(names) gsub("[^a-z0-9]", "", tolower(valid_text(names)), perl = TRUE)

is_named <- function(names, kinds) {
  grepl(paste(name_patterns[kinds], collapse = "|"), name_keys(names), perl = TRUE)
}

# The positions of two names that can only mean a sender and a receiver, or NULL.
named_ends <- function(names) {
  keys <- name_keys(names)
  found <- lapply(end_words, function(words) {
    pattern <- paste0("^", end_affix, "(", paste(words, collapse = "|"), ")", end_affix, "$")
    at <- grep(pattern, keys, perl = TRUE)
    list(at = at, affix = sub(paste(words, collapse = "|"), "", keys[at], perl = TRUE))
  })
  # Ids go with ids and names with names, and a bare word comes first.
  shared <- intersect(found$from$affix, found$to$affix)
  affix <- if ("" %in% shared) "" else shared[1L]
  ends <- vapply(found, function(end) end$at[match(affix, end$affix, 1L)], 1L, USE.NAMES = FALSE)
  if (anyNA(ends)) {
    ends <- match(c("node1", "node2"), keys)
  }
  if (!anyNA(ends) && !"node3" %in% keys) ends
}

# Pairs of columns whose names differ only in a last 1 and 2, a and b, and so on.
paired_names <- function(names) {
  keys <- name_keys(names)
  stems <- substr(keys, 1L, nchar(keys) - 1L)
  # A third of a kind makes them a run.
  pairs <- lapply(strsplit(c("123", "abc", "ijk", "uv-"), ""), function(ends) {
    first <- which(keys == paste0(stems, ends[1L]) & !paste0(stems, ends[3L]) %in% keys)
    Map(c, first, match(paste0(stems[first], ends[2L]), keys))
  })
  Filter(Negate(anyNA), unlist(pairs, recursive = FALSE))
}

# The columns of the first run of names such as `friend1`, `friend2`, ... that follows another.
numbered_columns <- function(names) {
  keys <- name_keys(names)
  stems <- sub("0?[0-9]+$", "", keys, perl = TRUE)
  numbered <- stems != keys & !stems %in% c("", "v", "x")
  runs <- split(which(numbered), factor(stems[numbered], unique(stems[numbered])))
  runs <- Filter(function(run) length(run) > 1L && run[1L] > 1L, runs)
  # A word for nominations outranks a run such as `grade1`, `grade2`.
  unname(c(runs[is_named(names(runs), "nominee")], runs, list(NULL))[[1L]])
}

has_default_names <- function(names) {
  identical(names, paste0("V", seq_along(names))) || identical(names, paste0("X", seq_along(names)))
}
