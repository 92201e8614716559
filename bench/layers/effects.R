# How often 95% intervals cover the effects of an office and of age, with the true labels. Beside
# them are the intervals that take pairs to be independent, as those of a Poisson regression do.
coverage <- function(model, ..., sizes = c(100, 100), theta = c(0.15, 0.05), offices = 3,
                     given = TRUE, uneven = model == "dcbm") {
  found <- sapply(seq_len(runs(200)), function(run) {
    n <- sum(sizes)
    people <- data.frame(office = factor(sample(offices, n, TRUE)), age = sample(20:60, n, TRUE))
    omega <- if (uneven) runif(n, 0.5, 1.5)
    drawn <- simulate_adjusted(sizes, theta, people, c(1, -0.03), omega, ...)
    fit <- quietly(if (given) {
      do.call(fit_blockmodel, c(list(drawn, drawn$labels, model), drawn$options))
    } else {
      do.call(select_k, c(list(drawn), drawn$options))
    })
    limits <- confint(fit, "effects")
    z <- na.omit(labels(fit))
    raw <- clbic:::run_rust(clbic:::rs_adjusted, fit$network, model, z, "scatter")
    errors <- sqrt(diag(solve(raw$scatter$information)))
    naive <- abs(raw$effects - drawn$effects) < qnorm(0.975) * errors
    blocks <- if (!uneven) tidy(fit, "theta", conf.int = TRUE)
    truth <- drawn$theta[cbind(blocks$from, blocks$to)]
    c(
      limits[, 1] < drawn$effects & drawn$effects < limits[, 2], independent = mean(naive),
      theta = if (uneven) NA else mean(blocks$conf.low < truth & truth < blocks$conf.high)
    )
  })
  rowMeans(found)
}
print(round(digits = 3, rbind(
  `SBM` = coverage("sbm"),
  `DCBM` = coverage("dcbm"),
  `SBM, Eq 0.2` = coverage("sbm", correlation = edge_correlation(0.2)),
  `DCBM, Eq 0.2` = coverage("dcbm", correlation = edge_correlation(0.2)),
  `DCBM, degree 5` = coverage("dcbm", theta = c(0.035, 0.01)),
  `DCBM, 60 nodes` = coverage("dcbm", sizes = c(30, 30)),
  `DCBM, 70 offices` = coverage("dcbm", offices = 70),
  `DCBM, counts` = coverage("dcbm", theta = c(1.5, 0.5), weights = TRUE, dispersion = 5),
  `DCBM, directed and missing` = coverage("dcbm", directed = TRUE, missing = 0.1),
  `select_k()'s labels` = coverage("dcbm", given = FALSE),
  `SBM, uneven degrees` = coverage("sbm", uneven = TRUE)
)))
