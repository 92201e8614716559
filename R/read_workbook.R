# A sheet becomes the text that Excel would save, so that it is read by the same rules as any table.
read_workbook <- function(bytes, options) {
  need_package("readxl", "Reading an Excel file")
  zipped <- bytes[1L] == 0x50
  path <- tempfile(fileext = if (zipped) ".xlsx" else ".xls")
  on.exit(unlink(path))
  writeBin(bytes, path)
  sheet <- tryCatch(read_sheet(path, options$sheet), error = function(error) {
    abort("file", "It is no Excel file with that `sheet` (", conditionMessage(error), ").")
  })
  if (nrow(sheet$cells) == 0L) {
    abort("file", "The sheet is empty. Pick another with `sheet`.")
  }
  cells <- do.call(cbind, lapply(unname(sheet$cells), cell_texts))
  errors <- if (zipped) error_cells(path, sheet$number)
  cells[errors$at] <- errors$text
  lines <- do.call(paste, c(asplit(quoted_fields(cells), 2L), sep = "\t"))
  options$sep <- "\t"
  x <- read_delimited(charToRaw(enc2utf8(paste(lines, collapse = "\n"))), options)
  long <- grep("^[0-9]{16}", c(x$names, unlist(dimnames(x$cells))), value = TRUE)
  numbers <- function() unlist(Filter(is.numeric, unlist(sheet$cells, recursive = FALSE)))
  # Excel keeps 15 digits of a number.
  if (length(long) > 0L && any(numbers() >= 1e15)) {
    abort(
      "file", "Excel has rounded long ids such as ", quoted(long, 1L),
      ", so different nodes may have merged. Store the ids as text."
    )
  }
  x
}

# Its `number`, and its `cells` as columns of lists.
read_sheet <- function(path, sheet) {
  sheets <- readxl::excel_sheets(path)
  if (is.null(sheet) && length(sheets) > 1L) {
    inform("sheet", "Read the first of the sheets ", quoted(sheets), ". `sheet` picks another.")
  }
  # Starting at A1 makes line numbers in messages the sheet's row numbers.
  cells <- readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(1L, 1L), c(NA, NA)), col_names = FALSE, col_types = "list",
    .name_repair = "minimal", progress = FALSE
  )
  list(cells = cells, number = if (is.character(sheet)) match(sheet, sheets) else sheet %||% 1L)
}

cell_texts <- function(column) {
  texts <- character(length(column))
  dated <- vapply(column, is.object, NA)
  numeric <- vapply(column, is.double, NA) & !dated
  numbers <- as.double(unlist(column[numeric]))
  texts[numeric] <- sprintf(c("%.15g", "%.0f")[1L + (numbers == round(numbers))], numbers)
  seconds <- round(as.double(unlist(column[dated])))
  # A time of day alone falls on Excel's day 0, at the end of 1899.
  shown <- c(any(seconds >= -2208988800, na.rm = TRUE), any(seconds %% 86400 != 0, na.rm = TRUE))
  form <- paste(c("%Y-%m-%d", "%H:%M:%S")[shown | !any(shown)], collapse = " ")
  texts[dated] <- format(.POSIXct(seconds, "UTC"), form)
  texts[!numeric & !dated] <- vapply(column[!numeric & !dated], as.character, "")
  replace(texts, is.na(texts), "")
}

# readxl takes an error cell for a blank one. This gives the row and column that each is `at`, and
# its `text`.
error_cells <- function(path, number) {
  part <- function(name) {
    connection <- unz(path, name, "rb")
    on.exit(close(connection))
    rawToChar(readBin(connection, "raw", listing$Length[match(name, files)]))
  }
  all_of <- function(pattern, text) {
    regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1L]]
  }
  attribute <- function(tags, name) {
    sub(paste0("(?s)^[^>]*?\\s", name, "=[\"']([^\"']*).*|.*"), "\\1", tags, perl = TRUE)
  }
  listing <- utils::unzip(path, list = TRUE)
  files <- listing$Name
  book <- lapply(c("workbook[^/]*[.]xml$", "workbook[^/]*[.]xml[.]rels$"), function(name) {
    part(grep(name, files, value = TRUE)[1L])
  })
  id <- attribute(all_of("<(\\w+:)?sheet\\s[^>]*>", book[[1L]])[number], "\\w+:id")
  links <- all_of("<(\\w+:)?Relationship\\s[^>]*>", book[[2L]])
  target <- sub("^/", "", attribute(links[attribute(links, "Id") == id], "Target"))
  pattern <- "(?s)<(\\w+:)?c\\s[^>]*\\bt=[\"']e[\"'][^>]*(?<!/)>.*?</(\\w+:)?c>"
  found <- all_of(pattern, part(files[endsWith(files, target[1L])][1L]))
  text <- sub("(?s).*?<(?:\\w+:)?v>([^<]*).*|.*", "\\1", found, perl = TRUE)
  places <- attribute(found, "r")
  if (!all(grepl("^[A-Z]+[0-9]+$", places))) {
    abort("file", "It has the error cell ", quoted(text, 1L), ". Correct that cell.")
  }
  letters <- strsplit(sub("[0-9]+", "", places), "")
  number <- function(own) sum(match(rev(own), LETTERS) * 26^(seq_along(own) - 1))
  columns <- vapply(letters, number, 1)
  list(at = cbind(as.integer(sub("[A-Z]+", "", places)), columns), text = text)
}

quoted_fields <- function(cells) {
  cells[] <- gsub("[\t\r\n]", " ", cells)
  marked <- grepl('"', cells, fixed = TRUE)
  replace(cells, marked, paste0('"', gsub('"', '""', cells[marked], fixed = TRUE), '"'))
}
