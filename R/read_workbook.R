# A sheet becomes tab-separated text, so that it is read by the same rules as any table.
read_workbook <- function(bytes, options) {
  sheet <- options$sheet
  need_package("readxl", "Reading an Excel file")
  path <- tempfile(fileext = if (bytes[1L] == 0x50) ".xlsx" else ".xls")
  on.exit(unlink(path))
  writeBin(bytes, path)
  cells <- tryCatch(read_sheet(path, sheet), error = function(error) {
    abort("file", "It is no Excel file with that `sheet` (", conditionMessage(error), ").")
  })
  if (nrow(cells) == 0L) {
    abort("file", "The sheet is empty. Pick another with `sheet`.")
  }
  lines <- do.call(paste, c(lapply(unname(cells), sheet_fields), sep = "\t"))
  options$sep <- "\t"
  x <- read_delimited(charToRaw(enc2utf8(paste(lines, collapse = "\n"))), options)
  long <- grep("^[0-9]{16}", c(x$names, unlist(dimnames(x$cells))), value = TRUE)
  if (length(long) > 0L && has_rounded_numbers(suppressMessages(read_sheet(path, sheet, "list")))) {
    abort(
      "file", "Excel has rounded long ids such as ", quoted(long, 1L),
      ", so different nodes may have merged. Store the ids as text."
    )
  }
  x
}

# Excel keeps 15 digits of a number.
has_rounded_numbers <- function(cells) {
  any(unlist(Filter(is.numeric, unlist(cells, recursive = FALSE))) >= 1e15)
}

read_sheet <- function(path, sheet, type = "text") {
  sheets <- readxl::excel_sheets(path)
  if (is.null(sheet) && length(sheets) > 1L) {
    inform("sheet", "Read the first of the sheets ", quoted(sheets), ". `sheet` picks another.")
  }
  # Starting at A1 makes line numbers in messages the sheet's row numbers.
  readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(1L, 1L), c(NA, NA)), col_names = FALSE, col_types = type,
    .name_repair = "minimal", progress = FALSE
  )
}

sheet_fields <- function(cells) {
  cells <- gsub("[\t\r\n]", " ", ifelse(is.na(cells), "", cells))
  ifelse(
    grepl('"', cells, fixed = TRUE), paste0('"', gsub('"', '""', cells, fixed = TRUE), '"'), cells
  )
}
