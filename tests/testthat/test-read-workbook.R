# A workbook of `table`, in its second sheet, whose XML has gone through `edit`.
workbook <- function(table, edit = identity, frame = parent.frame()) {
  folder <- withr::local_tempdir()
  path <- withr::local_tempfile(fileext = ".xlsx", .local_envir = frame)
  openxlsx::write.xlsx(list(notes = data.frame(note = 77), ties = table), path)
  utils::unzip(path, exdir = folder)
  for (sheet in list.files(file.path(folder, "xl", "worksheets"), "xml$", full.names = TRUE)) {
    writeLines(edit(readLines(sheet, warn = FALSE)), sheet)
  }
  unlink(path)
  zip::zip(path, list.files(folder, all.files = TRUE, recursive = TRUE), root = folder)
  path
}

saved_as_csv <- function(table, frame = parent.frame()) {
  write_file(utils::capture.output(utils::write.csv(table, row.names = FALSE)), frame = frame)
}

test_that("ids and dates come from a sheet as they do from its CSV", {
  skip_if_not_installed("openxlsx")
  ids <- c(1.1, 2.2, 100000, 12345678901, 0.3)
  table <- data.frame(
    from = ids, to = ids[c(2:5, 1)], weight = c(0.1, 2, 3, 1e-5, 7),
    day = as.Date("2020-02-28") + c(0, 0, 2, 2, 2),
    when = as.POSIXct("2020-03-29", "UTC") + c(0, 0, 0, 5401, 5401)
  )
  long <- function(xml) gsub("<v>1.1</v>", "<v>1.1000000000000001</v>", xml, fixed = TRUE)
  withr::local_timezone("UTC")
  path <- workbook(table, long)
  table[1:2] <- lapply(table[1:2], id_text)
  table$when <- format(table$when)
  withr::local_timezone("America/New_York")
  for (layer in list(NULL, "day", "when")) {
    expect_identical(
      read_quietly(path, sheet = "ties", layer = layer),
      read_quietly(saved_as_csv(table), layer = layer)
    )
  }
  expect_named(read_quietly(path, sheet = 2, layer = "day"), c("2020-02-28", "2020-03-01"))
})

test_that("an error cell is refused wherever a CSV file would be, and only in its own sheet", {
  skip_if_not_installed("openxlsx")
  spoil <- function(xml) gsub('t="n"><v>77<', 't="e"><f>1/0</f><v>#DIV/0!<', xml, fixed = TRUE)
  edges <- data.frame(from = 1:4, to = c(2:4, 1), weight = 1:4)
  read <- function(table, ...) read_quietly(workbook(table, spoil), sheet = "ties", ...)
  expect_identical(sum(read(edges)), 10)
  square <- data.frame(id = letters[1:4], a = 0:3, b = 1:4, c = c(77, 1:3), d = 3:0)
  spoilt <- list(replace(edges, "to", c(2, 77, 4, 1)), replace(edges, "weight", c(1:3, 77)), square)
  for (table in spoilt) {
    expect_error(read(table, missing = "omit"), "DIV/0", class = "clbic_error_file")
  }
})
