# Every one-mode labelled network, with degree correction: the largest shares against the labels.
index <- labelled_index()
index <- index[index$use != "bipartite", ]
agreement <- function(found, known) {
  both <- !is.na(found) & !is.na(known)
  adjusted_rand_index(found[both], known[both])
}
real <- each_case("real", index$name[order(index$edges)], function(name) {
  x <- labelled_network(name)
  run <- timed(function() fit_mmb(x$adjacency, degree_corrected = TRUE))
  known_k <- real_k(x$labels[!is.na(labels(run$value))])
  # The largest component may hold only one of the groups.
  if (known_k < 2) {
    return(NULL)
  }
  given <- fit_mmb(x$adjacency, known_k, degree_corrected = TRUE)
  data.frame(
    name, known_k = given$k, at_known_k = agreement(labels(given), x$labels), k = run$value$k,
    at_own_k = agreement(labels(run$value), x$labels), settled = run$value$converged,
    select_k = agreement(labels(select_k(x$adjacency, components = "largest")), x$labels),
    seconds = run$seconds, printed = paste(capture.output(print(run$value)), collapse = "\n")
  )
})
show_rows(list(real[names(real) != "printed"]))
print(colMeans(real[c("at_known_k", "at_own_k", "select_k", "settled")]))

# Two random halves of a network's edges should differ by what their standard errors say.
halved <- index$name[index$edges >= 10 * index$nodes & index$edges <= 6e4 & index$k <= 20]
halved <- intersect(halved, real$name[real$k > 1])
halves <- each_case("halves", halved, function(name) {
  x <- labelled_network(name)
  k <- real_k(x$labels)
  start <- labels(fit_mmb(x$adjacency, k, degree_corrected = TRUE, components = "all"))
  edges <- Matrix::summary(Matrix::triu(x$adjacency))
  fits <- lapply(split(edges, runif(nrow(edges)) < 0.5), function(half) {
    a <- Matrix::sparseMatrix(half$i, half$j, dims = dim(x$adjacency), symmetric = TRUE)
    fit_mmb(a, max(start), cluster = list(start), degree_corrected = TRUE, components = "all")
  })
  kept <- !is.na(labels(fits[[1]]) + labels(fits[[2]]))
  order <- matching(fits[[2]]$memberships[kept, ], fits[[1]]$memberships[kept, ])
  within <- function(get, error, used = TRUE) {
    gap <- abs(get(fits[[1]], TRUE) - get(fits[[2]], order))
    mean((gap <= 1.96 * sqrt(error(fits[[1]], TRUE)^2 + error(fits[[2]], order)^2))[used])
  }
  of <- function(field) function(fit, at) fit[[field]][at]
  inner <- function(field) function(fit, at) diag(fit[[field]])[at]
  shares <- function(field) function(fit, at) fit[[field]][kept, at]
  listed <- pmax(shares("memberships")(fits[[1]], TRUE), shares("memberships")(fits[[2]], order))
  data.frame(
    name, alpha = within(of("alpha"), of("alpha_se")), inner = within(inner("theta"), inner("se")),
    shares = within(shares("memberships"), shares("membership_se"), listed >= 0.1)
  )
})
show_rows(list(halves))
print(colMeans(halves[-1]))
