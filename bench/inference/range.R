# How often the range for k of one network holds the choice on another from the same source. None of
# these sources was used to set the rule.
ranges <- function(draw, select) {
  found <- replicate(times(15), {
    fit <- select(draw())
    c(fit$k[[1]], confint(fit, "k")[1, ])
  })
  holds <- outer(found[2, ], found[1, ], "<=") & outer(found[3, ], found[1, ], ">=")
  c(
    holds = mean(holds[row(holds) != col(holds)]), single = mean(found[2, ] == found[3, ]),
    width = mean(found[3, ] - found[2, ] + 1),
    `least k` = min(found[1, ]), `most k` = max(found[1, ])
  )
}
decaying <- function(rho) edge_correlation(rho, form = "decaying")
faint_split <- rbind(c(0.34, 0.16, 0.04), c(0.16, 0.34, 0.04), c(0.04, 0.04, 0.3))
sources <- list(
  easy = list(
    `2 x 70` = sbm(c(70, 70), c(0.3, 0.06)), `5 x 60` = sbm(rep(60, 5), c(0.35, 0.04)),
    `3 unequal, Eq 0.1` = sbm(c(50, 80, 110), c(0.35, 0.05), edge_correlation(0.1)),
    `4 x 70, Dec 0.4` = sbm(rep(70, 4), c(0.35, 0.06), decaying(0.4)),
    `DCBM` = dcbm(c(90, 120, 150), c(0.24, 0.03)),
    `counts` = sbm(rep(50, 3), c(1.5, 0.2), dispersion = 4),
    `directed, missing` = sbm(rep(50, 3), c(0.3, 0.05), directed = TRUE, missing = 0.2),
    `two modes` = sbm(two_modes, across / 15)
  ),
  hard = list(
    `2 x 90, 0.14 and 0.07` = sbm(c(90, 90), c(0.14, 0.07)),
    `3 x 60, 0.2 and 0.08` = sbm(rep(60, 3), c(0.2, 0.08)),
    `4 x 70, 0.13 and 0.04` = sbm(rep(70, 4), c(0.13, 0.04)),
    `a faint split` = sbm(c(45, 45, 70), faint_split),
    `a small community` = sbm(c(70, 70, 90, 16), c(0.28, 0.04)),
    `2 x 110, Eq 0.1` = sbm(c(110, 110), c(0.115, 0.06), edge_correlation(0.1)),
    `3 x 80, Dec 0.3` = sbm(rep(80, 3), c(0.12, 0.04), decaying(0.3)),
    `2 x 300, degree 5` = sbm(c(300, 300), c(0.013, 0.004)),
    `DCBM, within Eq 0.1` =
      dcbm(rep(70, 3), c(0.12, 0.045), "uniform", edge_correlation(within = 0.1)),
    `counts` = sbm(rep(60, 3), c(0.7, 0.25), dispersion = 3),
    `directed` = sbm(c(50, 60, 80), c(0.12, 0.05), directed = TRUE),
    `random graph` = sbm(150, 0.1)
  ),
  many = list(
    `50 x 10` = sbm(rep(10, 50), c(0.55, 0.015)), `40 x 20` = sbm(rep(20, 40), c(0.3, 0.015)),
    `100 x 15` = sbm(rep(15, 100), c(0.35, 0.006)), `200 x 10` = sbm(rep(10, 200), c(0.5, 0.003))
  )
)
selectors <- list(
  select_k = function(network) on_sample(select_k, network),
  clbic = function(network) on_sample(clbic, network, 1:12, network$model)
)
for (selector in names(selectors)) {
  # clbic() stops at 12 communities here.
  for (kind in setdiff(names(sources), if (selector == "clbic") "many")) {
    cat(selector, "on", kind, "networks\n")
    rows <- for_each(sources[[kind]], function(draw) ranges(draw, selectors[[selector]]))
    for_each(list(mean = do.call(rbind, rows)[, 1:3]), colMeans)
  }
}
