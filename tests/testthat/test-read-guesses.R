frame_size <- function(x, ...) size_of(suppressMessages(as_adjacency(x, ...)))
both_forms <- function(lines, ...) {
  list(
    read_lines(lines, ...), as.matrix(suppressMessages(as_adjacency(read.csv(text = lines), ...)))
  )
}
expect_unclear <- function(lines, pattern) {
  expect_file_error(lines, pattern)
  expect_input_error(as_adjacency(read.csv(text = lines)), pattern)
}

test_that("each awkward file is read rightly, or stops and names what settles it", {
  expected <- read.csv(test_path("inputs", "expected.csv"))
  settled <- list(
    count_line.txt = list(skip = 1), time_i_j.dat = list(columns = 2:3),
    contacts.tsv = list(columns = 2:3), dl_two_matrices.dl = list(relation = 1),
    hash_below_header.csv = list(comment = ""), blank_weight.csv = list(columns = 1:2),
    node_layer_rows.csv = list(layer = 2), matrix_numbered_header.csv = list(header = TRUE)
  )
  refused <- c(
    lgl.lgl = "LGL", dimacs.col = "DIMACS", metis.graph = "METIS", archive.tar.gz = "tar archive",
    header_only.csv = "no rows", konect_cut_short.txt = "cut short"
  )
  totals <- with(read.csv(test_path("reference", "totals.csv")), setNames(total, file))
  for (row in split(expected, expected$file)) {
    path <- test_path("inputs", row$file)
    arguments <- settled[[row$file]]
    given <- eval(str2lang(paste0("list(", row$arguments, ")")))
    if (!is.null(arguments) || row$file %in% names(refused)) {
      expect_false(row$outcome == "read")
      expect_error(
        do.call(read_network, c(path, given)), names(arguments) %||% refused[[row$file]],
        class = "clbic_error_file"
      )
    }
    if (!row$file %in% names(refused)) {
      arguments$relation <- arguments$relation %||% if (!is.na(row$relation)) row$relation
      arguments <- c(arguments, given[setdiff(names(given), names(arguments))])
      said <- capture_messages(a <- do.call(read_network, c(path, arguments)))
      a <- Reduce(`+`, lapply(c(a), as.matrix))
      a[is.na(a)] <- 0
      expect_identical(size_of(a), c(row$nodes, row$edges), label = row$file)
      expect_identical(sum(a), if (is.na(row$total)) totals[[row$file]] else row$total)
      expect_match(said, paste("^Read", row$nodes, "nodes"), all = FALSE)
    }
  }
  expect_identical(
    rownames(read_quietly(test_path("inputs", "entities.gml"))), c("Zo\u00eb", "R&D")
  )
})

test_that("awkward R objects are read rightly", {
  labelled <- structure(
    c(100000, 2, 3), labels = c(boss = 2), class = c("haven_labelled", "vctrs_vctr", "double")
  )
  expect_identical(frame_size(list2DF(list(from = labelled, to = c(2, 3, 100000)))), c(3L, 3L))
  counts <- table(from = c("a", "b", "c"), to = c("b", "c", "d"))
  expect_identical(frame_size(as.data.frame(counts)), c(4L, 3L))
  expect_identical(frame_size(as.data.frame(unname(counts))), c(3L, 0L))
  expect_identical(frame_size(addmargins(counts)), c(4L, 3L))
  expect_identical(
    frame_size(data.frame(X = 1:3, a = c("x", "y", "z"), b = c("y", "z", "x"))), c(3L, 3L)
  )
  gaps <- matrix(c(NA, 1, 0, 1, NA, 1, 0, 1, NA), 3)
  half <- replace(gaps, upper.tri(gaps), NA)
  for (x in list(gaps, Matrix::Matrix(gaps), as.data.frame(gaps), half)) {
    expect_identical(as.matrix(suppressMessages(as_adjacency(x))), replace(gaps, is.na(gaps), 0))
  }
})

test_that("a table of nodes, or a matrix of marks, stops for its own reason", {
  expect_unclear(c("Id,Label,Class", "1,a,x", "2,b,x", "3,c,y"), "table of nodes")
  expect_unclear(c("id,name", "7,a", "9,b", "3,c"), "table of nodes")
  expect_identical(size_of(read_lines(c("id,name,boss", "1,a,b", "2,b,c", "3,d,c"))), c(4L, 3L))
  expect_file_error(c(",A,B,C", "A,,x,", "B,x,,x", "C,,x,"), "\"x\" where a number should be")
})

test_that("the ends are found by name, wherever they stand", {
  path <- arcs_matrix(as.character(1:4), 1:3, 2:4)
  headers <- c(
    "n0,id_source,id_target", "when,FromUser,ToUser", "score,gene_a,gene_b", "year,left,right",
    "x0,i,j", "code,protein1,protein2", "X,p,q", "edge,p,q"
  )
  for (header in headers) {
    for (a in both_forms(c(header, "7,1,2", "8,2,3", "9,3,4", "10,3,4"))) expect_identical(a, path)
  }
  lines <- c("class1,class2,id1,id2", "A,A,1,2", "A,B,2,3", "B,B,3,4")
  for (a in both_forms(lines)) expect_identical(a, path)
  lines <- c(
    "from_date,to_date,source_name,source_id,target_id", "1,2,x,1,2", "1,2,y,2,3", "1,2,z,3,4"
  )
  for (a in both_forms(lines)) expect_identical(a, path)
})

test_that("without names, the first two columns are the ends only if the values agree", {
  withr::local_seed(1)
  i <- sample(1000:1040, 3000, TRUE)
  j <- sample(1000:1040, 3000, TRUE)
  expect_file_error(paste(20 * (1:3000 %/% 3), i, j, i %% 3, letters[1 + j %% 3]), "c\\(2, 3\\)")
  expect_file_error(paste(1:3000, sample(1e5, 3000), sample(1e5, 3000)), "c\\(2, 3\\)")
  expect_file_error(c("a likes b", "b helps c", "c likes a"), "c\\(1, 3\\)")
  expect_unclear(c("k,p,q", "r,a,b", "s,b,c", "r,c,a"), "first rows are:\n.*\"r\", \"a\", \"b\"")
  nodes <- function(lines) nrow(read_quietly(write_file(lines)))
  expect_identical(nodes(paste(i, j, LETTERS[1 + i %% 3], letters[1 + j %% 3])), 41L)
  expect_identical(nodes(paste(i - 999, j - 999, sample(30, 3000, TRUE))), 41L)
  expect_identical(nodes(paste(sort(i), 2e5 + 1:3000, sample(5, 3000, TRUE))), 3041L)
  expect_identical(max(read_lines(paste(1:4, 2:5, 1.5e9 + 1:4))), 1)
})

test_that("zeros that may mark absent ties are used or asked about, however late they come", {
  late <- c("from,to,count", paste(1:1500, 2:1501, 2, sep = ","), "1,3,0")
  expect_identical(sum(read_quietly(write_file(late))), 3000)
  expect_identical(sum(read_quietly(write_file(head(late, -1)))), 1500)
  expect_identical(sum(read_quietly(write_file(head(late, -1)), weights = TRUE)), 3000)
  expect_unclear(sub("count", "same_sex", late), "c\\(1, 2, 3\\)")
  expect_unclear(c("ego,alter,advice,friend", "a,b,1,0", "a,c,0,1", "b,c,1,1"), "zeros")
  expect_unclear(c("ego,alter,met", "a,b,yes", "a,c,no", "b,c,yes"), "absent")
  for (a in both_forms(c("ego,alter,knows", "a,b,TRUE", "a,c,FALSE"))) expect_identical(sum(a), 1)
  expect_message(read_network(write_file(c("a b 1", "b c 0", "c d 2", "d e 1"))), "1 weight of 0")
})

test_that("sociomatrices are read as they are typed", {
  a <- arcs_matrix(c("A", "B", "C", "D"), c(1:3, 2:4), c(2:4, 1:3), c(1, 2, 1))
  forms <- list(
    c(",A,B,C,D", "A,-,1,0,0", "B,1,-,2,0", "C,0,2,-,1", "D,0,0,1,-"),
    c("who,A,B,C,D", "A,,1,0,0", "B,1,NA,2,0", "C,0,2,,1", "D,0,0,1,"),
    c(",A,B,C,D", "A,,1,,", "B,1,,2,", "C,,2,,1", "D,,,1,"),
    c(",A,B,C,D", "A,0,1,0,0", "B,,0,2,0", "C,,,0,1", "D,,,,0"),
    c(",A,B,C,D", "A", "B,1", "C,0,2", "D,0,0,1"),
    c(",A,B,C,D,Sum", "A,0,1,0,0,1", "B,1,0,2,0,3", "C,0,2,0,1,3", "D,0,0,1,0,1"),
    c(",A,B,C,D", "A,0,1,0,0", "B,1,0,2,0", "C,0,2,0,1", "D,0,0,1,0", "Total,1,3,3,1"),
    c(",A,B,C,D,n", "A,0,1,0,0,1", "B,1,0,2,0,3", "C,0,2,0,1,3", "D,0,0,1,0,1", "n,1,3,3,1,8")
  )
  for (lines in forms) {
    for (found in both_forms(lines)) expect_identical(found, a)
    expect_identical(read_lines(c("Class of 2020", chartr(",", ";", lines))), a)
  }
  expect_identical(read_lines(c("A B C D", "A 0", "B 1 0", "C 0 2 0", "D 0 0 1 0")), a)
  expect_file_error(c("A B C D", "A 0 1 0 0", "B 0 2 0", "C 0 1", "D 0"), "Line 3")
  expect_file_error(c(forms[[1]][1:4], "D,0"), "cut short")
  expect_identical(nrow(read_lines(c(",A,B,Total", "A,0,1,0", "B,1,0,1", "Total,0,1,0"))), 3L)
  gap <- sub("2,-", "NA,-", forms[[1]])
  expect_file_error(gap, "omit")
  for (found in both_forms(gap, missing = "omit")) expect_identical(found, replace(a, 7, NA))
})

test_that("nomination tables pass over other columns and codes for nobody", {
  a <- arcs_matrix(as.character(1:4), c(1, 1, 2), c(2, 3, 1))
  lines <- c("sex,pupil,age,nom_1,nom_2", "f,1,11,2,3", "m,2,12,1,0", "f,3,11,,", "m,4,12,NA,-9")
  for (found in both_forms(lines)) expect_identical(found, a)
  coded <- sub(",0$", ",99", lines)
  expect_unclear(coded, "`na`")
  for (found in both_forms(coded, na = c("99", "-9", "NA"))) expect_identical(found, a)
  expect_identical(read_lines(c("1 2 3", "2 1", "3", "4"), format = "adjlist"), a)
  expect_file_error(c("a b c", "b c", "c a b d", "d a"), "adjlist")
  events <- c("person,E1,E2,E3", "a,1,0,1", "b,0,1,1", "c,1,1,0", "d,1,0,0", "e,0,0,1")
  expect_unclear(events, "`bipartite = TRUE`")
  for (found in both_forms(events, bipartite = TRUE)) expect_identical(dim(found), c(5L, 3L))
})

test_that("a quoted line break keeps the line numbers, and a stray quote swallows no rows", {
  noted <- c("from,to,note", 'a,b,"one', "", '""two"", # three"', "b,c,x")
  expect_identical(size_of(read_lines(noted)), 3:2)
  expect_file_error(c(noted, "c"), "Line 6")
  expect_file_error(c("from,to", "a,b", '"b,c', 'c,d",e'), "stray quote")
})

test_that("formats that are not read are refused by name", {
  texts <- list(
    DOT = c("digraph g {", "a -> b;", "}"), JSON = '{"nodes": []}', GDF = "nodedef>name VARCHAR",
    VNA = c("*Node data", "ID"), XGMML = '<graph xmlns="http://www.cs.rpi.edu/XGMML"/>',
    LFS = "version https://git-lfs.github.com/spec/v1", Trivial = c("1 a", "2 b", "#", "1 2"),
    `R data` = memCompress(serialize(1, NULL), "xz"), Parquet = charToRaw("PAR1 and more")
  )
  for (name in names(texts)) expect_file_error(texts[[name]], name)
  expect_identical(size_of(read_lines(c("# edges", "1 2", "2 3", "# more", "3 4"))), 4:3)
})

test_that("a zip gives its one file, or the one that is picked", {
  skip_if_not_installed("zip")
  folder <- withr::local_tempdir()
  writeLines(c("a b", "b c"), file.path(folder, "edges.txt"))
  writeLines("About the data", file.path(folder, "README"))
  path <- file.path(folder, "both.zip")
  zip::zip(path, c("README", "edges.txt"), root = folder)
  expect_error(read_network(path), "\"README\", \"edges.txt\".*`part`", class = "clbic_error_file")
  expect_identical(size_of(read_quietly(path, part = "edges.txt")), 3:2)
  expect_file_error(readBin(path, "raw", 100), "cut short")
})

test_that("commas with spaces beside them part numbers, and are no decimal marks", {
  rows <- c("1 2 3", "2 3 4", "3 1 5", "3 4 1")
  expected <- arcs_matrix(as.character(1:4), c(1, 2, 3, 3), c(2, 3, 1, 4), c(3, 4, 5, 1))
  for (sep in c(", ", " ,", " , ", ",  ", ",\t")) {
    expect_identical(read_lines(gsub(" ", sep, rows)), expected)
  }
  expect_identical(sum(read_lines(c("1 2 1", "2 3 0,25", "3 1 ,5", "3 4 1,5"))), 3.25)
})

test_that("a two-mode table may leave the cells without a tie blank", {
  b <- rbind(A = c(3, 1, 0, 0, 0), B = c(1, 2, 0, 0, 0), C = c(0, 1, 0, 1, 4), D = 0, E = 5:1 == 5)
  colnames(b) <- letters[16:20]
  rows <- paste(rownames(b), apply(ifelse(b == 0, "", b), 1, paste, collapse = ","), sep = ",")
  for (top in list(",p,q,r,s,t", "plant,p,q,r,s,t", c("Visits,,,,,", "plant,p,q,r,s,t"))) {
    expect_identical(read_lines(c(top, rows), bipartite = TRUE), b)
    expect_file_error(c(top, rows), "`bipartite = TRUE`")
  }
})
