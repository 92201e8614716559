ties <- data.frame(
  from = c("a", "b", "c", "a", "b", "d"), to = c("b", "c", "d", "c", "d", "a"),
  kind = rep(c("work", "{%s}"), each = 3)
)
ties_layers <- list(
  work = arcs_matrix(letters[1:4], c("a", "b", "c"), c("b", "c", "d")),
  `{%s}` = arcs_matrix(letters[1:4], c("a", "b", "d"), c("c", "d", "a"))
)
dense <- function(layers) lapply(layers, as.matrix)

test_that("every form of one set of layers gives the same fit", {
  fit <- function(x, ...) {
    quietly(fit_blockmodel(x, c(a = 1, b = 1, c = 2, d = 2), directed = TRUE, ...))
  }
  graph <- igraph::graph_from_data_frame(ties)
  file <- write_file(
    c("kind,from,to", paste(ties$kind, ties$from, ties$to, sep = ",")), ext = ".csv"
  )
  cube <- simplify2array(ties_layers)
  forms <- list(
    fit(ties, layer = "kind"), fit(ties, layer = 3), fit(graph, layer = "kind"),
    fit(file, layer = "kind"), fit(cube), fit(aperm(cube, c(3, 1, 2))),
    fit(list(work = ties[1:3, 1:2], `{%s}` = ties_layers[[2]][4:1, 4:1]))
  )
  for (form in forms) {
    expect_identical(form[c("theta", "criteria")], fit(ties_layers)[c("theta", "criteria")])
  }
  expect_message(as_adjacency(ties, layer = "kind"), "4 nodes and 6 edges in 2 layers")
  typed <- replace(ties, "kind", c("Work", "work"))
  expect_message(
    suppressMessages(as_adjacency(typed, layer = "kind"), "clbic_message_read"), "different layers"
  )
})

test_that("files with relations are read as layers", {
  read <- function(name, ...) dense(read_quietly(test_path("inputs", name), layer = TRUE, ...))
  expect_equal(read("pajek_relations.net"), list(
    likes = arcs_matrix(letters[1:3], "a", "b"), helps = arcs_matrix(letters[1:3], "b", "c")
  ))
  expect_equal(vapply(read("dl_two_matrices.dl"), sum, 1), c(4, 2), ignore_attr = TRUE)
  expect_named(read("sif.sif"), c("pp", "pd"))
  expect_equal(vapply(read("multinet_actors.mpx"), sum, 1), c(tea = 6, chess = 6))
  listed <- write_file(c("2 1 2 1", "2 2 3 5", "10 1 3 2", "1 3 4 1"), ext = ".edges")
  expect_equal(vapply(read_quietly(listed, layer = 1), sum, 1), c(`1` = 1, `2` = 6, `10` = 2))
  expect_error(read_quietly(listed, layer = TRUE), "name or number", class = "clbic_error_file")
  expect_input_error(read_network(listed, layer = 1, relation = 1), "Leave one")
})

test_that("signs come from the weights, or from a column of signs", {
  signed <- function(...) {
    as.matrix(quietly(as_adjacency(cbind(ties[1:3, 1:2], ...), signed = TRUE)))
  }
  expected <- function(weights) arcs_matrix(letters[1:4], ties$from[1:3], ties$to[1:3], weights)
  expect_equal(signed(sign = c("+", "-", "positive")), expected(c(1, -1, 1)))
  expect_equal(signed(sign = c(1, -1, 0), weight = 2:4), expected(c(2, -3, 0)))
  expect_equal(signed(rating = c(-2, 5, 1)), expected(c(-2, 5, 1)))
  expect_input_error(signed(sign = c("+", "foe", "-")), '"foe", which is no sign')
  lines <- c("from,to,sign", "a,b,-1", "b,c,1")
  expect_equal(read_lines(lines, signed = TRUE, directed = FALSE)["b", ], c(a = -1, b = 0, c = 1))
  expect_message(fit <- select_k(karate, signed = TRUE), "No tie is negative")
  expect_null(fit$network$layers)
})

test_that("layers that do not fit together are named, with a remedy", {
  expect_message(
    fit <- select_k(list(a = karate, none = 0 * karate, b = karate)), 'Left out "none"'
  )
  expect_named(fit$network$layers, c("a", "b"))
  expect_input_error(select_k(list(a = 0 * karate, b = 0 * karate)), "no edges")
  expect_input_error(select_k(list()), "0 layers")
  expect_input_error(select_k(list(a = ring(5), b = ring(6))), "no distinct names")
  expect_input_error(select_k(list(a = karate, b = lesmis)), "shares no node")
  expect_input_error(select_k(list(a = karate, a = karate)), "Rename")
  expect_input_error(select_k(list(a = karate, b = -karate)), 'layer "b".*negative')
  expect_input_error(select_k(ties_layers, layer = "kind"), "Leave out `layer`")
  expect_input_error(select_k(ties, layer = "sort"), '"kind"')
  expect_input_error(select_k(karate, layer = "sort"), "in a list")
  expect_input_error(select_k(replace(ties, "kind", NA), layer = "kind"), "has no layer")
  expect_input_error(clbic(ties_layers, criterion = "vb"), "give one of them")
  expect_input_error(clbic(ties_layers, model = "mmb"), "give one of them")
  expect_input_error(bethe_hessian(ties_layers), "give one of them")
})

test_that("covariates are matched to the nodes, in every form", {
  withr::local_seed(1)
  names <- rownames(lesmis)
  age <- setNames(sample(20:60, 77, TRUE), names)
  effect <- function(adjust, x = lesmis) {
    unname(quietly(fit_blockmodel(x, setNames(rep(1, 77), names), adjust = adjust))$effects)
  }
  graph <- igraph::graph_from_adjacency_matrix(lesmis, "undirected", weighted = TRUE)
  shuffled <- sample(77)
  forms <- c(
    effect(data.frame(name = names, age)[shuffled, ]), effect(list(age = age[shuffled])),
    effect(age),
    effect(list(apart = dist(age))), effect(as.matrix(dist(age))[shuffled, rev(shuffled)]),
    effect("age", igraph::set_vertex_attr(graph, "age", value = age))
  )
  expect_equal(forms, rep(effect(data.frame(age = unname(age))), 6), tolerance = 1e-5)
})

test_that("a covariate that cannot be used is named, with a remedy", {
  refused <- function(adjust, pattern, ...) {
    expect_input_error(select_k(karate, adjust = adjust, ...), pattern)
  }
  office <- rep(c("a", "b"), 17)
  refused(data.frame(office, same = 1), '"same" is the same for all')
  refused(
    data.frame(office, code = as.integer(factor(office))), '"code" is collinear with "office"'
  )
  refused(data.frame(age = 1:34, months = 12 * 1:34), "collinear")
  refused(data.frame(age = 1e200 * 1:34), '"age" must have a range.*Rescale')
  refused(data.frame(age = 1e-200 * 1:34), "Rescale")
  refused(data.frame(age = c(NA, 2:34)), '"age" is NA.*Fill it in')
  refused(data.frame(email = paste0("x", 1:34)), "differs for every node")
  refused(data.frame(office)[1:20, , drop = FALSE], "20 rows for 34 nodes")
  refused(data.frame(node = 2:34, office = office[-1]), "no row for the node")
  refused(list(d = matrix(1:1156, 34)), "not symmetric")
  refused(cbind(1:34, 1:34), "square matrix")
  refused(list(office), "a name of its own")
  refused(~office, "not a formula")
  refused(data.frame(office), "one kind", bipartite = TRUE)
  expect_input_error(clbic(karate, model = "mmb", adjust = data.frame(office)), "`adjust`")
  expect_input_error(tidy(select_k(karate), "effects"), "no covariates")
})
