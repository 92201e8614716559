# Layers, signs and covariates. CLBIC_PARTS picks among the parts, and CLBIC_RUNS sets the number of
# networks for each simulated design.
source("bench/layers/common.R")
source("bench/layers/designs.R")
parts <- strsplit(Sys.getenv("CLBIC_PARTS", "planted real effects checks time"), " ")[[1]]
for (part in parts) {
  cat("--", part, "\n")
  set.seed(1)
  source(file.path("bench/layers", paste0(part, ".R")))
}
