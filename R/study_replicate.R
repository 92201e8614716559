# One replicate of a study: a row per selector, whatever fails.
run_replicate <- function(design, setting, replicate) {
  rows <- data.frame(
    setting = names(design$generators)[setting], replicate = replicate,
    selector = names(design$selectors), truth = NA_integer_, k = NA_integer_,
    rand_index = NA_real_, median_ratio = NA_real_, error = NA_character_
  )
  attempt <- function(step, code) {
    tryCatch(hush(code), error = function(error) {
      rows$error[is.na(rows$error)] <<- paste0(step, ": ", conditionMessage(error))
      NULL
    })
  }
  drawn <- attempt("generator", read_draw(design$generators[[setting]]()))
  if (is.null(drawn)) {
    return(rows)
  }
  chosen <- run_selectors(drawn$adjacency, design$selectors, design$k, drawn$options)
  rows[c("truth", "truth_columns")[seq_along(drawn$k)]] <- as.list(drawn$k)
  answers <- choices_table(chosen)
  rows[names(answers)] <- answers
  rows$error <- unname(vapply(chosen, `[[`, "", "error"))
  quality <- attempt("labels", vapply(chosen, label_quality, c(1, 1), drawn))
  if (!is.null(quality)) {
    rows[c("rand_index", "median_ratio")] <- t(unname(quality))
  }
  extra <- if (!is.null(design$measure)) {
    attempt("measure", check_measures(design$measure(drawn$value), names(rows)))
  }
  rows[names(extra)] <- as.list(extra)
  rows
}

read_draw <- function(value) {
  described <- holds_adjacency(value)
  labels <- if (described) value[["labels"]]
  k <- if (described) value[["k"]] %||% if (!is.null(labels)) length(unique(stats::na.omit(labels)))
  options <- shown_options(if (described) value$adjacency else value, drawn_options(value))
  adjacency <- network_matrices(value, options)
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

label_quality <- function(choice, drawn) {
  labels <- choice$labels
  if (is.null(labels)) {
    return(c(NA_real_, NA_real_))
  }
  known <- !is.na(labels)
  plain <- length(options_in_use(drawn$options)) == 0L && !is.list(drawn$adjacency)
  c(
    if (is.null(drawn$labels)) NA_real_ else rand_index(labels, drawn$labels),
    if (plain) median_ratio(drawn$adjacency[known, known], labels[known], "all") else NA_real_
  )
}

check_measures <- function(values, taken) {
  values <- unlist(values)
  if (!is.numeric(values) || any(names(values) %in% taken)) {
    abort(
      "input", "`measure` must return numbers, under other names than ", quoted(taken, Inf), "."
    )
  }
  check_distinct_names(values, "measure")
}
