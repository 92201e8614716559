test_that("what igraph writes is read as igraph holds it", {
  skip_if_not_installed("igraph")
  withr::local_seed(1)
  path <- withr::local_tempfile()
  for (directed in c(FALSE, TRUE)) {
    graph <- igraph::sample_gnm(30, 60, directed, loops = TRUE)
    igraph::E(graph)$weight <- sample(40, 60, TRUE) / 4
    igraph::V(graph)$id <- igraph::V(graph)$name <- paste("a <node> &", 1:30)
    for (format in c("pajek", "gml", "graphml")) {
      written <- if (format == "gml") igraph::delete_vertex_attr(graph, "id") else graph
      suppressWarnings(igraph::write_graph(written, path, format))
      expect_identical(read_quietly(path), as_adjacency(graph))
    }
  }
})

test_that("Pajek's sections, relations and projects are honoured", {
  a <- arcs_matrix(c("a", "2", "c"), c(1, 2, 3), c(2, 3, 2))
  start <- c("% a note", "*vertices 3", "1 a 0.1 0.2 ic Red", '3 "c"')
  forms <- list(
    c("*Arcs", "1 2 c Blue", "*Edges", "2 3 1.0 l \"x\""),
    c("*Arcslist", "1 2", "*Edgeslist", "3 2"),
    c("*Matrix", "0 1 0 0", "0 1", "0 1 0"), c("*Arcs", "1: a 2", "2: 2 c", "2: 3 2 [1-*]")
  )
  for (lines in forms) expect_identical(read_lines(c(start, lines)), a)
  relations <- c(start, '*Arcs :1 "likes"', "1 2", '*Arcs :2 "helps a lot"', "2 3")
  expect_identical(which(read_lines(relations, relation = "helps a lot") > 0), 8L)
  project <- c(
    "*Network one", start, forms[[1]], "*Vector v", "*Vertices 3", "0.5", "1", "2", "*Network two",
    "*Vertices 2", "*Edges", "1 2"
  )
  expect_message(read_network(write_file(project)), "\"one\", \"two\"")
  expect_identical(dim(read_lines(project, part = "two")), c(2L, 2L))
  expect_file_error(c(start, "*Arcs", "1 4"), "Line 6 has the vertex \"4\"")
  expect_file_error(c(start, "*Arcs", "1 2 3x"), "no number")
  expect_file_error(c(start, "*Matrix", "0 1 0"), "after 3 cells")
  expect_file_error(c("*Vertices 3", "1", "1", "2"), "before any")
})

test_that("GraphML and GEXF honour defaults, mixed directions and nesting", {
  a <- arcs_matrix(c("A&B", "b", "c"), c(1, 2, 3), c(2, 3, 2), c(4, 1.5, 1.5))
  graphml <- c(
    '<g:graphml xmlns:g="x"><g:key id="w" attr.name="Weight"><g:default>4</g:default></g:key>',
    '<g:graph edgedefault="directed"><g:edge source="A&amp;B" target="b"/><g:node id="A&#38;B">',
    '<g:data key="d"><y:node xmlns:y="y"><graph/></y:node></g:data></g:node><g:node id="b"/>',
    '<g:node id="c"/><g:edge source="b" target="c" directed="false">',
    '<g:data key="w"><![CDATA[1.5]]></g:data></g:edge></g:graph></g:graphml>'
  )
  gexf <- c(
    '<gexf><graph defaultedgetype="directed"><attributes class="edge">',
    '<attribute id="0" title="weight"/></attributes><nodes><node id="1" label="A&amp;B"><nodes>',
    '<node id="2" label="b"/></nodes></node><node id="3" label="c"/></nodes><edges>',
    '<edge source="1" target="2" weight="4"/><edge source="2" target="3" type="mutual"><attvalues>',
    '<attvalue for="0" value="1" start="1"/><attvalue for="0" value="2" start="2"/></attvalues>',
    "</edge></edges></graph></gexf>"
  )
  for (lines in list(graphml, gexf)) {
    expect_identical(read_lines(lines), a)
    expect_file_error(head(lines, -1), "cut short")
  }
  latin <- paste0(
    '<?xml version="1.0" encoding="ISO-8859-2"?>', gsub("b\"", "\u0142\"", graphml[1:5])
  )
  latin <- paste(c(latin[1], sub("^<[^>]*>", "", latin[-1])), collapse = "")
  expect_identical(
    rownames(read_lines(iconv(latin, "UTF-8", "ISO-8859-2", toRaw = TRUE)[[1]]))[2], "\u0142"
  )
})

test_that("entities are never expanded, and nesting has a limit", {
  secret <- write_file("b")
  declared <- paste0('<!DOCTYPE graphml [<!ENTITY e SYSTEM "file://', secret, '">]>')
  body <- '<graphml><graph><node id="a"><data key="name">&e;</data></node></graph></graphml>'
  expect_file_error(c(declared, body), "entities")
  expect_file_error(body, "well-formed")
  expect_file_error(c("<graphml>", rep("<a>", 1e5)), "nests more than 200")
  expect_file_error(c("graph [", rep("a [", 1e5)), "nests more than 200")
  expect_file_error("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge")
  expect_file_error("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "no such node")
})

test_that("NetworkX's dictionaries may hold anything beside the weight", {
  lines <- c(
    "(0, 1) b {'note': \"it's, 'weight': 9\", 'weight': np.float64(2.5), 'l': [1, {'weight': 7}]}",
    "b c {}"
  )
  a <- arcs_matrix(c("(0, 1)", "b", "c"), 1:2, 2:3, c(2.5, 1))
  expect_identical(read_lines(lines), a)
  expect_identical(read_lines(c("(0, 1),b,{'weight': 2.5}", "b,c,{}")), a)
  expect_file_error(c(lines, "c d"), "Line 3")
})

test_that("declared directions and two modes are ready for their options", {
  expect_true(isSymmetric(read_lines(c("% sym unweighted", "% 2 3 3", "1 2", "2 3"))))
  expect_identical(sum(read_lines(c("% asym dynamic", "1 2 +1 5", "2 3 +1 6", "1 2 -1 7"))), 1)
  b <- matrix(c(1, 0, 1, 1, 0, 2), 2)
  files <- list(
    c("% bip positive", "1 1", "1 2", "2 2", "2 3 2"),
    c("*Vertices 5 2", "*Edges", "1 3", "1 4", "2 4", "2 5 2"),
    c("*Vertices 5 2", "*Matrix", "1 1 0", "0 1 2"),
    c("%%MatrixMarket matrix array real general", "2 3", c(b)),
    c("dl nr=2 nc=3", "data:", "1 1 0", "0 1 2"),
    c("dl nr=2 nc=3 format=el2", "labels embedded", "data:", "a x", "a y", "b Y", "b z 2"),
    c(
      "graph [", sprintf("node [ id %d bipartite %d ]", 1:5, c(0, 1, 0, 1, 1)),
      sprintf("edge [ source %d target %d ]", c(1, 4, 3), c(2, 1, 4)),
      "edge [ source 3 target 5 weight 2 ] ]"
    )
  )
  for (lines in files) {
    square <- read_quietly(write_file(lines))
    expect_identical(dim(square), c(5L, 5L))
    expect_identical(unname(read_lines(lines, bipartite = TRUE)), b)
    expect_identical(
      as.matrix(as_adjacency(square, bipartite = TRUE)), read_lines(lines, bipartite = TRUE)
    )
    expect_named(quietly(select_k(square, bipartite = TRUE))$k, c("rows", "columns"))
  }
})

test_that("one of several DL matrices is picked by name, with all the nodes", {
  lines <- c(
    "dl n=3 nm=2 format=edgelist1", "matrix labels:", "work,home", "labels embedded", "data:",
    "a b",
    "!", "B c 2"
  )
  expect_file_error(lines, "\"work\", \"home\"")
  expect_identical(read_lines(lines, relation = "home"), arcs_matrix(c("a", "b", "c"), 2, 3, 2))
})
