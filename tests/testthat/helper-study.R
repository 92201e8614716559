# A stored checkpoint knows this code, so leave it as it is.
blocks <- function(between) function() clbic::simulate_sbm(c(20, 25), c(0.6, between))
environment(blocks) <- globalenv()
small_study <- function(..., between = 0.3, replicates = 4, seed = 1) {
  generators <- list(easy = blocks(0.05), hard = blocks(between))
  selectors <- c("clbic", "bic", "select_k")
  suppressMessages(
    run_study(generators, selectors, replicates, k = 1:4, seed = seed, ...),
    "clbic_message_conditions"
  )
}

# A study without what differs between runs.
untimed <- function(study) replace(study, "seconds", NA)
