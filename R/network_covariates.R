# The argument `adjust`, as a named list with an entry per covariate, for the nodes analysed:
# integers for a category, numbers for a distance, or a matrix for the pairs.

# `x` is the network as it was given.
with_covariates <- function(network, options, x = NULL) {
  if (is.null(options$adjust)) {
    return(network)
  }
  if (is_two_mode(network)) {
    abort("input", "`adjust` compares nodes of one kind. Leave out `adjust` or `bipartite`.")
  }
  given <- given_covariates(options$adjust, network, x, options[["by"]])
  if (length(given) == 0L || length(given) > limits$covariates) {
    abort(
      "input", "`adjust` must hold from 1 to ", limits$covariates, " covariates, besides any ids. ",
      "It has ", length(given), "."
    )
  }
  if (any(names(given) %in% c("", NA)) || anyDuplicated(names(given)) || is.null(names(given))) {
    abort("input", "Give each covariate a name of its own, as in `adjust = list(age = age)`.")
  }
  called <- paste("The covariate", vapply(names(given), quoted, ""))
  covariates <- Map(check_covariate, given, called, list(network))
  check_independent(covariates, network)
  classified(replace(network, "covariates", list(covariates)))
}

given_covariates <- function(adjust, network, x, by) {
  if (is.character(adjust) && is.null(names(adjust)) && length(adjust) < network$n) {
    return(lapply(stats::setNames(nm = adjust), function(name) {
      hush(per_node(vertex_values(x, name, by), network, paste("The attribute", quoted(name))))
    }))
  }
  if (inherits(adjust, "formula")) {
    abort("input", "`adjust` takes values, not a formula. Give `data.frame(age, office)`.")
  }
  if (!is.list(adjust) || is.object(adjust)) {
    adjust <- list(covariate = adjust)
  }
  names <- valid_text(names(adjust)) %||% character(length(adjust))
  do.call(c, unname(Map(listed_covariates, adjust, names, list(network), list(by))))
}

# Of one entry of the list.
listed_covariates <- function(values, name, network, by) {
  if (is.data.frame(values)) {
    return(frame_covariates(as.data.frame(values), network, by))
  }
  what <- paste("The covariate", quoted(name))
  pairs <- inherits(values, "dist") || length(dim(values)) == 2L
  found <- if (pairs) pair_covariate(values, network, what) else per_node(values, network, what)
  stats::setNames(list(found), name)
}

# One attribute of the nodes of a graph, or of a list of graphs, by name if they have names.
vertex_values <- function(x, name, by) {
  tables <- lapply(if (is.list(x) && holds_layers(x)) unname(x) else list(x), vertex_table, by)
  offered <- unique(unlist(lapply(tables, names)))
  if (!name %in% offered) {
    abort(
      "input", "`adjust` names the vertex attribute ", quoted(name), ", but the network has ",
      if (length(offered) > 0L) quoted(offered, 10L) else "none", ". Give the values themselves, ",
      "as a data frame."
    )
  }
  holders <- Filter(function(table) name %in% names(table), tables)
  values <- do.call(c, lapply(holders, function(own) {
    stats::setNames(own[[name]], attr(own, "ids") %||% seq_len(nrow(own)))
  }))
  first <- match(names(values), names(values))
  differs <- if (length(tables) > 1L) which(values != values[first])
  if (length(differs) > 0L) {
    abort(
      "input", "The layers disagree on the attribute ", quoted(name), " of the node ",
      quoted(names(values)[differs], 1L), ". Give `adjust` one value for each node."
    )
  }
  if (length(tables) > 1L) values[!duplicated(first)] else values
}

frame_covariates <- function(data, network, by) {
  position <- table_nodes(data, network, by, "`adjust`")
  rows <- match(input_positions(network), position)
  names <- to_analysed_order(node_keys(network), network)
  repeated <- input_positions(network) %in% position[duplicated(position)]
  if (anyNA(rows) || any(repeated)) {
    abort(
      "input", "`adjust` has ", if (anyNA(rows)) "no row" else "several rows", " for the node ",
      quoted(names[if (anyNA(rows)) is.na(rows) else repeated]), ". Give it one for each node."
    )
  }
  columns <- node_attributes(data, position)
  lapply(columns, function(column) if (is.null(dim(column))) column[rows] else list())
}

pair_covariate <- function(values, network, what) {
  check_cells(network$n, what)
  labelled <- !inherits(values, "dist") || !is.null(attr(values, "Labels"))
  values <- as.matrix(values)
  if (nrow(values) != ncol(values) || !is.numeric(values) && !is.logical(values)) {
    abort(
      "input", what, " must be a square matrix of numbers, with a row and a column per node. Give ",
      "attributes of the nodes as a data frame."
    )
  }
  names <- if (labelled) list(rownames(values) %||% colnames(values), colnames(values))
  place <- function(keys) per_node(stats::setNames(seq_len(nrow(values)), keys), network, what)
  rows <- place(names[[1L]])
  columns <- if (names_match(names[[2L]], network$names)) place(names[[2L]]) else rows
  unname(values[rows, columns, drop = FALSE]) + 0
}

check_cells <- function(count, what) {
  if (count > limits$cells) {
    abort(
      "size", what, " needs a table of ", commas(count), " by ", commas(count),
      ", and the limit is ", commas(limits$cells), " nodes. Use attributes of the nodes."
    )
  }
}

check_covariate <- function(values, what, network) {
  plain <- typeof(values) %in% c("logical", "integer", "double", "character")
  if (!plain || NROW(values) != network$n) {
    abort("input", what, " must hold a number, a word or a factor's level for each node.")
  }
  category <- any(is.factor(values), is.character(values), is.logical(values))
  if (is.matrix(values)) {
    diag(values) <- values[2L, 1L]
  }
  check_known(if (category) !is.na(values) else is.finite(as.double(values)), what, network)
  if (!category) {
    check_spread(as.double(values), what)
  }
  if (is.matrix(values)) {
    return(pair_values(values, what, network))
  }
  values <- if (category) match(values, unique(values)) else as.double(values)
  if (category && max(values) == network$n) {
    abort(
      "input", what, " differs for every node, so no pair shares it. Leave it out, or group it."
    )
  }
  values
}

check_known <- function(known, what, network) {
  if (!all(known)) {
    nodes <- unique((which(!known) - 1L) %% network$n + 1L)
    abort(
      "input", what, " is NA or infinite for the node ",
      quoted(to_analysed_order(node_keys(network), network)[nodes]), ". Fill it in, drop those ",
      "nodes, or give them a category of their own."
    )
  }
}

# The fit squares the differences. A constant has an error of its own.
check_spread <- function(values, what) {
  spread <- diff(range(values))
  if (spread > 1e100 || spread > 0 && spread < 1e-100) {
    abort("input", what, " must have a range from 1e-100 to 1e100. Rescale it.")
  }
}

# They count from their least value, so that no offset can overflow a multiplier.
pair_values <- function(values, what, network) {
  if (!network$directed) {
    if (!isSymmetric(values, tol = 1e-8)) {
      abort(
        "input", what, " is not symmetric. Average it with its transpose, or set `directed = TRUE`."
      )
    }
    values <- (values + t(values)) / 2
  }
  `diag<-`(values - min(values), 0)
}

# Judged on scattered pairs, and on neighbours in the order of each attribute, so that rare values
# meet too.
check_independent <- function(covariates, network) {
  n <- network$n
  spaced <- unique(round(seq(1, n - 1, length.out = min(n - 1, 2000))))
  ends <- lapply(covariates, function(values) {
    if (is.matrix(values)) {
      return(arrayInd(c(which.max(values), which.max(values - diag(n) == 0)), dim(values)))
    }
    order <- order(values)
    steps <- diff(values[order]) == 0
    at <- unique(c(spaced, utils::head(which(steps), 500L), utils::head(which(!steps), 500L)))
    cbind(order[at], order[at + 1L])
  })
  scattered <- 1 + floor(n * (seq_len(4000L) %o% c(0.7548776662, 0.5698402910)) %% 1)
  ends <- do.call(rbind, c(ends, list(scattered)))
  ends <- ends[ends[, 1L] != ends[, 2L], , drop = FALSE]
  values <- covariate_values(covariates, ends[, 1L], ends[, 2L])
  constant <- apply(values, 2L, function(column) all(column == column[1L]))
  if (any(constant)) {
    abort(
      "input", "The covariate ", quoted(names(covariates)[constant]), " is the same for all pairs ",
      "of the nodes analysed, so it explains nothing. Leave it out."
    )
  }
  found <- qr(scale(values))
  if (found$rank < ncol(values)) {
    abort(
      "input", "The covariate ", quoted(names(covariates)[found$pivot[-seq_len(found$rank)]]),
      " is collinear with ", quoted(names(covariates)[found$pivot[seq_len(found$rank)]]),
      ", so their effects cannot be told apart. Leave it out."
    )
  }
}

# A row for each pair, and a column for each covariate.
covariate_values <- function(covariates, from, to) {
  columns <- lapply(covariates, function(values) {
    if (is.matrix(values)) {
      values[cbind(from, to)]
    } else if (is.integer(values)) {
      as.double(values[from] == values[to])
    } else {
      abs(values[from] - values[to])
    }
  })
  matrix(unlist(columns, use.names = FALSE), length(from), length(covariates))
}

pair_multipliers <- function(covariates, effects, from, to) {
  exp(c(covariate_values(covariates, from, to) %*% effects))
}

# For each covariate, the most by which it multiplies a pair's mean.
largest_multipliers <- function(covariates, effects) {
  spans <- vapply(
    covariates, function(values) if (is.integer(values)) 1 else diff(range(values)), 1
  )
  exp(pmax(effects * spans, 0))
}

# The covariates as a user would give them, with these `names` for the nodes analysed.
user_covariates <- function(network, names) {
  lapply(network$covariates, function(values) {
    if (is.matrix(values)) {
      `dimnames<-`(values, list(names, names))
    } else {
      stats::setNames(if (is.integer(values)) factor(values) else values, names)
    }
  })
}
