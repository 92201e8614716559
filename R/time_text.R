# Times as people write them.

# The `kind` of `times`: "number", "date", "moment" for date-times, or "level" for an ordered
# factor. Their `value` is the number, or the seconds since 1970. Dates and moments also have the
# `clock`: those seconds as the clocks showed them, and moments their `zone`.
read_times <- function(times, tz) {
  if (is.ordered(times)) {
    check_no_missing_times(is.na(times))
    return(list(kind = "level", value = as.integer(times), levels = levels(times)))
  }
  if (is_text(times)) {
    distinct <- unique(as.character(times))
    check_no_missing_times(times %in% distinct[trimws(distinct) %in% c("", "NA", NA)])
    found <- text_times(trimws(valid_text(distinct)), tz)
    each <- intersect(c("value", "clock"), names(found))
    return(replace(found, each, lapply(found[each], `[`, match(as.character(times), distinct))))
  }
  if (!is.numeric(times) && !inherits(times, c("Date", "POSIXt", "difftime")) && !anyNA(times)) {
    abort(
      "input", "Times must be numbers, dates, date-times or text, not ", quoted(class(times)), "."
    )
  }
  value <- as.double(if (inherits(times, "POSIXt")) as.POSIXct(times) else bare_ids(times))
  check_no_missing_times(!is.finite(value))
  if (inherits(times, "POSIXt")) {
    moments(value, tz %||% setdiff(c(attr(times, "tzone")[1L], "UTC"), "")[1L])
  } else if (inherits(times, "Date")) {
    dates(floor(value) * 86400)
  } else {
    list(kind = "number", value = value)
  }
}

dates <- function(seconds) list(kind = "date", value = seconds, clock = seconds)

moments <- function(seconds, zone) {
  distinct <- unique(seconds)
  shown <- as.POSIXlt(.POSIXct(distinct, zone))
  clock <- as.double(as.Date(shown)) * 86400 + shown$hour * 3600 + shown$min * 60 + shown$sec
  list(kind = "moment", value = seconds, clock = clock[match(seconds, distinct)], zone = zone)
}

# The seconds since 1970 at which the clocks of `zone` show `clock`; the first, if they do so twice.
at_clock <- function(clock, zone) {
  offsets <- lapply(c(-86400, 86400), function(day) moments(clock + day, zone)$clock - clock - day)
  early <- clock - offsets[[1L]]
  late <- clock - offsets[[2L]]
  ifelse(
    abs(moments(late, zone)$clock - clock) < 1 & abs(moments(early, zone)$clock - clock) >= 1, late,
    early
  )
}

check_no_missing_times <- function(missing) {
  if (any(missing)) {
    abort(
      "input", "The time is missing for ", counted(sum(missing), "edge"), ", first for edge ",
      commas(which.max(missing)), ". Fill those in, or drop those edges."
    )
  }
}

time_pattern <- paste0(
  "(?i)^(.*?)(?:(?:T|,? +)([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.,][0-9]+)?))? *([AP]M)?",
  " *(Z|UTC|GMT)?([+-][0-9]{2}(?::?[0-9]{2})?)?)?$"
)

text_times <- function(texts, tz) {
  numbers <- parse_numbers(texts)
  if (all(is.finite(numbers))) {
    return(list(kind = "number", value = numbers))
  }
  part <- function(number) sub(time_pattern, paste0("\\", number), texts, perl = TRUE)
  number <- function(text) as.double(sub("^$", "0", chartr(",", ".", text)))
  hours <- number(part(2L))
  hours <- ifelse(part(5L) == "", hours, hours %% 12 + 12 * (toupper(part(5L)) == "PM"))
  seconds <- hours * 3600 + number(part(3L)) * 60 + number(part(4L))
  clock <- text_days(part(1L)) * 86400 + seconds
  wrong <- is.na(clock) | seconds > 86400 | number(part(3L)) > 59 | number(part(4L)) >= 61
  if (any(wrong)) {
    abort(
      "input", quoted(texts[wrong], 3L), " is no time that can be read. Write dates as ",
      "2020-01-31, and date-times as 2020-01-31 14:30, with any zone as +01:00. Give stages as an ",
      "ordered factor."
    )
  }
  if (all(part(2L) == "")) dates(clock) else zoned(clock, paste0(part(6L), part(7L)), tz)
}

# `zones` are as written after each time, such as "Z", "+02:00" or "".
zoned <- function(clock, zones, tz) {
  digits <- gsub("[^0-9]", "", zones)
  minutes <- as.double(substr(paste0(digits, "0000"), 1L, 4L))
  sign <- 1 - 2 * grepl("-", zones, fixed = TRUE)
  offset <- sign * (minutes %/% 100 * 3600 + minutes %% 100 * 60)
  bare <- zones == ""
  if (any(bare) && !all(bare) && is.null(tz)) {
    abort("input", "Some times have a zone and some have none. Give the others' zone as `tz`.")
  }
  value <- replace(clock - offset, bare, at_clock(clock[bare], tz %||% "UTC"))
  # Offsets that lie further apart than summer and winter time are not those of one place.
  if (is.null(tz) && diff(range(offset)) <= 3600) {
    list(kind = "moment", value = value, clock = clock, zone = NULL)
  } else {
    moments(value, tz %||% "UTC")
  }
}

# Days since 1970, or NA.
text_days <- function(texts) {
  pieces <- strsplit(tolower(texts), "[-/., ]+")
  piece <- function(at) vapply(pieces, `[`, "", at)
  fields <- cbind(piece(1L), piece(2L), piece(3L))
  named <- matrix(pmatch(fields, tolower(month.name), duplicates.ok = TRUE), ncol = 3L)
  named[!grepl("^[a-z]{3}", fields)] <- NA
  numbers <- matrix(parse_numbers(replace(fields, !grepl("^[0-9]+$", fields), "")), ncol = 3L)
  numbers[!is.na(named)] <- named[!is.na(named)]
  long <- matrix(grepl("^[0-9]{4}$", fields), ncol = 3L)
  year_first <- long[, 1L] & lengths(pieces) %in% 2:3
  year_last <- long[, 3L] & lengths(pieces) == 3L & !year_first
  open <- year_last & is.na(named[, 1L]) & is.na(named[, 2L])
  month_first <- !is.na(named[, 1L]) |
    open & is_month_first(numbers[open, , drop = FALSE], texts[open])
  year <- ifelse(year_first, numbers[, 1L], ifelse(year_last, numbers[, 3L], NA))
  month <- ifelse(month_first, numbers[, 1L], numbers[, 2L])
  day <- ifelse(year_first, numbers[, 3L], ifelse(month_first, numbers[, 2L], numbers[, 1L]))
  day[year_first & lengths(pieces) == 2L] <- 1
  as.double(as.Date(paste(year, month, day), "%Y %m %d"))
}

is_month_first <- function(numbers, texts) {
  beyond <- colSums(numbers[, 1:2, drop = FALSE] > 12, na.rm = TRUE) > 0
  if (length(texts) > 0L && beyond[1L] == beyond[2L]) {
    abort(
      "input", "In dates such as ", quoted(texts, 2L), ", day and month could be swapped. ",
      "Write them as 2020-01-31, or convert them with as.Date() and its `format`."
    )
  }
  beyond[2L]
}
