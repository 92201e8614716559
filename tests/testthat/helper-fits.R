fit_of <- function(x, ...) withr::with_seed(1, quietly(clbic(x, ...)))
# A node is left out, and the names are not in order.
untidy <- as.matrix(Matrix::bdiag(0, clbic::lesmis[77:1, 77:1]))
dimnames(untidy) <- rep(list(c("{50%s}", rev(rownames(clbic::lesmis)))), 2)
