# The figures of docs/inference.md. CLBIC_PARTS names some of the files in bench/inference/, and
# CLBIC_REPLICATES multiplies the number of networks.
source("bench/inference/common.R")
parts <- c(
  "support", "range", "intervals", "certainty", "level", "power", "models", "simulations", "growth"
)
for (part in strsplit(Sys.getenv("CLBIC_PARTS", paste(parts, collapse = " ")), " ")[[1]]) {
  cat("--", part, "\n")
  set.seed(as.integer(Sys.getenv("CLBIC_SEED", 2024)))
  source(file.path("bench/inference", paste0(part, ".R")))
}
