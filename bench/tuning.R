# What each price and each step of select_k() is worth. Each is left out in turn, and each price is
# also moved by a fifth either way. The planted families and the `new` real ones had no part in the
# tuning. Six searches a fit keep it short. Runs resume from output/tuning.
prices <- c("community", "block", "continuum", "closure", "loose", "taper", "clump")
steps <- c("work", "spectrum", "joint_spectrum", "layers_alone", "roles", "hubs", "grafts")
changes <- rbind(
  data.frame(name = "work", by = 1), expand.grid(name = prices, by = c(0.8, 1.2)),
  # No taper is an infinite one.
  data.frame(name = c(prices, steps), by = ifelse(c(prices, steps) == "taper", 1e6, 0))
)

blocks <- function(k, size, ...) simulate_sbm(rep(size, k), ...)
awkward <- list(
  hubs = function() {
    drawn <- blocks(8, 15, c(0.35, 0.005))
    ties <- matrix(rbinom(480, 1, 0.6), 120)
    a <- rbind(cbind(drawn$adjacency, ties), cbind(t(ties), diag(0, 4)))
    list(adjacency = a, labels = drawn$labels)
  },
  opposed = function() blocks(4, 100, c(0.02, 0.15)),
  roles = function() blocks(3, 80, outer(c(4, 2, 1), c(1, 2, 4)) / 50, directed = TRUE),
  cancelling = function() simulate_layers(rep(70, 4), list(c(0.16, 0.02), c(0.02, 0.16))),
  coarser = function() {
    fine <- blocks(24, 25, c(0.35, 0.01))
    coarse <- blocks(3, 200, c(0.1, 0.005))
    list(adjacency = list(fine$adjacency, coarse$adjacency), labels = fine$labels)
  },
  noise = function() simulate_sbm(300, 0.1, edge_correlation(0.3)),
  paper = function() paper_design("table4")$generators[[3]](),
  sparse = function() simulate_sbm(1000, 0.004)
)
families <- c(real_families(), lapply(awkward, function(draw) setNames(rep(list(draw), 4), 1:4)))

# For each change, the ARI of one fit, and its agreement with that of another seed.
measure <- function(family, name, draw) {
  resumed("tuning", paste(family, name), function() {
    set.seed(match(name, names(families[[family]])))
    known <- draw()
    options <- do.call(clbic:::network_options, as.list(known$options))
    network <- quietly(clbic:::as_network(known$adjacency, "all", options, NULL))
    chosen <- function(scales, seed) {
      effort <- clbic:::check_effort(6, FALSE, network)
      found <- clbic:::run_rust(clbic:::rs_select, network, 1e6L, effort, scales, seed = seed)
      unname(clbic:::to_input_order(found$partitions[[match(found$levels[1], found$k)]], network))
    }
    mapply(as.character(changes$name), changes$by, FUN = function(name, by) {
      labels <- chosen(setNames(by, name), 1)
      again <- if (name %in% c("work", "grafts")) chosen(setNames(by, name), 2)
      c(
        ari = adjusted_rand_index(labels[seq_along(known$labels)], unname(known$labels)),
        agreement = if (is.null(again)) NA else adjusted_rand_index(labels, again)
      )
    })
  })
}

results <- do.call(rbind, Map(names(families), families, f = function(family, draws) {
  means <- Reduce(`+`, Map(measure, family, names(draws), draws)) / length(draws)
  data.frame(family, networks = length(draws), changes, round(t(means), 3), row.names = NULL)
}))
write.csv(results, "inst/extdata/tuning-results.csv", row.names = FALSE)
print(xtabs(ari ~ paste(name, by) + abbreviate(family, 7), results))
