# How often check_fit() rejects a true model.
source("bench/inference/misfit.R")
for_each(c(list(
  SBM = case(clear, lei = TRUE), `SBM, faint` = case(sbm(sizes, c(0.18, 0.05)), lei = TRUE),
  `SBM, degree 5` = case(sbm(c(150, 150), c(0.03, 0.004)), lei = TRUE),
  `random graph` = case(sbm(150, 0.08), lei = TRUE), DCBM = case(uneven),
  `DCBM, degree 6` = case(dcbm(c(150, 150), c(0.035, 0.005)))
), lapply(kinds, case)), function(setting) rejections(setting, times(200)))
