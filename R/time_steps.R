# From times to steps.

# Months, quarters and years vary, and have their mean length here.
unit_seconds <- c(
  second = 1, minute = 60, hour = 3600, day = 86400, week = 604800, month = 2629800,
  quarter = 7889400, year = 31557600
)

# The `step` of each of the `times` from read_times(); and for each step its `time`, in their own
# units, and its name. A network of so many `nodes` has an edge at each time; without
# them, no width is chosen.
time_steps <- function(times, width, nodes, tz) {
  width <- width %||% if (!is.null(nodes)) chosen_width(times, nodes)
  if (is.null(width)) {
    values <- sort(unique(times$value))
    first <- match(values, times$value)
    return(named_steps(match(times$value, values), times, values, times$clock[first]))
  }
  if (times$kind == "level") {
    abort("input", "The times are levels of a factor, which have no width. Leave out `step`.")
  }
  if (times$kind == "number" && is.numeric(width)) {
    check_width(width)
    # 0.3 / 0.1 is just below 3.
    bins <- floor(times$value / width + 1e-9)
    return(named_steps(bins - min(bins) + 1, times, all_bins(bins) * width))
  }
  if (times$kind == "number") counted_steps(times, width, tz) else calendar_steps(times, width)
}

check_width <- function(width) {
  if (length(width) != 1L || !is_within(width, .Machine$double.xmin, Inf)) {
    abort(
      "input", "`step` must be one positive number, or text such as \"month\" or \"6 hours\". Its ",
      "units can be ", quoted(names(unit_seconds), Inf), "."
    )
  }
  width
}

all_bins <- function(bins) {
  count <- max(bins) - min(bins) + 1
  if (count > limits$steps) {
    abort(
      "size", "That makes ", commas(count), " steps, and the limit is ", commas(limits$steps),
      ". Widen `step`, or look for a time that lies far from the rest."
    )
  }
  min(bins) + seq_len(count) - 1
}

# Each distinct time is a step, unless they are many and hold next to no edges, or are very many.
chosen_width <- function(times, nodes) {
  count <- length(unique(times$value))
  degree <- 2 * length(times$value) / nodes
  if (count <= 100L || count <= min(2000, degree) || times$kind == "level") {
    return(NULL)
  }
  least <- diff(range(times$value)) / max(2, min(50, degree / 4))
  if (times$kind == "number" && !looks_like_time(range(times$value))) {
    widths <- c(1, 2, 5, 10) * 10^floor(log10(least))
    width <- widths[widths >= least][1L]
  } else {
    least <- least / if (times$kind == "number" && times$value[1L] > 1e11) 1000 else 1
    units <- c(
      "second", "minute", "10 minutes", "hour", "6 hours", "day", "week", "month", "quarter", "year"
    )
    widths <- c(units, paste(c(5, 10, 100, 1e4), "years"))
    width <- widths[vapply(widths, function(one) width_seconds(one)$seconds, 1) >= least][1L]
  }
  inform(
    "step", "There are ", commas(count),
    " distinct times, too many for each to be a step. Took `step = ",
    deparse(width), "`."
  )
  width
}

# Its `seconds`, and its number of `months` if it follows those.
width_seconds <- function(width, unit = 1) {
  if (inherits(width, "difftime")) {
    width <- as.double(width, units = "secs") / unit
  }
  if (!is.character(width) || length(width) != 1L) {
    return(list(seconds = check_width(width) * unit))
  }
  word <- sub("s$", "", tolower(sub("^[0-9. ]*", "", width)))
  size <- unit_seconds[pmatch(word, names(unit_seconds))]
  seconds <- unname(
    check_width(size * parse_numbers(sub("^$", "1", trimws(sub("[A-Za-z]+$", "", width)))))
  )
  months <- seconds / unit_seconds[["month"]]
  list(seconds = seconds, months = if (size >= unit_seconds[["month"]]) max(1, round(months)))
}

# Steps follow the clocks, so that a day is a day when those change. But an hour that the clocks
# show twice is two steps.
calendar_steps <- function(times, width) {
  width <- width_seconds(width, if (times$kind == "date") 86400 else 1)
  if (times$kind == "date" && width$seconds %% 86400 != 0 && is.null(width$months)) {
    abort("input", "The times are dates, so `step` must be whole days or more.")
  }
  offsets <- times$clock - times$value
  # Weeks start on a Monday, which 1970 did not.
  shift <- if (width$seconds %% 604800 == 0) 3 * 86400 else 0
  if (!is.null(width$months)) {
    days <- times$clock %/% 86400
    dates <- as.POSIXlt(.Date(unique(days)))
    bins <- ((dates$year + 1900) * 12 + dates$mon)[match(days, unique(days))] %/% width$months
    months <- all_bins(bins) * width$months
    clock <- as.double(ISOdate(months %/% 12, months %% 12 + 1, 1, 0))
  } else if (width$seconds > 3600) {
    bins <- (times$clock + shift) %/% width$seconds
    clock <- all_bins(bins) * width$seconds - shift
  } else {
    shift <- round(offsets[which.min(times$value)])
    bins <- (times$value + shift) %/% width$seconds
    starts <- all_bins(bins) * width$seconds - shift
  }
  step <- bins - min(bins) + 1
  # Without a zone's rules, a step has the offset of its first time, or of the last step with one.
  firsts <- order(times$value)[match(seq_len(max(step)), step[order(times$value)])]
  offset <- round(offsets[firsts[cummax(ifelse(is.na(firsts), 0L, seq_along(firsts)))]])
  if (width$seconds > 3600) {
    starts <- if (is.null(times[["zone"]])) clock - offset else at_clock(clock, times$zone)
  } else {
    clock <- if (is.null(times[["zone"]])) starts + offset else moments(starts, times$zone)$clock
  }
  named_steps(step, times, starts, clock)
}

# Numbers with a `width` in words must be years, dates such as 20200131, or Unix times.
counted_steps <- function(times, width, tz) {
  value <- times$value
  months <- width_seconds(width)$months
  are_from <- function(lower, upper) are_whole(value) && is_within(value, lower, upper)
  if (are_from(1, 9999) && isTRUE(months %% 12 == 0)) {
    return(time_steps(times, months / 12))
  }
  days <- if (are_from(1e7, 3e7)) as.Date(paste(value), "%Y%m%d")
  if (length(days) > 0L && !anyNA(days)) {
    steps <- calendar_steps(dates(as.double(days) * 86400), width)
    return(replace(steps, "time", list(as.double(format(steps$time, "%Y%m%d")))))
  }
  if (!is_within(value, 1e8, 1e13)) {
    abort(
      "input", "The times are numbers such as ", commas(value[1L]),
      ", whose unit is not known. Give `step` as a number in that unit, or convert them to dates."
    )
  }
  unit <- if (min(value) > 1e11) 1000 else 1
  steps <- calendar_steps(moments(value / unit, tz %||% "UTC"), width)
  replace(steps, "time", list(as.double(steps$time) * unit))
}

named_steps <- function(step, times, starts, clock = NULL) {
  daily <- all(clock %% 86400 == 0)
  form <- paste0("%Y-%m-%d", if (!daily) " %H:%M", if (any(clock %% 60 != 0)) ":%S")
  names <- switch(times$kind,
    number = trimws(formatC(starts, digits = 15L, format = "fg")),
    level = times$levels[starts],
    make.unique(format(.POSIXct(clock, "UTC"), form), " #")
  )
  time <- switch(times$kind,
    number = starts,
    level = factor(names, names, ordered = TRUE),
    date = .Date(starts / 86400),
    moment = .POSIXct(starts, times[["zone"]] %||% "UTC")
  )
  list(step = as.integer(step), time = time, names = names)
}
