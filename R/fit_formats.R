# Fits that earlier versions saved. Raise `fit_format`, and add a step to migrate_fit(), whenever a
# stored field is added or changes its meaning.
fit_format <- 7L

fit_classes <- c("clbic", "clbic_blockmodel", "clbic_vb", "clbic_mmb")

migrate_fit <- function(fit) {
  if (!isTRUE(fit$format_version <= fit_format)) {
    abort("version", "This fit was saved by a later version of clbic. Update the package.")
  }
  if (fit$format_version == 1L) {
    fit <- if (inherits(fit, "clbic")) selection_from_1(fit) else single_fit_from_1(fit)
  }
  # Format 3 only added fields, for the options that format 2 lacked. Format 4 added the gaps and
  # parts of select_k(), which only a new search could give. Format 5 added layers and covariates,
  # and format 6 the sampler and the second opinion of clbic(). Format 7 added known labels, and the
  # classes of networks.
  if (fit$format_version < 6L && identical(fit[["model"]], "mmb")) {
    fit <- mixture_from_5(fit)
  }
  if (fit$format_version < 7L) {
    fit$network <- classified(fit$network)
  }
  fit$format_version <- fit_format
  fit
}

# The variational method was the only one.
mixture_from_5 <- function(fit) {
  if (inherits(fit, "clbic")) fit$settings$method <- "variational" else fit$method <- "variational"
  fit
}

# select_k() had no levels. Its scores and closures, by an earlier rule, stay as they were saved.
selection_from_1 <- function(fit) {
  if (!is.null(fit$criteria$score)) {
    arcs <- network_arcs(fit$network)
    inside <- vapply(fit$partitions, function(z) mean(z[arcs$from] == z[arcs$to]), 1)
    fit$levels <- level_table(match(fit$k, fit$criteria$k), fit$criteria, fit$partitions, inside)
  }
  fit
}

# A fit for one k had no network. Its labels give the nodes back, but not the edges.
single_fit_from_1 <- function(fit) {
  index <- node_index(names(fit$labels), seq_along(fit$labels), which(!is.na(fit$labels)))
  fit$network <- c(index, list(directed = !isSymmetric(fit$theta)))
  fit$model <- fit[["model"]] %||% if (inherits(fit, "clbic_mmb")) "mmb" else "sbm"
  fit$cluster <- NA_character_
  fit$criteria <- fit[["criteria"]] %||% data.frame(k = fit$k, vb = fit$bound)
  fit
}

# Fits in format 1 lack the parent class, so its methods are registered for their classes too.
#' @evalNamespace inherited_methods()
inherited_methods <- function() {
  generics <- c(
    "augment", "coef", "confint", "fitted", "ggplot2::autoplot", "glance", "labels", "logLik",
    "nobs", "plot", "predict", "residuals", "simulate", "summary", "tidy", "vcov",
    "igraph::as.igraph", "tidygraph::as_tbl_graph"
  )
  pairs <- expand.grid(generic = generics, class = fit_classes, stringsAsFactors = FALSE)
  sprintf(
    "S3method(%s,%s,%s.clbic_fit)", pairs$generic, pairs$class, sub(".*::", "", pairs$generic)
  )
}
