# How often clbic() warns that its choice is fitted noise, when the choice is right or too large.
warned <- function(setting) {
  found <- replicate(times(setting$count), {
    network <- setting$draw()
    said <- FALSE
    model <- if (is.null(setting$model)) network$model else setting$model
    fit <- withCallingHandlers(
      on_sample(clbic, network, model = model), clbic_warning_overfit = function(w) said <<- TRUE
    )
    c(excess = sum(fit$k - network$k), said = said)
  })
  right <- found["excess", ] == 0
  over <- found["excess", ] > 0
  c(
    right = sum(right), warned = sum(found["said", right]),
    `too large` = sum(over), warned = sum(found["said", over])
  )
}
case <- function(draw, count = 20, model = NULL) list(draw = draw, count = count, model = model)
drawn_from <- function(part) {
  generators <- paper_design(part)$generators
  turn <- 0
  function() {
    turn <<- turn %% length(generators) + 1
    generators[[turn]]()
  }
}
returned <- function() {
  a <- simulate_sbm(200, 0.06)$adjacency
  list(adjacency = Matrix::drop0(a * (runif(200^2) < 0.9)), k = 1, model = "sbm",
       options = list(directed = TRUE))
}
for_each(c(list(
  `random, 60 nodes` = case(sbm(60, 0.15)), `random, 300 nodes` = case(sbm(300, 0.05)),
  `random, 300 nodes, dense` = case(sbm(300, 0.4)),
  `random, 2,000 nodes` = case(sbm(2000, 0.005), 5),
  `random, uneven degrees, DCBM` = case(dcbm(300, 0.05, "uniform")),
  `random, counts` = case(sbm(200, 0.3, dispersion = 8)),
  `random, arcs that mostly come back` = case(returned),
  `random, two modes` = case(sbm(list(rows = 100, columns = 150), 0.1), 10),
  `8 blocks, 10,000 nodes` = case(sbm(rep(1250, 8), sparse_theta(1e4, 8)), 5),
  `the same, DCBM` = case(sbm(rep(1250, 8), sparse_theta(1e4, 8)), 5, "dcbm"),
  `3 blocks, counts` = case(sbm(rep(60, 3), c(1, 0.2), dispersion = 8))
), lapply(stats::setNames(nm = paste0("table", 1:5)), function(part) case(drawn_from(part), 48))),
warned)
