# The time over that of a plain network with as many edges in all: 8 blocks, mean degree 20 and
# shuffled nodes, on one thread. CLBIC_NODES lists the sizes.
for (n in as.numeric(strsplit(Sys.getenv("CLBIC_NODES", "1000 10000 100000"), " ")[[1]])) {
  sizes <- rep(n / 8, 8)
  theta <- sparse_theta(n, 8)
  people <- data.frame(office = factor(sample(5, n, TRUE)))
  kinds <- list(
    plain = function() simulate_sbm(sizes, theta),
    `2 layers` = function() simulate_layers(sizes, rep(list(theta / 2), 2)),
    `10 layers` = function() simulate_layers(sizes, rep(list(theta / 10), 10)),
    signs = function() simulate_signed(sizes, 0.7 * theta, 0.3 * sparse_theta(n, 8, 0.02)),
    covariate = function() simulate_adjusted(sizes, theta / 1.4, people, log(3)),
    number = function() simulate_adjusted(sizes, theta * 1.4, data.frame(age = runif(n)), -1)
  )
  seconds <- vapply(kinds, FUN.VALUE = numeric(3), function(draw) {
    drawn <- draw()
    order <- sample(n)
    shuffled <- function(a) if (is.list(a)) lapply(a, shuffled) else a[order, order]
    arguments <- c(list(shuffled(drawn$adjacency), threads = 1), drawn$options)
    arguments$adjust <- arguments$adjust[order, , drop = FALSE]
    rm(drawn)
    times <- if (n > 1e4) 1 else 5
    selected <- timed(function() do.call(select_k, arguments), times)
    paper <- timed(function() do.call(clbic, c(arguments, nstart = 10)), times)
    c(select_k = selected$seconds, clbic = paper$seconds, k = selected$value$k)
  })
  cat(
    format(n, big.mark = ",", scientific = FALSE), "nodes; plain takes", signif(seconds[1:2, 1], 2),
    "s\n"
  )
  print(round(rbind(seconds[1:2, ] / seconds[1:2, 1], k = seconds[3, ]), 1))
}
