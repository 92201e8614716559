# How often compare_fits() puts the generating model first, and the true k too, among k - 1 to k +
# 1.
winners <- function(draw) {
  rowMeans(replicate(times(30), {
    network <- draw()
    k <- network$k[[1]] + -1:1
    plain <- !any(unlist(network$options[1:3])) && !identical(network$options$missing, "omit")
    models <- c("sbm", "dcbm", if (plain) "mmb")
    fits <- lapply(stats::setNames(models, models), function(model) {
      on_sample(clbic, network, k, model, nstart = 10)
    })
    best <- compare_fits(fits, k = k)[1, ]
    c(model = best$model == network$model, `and k` = best$model == network$model & best$k == k[2])
  }))
}
mixed <- function(alpha, theta) function() simulate_mmb(150, rep(alpha, 3), theta, FALSE)
sizes <- c(40, 50, 60)
for_each(list(
  SBM = sbm(sizes, c(0.35, 0.05)), `SBM, faint` = sbm(sizes, c(0.2, 0.05)),
  `SBM, degree 6` = sbm(sizes, c(0.1, 0.01)),
  DCBM = dcbm(sizes, c(0.24, 0.03)), `DCBM, milder degrees` = dcbm(sizes, c(0.28, 0.04), "uniform"),
  `DCBM, degree 8` = dcbm(sizes, c(0.14, 0.01), "uniform"),
  `mixed, alpha 0.1` = mixed(0.1, c(0.5, 0.02)), `mixed, alpha 0.3` = mixed(0.3, c(0.6, 0.02)),
  `mixed, sparser` = mixed(0.2, c(0.3, 0.01)),
  `counts, SBM` = sbm(sizes, c(1, 0.2), dispersion = 4),
  `counts, DCBM` = dcbm(sizes, c(1, 0.2), "uniform", dispersion = 4),
  `directed, missing, SBM` = sbm(sizes, c(0.2, 0.04), directed = TRUE, missing = 0.2),
  `directed, missing, DCBM` = dcbm(sizes, c(0.2, 0.04), "uniform", directed = TRUE, missing = 0.2),
  `two modes, SBM` = sbm(two_modes, across / 25),
  `two modes, DCBM` = dcbm(two_modes, across / 25, "uniform")
), winners)
