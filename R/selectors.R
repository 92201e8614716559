# The selectors that compare_selectors(), k_stability() and run_study() know by name.
builtin_selectors <- data.frame(
  selector = c(
    "select_k", "clbic", "bic", "clicl", "vb", "clbic_dcbm", "bic_dcbm", "clicl_dcbm",
    "clbic_mmb", "bethe_hessian", "edge_cv"
  ),
  source = c(
    "this package", "the paper", "the paper", "this package", "Latouche et al.", "the paper",
    "the paper", "this package", "this package", "Le and Levina", "Li, Levina and Zhu"
  )
)

# A named list whose elements are built-in names or functions.
check_selectors <- function(selectors) {
  selectors <- if (is.function(selectors)) list(custom = selectors) else as.list(selectors)
  builtin <- vapply(selectors, function(s) {
    is.character(s) && length(s) == 1L && s %in% builtin_selectors$selector
  }, NA)
  if (length(selectors) == 0L || !all(builtin | vapply(selectors, is.function, NA))) {
    abort(
      "input", "Each selector must be a function of the network, or one of ",
      quoted(builtin_selectors$selector, Inf), "."
    )
  }
  given <- names(selectors) %||% character(length(selectors))
  given[builtin & !nzchar(given)] <- unlist(selectors[builtin & !nzchar(given)])
  check_distinct_names(stats::setNames(selectors, given), "selector")
}

check_distinct_names <- function(x, what) {
  if (is.null(names(x)) || any(names(x) %in% c("", NA)) || anyDuplicated(names(x))) {
    abort(
      "input", "Give each ", what, " a name of its own, as in `list(mine = function(...) ...)`."
    )
  }
  x
}

# A function that runs a built-in selector on `x`. Criteria of one model share a single fit, and all
# fits share the labels of one of `clusters`, which a selector's attribute `cluster` picks.
builtin_runner <- function(x, k, options, clusters = NULL) {
  under_options <- function(select, ..., given = options) {
    do.call(select, c(list(quote(x), ...), given))
  }
  plainly <- function(...) under_options(..., given = options[names(options) == "components"])
  labels_of <- function(fit) lapply(fit$criteria$k, labels, object = fit)
  shared <- fit_sharer()
  remembered <- lapply(clusters, function(way) if (is.function(way)) label_sharer(way) else way)
  function(name) {
    if (name %in% plain_selectors) {
      refuse_options(options_in_use(options), paste("The selector", quoted(name)))
    }
    way <- attr(name, "cluster") %||% 0L
    paper_fit <- function(model) {
      cluster <- if (way > 0L) remembered[[way]]
      shared(paste(model, way), under_options(clbic, k, model, cluster))
    }
    switch(name,
      select_k = under_options(select_k),
      bethe_hessian = plainly(bethe_hessian),
      edge_cv = plainly(edge_cv, k),
      vb = plainly(clbic, cluster = labels_of(paper_fit("sbm")), criterion = "vb"),
      {
        model <- if (grepl("_", name)) sub(".*_", "", name) else "sbm"
        fit <- choose_by(paper_fit(model), sub("_.*", "", name))
        warn_of_doubts(fit)
        fit
      }
    )
  }
}

# A function that gives the fit of `code`, which runs once for each `key`. Every use repeats what
# the fit said and the time that it took, but not its doubts, which are one criterion's.
fit_sharer <- function() {
  known <- list()
  function(key, code) {
    reused(sum(known[[key]]$seconds))
    heard <- known[[key]] <<- known[[key]] %||% listen(code)
    doubts <- if (is.null(heard$error)) fit_doubts(heard$value)
    for (said in Filter(function(one) !conditionMessage(one) %in% doubts, heard$conditions)) {
      if (inherits(said, "warning")) warning(said) else message(said)
    }
    heard$value %||% stop(heard$error)
  }
}

# The user's way to `cluster`, which runs once for each k.
label_sharer <- function(cluster) {
  force(cluster)
  shared <- list()
  function(adjacency, k) {
    key <- as.character(k)
    reused(sum(shared[[key]]$seconds))
    if (is.null(shared[[key]])) {
      start <- Sys.time()
      labels <- cluster(adjacency, k)
      shared[[key]] <<- list(labels = labels, seconds = seconds_since(start))
    }
    shared[[key]]$labels
  }
}

takes_candidates <- function(selector) {
  is.character(selector) && !selector %in% c("select_k", "bethe_hessian")
}

takes_cluster <- function(selector) takes_candidates(selector) && selector != "edge_cv"

# Those that take none of the options, and no layers.
plain_selectors <- c("vb", "bethe_hessian", "edge_cv")

# A function that gives a selector's `k` for `x`, any `labels`, and its whole `result`.
selector_runner <- function(x, k, options, clusters = NULL) {
  builtin <- builtin_runner(x, k, options, clusters)
  function(selector) {
    result <- if (is.function(selector)) selector(x) else builtin(selector)
    c(read_choice(result, x, options), list(result = result))
  }
}

# For each selector, its `k` and the text of any `error`.
run_selectors <- function(x, selectors, k, options) {
  select <- selector_runner(x, k, options)
  lapply(selectors, function(selector) {
    tryCatch(
      list(k = hush(select(selector))$k, error = NA_character_),
      error = function(error) list(k = NA_integer_, error = conditionMessage(error))
    )
  })
}

read_choice <- function(result, x, options) {
  if (inherits(result, fit_classes)) {
    return(list(k = result$k, labels = labels(result)))
  }
  is_labels <- inherits(result, "communities") ||
    is.atomic(result) && length(result) > 1L && !identical(names(result), side_names)
  choice <- if (is_labels) list(labels = result) else result
  choice <- if (is.list(choice)) choice else list(k = choice)
  labels <- choice[["labels"]]
  labels <- if (!is.null(labels)) check_label_vector(labels, "The selector's labels")
  k <- choice[["k"]] %||% if (!is.null(labels)) labelled_k(labels, x, options)
  list(k = check_answer(k, "k` from the selector, or its `$k"), labels = labels)
}

# With two modes, the rows come first.
labelled_k <- function(labels, x, options) {
  if (length(labels) != node_count(x, options)) {
    abort(
      "input", "The selector gave ", commas(length(labels)), " values for ",
      counted(node_count(x, options), "node"), ". Return one number, or a label for each node."
    )
  }
  count <- function(labels) length(unique(labels[!is.na(labels)]))
  if (!options$bipartite) {
    return(count(labels))
  }
  rows <- seq_len(matrix_size(x)[1L])
  c(rows = count(labels[rows]), columns = count(labels[-rows]))
}

matrix_size <- function(x) dim(if (is.list(x)) x[[1L]] else x)

node_count <- function(x, options) sum(matrix_size(x)[c(TRUE, options$bipartite)])

# One number of communities, or those of the `rows` and `columns`.
check_answer <- function(k, name) {
  if (identical(names(k), side_names)) check_counts(k, name = name) else check_count(k, name = name)
}

choices_table <- function(results) as_k_table(lapply(results, `[[`, "k"))

# The options in `...`, or else those that a simulated network comes with.
given_options <- function(x, ...) {
  options <- if (...length() > 0L) network_options(...) else drawn_options(x)
  replace(options, "directed", isTRUE(options$directed))
}

with_threads <- function(threads, code) {
  old <- options(clbic.threads = resolve_threads(threads))
  on.exit(options(old))
  code
}

# Whether `x` brings its own options.
holds_network <- function(x) inherits(x, c(fit_classes, "clbic_fit", "clbic_network"))

# The network of a fit, or a prepared one. Under the mixed-membership model, directions do not pass
# to other selectors.
own_network <- function(x) {
  if (is_prepared(x)) {
    return(x)
  }
  fit <- open_fit(x)
  if (fit$model %in% block_models) network_with_edges(fit) else skeleton(network_with_edges(fit))
}

# A prepared network whose nodes have distinct names if values are matched to them, and the
# `options` under which any part of it can be fitted again. Its signs have become layers.
refittable <- function(network) {
  options <- options_of(network)
  if (is_adjusted(network) || !is.null(network[["known"]])) {
    network$names <- make.unique(as.character(node_keys(network)))
  }
  options$adjust <- if (is_adjusted(network)) user_covariates(network, analysed_names(network))
  list(network = network, options = options)
}
