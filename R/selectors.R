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

# A function that runs a built-in selector on `x`. Criteria of one model share a single fit.
builtin_runner <- function(x, k, options) {
  fits <- list()
  under_options <- function(select, ..., given = options) {
    do.call(select, c(list(quote(x), ...), given))
  }
  plainly <- function(...) under_options(..., given = options[names(options) == "components"])
  paper_fit <- function(model) {
    fits[[model]] <<- fits[[model]] %||% under_options(clbic, k, model)
    fits[[model]]
  }
  function(name) {
    if (name %in% plain_selectors) {
      refuse_options(options, paste("The selector", quoted(name)))
    }
    switch(name,
      select_k = under_options(select_k),
      clbic_mmb = under_options(clbic, k, "mmb"),
      bethe_hessian = plainly(bethe_hessian),
      edge_cv = plainly(edge_cv, k),
      vb = {
        start <- paper_fit("sbm")
        plainly(clbic, cluster = lapply(start$criteria$k, labels, object = start), criterion = "vb")
      },
      choose_by(paper_fit(if (endsWith(name, "_dcbm")) "dcbm" else "sbm"), sub("_dcbm", "", name))
    )
  }
}

# Those that take none of the options, and no layers.
plain_selectors <- c("vb", "bethe_hessian", "edge_cv")

# For each selector, its `k`, any `labels`, and the text of any `error`.
run_selectors <- function(x, selectors, k, options) {
  builtin <- builtin_runner(x, k, options)
  lapply(selectors, function(selector) {
    tryCatch(
      read_choice(hush(if (is.function(selector)) selector(x) else builtin(selector))),
      error = function(error) list(k = NA_integer_, error = conditionMessage(error))
    )
  })
}

read_choice <- function(result) {
  k <- if (is.list(result)) result[["k"]] else result
  list(
    k = check_answer(k, "k` from the selector, or its `$k"),
    labels = if (inherits(result, fit_classes)) {
      labels(result)
    } else if (is.list(result)) {
      result[["labels"]]
    },
    error = NA_character_
  )
}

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

# Under the mixed-membership model, directions do not pass to other selectors.
fit_options <- function(fit) {
  if (fit$model %in% block_models) options_of(fit$network) else network_options()
}

# A prepared network whose nodes have distinct names if it has covariates, and the `options` under
# which any part of it can be fitted again. Its signs have become layers.
refittable <- function(network, options) {
  options[c("layer", "signed", "adjust")] <- NULL
  options$weights <- options$weights || is_weighted(network)
  # The parts have NA where non-respondents were named.
  options$missing <- as.vector(options$missing)
  if (is_adjusted(network)) {
    network$names <- make.unique(as.character(node_keys(network)))
    options$adjust <- user_covariates(network, analysed_names(network))
  }
  list(network = network, options = options)
}

# The part of a prepared network on these `nodes`, as a user would give it. `matrix_of(layer)` gives
# each layer's square matrix.
user_network <- function(network, nodes, matrix_of = analysed_matrix) {
  over_layers(network, function(layer) {
    own <- match(nodes, layer$members)
    as_user_matrix(matrix_of(layer), layer, own[!is.na(own)])
  })
}
