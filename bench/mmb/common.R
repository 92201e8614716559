# The rows that `run(name)` gives for each of `names`, under a seed from the name, two at a time.
each_case <- function(part, names, run) {
  one <- function(name) {
    resumed("mmb", paste(part, name), function() {
      set.seed(sum(utf8ToInt(name) * seq_len(nchar(name))^2))
      withr::with_options(list(clbic.threads = 1), quietly(run(name)))
    })
  }
  rows <- parallel::mclapply(names, one, mc.cores = 2, mc.preschedule = FALSE)
  failed <- vapply(rows, inherits, NA, "try-error")
  if (any(failed)) stop(names[failed][1], ": ", rows[failed][[1]])
  do.call(rbind, rows)
}

# For each column of `truth`, the column of `found` that goes with it.
matching <- function(found, truth) {
  likeness <- crossprod(scale(truth, scale = FALSE), scale(found, scale = FALSE))
  order <- integer(ncol(truth))
  for (step in seq_along(order)) {
    at <- arrayInd(which.max(likeness), dim(likeness))
    order[at[1]] <- at[2]
    likeness[at[1], ] <- likeness[, at[2]] <- -Inf
  }
  order
}

# Sets of nodes, as a matrix with a column for each.
as_sets <- function(node, set, nodes) {
  known <- !is.na(node) & !is.na(set)
  set <- as.integer(factor(set[known]))
  sign(Matrix::sparseMatrix(node[known], set, x = 1, dims = c(nodes, max(set))))
}

# Each set's best F1 with a set of the other family: the mean of the two families' means.
mean_f1 <- function(found, truth) {
  sizes <- outer(Matrix::colSums(found), Matrix::colSums(truth), `+`)
  f1 <- 2 * as.matrix(Matrix::crossprod(found, truth)) / sizes
  (mean(apply(f1, 1, max)) + mean(apply(f1, 2, max))) / 2
}
