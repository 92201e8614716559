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

criterion_titles <- function(names) criterion_table[names, "title"]

# Each criterion in a table of criteria, as a loss.
losses <- function(criteria) {
  present <- intersect(rownames(criterion_table), names(criteria))
  Map(`*`, as.list(criteria)[present], criterion_table[present, "sign"])
}

# What each criterion chose. A tie, even one blurred by rounding, goes to the smaller k.
choices <- function(criteria) {
  best <- function(loss, name) {
    loss[criterion_table[name, "screened"] & !(criteria[["eligible"]] %||% TRUE)] <- Inf
    criteria$k[which.max(loss <= min(loss) + 1e-12 * abs(min(loss)))]
  }
  present <- losses(criteria)
  mapply(best, present, names(present))
}

# The paper's criteria, on the candidates of select_k(), say nothing of what clbic() would choose.
shown_choices <- function(fit) {
  chosen <- choices(fit$criteria)
  if (is.null(fit$levels)) chosen else chosen[fit$criterion]
}

criteria_table <- function(network, partitions, model, threads) {
  columns <- run_rust(rs_criteria, network, model, partitions, threads = threads)
  list2DF(c(list(k = vapply(partitions, max, 1L)), columns))
}
