# The labelled networks of `layered/`: the median k and the mean ARI over ten seeds. Like the simple
# alternatives, all take each layer as a simple undirected graph.
index <- read.csv(real_data("layered", "index.csv"))
index <- index[!is.na(index$groups) & index$kind != "covariates", ]

best_layer <- function(x, truth) {
  found <- lapply(Filter(function(a) max(a) > 0, x), methods$simple)
  found[[which.max(vapply(found, function(z) ari_of(z[names(truth)], truth), 1))]]
}

rows <- do.call(rbind, Map(index$name, index$kind, index$groups, f = function(name, kind, groups) {
  network <- quietly(layered_network(name))
  truth <- setNames(network$labels, rownames(network$adjacency[[1]]))
  x <- if (kind == "signed") network$adjacency[[1]] else network$adjacency
  all <- c(
    methods, if (kind != "signed") list(best_layer = function(x, options) best_layer(x, truth))
  )
  do.call(rbind, lapply(names(all), function(method) {
    found <- vapply(seq_len(runs(10)), FUN.VALUE = numeric(2), function(seed) {
      set.seed(seed)
      labels <- quietly(all[[method]](x, network$options))
      c(count_of(labels), ari_of(labels, truth))
    })
    data.frame(
      kind, network = name, method, truth = groups, k = median(found[1, ]), ari = mean(found[2, ])
    )
  }))
}))
for (kind in unique(rows$kind)) keep_results(kind, rows[rows$kind == kind, ])
print(with(rows[rows$kind == "multiplex", ], tapply(ari, method, mean)), digits = 3)
