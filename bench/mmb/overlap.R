# Known groups that overlap. A node is in a community if its share there is 0.2 or more.

# An LFR graph with overlap: degrees from 10 to 50 and sizes from 20 to 100, under power laws of
# exponent 2 and 1. The share `twice` of the nodes divide their inner edges between two groups.
overlapping_lfr <- function(nodes, mixing, twice) {
  degree <- sample(10:50, nodes, TRUE, (10:50)^-2)
  node <- c(seq_len(nodes), sample(nodes, twice * nodes))
  group <- rep(seq_len(nodes), sample(20:100, nodes, TRUE, 1 / (20:100)))[seq_along(node)]
  # The last group is cut short, and its nodes go to the others.
  last <- group == max(group)
  group <- sample(c(group[!last], sample(group[!last], sum(last))))
  members <- unique(data.frame(node, group))
  wire <- function(nodes, degrees) {
    degrees <- pmin(round(degrees), ceiling(0.9 * length(nodes)) - 1)
    degrees[which.max(degrees)] <- max(degrees) - sum(degrees) %% 2
    graph <- igraph::realize_degseq(degrees, allowed.edge.types = "simple")
    graph <- igraph::rewire(graph, igraph::keeping_degseq(niter = 10 * sum(degrees)))
    matrix(nodes[igraph::as_edgelist(graph)], ncol = 2)
  }
  inner <- (1 - mixing) * degree / tabulate(members$node)
  ends <- lapply(split(members$node, members$group), function(own) wire(own, inner[own]))
  ends <- do.call(rbind, c(ends, list(wire(seq_len(nodes), mixing * degree))))
  list(
    adjacency = sign(Matrix::sparseMatrix(c(ends), c(ends[, 2:1]), x = 1, dims = c(nodes, nodes))),
    groups = as_sets(members$node, members$group, nodes)
  )
}

overlapping_network <- function(name) {
  read <- function(part) read.csv(real_data("overlapping", paste0(name, ".", part, ".csv.gz")))
  a <- as_adjacency(read("edges")[1:2])
  a <- sign(a + Matrix::t(a))
  groups <- read("groups")
  list(adjacency = a, groups = as_sets(match(groups$node, rownames(a)), groups$group, nrow(a)))
}

# LPANNI, as cdlib has it.
lpanni <- function(a) {
  paths <- c(tempfile(), tempfile())
  write.table(Matrix::summary(a)[1:2], paths[1], row.names = FALSE, col.names = FALSE)
  stopifnot(!is.null(python_lines("python3", "bench/mmb/with_cdlib.py", paths)))
  found <- read.table(paths[2])
  as_sets(found[[1]], found[[2]], nrow(a))
}

compared <- function(name, x, peer) {
  a <- x$adjacency
  score <- function(sets) mean_f1(sets, x$groups)
  mixed <- function(corrected) {
    run <- timed(function() fit_mmb(a, components = "all", degree_corrected = corrected))
    at <- Matrix::which(memberships(run$value) >= 0.2, arr.ind = TRUE)
    c(f1 = score(as_sets(at[, 1], at[, 2], nrow(a))), k = run$value$k, seconds = run$seconds)
  }
  flat <- select_k(a)
  data.frame(
    name, groups = ncol(x$groups), corrected = t(mixed(TRUE)),
    plain = if (peer) mixed(FALSE)[["f1"]] else NA, lpanni = if (peer) score(lpanni(a)) else NA,
    flat = score(as_sets(seq_len(nrow(a)), labels(flat), nrow(a))), flat_k = flat$k,
    one = score(as_sets(seq_len(nrow(a)), rep(1, nrow(a)), nrow(a)))
  )
}

settings <- list(
  `LFR 0.3 0.3` = c(0.3, 0.3), `LFR 0.3 0.6` = c(0.3, 0.6), `LFR 0.5 0.3` = c(0.5, 0.3)
)
cases <- c(paste(names(settings)[1], 1:6), outer(names(settings)[-1], 1:2, paste))
show_rows(list(each_case("overlap", cases, function(name) {
  setting <- settings[[sub(" [0-9]+$", "", name)]]
  compared(name, overlapping_lfr(2000, setting[1], setting[2]), TRUE)
})))
real <- read.csv(real_data("overlapping", "index.csv"))$name
show_rows(list(each_case("overlap", real, function(name) {
  compared(name, overlapping_network(name), FALSE)
})))
