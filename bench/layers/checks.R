# For select_k() on faint networks: how often check_fit() rejects the true model at 5%, the nodes'
# mean certainty beside their share of right labels, and how often the range for k holds the choice
# on the next network.
people <- data.frame(office = gl(3, 1, 240))
faint <- list(c(0.05, 0.015), c(0.01, 0.04), c(0.04, 0.02))
sources <- list(
  `3 layers` = function() simulate_layers(rep(80, 3), faint),
  `3 waves` = function() simulate_layers(rep(80, 3), rep(list(c(0.09, 0.025)), 3), 0.7),
  Signs = function() simulate_signed(rep(80, 3), c(0.08, 0.025), c(0.02, 0.06)),
  Covariate = function() simulate_adjusted(rep(80, 3), c(0.04, 0.01), people, log(6))
)
print(round(digits = 2, t(vapply(sources, FUN.VALUE = numeric(5), function(draw) {
  found <- replicate(runs(30), {
    drawn <- draw()
    fit <- quietly(do.call(select_k, c(list(drawn), drawn$options)))
    nodes <- augment(fit, k = 3)
    common <- apply(table(nodes$.community, drawn$labels), 1, which.max)
    c(
      rejected = check_fit(fit, k = 3, nsim = 19)$p.value <= 0.05,
      certainty = mean(nodes$.certainty, na.rm = TRUE),
      right = mean(common[nodes$.community] == drawn$labels, na.rm = TRUE), k = fit$k,
      confint(fit, "k")
    )
  })
  following <- c(found["k", -1], found["k", 1])
  c(
    rowMeans(found[1:3, ]), k_is_3 = mean(found["k", ] == 3),
    in_range = mean(found[5, ] <= following & following <= found[6, ])
  )
}))))
