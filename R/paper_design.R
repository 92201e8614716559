paper_parts <- c(paste0("table", 1:5), paste0("figure1", c("a", "b", "c")))

#' The paper's simulation studies
#'
#' `paper_design()` gives every cell of one of the paper's tables, or of one of the three settings
#' of its Figure 1, as arguments for [run_study()]. `paper_results()` gives the results of running
#' them all, with 200 replicates and `k = 1:18`, beside the published figures.
#'
#' `Rscript -e 'source(system.file("reproduce.R", package = "clbic"))'` runs them all again, on
#' every core and resumably, and writes `paper-results.csv` to the working directory.
#'
#' @param part String: `"table1"` to `"table5"`, or `"figure1a"`, `"figure1b"` or `"figure1c"` for
#'   Figure 1's settings from Simulations 1, 2 and 3. In `paper_results()`, `NULL` is all of them.
#' @return `paper_design()`: a list of `generators`, `selectors`, `k` and `measure`.
#'
#'   `paper_results()`: a data frame with `part`, the columns of a
#'   [study's summary][summary.clbic_study], and the paper's figures in columns that begin with
#'   `published_`. Those are `NA` for Figure 1, which the paper gives only as a picture. One
#'   `part` prints and [plots][plot.clbic_study] as a summary does.
#' @family studies
#' @export
#' @examplesIf requireNamespace("future.apply", quietly = TRUE)
#' design <- paper_design("table1")
#' names(design$generators)
#' study <- do.call(run_study, c(design, replicates = 1, seed = 1))
#' summary(study)[1:5]
#'
#' head(paper_results()[c("part", "setting", "selector", "proportion", "published_proportion")])
paper_design <- function(part) {
  check_choice(part, paper_parts)
  generators <- switch(part,
    table1 = table1_generators(),
    table2 = table2_generators(),
    table3 = table3_generators(),
    table4 = table4_generators(),
    table5 = growing(function(k) dcbm_setting(k, 0.03, "uniform", edge_correlation(0.2))),
    figure1a = growing(function(k) sbm_setting(k, edge_correlation(0.1))),
    figure1b = growing(function(k) sbm_setting(k, edge_correlation(within = 0.1))),
    figure1c = growing(function(k) {
      sbm_setting(k, edge_correlation(within = 0.6, form = "decaying"), hubs = TRUE)
    })
  )
  # Checkpoints know a preset by this name, not by its code.
  preset <- function(fn, name) structure(fn, preset = paste(part, name))
  list(
    generators = Map(preset, generators, names(generators)),
    selectors = switch(part,
      table3 = ,
      figure1c = c("clbic", "vb"),
      table4 = ,
      table5 = c(clbic = "clbic_dcbm", bic = "bic_dcbm"),
      c("clbic", "bic")
    ),
    k = 1:18,
    measure = if (part == "table5") preset(score_performance, "measure")
  )
}

#' @rdname paper_design
#' @export
paper_results <- function(part = NULL) {
  read <- function(name) utils::read.csv(system.file("extdata", name, package = "clbic"))
  ours <- read("paper-results.csv")
  published <- read("published.csv")
  key <- function(rows) paste(rows$part, rows$setting, rows$selector)
  published <- published[match(key(ours), key(published)), -(1:3)]
  names(published) <- paste0("published_", names(published))
  results <- cbind(ours, published, row.names = NULL)
  if (is.null(part)) {
    return(results)
  }
  as_study_summary(`rownames<-`(results[results$part == check_choice(part, paper_parts), ], NULL))
}

paper_sizes <- function(k) rep_len(c(60L, 90L, 120L, 150L), k)

# With `hubs`, the last community links to every node as it does to its own.
sbm_setting <- function(k, correlation, hubs = FALSE) {
  force(correlation)
  theta <- check_theta(c(0.35, 0.05), k)
  if (hubs) {
    theta[k, ] <- theta[, k] <- 0.35
  }
  function() simulate_sbm(paper_sizes(k), theta, correlation)
}

dcbm_setting <- function(k, gamma, omega, correlation) {
  arguments <- list(paper_sizes(k), gamma * c(7, 1), omega, correlation)
  function() do.call(simulate_dcbm, arguments)
}

growing <- function(setting) {
  stats::setNames(lapply(2:8, setting), paste("K =", 2:8))
}

# One generator for each pair of `rho` and `form`, named as in the paper's tables.
by_correlation <- function(equal, decaying, setting, prefix = "", suffix = "") {
  rho <- c(equal, decaying)
  form <- rep(c("equal", "decaying"), c(length(equal), length(decaying)))
  names <- sprintf("%s%s %.2f%s", prefix, c(equal = "Eq", decaying = "Dec")[form], rho, suffix)
  stats::setNames(Map(setting, rho, form), names)
}

table1_generators <- function() {
  by_correlation(c(0.1, 0.15, 0.2), c(0.4, 0.5, 0.6), function(rho, form) {
    sbm_setting(4L, edge_correlation(rho, form = form))
  })
}

table2_generators <- function() {
  within_only <- by_correlation(c(0.1, 0.15, 0.2), c(0.4, 0.5, 0.6), function(rho, form) {
    sbm_setting(4L, edge_correlation(within = rho, form = form))
  }, prefix = "within ")
  both <- lapply(c(0.1, 0.15), function(within) {
    by_correlation(NULL, c(0.4, 0.5, 0.6), function(rho, form) {
      sbm_setting(4L, edge_correlation(within = within, between = rho, between_form = form))
    }, prefix = sprintf("within Eq %.2f, between ", within))
  })
  c(within_only, unlist(both))
}

table3_generators <- function() {
  by_correlation(c(0, 0.1, 0.15, 0.2), c(0, 0.4, 0.5, 0.6), function(rho, form) {
    sbm_setting(4L, edge_correlation(within = rho, form = form), hubs = TRUE)
  }, prefix = "within ")
}

table4_generators <- function() {
  unlist(lapply(c(0.02, 0.03), function(gamma) {
    by_correlation(c(0.2, 0.3, 0.4), c(0.6, 0.7, 0.8), function(rho, form) {
      dcbm_setting(4L, gamma, "mixture", edge_correlation(rho, form = form))
    }, suffix = paste(", gamma", gamma))
  }))
}

# Table 5's columns on SCORE at the true number of communities.
score_performance <- function(network) {
  found <- cluster_network(network, network$k, "score")
  c(
    misclustering = misclustering_rate(found, network$labels),
    oracle_error = frobenius_error(network),
    estimation_error = frobenius_error(network, found)
  )
}
