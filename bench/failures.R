# The figures of docs/failures.md: where clbic() goes wrong, whether it says so, and whether its
# advice works. Runs resume from output/failures.
source("bench/failures/designs.R")

off_by <- function(k, truth) max(k / truth, truth / k)

# What can be seen without a second search: a choice at the end of the candidates, fitted noise, or
# most nodes alone.
baseline_warns <- function(fit) {
  !is.null(clbic:::range_doubt(fit)) || length(clbic:::unbeaten_rows(fit)) > 0 ||
    2 * sum(table(labels(fit)) == 1) > fit$network$n
}

# The `fit`, and what the very call that its warning names gives: the `advised` fit, or NULL.
fit_and_follow <- function(network, model) {
  advice <- NULL
  data <- list(x = network$x, adjust = network$options$adjust)
  listen <- function(warning) {
    said <- conditionMessage(warning)
    if (grepl("?clbic_doubts", said, fixed = TRUE)) {
      advice <<- sub(".* Use (.*); see.*", "\\1", said)
    }
  }
  fit <- quietly(withCallingHandlers(
    do.call(clbic, c(list(quote(x), model = model), network$options), envir = list2env(data)),
    clbic_warning = listen
  ))
  list(fit = fit, advised = if (!is.null(advice)) quietly(eval(str2lang(advice), data)))
}

judge <- function(network, model, found = fit_and_follow(network, model)) {
  k <- found$fit$k
  data.frame(
    model, right = all(k == network$k), over = any(k >= 2 * network$k),
    off = off_by(k, network$k) >= 2, warned = !is.null(found$advised),
    baseline = baseline_warns(found$fit),
    mended = if (is.null(found$advised)) NA else all(found$advised$k == network$k)
  )
}

run_design <- function(design, number) {
  draws <- if (length(design$cell) > 0) 4 else if (startsWith(design$family, "Table")) 200 else 60
  cell <- modifyList(list(density = NA, degrees = NA, k = NA), design$cell)
  resumed("failures", paste(c(design$family, design$cell), collapse = " "), function() {
    set.seed(number)
    rows <- replicate(draws, simplify = FALSE, {
      network <- design$draw()
      do.call(rbind, lapply(design$models, judge, network = network))
    })
    cbind(family = design$family, cell, do.call(rbind, rows))
  })
}

results <- do.call(rbind, Map(run_design, designs, seq_along(designs)))
percent <- function(x) round(100 * mean(x, na.rm = TRUE))
in_order <- function(x) factor(x, unique(x[!is.na(x)]))

cat("-- Percent of the grid's draws with too few / too many, by a factor of 2\n")
on_grid <- results[!is.na(results$k), ]
faults <- function(rows) paste(percent(rows$off & !rows$over), "/", percent(rows$over))
for (factors in list("k", c("density", "degrees"), "family")) {
  groups <- list(in_order(do.call(paste, on_grid[factors])), in_order(on_grid$model))
  print(noquote(tapply(seq_len(nrow(on_grid)), groups, function(at) faults(on_grid[at, ]))))
}

cat("-- The other designs\n")
others <- results[is.na(results$k), ]
groups <- lapply(others[c("family", "model")], in_order)
print(noquote(tapply(seq_len(nrow(others)), groups, function(at) faults(others[at, ]))))

cat("-- Warnings, and the advice\n")
rates <- function(rows) {
  among <- function(draws, name) {
    shares <- lapply(rows[draws, c("warned", "baseline")], percent)
    data.frame(setNames(list(sum(draws)), name), shares)
  }
  cbind(
    among(rows$off, "off"), among(rows$right, "right"), advised = sum(rows$warned),
    mended = percent(rows$mended)
  )
}
tuned <- ifelse(results$family %in% tuned_families, "tuning families", "other families")
for (by in list(results$family, results$model, tuned, "all")) {
  print(do.call(rbind, lapply(split(results, in_order(by)), rates)))
}

cat("-- The grid by density\n")
print(do.call(rbind, lapply(split(on_grid, in_order(on_grid$density)), rates)))

cat("-- Core and periphery, by variational Bayes\n")
print(resumed("failures", "core by vb", function() {
  set.seed(1)
  draw <- Find(function(design) design$family == "core and periphery", designs)$draw
  table(k = replicate(60, quietly(clbic(draw()$x, criterion = "vb"))$k))
}))

cat("-- Real networks, without weights or directions\n")
index <- labelled_index()
real <- do.call(rbind, lapply(index$name[index$use != "bipartite"], function(name) {
  resumed("failures", name, function() {
    set.seed(1)
    known <- labelled_network(name)
    network <- list(x = known$adjacency, k = real_k(known$labels))
    ari <- function(fit) adjusted_rand_index(labels(fit), known$labels)
    do.call(rbind, lapply(c("sbm", "dcbm"), function(model) {
      found <- fit_and_follow(network, model)
      after <- if (is.null(found$advised)) NA else ari(found$advised)
      cbind(judge(network, model, found), before = ari(found$fit), after)
    }))
  })
}))
print(cbind(fits = nrow(real), rates(real)))
print(with(real[real$warned, ], c(
  before = mean(before), after = mean(after), worse = sum(after < before - 0.01)
)), digits = 2)

cat("-- Seconds on one thread, and the share that the checks add\n")
timings <- list(
  `Simulation 1` = simulation_1, `1,000 nodes` = function() equal_blocks(1e3, 8),
  `10,000 nodes` = function() equal_blocks(1e4, 8),
  `100,000 nodes` = function() equal_blocks(1e5, 8),
  `2,000 nodes, dense` = function() simulate_sbm(rep(500, 4), c(0.5, 0.2)),
  `2,000 nodes, 5 layers` = function() simulate_layers(rep(500, 4), rep(list(c(0.02, 0.003)), 5))
)
show_rows(Map(names(timings), timings, f = function(name, draw) {
  set.seed(1)
  x <- draw()$adjacency
  whole <- timed(function() clbic(x, threads = 1), 7)
  checks <- timed(times = 7, function() {
    clbic:::second_partition(whole$value$network, whole$value$seed, 1)
    clbic:::fit_doubts(whole$value)
  })
  data.frame(name, seconds = whole$seconds, added = 1 / (whole$seconds / checks$seconds - 1))
}))
