real_data <- function(...) {
  folder <- Sys.getenv("CLBIC_DATA")
  if (!dir.exists(folder)) {
    testthat::skip("The real networks cannot be shipped; set CLBIC_DATA to their folder.")
  }
  file.path(folder, ...)
}

# These two follow the paper step by step, without the package's readers.
school_by_hand <- function() {
  edges <- read.table(real_data("addhealth", "edgelist7.dat"), skip = 4)
  grade <- read.table(real_data("addhealth", "node_data7.dat"), skip = 11)[[3]]
  a <- from_edges(edges[[1]], edges[[2]], length(grade))
  reached <- seq_along(grade) == which.max(rowSums(a))
  for (step in 1:50) reached <- reached | drop(a %*% reached) > 0
  keep <- reached & grade > 0
  list(adjacency = a[keep, keep], grade = grade[keep])
}

trade_by_hand <- function() {
  flows <- read.delim(real_data("trade", "sr-trade.txt"))
  flows <- flows[flows$YEAR == 1995, ]
  w <- unclass(xtabs(expm1(LN_TRADE) ~ SOURCE + RECEIVER, flows))
  w <- w + t(w)
  (w >= median(w[upper.tri(w)])) * 1
}

skip_unless_slow <- function() {
  testthat::skip_if_not(Sys.getenv("CLBIC_SLOW_TESTS") == "true", "Set CLBIC_SLOW_TESTS=true.")
}
