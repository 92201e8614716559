# Rebuilds data/ from NetworkX (Debian: python3-networkx). Run from the package root.
ask_networkx <- function(rows) {
  code <- paste0("import networkx as nx\nfor row in ", rows, ": print(*row, sep=',')")
  read.csv(
    text = system2("/usr/bin/python3", c("-c", shQuote(code)), stdout = TRUE), header = FALSE
  )
}

symmetric <- function(edges, nodes) {
  ends <- lapply(edges, match, nodes)
  Matrix::sparseMatrix(
    i = c(ends[[1]], ends[[2]]), j = c(ends[[2]], ends[[1]]), x = 1,
    dimnames = rep(list(as.character(nodes)), 2)
  )
}

karate <- symmetric(ask_networkx("nx.karate_club_graph().edges") + 1L, 1:34)
clubs <- ask_networkx("nx.karate_club_graph().nodes(data='club')")
karate_clubs <- setNames(factor(clubs[[2]]), clubs[[1]] + 1L)
scenes <- ask_networkx("nx.les_miserables_graph().edges")
lesmis <- symmetric(scenes, sort(unique(unlist(scenes)), method = "radix"))

save(karate, karate_clubs, file = "data/karate.rda", compress = "bzip2")
save(lesmis, file = "data/lesmis.rda", compress = "bzip2")
ends <- Matrix::mat2triplet(Matrix::tril(lesmis))
ties <- data.frame(from = rownames(lesmis)[ends$j], to = rownames(lesmis)[ends$i])
write.csv(ties, "inst/extdata/lesmis.csv", quote = FALSE, row.names = FALSE)
