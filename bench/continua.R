# Networks that vary smoothly, with or without gaps: lists of `adjacency` and `labels`.

# Joins two points if either is among the other's nearest.
neighbour_graph <- function(points, labels, neighbours = 15) {
  nearest <- FNN::get.knn(points, neighbours)$nn.index
  from_ends(rep(seq_len(nrow(points)), neighbours), c(nearest), labels)
}

point_set <- function(name, neighbours = 15) {
  table <- read.csv(real_data("points", paste0(name, ".csv.gz")))
  neighbour_graph(as.matrix(table[-1]), table$label, neighbours)
}

# Round Gaussian clouds of variance 1, whose two nearest centres lie `apart`.
clouds <- function(nodes, k, dimensions, apart) {
  draw <- function() matrix(runif(k * dimensions), k)
  centres <- draw()
  if (k > 1) {
    # The most even of many draws, so that most clouds have a close neighbour.
    draws <- replicate(200, draw(), simplify = FALSE)
    centres <- draws[[which.max(vapply(draws, function(x) min(dist(x)), 1))]]
    centres <- centres * apart / min(dist(centres))
  }
  labels <- sample(rep_len(seq_len(k), nodes))
  list(points = centres[labels, , drop = FALSE] + rnorm(nodes * dimensions), labels = labels)
}

# The log-odds of an edge fall by `slope` for each unit of distance.
latent_distance <- function(points, labels, degree, slope) {
  distance <- dist(points)
  excess <- function(shift) 2 * sum(plogis(shift - slope * distance)) / length(labels) - degree
  shift <- uniroot(excess, c(-20, 40), tol = 0.01)$root
  linked <- runif(length(distance)) < plogis(shift - slope * distance)
  ends <- which(lower.tri(diag(length(labels))), arr.ind = TRUE)[linked, ]
  from_ends(ends[, 1], ends[, 2], labels)
}

from_igraph <- function(graph) {
  ends <- igraph::as_edgelist(graph)
  from_ends(ends[, 1], ends[, 2], rep(1L, igraph::vcount(graph)))
}

one_of <- function(...) sample(list(...), 1)[[1]]

random_clouds <- function(k, sizes) {
  clouds(k * sample(sizes, 1), k, sample(2:8, 1), one_of(6, 6, 7, 8))
}

cloud_sizes <- list(`1` = c(300, 600, 1000, 2000), `3` = c(100, 200, 500), `8` = c(80, 150, 250))

# Each draws its own size and shape.
continua <- c(
  list(
    Lattices = function() {
      sides <- one_of(sample(15:60, 2), sample(15:60, 2), sample(8:14, 3))
      from_igraph(igraph::make_lattice(sides, nei = one_of(1, 1, 2), circular = runif(1) < 0.3))
    },
    `Small worlds` = function() {
      nodes <- one_of(300, 1000, 3000)
      from_igraph(igraph::sample_smallworld(1, nodes, one_of(3, 5, 10), one_of(0.01, 0.05, 0.1)))
    },
    `Geometric graphs` = function() {
      nodes <- one_of(500, 1000, 3000)
      from_igraph(igraph::sample_grg(nodes, sqrt(one_of(12, 15, 20, 30) / pi / nodes)))
    }
  ),
  unlist(lapply(names(cloud_sizes), function(k) {
    draw <- function() random_clouds(as.integer(k), cloud_sizes[[k]])
    setNames(nm = paste0(c("Neighbour graphs", "Latent distances"), ", K = ", k), list(
      function() with(draw(), neighbour_graph(points, labels, one_of(10, 15, 15, 20))),
      function() {
        with(draw(), latent_distance(points, labels, one_of(12, 20, 30), one_of(1.5, 2, 3)))
      }
    ))
  }))
)
