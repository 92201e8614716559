# How often check_fit() rejects a false model.
source("bench/inference/misfit.R")
for_each(c(list(
  `a community too few` = case(clear, 1, lei = TRUE), `the same, DCBM` = case(uneven, 1),
  `SBM on uneven degrees` = case(dcbm(sizes, c(0.25, 0.04), "uniform"), 0, "sbm", TRUE),
  `latent distances, SBM with k = 4` = case(latent(150, 1, 4), lei = TRUE),
  `latent distances, DCBM with k = 6` = case(latent(150, 1, 6), 0, "dcbm")
), stats::setNames(lapply(kinds, case, 1), paste("one too few:", names(kinds)))),
function(setting) rejections(setting, times(25)))
