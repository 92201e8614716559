# The criteria that a fit can hold, by the name of their column. `sign` turns each so that smaller
# is better, `screened` says whether it heeds a column `eligible`, and `style` is its colour and
# shape in every plot.
criterion_table <- data.frame(
  row.names = c("score", "clbic", "bic", "clicl", "vb"),
  title = c("select_k", "CL-BIC", "BIC", "CL-ICL", "VB"),
  sign = c(1, 1, 1, 1, -1),
  screened = c(TRUE, FALSE, FALSE, FALSE, TRUE),
  style = c(5L, 1L, 2L, 3L, 4L)
)

# Indexing the table by rows would be slow enough to show in a small call.
criterion_field <- function(names, field) {
  .subset2(criterion_table, field)[match(names, rownames(criterion_table))]
}

criterion_titles <- function(names) criterion_field(names, "title")

# Each criterion in a table of criteria, as a loss.
losses <- function(criteria) {
  present <- intersect(rownames(criterion_table), names(criteria))
  Map(`*`, as.list(criteria)[present], criterion_field(present, "sign"))
}

# The row that each criterion chose. A tie, even one blurred by rounding, goes to the smaller k.
chosen_rows <- function(criteria) {
  best <- function(loss, name) {
    loss[criterion_field(name, "screened") & !(criteria[["eligible"]] %||% TRUE)] <- Inf
    which.max(loss <= min(loss) + 1e-12 * abs(min(loss)))
  }
  present <- losses(criteria)
  mapply(best, present, names(present))
}

# The k that each chose: a vector, or with two modes a matrix with a column for each.
choices <- function(criteria) {
  sapply(chosen_rows(criteria), table_k, table = criteria)
}

# The paper's criteria, on the candidates of select_k(), say nothing of what clbic() would choose.
shown_rows <- function(fit) {
  chosen <- chosen_rows(fit$criteria)
  if (is.null(fit$levels)) chosen else chosen[fit$criterion]
}

criteria_table <- function(network, partitions, model, threads) {
  list2DF(c(k_table(partitions, network), criteria_columns(network, partitions, model, threads)))
}

criteria_columns <- function(network, partitions, model, threads) UseMethod("criteria_columns")

#' @export
criteria_columns.clbic_network <- function(network, partitions, model, threads) {
  run_rust(rs_criteria, network, model, partitions, threads = threads)
}

# Layers add their likelihoods and their traces. A node leaves all of them at once, so the
# jackknife's factor is that of all nodes.
#' @export
criteria_columns.clbic_layered <- function(network, partitions, model, threads) {
  sums <- Reduce(`+`, lapply(layer_networks(network), function(layer) {
    own <- if (layer$n < network$n) lapply(partitions, function(z) compact_labels(z[layer$members]))
    found <- run_rust(rs_criteria, layer, model, own %||% partitions, threads = threads)
    cbind(found$loglik, found$complexity / (1 - 1 / layer$n))
  }))
  blocks <- vapply(partitions, function(z) block_count(partition_k(z, network), network), 1)
  complexity <- (1 - 1 / network$n) * sums[, 2L]
  penalised <- function(count) -2 * sums[, 1L] + count * log(observed_pairs(network))
  list(
    loglik = sums[, 1L], complexity = complexity, clbic = penalised(complexity),
    bic = penalised(length(network$layers) * blocks),
    clicl = penalised(complexity) + 2 * vapply(partitions, label_cost, 1, network)
  )
}

block_count <- function(k, network) {
  if (has_ordered_blocks(network)) prod(rep_len(k, 2L)) else choose(k + 1, 2)
}

# `sum_a N_a log(N / N_a)`, on each side.
label_cost <- function(partition, network) {
  cost <- function(sizes) sum(sizes * log(sum(sizes) / sizes))
  cost(tabulate(partition)) - cost(side_sizes(network))
}

# Every table gives numbers of communities as `k`, and with two modes also `k_columns`.
k_names <- c("k", "k_columns")

k_table <- function(partitions, network) {
  as_k_table(lapply(partitions, partition_k, network))
}

# From a list of one number or two each.
as_k_table <- function(k) {
  columns <- lapply(seq_len(max(lengths(k))), function(side) unname(vapply(k, `[`, 1L, side)))
  list2DF(stats::setNames(columns, k_names[seq_along(columns)]))
}

table_k <- function(table, row) {
  if (is.null(table$k_columns)) {
    table$k[row]
  } else {
    c(rows = table$k[row], columns = table$k_columns[row])
  }
}

table_k_text <- function(table) {
  vapply(seq_len(nrow(table)), function(row) k_text(table_k(table, row)), "")
}

# The models whose estimates follow from hard labels.
block_models <- c("sbm", "dcbm")

# The paper's criterion and its two relatives always come together.
likelihood_scorers <- function(scorer) list(clbic = scorer, bic = scorer, clicl = scorer)
