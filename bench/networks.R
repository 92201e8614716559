# Networks for the benchmarks: lists of `adjacency` and `labels`, which may hold NA.

# A simple graph without isolated nodes. They are shuffled, or the cache would flatter every method.
from_ends <- function(from, to, labels) {
  position <- sample(length(labels))
  keep <- from != to
  a <- Matrix::sparseMatrix(
    position[c(from, to)][keep], position[c(to, from)][keep], dims = rep(length(labels), 2)
  )
  linked <- Matrix::rowSums(a) > 0
  list(adjacency = as_adjacency(a[linked, linked] * 1), labels = labels[order(position)][linked])
}

# The benchmark of Lancichinetti, Fortunato and Radicchi, with mean degree 20. The share `mixing`
# of each node's edges leaves its community.
lfr <- function(nodes, mixing, smallest, largest, seed) {
  path <- tempfile()
  on.exit(unlink(path))
  top_degree <- if (largest >= 1000) 100 else 50
  networkit("lfr", sprintf("%d", nodes), mixing, smallest, largest, top_degree, seed, path)
  values <- readBin(path, "integer", file.size(path) / 4)
  ends <- matrix(values[-seq_len(nodes)], 2)
  from_ends(ends[1, ], ends[2, ], values[seq_len(nodes)])
}

ring_of_cliques <- function(count, size) {
  first <- (seq_len(count) - 1) * size
  pairs <- combn(size, 2)
  from_ends(
    c(outer(pairs[1, ], first, `+`), first + 1),
    c(outer(pairs[2, ], first, `+`), first[c(2:count, 1)] + 2),
    rep(seq_len(count), each = size)
  )
}

square_lattice <- function(side) {
  ends <- igraph::as_edgelist(igraph::make_lattice(c(side, side)))
  from_ends(ends[, 1], ends[, 2], rep(NA, side^2))
}

# Points around `k` centres in five dimensions, each joined to its ten nearest.
nearest_neighbours <- function(nodes, k) {
  labels <- sample(k, nodes, replace = TRUE)
  points <- matrix(rnorm(5 * k, sd = 4), k)[labels, ] + rnorm(5 * nodes)
  from_ends(rep(seq_len(nodes), 10), c(FNN::get.knn(points, 10)$nn.index), labels)
}

real_data <- function(...) {
  if (!dir.exists(Sys.getenv("CLBIC_DATA"))) stop("Set CLBIC_DATA to the real networks' folder.")
  file.path(Sys.getenv("CLBIC_DATA"), ...)
}

labelled_index <- function() read.csv(real_data("labelled", "index.csv"))

read_labelled <- function(name, part) {
  read.csv(real_data("labelled", paste0(name, ".", part, ".csv.gz")))
}

labelled_network <- function(name) {
  edges <- read_labelled(name, "edges")
  known <- read_labelled(name, "labels")
  labels <- known$label[match(seq_len(max(edges$from, edges$to)), known$node)]
  from_ends(edges$from, edges$to, labels)
}

# Among real labels, a group counts if it has 3 nodes and 1% of them.
real_k <- function(labels) sum(table(labels) >= max(3, sum(!is.na(labels)) / 100))

# The same network as its file has it, to be analysed under `options`.
labelled_ties <- function(name, options) {
  edges <- read_labelled(name, "edges")[seq_len(2 + isTRUE(options$weights))]
  known <- read_labelled(name, "labels")
  a <- as_adjacency(edges, bipartite = isTRUE(options$bipartite))
  labels <- known$label[match(rownames(a), known$node)]
  list(adjacency = a, options = options, labels = labels, k = real_k(labels))
}

layered_network <- function(name) {
  read <- function(part) read.csv(real_data("layered", paste0(name, ".", part, ".csv.gz")))
  layers <- as_adjacency(read("edges"), layer = "layer", signed = TRUE)
  known <- read("labels")
  list(
    adjacency = layers, options = list(signed = any(vapply(layers, min, 1) < 0)),
    labels = known$label[match(rownames(layers[[1]]), known$node)]
  )
}

school_numbers <- function() {
  sort(as.integer(gsub("\\D", "", list.files(real_data("addhealth"), "^edgelist"))))
}

school <- function(number) {
  network <- school_network(real_data(), school = number)
  list(adjacency = network$adjacency, labels = network$grade)
}
