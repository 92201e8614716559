# The seconds that each verb takes with ten times the nodes and communities, over those before.
verbs <- list(
  simulate = function(fit) simulate(fit, 3), check_fit = function(fit) check_fit(fit, nsim = 19),
  `one block` = function(fit) confint(fit, "theta[1,1]"), augment = augment,
  support = function(fit) tidy(replace(fit, "seed", runif(1, 0, 1e9)), "communities"),
  tree = function(fit) community_tree(replace(fit, "seed", runif(1, 0, 1e9))),
  labels = function(fit) labels(fit, round(0.7 * fit$k))
)
seconds <- sapply(c(200, 2000), function(k) {
  fit <- quietly(select_k(simulate_sbm(rep(10, k), c(0.6, 0.06 / k))))
  vapply(verbs, function(verb) timed(function() verb(fit), 3)$seconds, 1)
})
print(cbind(seconds, ratio = seconds[, 2] / seconds[, 1]), digits = 2)
