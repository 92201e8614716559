# Argument checks. Each returns the value in the type that the rest of the package expects.

check_choice <- function(value, choices, name = deparse(substitute(value))) {
  if (!is.character(value) || length(value) != 1L || !value %in% choices) {
    abort("input", "`", name, "` must be one of ", quoted(choices, Inf), ".")
  }
  value
}

check_flag <- function(value, name = deparse(substitute(value))) {
  if (!isTRUE(value) && !isFALSE(value)) {
    abort("input", "`", name, "` must be TRUE or FALSE.")
  }
  isTRUE(value)
}

check_string <- function(value, name = deparse(substitute(value))) {
  if (!is.character(value) || length(value) != 1L || is.na(value)) {
    abort("input", "`", name, "` must be a single string.")
  }
  value
}

is_within <- function(value, lower, upper) {
  is.numeric(value) && length(value) > 0L && all(is.finite(value)) &&
    all(value >= lower & value <= upper)
}

check_number <- function(value, lower, upper, name = deparse(substitute(value))) {
  if (length(value) != 1L || !is_within(value, lower, upper)) {
    abort("input", "`", name, "` must be one number from ", lower, " to ", upper, ".")
  }
  as.double(value)
}

check_counts <- function(value, lower = 1L, upper = .Machine$integer.max,
                         name = deparse(substitute(value))) {
  if (!is_within(value, lower, upper) || any(value != round(value))) {
    abort("input", "`", name, "` must hold whole numbers from ", lower, " to ", commas(upper), ".")
  }
  as.integer(value)
}

check_count <- function(value, lower = 1L, upper = .Machine$integer.max,
                        name = deparse(substitute(value))) {
  if (length(value) != 1L || !is_within(value, lower, upper) || value != round(value)) {
    abort("input", "`", name, "` must be one whole number from ", lower, " to ", commas(upper), ".")
  }
  as.integer(value)
}

check_dots_empty <- function(...) {
  if (...length() > 0L) {
    given <- setdiff(...names(), c("", NA))
    abort(
      "input", "Unknown argument", if (length(given) > 0L) paste0(" ", quoted(given)),
      ". Check the spelling; arguments after `...` must be named in full."
    )
  }
}

check_nodes <- function(nodes) {
  if (nodes > limits$nodes) {
    abort(
      "size", "The network has ", commas(nodes), " nodes, and the limit is ",
      commas(limits$nodes), ". Check the stated size, or use a part of the network."
    )
  }
  as.integer(nodes)
}

check_layer_count <- function(count) {
  if (count == 0L || count > limits$layers) {
    abort(
      "input", "There are ", commas(count), " layers, and there must be from 1 to ", limits$layers,
      ". Check what marks the layers, or join some."
    )
  }
}

# One number of communities that `network` can hold.
check_k <- function(k, network, name = "k", most = limits$spectral_k) {
  check_count(k, upper = min(network$n, most), name = name)
}

# For work that needs a full k x k table.
check_table_k <- function(k, task, most = limits$label_k) {
  if (k > most) {
    abort(
      "size", task, " is limited to ", commas(most), " communities, and there are ",
      commas(k), ". Use a coarser partition."
    )
  }
  k
}

# Sorted, distinct candidates. Of a long rising run such as 1:1e8, which R holds as its two ends,
# only the part that could be used is ever spelt out.
check_range <- function(k) {
  rising <- length(k) > 1e5 && isFALSE(is.unsorted(k))
  if (rising && k[1e5] > limits$label_k) {
    k <- k[seq_len(1e5)]
  }
  sort(unique(check_counts(k, name = "k")))
}

# Sorted, distinct candidates that `network` can hold.
check_candidates <- function(k, network, quiet = FALSE, most = limits$spectral_k) {
  k <- check_range(k)
  if (k[1L] > network$n) {
    abort("input", "Every `k` is above the ", network$n, " nodes analysed. Use smaller values.")
  }
  if (max(k) > network$n && !quiet) {
    inform("candidates", "Left out the values of `k` above the ", network$n, " nodes analysed.")
  }
  k <- k[k <= network$n]
  if (max(k) > most) {
    abort("size", "`k` goes past the limit of ", commas(most), ". Lower it, or use select_k().")
  }
  k
}

# How hard to work. Shortcuts start where exact answers stop being cheap.
check_effort <- function(nstart, exact, network) {
  list(
    nstart = check_count(nstart, upper = 1e5),
    exact = if (is.null(exact)) network$n < 5000L else check_flag(exact)
  )
}

`%||%` <- function(x, y) if (is.null(x)) y else x

are_distinct <- function(values) !anyNA(values) && !anyDuplicated(values)

# The position that a user's name or number picks among `choices`, which may have `numbers` of
# their own.
pick <- function(wanted, choices, argument, numbers = seq_along(choices)) {
  at <- match(wanted, if (is.numeric(wanted) || !all(wanted %in% choices)) numbers else choices)
  if (length(at) != 1L || is.na(at)) {
    abort(
      "input", argument, " must be one of ", quoted(choices, 10L), ", or its number: ",
      toString(utils::head(numbers, 10L)), "."
    )
  }
  at
}

# Text that is not valid in its own encoding is most often Latin-1 that nobody declared.
valid_text <- function(text) {
  broken <- if (is.character(text)) !validEnc(text)
  if (any(broken)) replace(text, broken, iconv(text[broken], "latin1", "UTF-8")) else text
}

# What single precision, or a few operations in it, can change of a number near 1.
rounding <- 1e-6
