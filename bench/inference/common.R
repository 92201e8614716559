# What the parts share.
times <- function(count) max(2, round(count * as.numeric(Sys.getenv("CLBIC_REPLICATES", 1))))

# A row for each of `settings`, printed as it comes, since a part can take minutes.
for_each <- function(settings, run) {
  first <- TRUE
  invisible(Map(names(settings), settings, f = function(name, setting) {
    row <- quietly(run(setting))
    if (first) cat(sprintf("%-44s", ""), sprintf("%9s", names(row)), "\n")
    cat(sprintf("%-44s", name), sprintf("%9s", vapply(row, format, "", digits = 3)), "\n")
    first <<- FALSE
    row
  }))
}

# Calls `fit` on a simulated network, with the options that suit it.
on_sample <- function(fit, network, ...) do.call(fit, c(list(network, ...), network$options))

paper_sizes <- c(60, 90, 120, 150)
sbm <- function(...) function() simulate_sbm(...)
dcbm <- function(...) function() simulate_dcbm(...)
two_modes <- list(rows = c(60, 90), columns = c(50, 70, 90))
across <- rbind(c(6, 1, 4), c(1, 6, 4))
