# Runs every simulation of the paper: 200 replicates, k = 1:18, one worker per core.
# It writes paper-results.csv to the working directory, and resumes from paper-checkpoints/.
library(clbic)
future::plan("multisession")

parts <- c(paste0("table", 1:5), paste0("figure1", c("a", "b", "c")))
summaries <- lapply(seq_along(parts), function(index) {
  message(format(Sys.time(), "%H:%M:%S "), parts[index])
  checkpoint <- file.path("paper-checkpoints", parts[index])
  arguments <- c(
    paper_design(parts[index]), replicates = 200, seed = index, checkpoint = checkpoint
  )
  cbind(part = parts[index], summary(do.call(run_study, arguments)))
})

# Times would make the file differ from run to run.
columns <- setdiff(unique(unlist(lapply(summaries, names))), c("seconds", "seconds_se"))
results <- do.call(rbind, lapply(summaries, function(rows) {
  rows[setdiff(columns, names(rows))] <- NA
  rapply(rows[columns], signif, "numeric", how = "replace", digits = 4)
}))
write.csv(results, "paper-results.csv", row.names = FALSE, na = "")
