steps_of <- function(times, width = NULL, tz = NULL) {
  time_steps(read_times(times, tz), width, 10, tz)
}

test_that("one run of dates gives the same steps however it is written", {
  days <- as.Date(c("2020-01-31", "2020-02-01", "2020-02-29", "2020-04-13"))
  withr::local_locale(c(LC_TIME = "C"))
  forms <- c("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%b %d, %Y", "%d %B %Y")
  for (times in c(list(days, factor(days)), lapply(forms, format, x = days))) {
    found <- steps_of(times, "month")
    expect_identical(found$step, c(1L, 2L, 2L, 4L))
    expect_identical(found$time, seq(as.Date("2020-01-01"), by = "month", length.out = 4))
  }
  expect_identical(steps_of(as.numeric(format(days, "%Y%m%d")), "month")$time, 20200001 + 1:4 * 100)
  unix <- as.double(days) * 86400
  for (unit in c(1, 1000)) {
    expect_identical(steps_of(unix * unit, "quarter")$time, c(1577836800, 1585699200) * unit)
  }
  expect_identical(weekdays(steps_of(days, "2 weeks")$time[1]), "Monday")
  expect_identical(steps_of(c("1981", "1984", "1985"), "5 years")$time, c(1980, 1985))
  expect_identical(steps_of(c(0.1, 0.3, 0.45), 0.1)$step, c(1L, 3L, 4L))
  expect_identical(steps_of(c(520, 720, 1000))$names, c("520", "720", "1000"))
})

test_that("days and hours stay right when the clocks change, whatever the computer's zone", {
  skip_if_not("Europe/Paris" %in% OlsonNames())
  for (day in c("2021-03-27", "2021-10-30")) {
    start <- as.POSIXct(day, "Europe/Paris")
    times <- seq(start + 1800, seq(start, by = "DSTday", length.out = 4)[4], by = 3600)
    dates <- format(times, "%Y-%m-%d")
    for (zone in c("UTC", "America/Los_Angeles")) {
      withr::local_timezone(zone)
      forms <- list(
        list(times), list(format(times, "%Y-%m-%dT%H:%M:%S%z")),
        list(as.double(times), tz = "Europe/Paris"),
        list(format(times, "%Y-%m-%d %H:%M:%SZ", tz = "UTC"), tz = "Europe/Paris")
      )
      for (form in forms) {
        daily <- do.call(steps_of, c(form, width = "day"))
        expect_identical(daily$names[daily$step], dates)
        expect_identical(
          as.double(daily$time), as.double(as.POSIXct(unique(dates), "Europe/Paris"))
        )
        expect_identical(do.call(steps_of, c(form, width = "hour"))$step, seq_along(times))
      }
      bare <- steps_of(format(times, "%Y-%m-%d %H:%M"), "day")
      expect_identical(bare$names[bare$step], dates)
    }
  }
})

test_that("times that are missing or unclear are refused, with the remedy", {
  expect_input_error(steps_of(c("03/04/2020", "05/04/2020")), "swapped.*as.Date")
  expect_input_error(steps_of(c("13/04/2020", "05/14/2020")), "swapped")
  for (times in list(c(1, NA), c("2020-01-01", ""), as.Date(c("2020-01-01", NA)), c(1, Inf))) {
    expect_input_error(steps_of(times), "missing for 1 edge, first for edge 2")
  }
  for (text in c("2021-02-30", "spring", "1/2/20", "2020-01-01 25:00")) {
    expect_input_error(steps_of(c("2020-01-01", text)), "no time that can be read")
  }
  expect_input_error(steps_of(c("2020-01-01 10:00Z", "2020-01-01 11:00")), "`tz`")
  expect_input_error(steps_of(1:5, "day"), "unit is not known")
  for (width in list("fortnight", "m", -1, 1:2, NA)) {
    expect_input_error(steps_of(Sys.Date(), width), "`step` must be")
  }
  expect_error(steps_of(c(0, 1e9), 1), "10,000", class = "clbic_error_size")
  expect_message(found <- steps_of(1:3000 / 7), "Took `step = 10`")
  expect_length(found$time, 43)
})
