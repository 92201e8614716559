# An answer is right if it has the true k and an ARI of 0.9.
keep_results("planted", do.call(rbind, lapply(names(designs), function(name) {
  found <- replicate(runs(50), {
    drawn <- designs[[name]]()
    vapply(methods, FUN.VALUE = numeric(2), function(method) {
      labels <- quietly(method(drawn$adjacency, drawn$options))
      one <- max(drawn$labels) == 1
      ari <- if (one) {
        count_of(labels) == 1
      } else {
        ari_of(labels[!is.na(labels)], drawn$labels[!is.na(labels)])
      }
      c(ari, count_of(labels) == max(drawn$labels) && ari >= 0.9)
    })
  })
  means <- apply(found, 1:2, mean)
  data.frame(network = name, method = names(methods), ari = means[1, ], right = means[2, ])
})))

# Copies of one layer are right if they give the k of that layer alone, under the same seed.
redrawn <- function(a, share) {
  edges <- Matrix::mat2triplet(Matrix::triu(a))
  moved <- runif(length(edges$i)) < share
  ends <- lapply(edges[1:2], function(end) replace(end, moved, sample(nrow(a), sum(moved), TRUE)))
  summed(Matrix::sparseMatrix(ends$i, ends$j, x = 1, dims = dim(a)))
}
sources <- list(
  function() simulate_sbm(some_sizes(4), c(0.12, 0.02))$adjacency,
  function() simulate_dcbm(some_sizes(3), c(0.12, 0.03), "uniform")$adjacency,
  function() simulate_sbm(400, 0.03)$adjacency,
  function() simulation_1()$adjacency
)
keep_results("copies", do.call(rbind, lapply(c(0, 0.1), function(share) {
  same <- vapply(seq_len(runs(48)), FUN.VALUE = logical(3), function(run) {
    a <- sources[[run %% length(sources) + 1]]()
    copies <- replicate(5, redrawn(a, share), simplify = FALSE)
    vapply(methods[1:3], FUN.VALUE = NA, function(method) {
      count <- function(x) withr::with_seed(run, count_of(quietly(method(x, NULL))))
      count(copies) == count(a)
    })
  })
  name <- if (share == 0) "5 copies" else "5 copies, 10% redrawn"
  data.frame(network = name, method = rownames(same), right = rowMeans(same))
})))
