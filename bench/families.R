# The labelled real networks, by family. Each entry draws a list of `adjacency`, `labels` and, for a
# two-mode network, `options`. The labels of two modes are those of the rows.

drawers <- function(names, draw, titles = names) {
  setNames(lapply(names, function(name) function() draw(name)), titles)
}

# A table of mlbench's, without its incomplete rows, as the `columns` and the `labels`.
ml_table <- function(name) {
  table <- na.omit(get(data(list = name, package = "mlbench", envir = environment())))
  table <- head(table[!names(table) %in% "Id"], 5000)
  class <- intersect(c("Class", "Type", "type", "classes", "lettr", "diabetes"), names(table))
  list(columns = table[names(table) != class], labels = as.integer(table[[class]]))
}

ml_points <- function(name) {
  table <- ml_table(name)
  neighbour_graph(scale(Filter(is.numeric, table$columns)), table$labels)
}

# A column for each value of each trait.
ml_traits <- function(name) {
  table <- ml_table(name)
  marks <- lapply(table$columns, function(trait) Matrix::t(Matrix::fac2sparse(factor(trait))))
  list(
    adjacency = unname(do.call(cbind, marks)), labels = table$labels,
    options = list(bipartite = TRUE)
  )
}

# The score's constants were tuned on all but the last two.
real_families <- function() {
  index <- labelled_index()
  of_use <- function(use) index$name[index$use == use & !is.na(index$k)]
  measured <- c(
    "Glass", "Ionosphere", "LetterRecognition", "PimaIndiansDiabetes", "Satellite", "Shuttle",
    "Sonar", "Vehicle", "Vowel"
  )
  list(
    real = drawers(of_use("accuracy"), labelled_network),
    schools = drawers(school_numbers(), school, paste("school", school_numbers())),
    plain = drawers(of_use("plain"), labelled_network),
    points = drawers(read.csv(real_data("points", "index.csv"))$name, point_set),
    two_mode = drawers(of_use("bipartite"), function(x) labelled_ties(x, list(bipartite = TRUE))),
    new_points = drawers(measured, ml_points),
    new_two_mode = drawers(c("BreastCancer", "DNA", "Soybean", "Zoo"), ml_traits)
  )
}

# Two copies, with the share `extra` more edges placed between them at random.
two_copies <- function(a, extra) {
  edges <- Matrix::mat2triplet(Matrix::triu(a))
  across <- function() sample(nrow(a), round(2 * extra * length(edges$i)), replace = TRUE)
  from_ends(
    c(edges$i, edges$i + nrow(a), across()), c(edges$j, edges$j + nrow(a), across() + nrow(a)),
    rep(1:2, each = nrow(a))
  )
}
