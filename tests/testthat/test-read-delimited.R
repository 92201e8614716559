people <- c("007", "Ann", "NA", "Zo\u00eb")
weighted <- arcs_matrix(people, c(1, 2, 3, 4), c(2, 3, 4, 2), c(0.5, 2, 1, 3))
rows <- c("007,Ann,0.5", "Ann,NA,2", "NA,Zo\u00eb,1", "Zo\u00eb,Ann,3")
clean <- c("from,to,weight", rows)

test_that("a file as people save it gives the same network as a clean one", {
  semicolons <- chartr(",.", ";,", clean)
  variants <- list(
    clean, rows, semicolons, chartr(",", "\t", clean), chartr(",", "|", rows),
    gsub(",", "   ", clean), chartr(",.", " ,", rows), gsub(",", " , ", clean),
    c("sep=;", semicolons), c("Friends, class of 2020", "", clean), c("Friends;;", semicolons),
    c("# a comment", "% another", "#a third one", clean, "#end"),
    c(clean[1:2], "", ",,", " ", clean[-(1:2)]),
    paste0(clean, ","), paste0(",", clean), paste0('"', gsub(",", '","', clean), '"'),
    c("Source,Target,Weight", rows), c("#from,to,weight", rows),
    paste0(c('""', 1:4), ",", clean), c("ego,alter,strength", sub("0.5", '"0,5"', rows))
  )
  for (variant in variants) expect_identical(read_lines(variant), weighted)
  for (ending in c("\r\n", "\r", "\r\r\n")) {
    expect_identical(as.matrix(read_quietly(write_file(clean, ending))), weighted)
  }
})

test_that("encodings and compression are undone", {
  encode <- function(to, mark = "") {
    iconv(paste0(mark, paste(clean, collapse = "\r\n")), "UTF-8", to, toRaw = TRUE)[[1]]
  }
  for (to in c("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
    expect_identical(read_lines(encode(to)), weighted)
    expect_identical(read_lines(encode(to, "\ufeff")), weighted)
  }
  expect_message(latin <- read_network(write_file(encode("latin1"))), "`encoding`")
  expect_identical(as.matrix(latin), weighted)
  expect_identical(read_lines(encode("CP850"), encoding = "CP850"), weighted)
  expect_file_error(encode("latin1"), "not text in UTF-8", encoding = "UTF-8")
  for (open in list(gzfile, bzfile, xzfile)) {
    path <- withr::local_tempfile()
    connection <- open(path, "wb")
    writeBin(charToRaw(paste0(1:5000, ",", 2:5001, "\n", collapse = "")), connection)
    close(connection)
    expect_identical(sum(read_quietly(path)), 5000)
    expect_file_error(readBin(path, "raw", file.size(path) / 2), "cut short|empty")
  }
})

test_that("ids are text: from 0, with gaps, long, or like comments", {
  long <- c("123456789012345678", "123456789012345679")
  ids <- function(...) rownames(read_lines(c(...)))
  expect_identical(ids("0 10", "10 9"), c("0", "9", "10"))
  expect_identical(ids(paste(long, collapse = ","), paste0("7,", long[1])), c("7", long))
  expect_identical(ids("7,007", "007,8"), c("7", "8", "007"))
  expect_identical(ids("NA,1", "1,2", "2,3"), c("1", "2", "3", "NA"))
  expect_identical(ids("#r,#go", "#go,%s", "%s,c"), c("#go", "#r", "%s", "c"))
  expect_identical(ids("1 2 # a note", "#old line", "2 3"), c("1", "2", "3"))
  expect_identical(
    ids("Ann Lee,Bo Li", "Bo Li,\"Li, \"\"Cy\"\"\""), c("Ann Lee", "Bo Li", "Li, \"Cy\"")
  )
  expect_identical(ids("gene1,gene2", "TP53,MDM2", "MDM2,ATM"), c("ATM", "MDM2", "TP53"))
  expect_identical(ids("1e+05,7.0", "100000,7"), c("7", "100000"))
  expect_identical(ids("a,Zo\u00eb", "Zoe\u0308,b"), c("Zo\u00eb", "a", "b"))
  expect_message(read_network(write_file(c("1,2", "2,3", "3,4", "4,n/a"))), "n/a")
  expect_message(read_network(write_file(c("Ann,Bo", "Bo,ANN"))), "only in case")
  expect_identical(ids("a,b"), c("a", "b"))
})

test_that("what R writes, it reads back", {
  odd <- c("a \"b\"", "c,d", "e'f", "{g} %s", "h;i")
  a <- arcs_matrix(odd, 1:5, c(2:5, 1), 1:5 / 4)
  edges <- data.frame(from = odd, to = odd[c(2:5, 1)], weight = 1:5 / 4)
  path <- withr::local_tempfile()
  for (write in list(write.csv, write.csv2, write.table)) {
    for (names in c(TRUE, FALSE)) {
      for (table in list(a, edges)) {
        write(table, path, row.names = names)
        expect_identical(as.matrix(read_quietly(path))[odd, odd], a)
      }
    }
  }
})

test_that("adjacency matrices are read with any of their labels", {
  a <- arcs_matrix(as.character(1:4), 1:4, c(2:4, 1))
  body <- apply(a, 1, paste, collapse = ",")
  labelled <- paste0(1:4, ",", body)
  for (variant in list(body, labelled, c(",1,2,3,4", labelled), c("id,1,2,3,4", labelled))) {
    expect_identical(read_lines(variant), a)
  }
  expect_identical(read_lines(c("0,1,2,3,4", labelled), header = TRUE), a)
  expect_identical(sum(read_lines(c("0 1 1", "1 0 1", "1 1 0"))), 6)
  expect_file_error(c("0,1,2,3,4", labelled), "`header`")
  expect_file_error(body[-1], "not a square")
  expect_file_error(sub("0,0,0,1", "0,x,0,1", body), "Line 3")
})

test_that("an ambiguous file names the argument that settles it", {
  thousands <- c("a;b;1,234", "b;c;2,500")
  expect_file_error(thousands, "`dec`")
  expect_identical(sum(read_lines(thousands, dec = ".")), 3734)
  expect_equal(sum(read_lines(thousands, dec = ",")), 3.734)
  unknown <- c("teacher,pupil", "a,b", "b,c")
  expect_file_error(unknown, "`header`")
  expect_identical(nrow(read_lines(unknown, header = TRUE)), 3L)
  expect_identical(nrow(read_lines(unknown, header = FALSE)), 5L)
  struck <- c("a,b", "#b,c", "b,d")
  expect_file_error(struck, "`comment")
  expect_identical(nrow(read_lines(struck, comment = "#")), 3L)
  expect_identical(nrow(read_lines(struck, comment = "")), 5L)
  tiny <- c("1,2,5", "2,3,1", "3,1,4")
  expect_file_error(tiny, "`format`")
  expect_identical(read_lines(tiny, format = "edgelist")[1, 2], 5)
  timed <- paste(1:6, 2:7, 1, 2001:2006)
  expect_file_error(timed, "`columns`")
  expect_identical(sum(read_lines(timed, columns = 1:2)), 6)
})

test_that("a damaged file is refused with its line", {
  expect_file_error(c(clean, "Ann"), "Line 6")
  expect_file_error(c(clean, "Ann,,1"), "Line 6 lacks a node")
  expect_file_error(c(clean, "Ann,NA,many"), "Line 6 has \"many\"")
  expect_file_error(c(clean, "\"Ann,NA,1"), "Line 6 opens a quote")
  expect_file_error(c("from,to", "a,b", "from,to", "b,c"), "repeats")
  expect_file_error(c("1,2", "1,3,1", "2,3,1", "3,4,1", "4,5,2"), "do not match")
  expect_file_error(c("a,b,NA", "b,c,1", "c,d,2"), "also appears")
  expect_file_error(c("a,b", "x,y,1", "b,c,1", "c,d,2"), "do not match")
  expect_file_error(c("from,to,weight", ",a,1", ",b,2"), "Line 2 lacks a node")
  expect_file_error(c("1,2", "#N/A,3", "2,3"), "spreadsheet error")
  expect_file_error(c("1,2", "2,1.23457E+17"), "rounded")
  expect_file_error(c(charToRaw("a,Zo\u00eb\na,Zo"), as.raw(0xeb)), "mixes UTF-8")
  expect_file_error(c("a,id,b,c", "0,a,1,1", "1,b,0,1", "1,c,1,0"), "stray column")
  expect_file_error(c("a,b,c,", "0,1,1,a", "1,0,1,b", "1,1,0,c"), "stray column")
  expect_file_error(raw(), "empty")
  expect_file_error("from,to", "no rows")
  expect_file_error("<html><body>404</body></html>", "HTML")
  expect_error(read_network(tempfile()), "no file of that name", class = "clbic_error_file")
})

test_that("Excel sheets are read by the same rules", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  path <- withr::local_tempfile(fileext = ".xlsx")
  edges <- read.csv(
    text = clean, colClasses = c("character", "character", "numeric"), na.strings = ""
  )
  sheets <- list(edges = edges, matrix = data.frame(id = people, weighted, check.names = FALSE))
  sheets$long <- data.frame(from = c(123456789012345678, 1), to = 1:2)
  openxlsx::write.xlsx(sheets, path, startRow = 3, startCol = 2)
  expect_message(first <- read_network(path), "`sheet`")
  expect_identical(as.matrix(first), weighted)
  expect_identical(as.matrix(read_quietly(path, sheet = "matrix")), weighted)
  expect_error(read_network(path, sheet = "long"), "rounded", class = "clbic_error_file")
  expect_error(read_network(path, sheet = 9), "`sheet`", class = "clbic_error_file")
})
