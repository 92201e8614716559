path3 <- arcs_matrix(as.character(1:3), c(1, 2), c(2, 3), c(2, 5))
named3 <- `dimnames<-`(path3, rep(list(c("a", "b c", "Zo\u00eb")), 2))
market <- function(kind, ...) c(paste("%%MatrixMarket matrix", kind), "%a comment", ...)
samples <- list(
  mtx = market("coordinate real general", "3 3 2", "1 2 2.0", "2 3 5e0"),
  array = market("array integer general", "3 3", c(path3)),
  el = c("DL", "N=3", "FORMAT=EDGELIST1", "DATA:", " 1 2 2.00", " 2 3 5.00"),
  full = c("dl n = 3", "data:", "0 2 0 0 0", "5 0 0 0"),
  absent = c("dl nr=3, nc=3 format = fullmatrix diagonal absent", "data: 2,0", "0,5", "0,0")
)

test_that("Matrix Market and DL files give their matrix", {
  for (sample in samples) expect_identical(read_lines(sample), path3)
  both <- path3 + t(path3)
  expect_identical(read_lines(market("array real symmetric", "3 3", 0, 2, 0, 0, 5, 0)), both)
  expect_identical(
    read_lines(market("coordinate pattern symmetric", "3 3 2", "2 1", "3 2")), sign(both)
  )
  expect_identical(read_lines(c("dl n=3 format=lowerhalf", "data:", "0", "2 0", "0 5 0")), both)
  expect_identical(read_lines(c("dl n=3 format=uh diagonal=absent", "data:", "2 0 5")), both)
  expect_identical(
    read_lines(c("dl n=3 format=nodelist1", "data:", "2 1 3", "1 2", "3 2")), sign(both)
  )
  expect_identical(read_lines(samples$mtx, directed = FALSE), both)
  path <- withr::local_tempfile()
  Matrix::writeMM(karate, path)
  expect_identical(as.matrix(read_quietly(path)), as.matrix(karate))
})

test_that("DL labels are read from the header or from the data", {
  expect_identical(
    read_lines(c("dl n=3", "labels:", "a,\"b c\",Zo\u00eb", samples$full[-1])), named3
  )
  embedded <- c(
    "dl n=3 format=edgelist1", "labels embedded:", "data:", "a \"b c\" 2", "\"b c\" Zo\u00eb 5"
  )
  expect_identical(read_lines(embedded), named3)
  rows <- c("a \"b c\" Zo\u00eb", "a 0 2 0", "\"b c\" 0 0 5", "Zo\u00eb 0 0 0")
  expect_identical(read_lines(c("dl n=3", "labels embedded", "data:", rows)), named3)
})

test_that("headers that do not fit their data are refused", {
  expect_file_error(samples$mtx[-5], "promises 2 entries")
  expect_file_error(market("coordinate real general", "3 3 1", "1 4 1"), "node number 4")
  expect_file_error(market("coordinate complex general", "3 3 0"), "first line")
  expect_file_error(c(samples$el, "0 1 1"), "node number 0")
  expect_file_error(c("dl n=2 format=blockmatrix", "data:", "1 1"), "is not read")
  expect_file_error(c("dl n=1000000", "data:", "1 1"), "promises")
  expect_message(read_network(write_file(sub("EDGE", "EDGR", samples$el))), "edgelist1")
})

test_that("a header that claims a trillion nodes is refused before anything is allocated", {
  claims <- list(
    market("coordinate pattern general", "1000000000000 1000000000000 1", "1 2"),
    c("dl n=1000000000000 format=edgelist1", "data:", "1 2"),
    c("*Vertices 1000000000000", "*Edges", "1 2")
  )
  for (claim in claims) expect_error(read_lines(claim), "limit", class = "clbic_error_size")
})

test_that("Pajek, GML and GraphML keep names and weights, in any encoding", {
  nodes <- rownames(named3)
  pajek <- c("*Vertices 3", sprintf('%d "%s"', 1:3, nodes), "*Arcs", "1 2 2", "2 3 5", "*Edges")
  gml <- c(
    "graph [ directed 1", sprintf('node [ id %d label "%s" ]', 1:3, nodes),
    sprintf("edge [ source %d target %d value %d ]", 1:2, 2:3, c(2L, 5L)), "]"
  )
  graphml <- c(
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    '<key id="w" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="directed">',
    sprintf('<node id="%s"/>', nodes),
    sprintf(
      '<edge source="%s" target="%s"><data key="w">%d</data></edge>', nodes[1:2], nodes[2:3],
      c(2L, 5L)
    ),
    "</graph></graphml>"
  )
  for (lines in list(pajek, gml, graphml)) {
    expect_identical(read_lines(lines), named3)
    wide <- iconv(
      paste0("\ufeff", paste(lines, collapse = "\r\n")), "UTF-8", "UTF-16LE", toRaw = TRUE
    )
    expect_identical(read_lines(wide[[1]]), named3)
  }
  expect_file_error(gml[-length(gml)], "not valid gml")
})

test_that("mutated files give a valid matrix or a classed error, and nothing else", {
  skip_unless_slow()
  withr::local_seed(as.integer(Sys.getenv("CLBIC_FUZZ_SEED", "1")))
  seeds <- c(samples, list(
    c("from,to,weight", "a,\"b c\",1.5", "\"b c\",d,2", "d,a,3"), c("# note", "1 2", "2 3", "3 1"),
    c(";a;b;c;d", "a;0;1;0;0,5", "b;1;0;1;0", "c;0;1;0;1", "d;0,5;0;1;0"),
    c("dl nr=2 nc=3 format=el2", "labels embedded", "data:", "a x 2", "b y"),
    c("dl n=3 format=nl1", "labels:", "a,b,c", "labels embedded", "data:", "a b c", "b c")
  ))
  seeds <- lapply(seeds, function(lines) charToRaw(paste(lines, collapse = "\n")))
  files <- list.files(test_path("inputs"), full.names = TRUE)
  seeds <- c(seeds, lapply(files[basename(files) != "expected.csv"], readBin, "raw", 1e4))
  alphabet <- c(charToRaw("\n\n\r\t  ,,;\"\"#%\\.-=:e0019NA*!<>[]{}&"), as.raw(c(0, 0xe9, 0xff)))
  path <- withr::local_tempfile()
  surprises <- character()
  for (trial in seq_len(as.integer(Sys.getenv("CLBIC_FUZZ_RUNS", "1200")))) {
    bytes <- seeds[[sample(length(seeds), 1)]]
    for (step in seq_len(sample(4, 1))) {
      at <- sample(length(bytes) + 1, 1) - 1
      cut <- sample(c(0, 0, 1, 1, 5, 30), 1)
      bytes <- c(
        head(bytes, at), sample(alphabet, sample(0:2, 1)), bytes[seq_along(bytes) > at + cut]
      )
    }
    writeBin(bytes, path)
    outcome <- tryCatch(
      methods::validObject(suppressMessages(read_network(path)), test = TRUE),
      clbic_error_file = function(error) TRUE, clbic_error_size = function(error) TRUE,
      error = conditionMessage, warning = conditionMessage
    )
    if (!isTRUE(outcome)) {
      surprises <- c(surprises, paste(outcome, encodeString(rawToChar(bytes[bytes != 0]))))
    }
  }
  expect_identical(head(surprises, 20), character())
})
