# Sixty people in two groups, whose offices raise the chance of a tie fourfold.
firm <- withr::with_seed(1, {
  office <- factor(sample(3, 60, TRUE))
  group <- rep(1:2, each = 30)
  chance <- ifelse(outer(group, group, "=="), 0.15, 0.03) * (1 + 3 * outer(office, office, "=="))
  ends <- which(runif(3600) < chance & upper.tri(chance), arr.ind = TRUE)
  list(edges = data.frame(from = ends[, 1], to = ends[, 2]), office = office, order = sample(60))
})
shuffled <- function(id) setNames(data.frame(firm$order, firm$office[firm$order]), c(id, "office"))
covariates_of <- function(...) prepare_network(firm$edges, ...)$covariates

test_that("a column of ids is found by its name, named in `by`, or spoken of", {
  right <- quietly(covariates_of(adjust = list(office = firm$office)))
  fit <- withr::with_seed(1, quietly(select_k(firm$edges)))
  own <- unname(labels(fit)[firm$order])
  for (id in c("node_id", "nodeID", "Student.ID", "vertexid", "ID")) {
    expect_identical(quietly(covariates_of(adjust = shuffled(id))), right)
    expect_identical(augment(fit, shuffled(id))$.community, own)
  }
  for (id in c("person", "lipid")) {
    expect_identical(quietly(covariates_of(adjust = shuffled(id), by = id)), right)
    expect_identical(augment(fit, newdata = shuffled(id), by = id)$.community, own)
    expect_match(
      capture_messages(covariates_of(adjust = shuffled(id))), "position.*`by`", all = FALSE
    )
    expect_message(profile_communities(fit, shuffled(id)), paste0("position.*", id))
  }
  sorted <- data.frame(office = firm$office)[firm$order, , drop = FALSE]
  expect_message(augment(fit, sorted), "position.*row names")
  in_order <- data.frame(person = 1:60, office = firm$office)
  expect_match(capture_messages(covariates_of(adjust = in_order)), "person.*`by`", all = FALSE)
})

test_that("a column of plot numbers is no species, wherever it stands", {
  counts <- withr::with_seed(1, matrix(rpois(240, 1), 12, dimnames = list(NULL, letters[1:20])))
  read <- function(x, ...) as.matrix(as_adjacency(x, bipartite = TRUE, ...))
  ids <- c(3, 8, 21:30 * 7)
  tables <- list(
    data.frame(plot = ids, counts), data.frame(counts, site_id = ids), cbind(Releve = ids, counts),
    write_file(capture.output(write.csv(cbind(plot = ids, counts), row.names = FALSE)))
  )
  for (table in tables) {
    expect_match(capture_messages(found <- read(table)), "ids", all = FALSE)
    expect_equal(found, `rownames<-`(counts, ids))
  }
  expect_equal(dim(quietly(read(data.frame(x1 = 12:1, counts)))), dim(counts))
  expect_match(capture_messages(read(data.frame(z = ids, counts))), "`by`", all = FALSE)
  expect_equal(read(data.frame(counts, z = paste(ids)), by = "z"), `rownames<-`(counts, ids))
})

test_that("a table of nodes with one of edges is one network, with its attributes", {
  skip_if_not_installed("tidygraph")
  people <- data.frame(name = paste0("p", 61:1), office = c("none", rev(paste(firm$office))))
  edges <- data.frame(lapply(firm$edges, function(ids) paste0("p", ids)))
  graph <- igraph::graph_from_data_frame(edges, vertices = people)
  rows <- data.frame(lapply(edges, match, people$name))
  forms <- list(
    igraph::as_data_frame(graph, "both"), list(edges, people),
    list(nodes = data.frame(label = "x", id = people$name, people[2]), edges = edges),
    as.list(tidygraph::as_tbl_graph(graph)),
    list(links = data.frame(source = rows$from - 1, target = rows$to - 1), nodes = people)
  )
  right <- quietly(prepare_network(graph, adjust = "office"))
  for (form in forms) {
    expect_identical(quietly(prepare_network(form, adjust = "office")), right)
  }
  layered <- quietly(prepare_network(list(a = graph, b = graph), adjust = "office"))
  expect_identical(layered$covariates, right$covariates)
  expect_s3_class(quietly(prepare_network(list(edges, unname(edges)))), "clbic_layered")
  expect_input_error(select_k(list(nodes = people[-5, ], edges = edges)), "no row for \"p57\"")
  expect_input_error(select_k(edges, adjust = "office"), "attribute")
})

test_that("a matrix whose columns name the ends is an edge list, however long the ids", {
  found <- quietly(as_adjacency(as.matrix(firm$edges) + 1e9))
  expect_identical(rownames(found)[1:2], c("1000000001", "1000000002"))
  expect_equal(unname(as.matrix(found)), unname(as.matrix(quietly(as_adjacency(firm$edges)))))
})

test_that("names stay text: a covariate may be called anything, and Latin-1 is understood", {
  for (name in c("density", "k", "theta", "effects", "a:ratio", "theta[1,1]")) {
    adjust <- setNames(list(firm$office), name)
    fit <- quietly(fit_blockmodel(firm$edges, rep(1:2, each = 30), adjust = adjust))
    limits <- unlist(tidy(fit, "effects", conf.int = TRUE)[c("conf.low", "conf.high")])
    expect_equal(c(quietly(confint(fit, name))), unname(limits))
    expect_identical(nrow(confint(fit)), 3L)
  }
  skip_if_not(l10n_info()$`UTF-8`)
  x <- `dimnames<-`(as.matrix(karate), rep(list(c("caf\xe9", 2:34)), 2))
  fit <- quietly(fit_blockmodel(x, setNames(rep(c("th\xe9", "b"), 17), rownames(x))))
  expect_identical(names(labels(fit))[1], "caf\u00e9")
  expect_identical(predict(fit, cbind("caf\xe9", "2")), predict(fit, cbind("caf\u00e9", "2")))
  withr::local_pdf(NULL)
  expect_no_error(plot(fit, "adjacency", node_names = TRUE, fade = FALSE))
})
