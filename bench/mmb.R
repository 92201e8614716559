# Mixed membership; see docs/mixed-membership.md. CLBIC_PARTS picks among the parts, and each
# resumes from output/mmb.
source("bench/mmb/common.R")
parts <- Sys.getenv("CLBIC_PARTS", "planted overlap real scale")
for (part in strsplit(parts, " ")[[1]]) {
  cat("--", part, "\n")
  source(file.path("bench/mmb", paste0(part, ".R")))
}
