# Each format against its own specification.
abc <- function(from, to, weight = 1) arcs_matrix(c("a", "b", "c"), from, to, weight)
numbered <- function(n, from, to, weight = 1) arcs_matrix(as.character(1:n), from, to, weight)
expect_read <- function(lines, expected, said, ...) {
  messages <- testthat::capture_messages(found <- read_network(write_file(lines), ...))
  testthat::expect_match(messages, said, all = FALSE)
  testthat::expect_identical(as.matrix(found), expected)
}

test_that("a relation goes by the number that its file gives it", {
  pajek <- c("*Vertices 3", '*Arcs :7 "x"', "1 2", "*Arcs", "2: 2 3", "07: 1 3", '*Arcs :2 "y"')
  for (wanted in list(7, "7", "x")) {
    expect_identical(read_lines(pajek, relation = wanted), numbered(3, 1, 2:3))
  }
  expect_identical(read_lines(pajek, relation = "y"), numbered(3, 2, 3))
  expect_file_error(pajek, "7, 2", relation = 1)
  expect_identical(read_lines(c("*Vertices 2", "*Arcs", "1 2"), relation = 1), numbered(2, 1, 2))
  forms <- list(
    c("from,to,layer", "a,b,2", "b,c,1"), c("*Intra", "2 a b", "1 b c"),
    c("a b {'relation': 2}", "b c {'relation': 1}"), c("#ACTORS", "#EDGES", "a,b,2", "b,c,1")
  )
  for (lines in forms) expect_identical(read_lines(lines, relation = 1)[-3, ], abc(2, 3)[-3, ])
  expect_identical(read_lines(c("a 2 b", "b 1 c"), format = "sif", relation = 1), abc(2, 3))
  expect_file_error(c("from,to", "a,b"), "no relations", relation = "x")
})

test_that("defaults hold for the nodes and edges that give no value", {
  graphml <- c(
    '<graphml><key id="t" for="node" attr.name="type"><default>false</default></key>',
    '<key id="w" for="graph" attr.name="weight"><default>9</default></key><graph><node id="a"/>',
    '<node id="b"><data key="t">true</data></node><edge source="a" target="b"/></graph></graphml>'
  )
  gexf <- c(
    '<gexf><graph><attributes class="node"><attribute id="0" title="bipartite">',
    '<default>0</default></attribute></attributes><nodes><node id="a"/><node id="b"><attvalues>',
    '<attvalue for="0" value="1"/></attvalues></node></nodes><edges><edge source="a" target="b"/>',
    "</edges></graph></gexf>"
  )
  for (lines in list(graphml, gexf)) {
    expect_identical(read_lines(lines, bipartite = TRUE), matrix(1, dimnames = list("a", "b")))
  }
  own <- readLines(test_path("inputs", "gexf_default_weight.gexf"))
  own <- sub('target="c"', 'target="c" weight="3"', own)
  expect_identical(read_lines(own), abc(1:2, 2:3, 2:3))
})

test_that("weights over time, and repeated ratings, are averaged", {
  edge <- '<edge source="1" target="2" weight="%d" start="%1$d" kind="%s"/>'
  gexf <- function(kinds) {
    edges <- sprintf(edge, c(2L, 4L), kinds)
    c('<gexf><graph defaultedgetype="directed">', edges, "</graph></gexf>")
  }
  expect_read(gexf("x"), numbered(2, 1, 2, 3), "mean")
  expect_read(gexf(c("x", "y")), numbered(2, 1, 2, 6), "joined the relations")
  expect_read(c("*Vertices 2", "*Arcs", "1 2 2 [1-3]", "1 2 4 [4-*]"), numbered(2, 1, 2, 3), "mean")
  expect_read(c("% sym multiweighted", "1 2 2", "2 1 4"), numbered(2, 1:2, 2:1, 3), "mean")
  expect_identical(read_lines(c("% asym multiposweighted", "1 2 2", "1 2 4")), numbered(2, 1, 2, 6))
  changes <- c("% asym dynamic", "1 2 -1 1", "2 3 +1 2", "2 3 +1 3")
  expect_read(changes, numbered(3, 2, 3), "added more often")
})

test_that("every way to write a period is known for one", {
  for (time in c("timestamps", "intervals")) {
    edges <- sprintf('<edge source="1" target="2" weight="2" %s="&lt;[%d, 9]&gt;"/>', time, 1:2)
    expect_read(c("<gexf><graph>", edges, "</graph></gexf>"), numbered(2, 1:2, 2:1, 2), "mean")
  }
  pajek <- c("*Vertices 2", "1 [1-3]", "2 [2,4-*]", "*Arcs", "1 2 [1]", "1 2 3 [2]")
  expect_read(pajek, numbered(2, 1, 2, 2), "mean")
})

test_that("a weight is found under each declaration of it", {
  gexf <- c(
    '<gexf><graph><attributes class="edge"><attribute id="weight" title="Poids"/></attributes>',
    '<edge source="1" target="2"><attvalues><attvalue for="weight" value="3"/></attvalues></edge>',
    "</graph></gexf>"
  )
  expect_identical(read_lines(gexf), numbered(2, 1:2, 2:1, 3))
  keys <- sprintf('<key id="k" for="%s" attr.name="%s"/>', c("edge", "node"), c("weight", "name"))
  graph <- c(
    "<graph>", sprintf('<node id="%d"><data key="k">%s</data></node>', 1:3, letters[1:3]),
    '<edge source="1" target="2"><data key="k">3</data></edge><edge source="2" target="3"/>',
    "</graph></graphml>"
  )
  expected <- abc(1:2, 2:3, c(3, 1))
  for (order in list(1:2, 2:1)) {
    expect_identical(read_lines(c("<graphml>", keys[order], graph)), expected)
  }
  renamed <- c("<graphml>", sub("weight", "Strength", keys), graph)
  expect_read(renamed, expected, "each Strength; 1 edge without", weights = TRUE)
  expect_identical(read_lines(renamed), abc(1:2, 2:3))
  for (field in c("real", "unsigned-integer")) {
    banner <- paste("%%MatrixMarket matrix coordinate", field, "general")
    expect_identical(read_lines(c(banner, "2 2 1", "2 1 1.5D+01")), numbered(2, 2, 1, 15))
  }
  two <- read_lines(c("% bip", "1 1 2", "2 1 5"), bipartite = TRUE)
  expect_identical(unname(two), cbind(c(2, 5)))
})

test_that("a count that a format does not enforce still shows a file that is cut short", {
  for (form in list(c("# Nodes: 3 Edges: %d", "1 2"), c("*Vertices 3\n*Arcs %d", "1 2"))) {
    lines <- function(count) c(sprintf(form[1], count), form[2], "2 3")
    expect_read(lines(5), numbered(3, 1:2, 2:3), "cut short")
    expect_false(any(grepl("cut short", capture_messages(read_network(write_file(lines(2)))))))
  }
})

test_that("KONECT's counts give the nodes without edges, and show a file that is cut short", {
  expect_identical(read_lines(c("% asym unweighted", "% 1 4 4", "3 1")), numbered(4, 3, 1))
  two <- read_lines(c("% bip unweighted", "% 2 2 3", "1 3", "2 3"), bipartite = TRUE)
  expect_identical(unname(two), cbind(0, 0, c(1, 1)))
  expect_read(c("% asym unweighted", "% 1 1 1", "1 2", "2 1"), numbered(2, 1:2, 2:1), "promises 1")
  expect_identical(sum(read_lines(c("% asym positive", "% 5 2 2", "1 2 5"))), 5)
  expect_identical(sum(read_lines(c("% asym signed", "1 2 -1"), columns = 1:2)), 1)
  expect_file_error(c("% asym posweighted", "% 5 2 2", "1 2 5"), "promises 5 edges")
})

test_that("an edge's own direction outranks its graph's", {
  gml <- c(
    "graph [", sprintf('node [ id %d label "%s" ]', 1:3, letters[1:3]),
    "edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] directed 0 ]"
  )
  gephi <- c("Source,Target,Type", "a,b,Directed", "b,c,Undirected")
  mpx <- c("#LAYERS", "x,DIRECTED", "y,UNDIRECTED,LOOPS", "#EDGES", "a,b,x", "b,c,y", "c,b,y")
  for (lines in list(gml, gephi, mpx)) {
    expect_identical(read_lines(lines, weights = TRUE), abc(1:3, c(2, 3, 2)))
  }
})

test_that("what a format lists once does not add up when it is listed again", {
  both <- c("%%MatrixMarket matrix coordinate real symmetric", "2 2 2", "1 2 3", "2 1 3")
  expect_read(both, numbered(2, 1:2, 2:1, 3), "both triangles")
  sif <- c("a pp b", "a pp b", "b pp c", "b pd c")
  expect_identical(read_lines(sif, weights = TRUE), abc(1:2, 2:3, 1:2))
})

test_that("DL labels may be embedded on either side, with any shape of matrix", {
  a <- abc(c(1, 2, 2, 3), c(2, 1, 3, 2), c(2, 2, 5, 5))
  forms <- list(
    c("row labels embedded", "data:", "a 0 2 0", "b 2 0 5", "c 0 5 0"),
    c("column labels embedded", "data:", "a b c", "0 2 0", "2 0 5", "0 5 0"),
    c("labels embedded", "data:", "C B A", "a 0 2 0", "b 5 0 2", "c 0 5 0"),
    c("format=lh", "labels embedded", "data:", "a b c", "a 0", "b 2 0", "c 0 5 0"),
    c("diagonal absent row labels embedded", "data:", "a 2 0", "b 2 5", "c 0 5"),
    c("row labels:", "a b c", "col labels:", "b a c", "data:", "2 0 0", "0 2 5", "5 0 0")
  )
  for (lines in forms) expect_identical(read_lines(c("dl n=3", lines)), a)
  lists <- c("dl nr=2 nc=3 format=nodelist2", "row labels embedded", "data:", "x 3", "y 1 3")
  b <- matrix(c(0, 1, 0, 0, 1, 1), 2, dimnames = list(c("x", "y"), 1:3))
  expect_identical(read_lines(lists, bipartite = TRUE), b)
  apart <- c("dl n=2 labels embedded", "data:", "u v", "x 1 0", "y 1 1")
  expect_identical(dimnames(read_lines(apart, bipartite = TRUE)), list(c("x", "y"), c("u", "v")))
  keywords <- c("dl n=3", "labels:", "N", "data", "format", "format=el1", "data:", "1 2")
  expect_identical(rownames(read_lines(keywords)), c("N", "data", "format"))
  titled <- c("dl n=2 nm=2 matrix labels embedded", "data:", "x 0 1 0 0", "y 0 0 7 0")
  expect_identical(read_lines(titled, relation = "y"), numbered(2, 2, 1, 7))
  gap <- c("dl n=2", "data:", "0 1e38", "1 0")
  expect_identical(read_lines(gap, missing = "omit"), numbered(2, 1:2, 2:1, c(NA, 1)))
  expect_file_error(c("dl n=2 labels embedded", "data:", "x z", "x 1 0", "y 1 1"), "is no row")
  expect_file_error("dl n=2 datafile=other.dat", "another file")
})

test_that("multinet's actors are the nodes, and its attributes follow their layers", {
  lines <- c(
    "-- a note", "#TYPE", "multiplex", "#EDGES", "a,b,work,x,2", "b,c,home,5", "#ACTORS", "c,red",
    "#EDGE ATTRIBUTES", "weight,NUMERIC", "work,room,STRING", "#LAYERS", "work,DIRECTED",
    "home,DIRECTED"
  )
  expect_read(lines, abc(1:2, 2:3, c(2, 5)), "\"work\", \"home\"")
  expect_identical(read_lines(lines, relation = "home"), abc(2, 3, 5))
  layered <- c("#TYPE multilayer", "#VERTICES", "c,x", "#EDGES", "a,x,b,x", "a,x,a,y")
  expect_read(layered, abc(1:2, 2:1), "passed over")
  across <- c("#TYPE multilayer", "#LAYERS", "y,x,DIRECTED", "#EDGES", "a,x,b,y", "b,y,c,x")
  expect_identical(read_lines(across, relation = "x-y"), abc(1:2, 2:3))
  starts <- list(c("#VERSION", "3.0"), c("#VERTICES", "a,x"), "#TYPE multiplex -- note")
  for (start in starts) {
    expect_read(c(start, "#EDGES", "a,b,x", "b,c,y"), abc(2:3, 3:2), "multinet", relation = "y")
  }
  bare <- write_file(c("a,b,x", "b,c,y"), ext = ".mpx")
  expect_identical(as.matrix(read_quietly(bare, relation = "y")), abc(2:3, 3:2))
  expect_file_error(c("#ACTORS", "a", "#EDGES", "a,b"), "Line 4")
})

test_that("Infomap's links may have names, layers, states and two modes", {
  a <- abc(1:2, 2:3, c(1, 0.5))
  names <- c("*Vertices 3", '0 "a"', '10 "c" 0.3', '5 "b"')
  forms <- list(
    c("*Links", "0 5", "5 10 0.5"), c("*Intra", "1 0 5", "2 5 10 0.5", "*Inter", "1 5 2 0.4"),
    c("*Multilayer", "# layer node layer node", "1 0 1 5", "1 5 2 10 0.5", "1 5 2 5 3"),
    c("*States", "1 0", "2 5", '3 5 "b again"', "4 10", "*Links", "1 2", "3 4 0.5")
  )
  for (lines in forms) expect_identical(read_lines(c(names, lines)), a)
  two <- read_lines(c(names, "*Bipartite 10", "0 10 2", "5 10"), bipartite = TRUE)
  expect_identical(two, matrix(c(2, 1), dimnames = list(c("a", "b"), "c")))
  bare <- c("1 2 4", "1 3", "2 3 2")
  expect_read(bare, numbered(3, c(1, 1, 2), c(2, 3, 3), c(4, 1, 2)), "weight 1")
  expect_file_error(c("3 2", "1 2 0.5", "2 3 0.5", "1 3 2"), "`skip`")
  expect_file_error(c("1 2 0.5", "1 3 0.5", "1 4 2", "2 3"), "Line 4")
})

test_that("names in brackets are not cut at their commas", {
  for (line in c("(1, 2) (1, 3)", "(1, 2),(1, 3)", "(1, 2) (1, 3) 1.0", "(1, 2)\t(1, 3)")) {
    expect_identical(rownames(read_lines(line)), c("(1, 2)", "(1, 3)"))
  }
  expect_identical(rownames(read_lines("[1, 2] [1, 3]")), c("[1, 2]", "[1, 3]"))
  expect_file_error(c("(1, 2)", "(2, 3)", "(3, 1)"), "cut in two")
  pajek <- c("*Vertices 1", '1 "Zo&#235; &amp"', "*Arcs")
  expect_match(rownames(read_lines(pajek)), "^Zo\u00eb")
})

test_that("pandas' numbered header is no edge, unless the nodes are numbers", {
  expect_read(c("0,1,2", "a,b,2", "b,c,5", "b,c,0.5"), abc(1:2, 2:3, c(2, 5.5)), "header")
  expect_identical(size_of(read_lines(c("0,1", "1,2", "2,3"))), 4:3)
})

test_that("a number is one id, however R spells it", {
  ids <- c(100000, 2, 3)
  edges <- data.frame(from = factor(ids), to = ids[c(2, 3, 1)])
  forms <- list(
    edges, transform(edges, from = as.character(from)), transform(edges, to = factor(to)),
    data.frame(id = factor(ids), friend1 = edges$to, friend2 = NA)
  )
  expected <- arcs_matrix(c("2", "3", "100000"), 1:3, c(2, 3, 1))
  for (x in forms) expect_identical(as.matrix(quietly(as_adjacency(x))), expected)
  fit <- quietly(fit_blockmodel(edges, setNames(c("x", "y", "y"), ids)))
  expect_identical(augment(fit, data.frame(id = factor(ids)))$.community, c(2L, 1L, 1L))
  expect_identical(predict(fit, data.frame(factor(1e5), "2")), 1)
})

test_that("signs are never dropped in silence, and weights go by any of their names", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  edges <- data.frame(from = c("a", "b"), to = c("b", "c"), Sign = c(1, -1), Weight = c(2, 5))
  graph <- igraph::graph_from_data_frame(edges)
  files <- c(gml = withr::local_tempfile(), graphml = withr::local_tempfile())
  Map(igraph::write_graph, list(graph), files, names(files))
  words <- write_file(c("from,to,sign,weight", "a,b,positive,2", "b,c,negative,5"))
  for (x in c(list(edges, graph, network::as.network(edges), words), files)) {
    said <- capture_messages(found <- as_adjacency(x, weights = TRUE))
    expect_match(said, "`sign` marks 1 edge as negative", all = FALSE)
    expect_identical(as.matrix(found), abc(1:2, 2:3, c(2, 5)))
  }
})

test_that("a reading keeps relations and attributes, and no signal escapes a call", {
  options <- c(network_options(), format = "auto")
  years <- write_file(c("from,to,wave,note", "a,b,1,x", "b,c,2,x", "a,c,1,y", "c,a,2,y"))
  expect_identical(read_file(years, options)$attributes$note, c("x", "x", "y", "y"))
  reading <- read_file(test_path("inputs", "pajek_relation_order.net"), options)
  expect_identical(reading$titles[reading$relation], rep(c("dislikes", "likes"), c(1, 3)))
  expect_s3_class(tryCatch(select_k(karate), condition = identity), "clbic")
})

test_that("what is said of a multinet layer comes in any order, and a slip is refused", {
  arcs <- function(words) sum(read_lines(c("#LAYERS", words, "#EDGES", "a,b,work", "b,c,work")))
  expect_identical(arcs("work,NO LOOPS,directed"), 2)
  expect_identical(arcs("work,DIRECTED,LOOPS"), 2)
  expect_identical(arcs("work"), 4)
  expect_error(arcs("work,DIRECTD"), "DIRECTED", class = "clbic_error_file")
  expect_error(arcs("work,LOOPS,DIRECTD"), "DIRECTD", class = "clbic_error_file")
})

test_that("free ids must all be declared, and a name keeps its inner quotes", {
  vertices <- c("*Vertices 2", "10 \"Ann \"Red\" Lee\" 0.5", "20 \"Bo\"")
  for (section in c("*Arcs", "*Links")) {
    expect_identical(
      rownames(read_lines(c(vertices, section, "10 20"))), c("Ann \"Red\" Lee", "Bo")
    )
  }
  expect_file_error(c(vertices, "*Arcs", "10 30"), "from 1 to 2")
})

test_that("a typeset minus is a minus in any number", {
  numbers <- c("\u22121.5", "\u20132", "1e\u22122", "-1,234.5")
  expect_identical(parse_numbers(numbers, grouped = TRUE), c(-1.5, -2, 0.01, -1234.5))
})
