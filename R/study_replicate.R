# One replicate of a study: a row per selector, whatever fails.

# The columns that a measure may not be named for. Later ones give way to it.
study_columns <- c(
  "setting", "replicate", "selector", "truth", "truth_columns", "k", "k_columns", "rand_index",
  "median_ratio", "error"
)

later_columns <- list(
  adjusted_rand_index = NA_real_, nmi = NA_real_, seconds = NA_real_, nodes = NA_integer_,
  nodes_scored = NA_integer_, messages = NA_character_, warnings = NA_character_
)

run_replicate <- function(design, setting, replicate) {
  rows <- data.frame(
    setting = names(design$generators)[setting], replicate = replicate,
    selector = names(design$selectors), truth = NA_integer_, k = NA_integer_,
    rand_index = NA_real_, median_ratio = NA_real_, error = NA_character_, later_columns
  )
  # The value of `code`, or NULL. What it says or fails of goes to the rows `at`.
  attempt <- function(step, code, at = TRUE) {
    heard <- listen(code)
    rows[at, ] <<- with_conditions(rows[at, ], heard, step)
    heard
  }
  drawn <- attempt("generator: ", read_draw(design$generators[[setting]]()))$value
  if (is.null(drawn)) {
    return(rows)
  }
  rows[c("truth", "truth_columns")[seq_along(drawn$k)]] <- as.list(drawn$k)
  select <- selector_runner(drawn$adjacency, design$k, drawn$options, design$cluster)
  heard <- Map(design$selectors, seq_len(nrow(rows)), f = function(selector, at) {
    attempt("", at = at, {
      warn_out_of_reach(selector, drawn$k, design$k)
      select(selector)
    })
  })
  chosen <- lapply(heard, function(one) one$value %||% list(k = NA_integer_))
  answers <- choices_table(chosen)
  rows[names(answers)] <- answers
  rows$seconds <- unname(vapply(heard, `[[`, 1, "seconds"))
  rows$nodes <- node_count(drawn$adjacency, drawn$options)
  answered <- which(!is.na(rows$k))
  scores <- function(step, score) {
    lapply(answered, function(at) attempt(step, score(chosen[[at]]), at)$value)
  }
  quality <- scores("labels: ", function(choice) label_quality(choice$labels, drawn))
  # `measure` draws its random numbers before `score` does, so that adding one changes no other.
  extra <- if (!is.null(design$measure)) {
    attempt("measure: ", check_measures(design$measure(drawn$value), "measure"))$value
  }
  own <- if (!is.null(design$score)) {
    scores("score: ", function(choice) {
      check_measures(design$score(choice$result, drawn$value), "score")
    })
  }
  rows <- with_values(rows, quality, answered)
  rows[names(extra)] <- as.list(extra)
  with_values(rows, own, answered)
}

# `values` has named numbers for each of the rows `at`.
with_values <- function(rows, values, at) {
  for (index in seq_along(values)) {
    for (name in names(values[[index]])) {
      rows[at[index], name] <- values[[index]][[name]]
    }
  }
  rows
}

warn_out_of_reach <- function(selector, truth, k) {
  if (takes_candidates(selector) && !all(truth %in% c(k, NA))) {
    warn("reach", out_of_reach)
  }
}

read_draw <- function(value) {
  described <- holds_adjacency(value)
  labels <- if (described) value[["labels"]]
  k <- if (described) value[["k"]] %||% if (!is.null(labels)) length(unique(stats::na.omit(labels)))
  network <- if (described) value$adjacency else value
  options <- shown_options(network, drawn_options(value))
  if (is_prepared(network)) {
    again <- refittable(network)
    options <- again$options
    options$signed <- if ("signed" %in% kinds_in_use(network)) TRUE
    network <- again$network
  }
  adjacency <- network_matrices(network, options)
  options$layer <- NULL
  list(
    value = value, adjacency = adjacency, options = options,
    labels = labels, k = if (is.null(k)) NA_integer_ else check_answer(k, "k")
  )
}

# Gaps and a rectangle speak for themselves.
shown_options <- function(network, options) {
  layers <- if (is.list(network) && holds_layers(network)) network else list(network)
  for (x in Filter(function(x) is.matrix(x) && is.numeric(x) || is(x, "Matrix"), layers)) {
    options$bipartite <- options$bipartite || nrow(x) != ncol(x)
    options$missing <- if (anyNA(x)) "omit" else options$missing
  }
  options
}

# Of the nodes that have both a label and a true one.
label_quality <- function(labels, drawn) {
  if (is.null(labels)) {
    return(NULL)
  }
  known <- !is.na(labels)
  plain <- length(options_in_use(drawn$options)) == 0L && !is.list(drawn$adjacency)
  both <- if (!is.null(drawn$labels)) hush(paired_labels(labels, drawn$labels))
  rand <- if (!is.null(both)) run_rust(rs_rand, both$truth, both$labels)
  Filter(Negate(is.null), list(
    rand_index = rand$plain, adjusted_rand_index = rand$adjusted,
    nmi = if (!is.null(both)) mutual_information(both$labels, both$truth),
    nodes_scored = if (is.null(both)) sum(known) else length(both$labels),
    median_ratio = if (plain) {
      hush(median_ratio(drawn$adjacency[known, known], labels[known], "all"))
    }
  ))
}

# Over the mean of the two entropies; 1 if both are 0.
mutual_information <- function(first, second) {
  entropy <- function(labels) {
    shares <- proportions(tabulate(match(labels, unique(labels))))
    -sum(shares * log(shares))
  }
  apart <- entropy(first) + entropy(second)
  if (apart == 0) 1 else max(0, 2 - 2 * entropy(first + as.double(max(first)) * second) / apart)
}

check_measures <- function(values, name) {
  values <- unlist(values)
  if (!is.numeric(values) && !is.logical(values) || any(names(values) %in% study_columns)) {
    abort(
      "input", "`", name, "` must return numbers, under other names than ",
      quoted(study_columns, Inf), "."
    )
  }
  check_distinct_names(values + 0L, name)
}
