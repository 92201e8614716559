# The labelled networks of `layered/`: the median k and the mean ARI over ten seeds. Like the simple
# alternatives, all take each layer as a simple undirected graph.
folder <- file.path(Sys.getenv("CLBIC_DATA"), "layered")
index <- read.csv(file.path(folder, "index.csv"))
index <- index[!is.na(index$groups) & index$kind != "covariates", ]

best_layer <- function(x, truth) {
  found <- lapply(Filter(function(a) max(a) > 0, x), methods$simple)
  found[[which.max(vapply(found, function(z) ari_of(z[names(truth)], truth), 1))]]
}

rows <- do.call(rbind, Map(index$name, index$kind, index$groups, f = function(name, kind, groups) {
  read <- function(part) read.csv(file.path(folder, paste0(name, ".", part, ".csv.gz")))
  x <- quietly(as_adjacency(read("edges"), layer = "layer", signed = TRUE))
  signed <- any(vapply(x, min, 1) < 0)
  nodes <- rownames(x[[1]])
  truth <- with(read("labels"), setNames(label[match(nodes, node)], nodes))
  x <- if (kind == "signed") x[[1]] else x
  all <- c(
    methods, if (kind != "signed") list(best_layer = function(x, options) best_layer(x, truth))
  )
  do.call(rbind, lapply(names(all), function(method) {
    found <- vapply(seq_len(runs(10)), FUN.VALUE = numeric(2), function(seed) {
      set.seed(seed)
      labels <- quietly(all[[method]](x, list(signed = signed)))
      c(count_of(labels), ari_of(labels, truth))
    })
    data.frame(
      kind, network = name, method, truth = groups, k = median(found[1, ]), ari = mean(found[2, ])
    )
  }))
}))
for (kind in unique(rows$kind)) keep_results(kind, rows[rows$kind == kind, ])
print(with(rows[rows$kind == "multiplex", ], tapply(ari, method, mean)), digits = 3)
