# How much of the accuracy of select_k() is owed to tuning its eight prices on the same networks.
# Each family in turn is left out, and gets the prices that are best on the others, among settings
# drawn at random. Runs resume from output/tuning.
families <- head(real_families(), -2)
set.seed(1)
settings <- c(list(rep(1, 8)), replicate(24, exp(runif(8, -0.5, 0.5)), simplify = FALSE))

# The ARI under each setting, which multiplies the prices.
accuracies <- function(name, draw) {
  resumed("tuning", name, function() {
    set.seed(1)
    known <- draw()
    options <- do.call(clbic:::network_options, as.list(known$options))
    network <- quietly(clbic:::prepare_blocks(known$adjacency, "all", options, NULL))
    effort <- clbic:::check_effort(10, FALSE, network)
    vapply(settings, function(scales) {
      found <- clbic:::run_rust(clbic:::rs_select, network, 1e6L, effort, scales, seed = 1)
      labels <- clbic:::to_input_order(found$partitions[[match(found$levels[1], found$k)]], network)
      adjusted_rand_index(unname(labels[seq_along(known$labels)]), unname(known$labels))
    }, 1)
  })
}

means <- sapply(families, function(draws) rowMeans(mapply(accuracies, names(draws), draws)))
drawn <- means[-1, ]
left_out <- function(family) drawn[which.max(rowMeans(drawn[, -family])), family]
results <- data.frame(
  family = names(families), tuned = means[1, ],
  left_out = vapply(seq_along(families), left_out, 1), random = colMeans(drawn)
)
results <- rapply(results, round, "numeric", how = "replace", digits = 3)
print(results, row.names = FALSE)
write.csv(results, "inst/extdata/tuning-results.csv", row.names = FALSE)
