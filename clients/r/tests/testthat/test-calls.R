# Each test runs on the program that ZIKA_PROGRAM names, and on the server at TEST_URL.
stopifnot(nzchar(Sys.getenv("TEST_URL")))
program <- Sys.getenv("ZIKA_PROGRAM", "zika")
for (server in c("", Sys.getenv("TEST_URL"))) {
  Sys.setenv(ZIKA_PROGRAM = if (nzchar(server)) "no-such-program" else program)

  test_that("a file runs with its model and that model's table", {
    folder <- tempfile()
    dir.create(file.path(folder, "my models"), recursive = TRUE)
    model <- c("parameters: { k: series(rates.csv) }", "compartments: { X: 100 }", "flows: { decay: { from: X, rate: k * X } }")
    writeLines(model, file.path(folder, "my models", "decay.yaml"))
    writeLines(c("day,k", "0,0.1", "10,0.1"), file.path(folder, "my models", "rates.csv"))
    writeLines(c("model: my models/decay.yaml", "time: { days: 10, start: 2026-01-01 }"), file.path(folder, "s.yaml"))

    results <- zika_run(file.path(folder, "s.yaml"), server = server)

    expect_equal(results$series$X[results$series$date == as.Date("2026-01-11")], 100 / exp(1), tolerance = 1e-6)
    expect_true(file.exists(results$report))
  })

  test_that("a list takes data frames, and names come back as they were", {
    scenario <- list(
      model = "outbreak",
      parameters = c(reporting = "series(share.csv)"),
      time = list(start = as.Date("2026-01-04"), days = 50),
      what_if = list(`=1+1` = list(parameters = list(reporting = 0.1)), `NA` = list())
    )

    effects <- zika_run(scenario, list(share.csv = data.frame(day = c(0, 50), share = 0.2)), server = server)$effects

    halved <- effects[effects$measure == "total_cases" & effects$effect == "percent", ]
    expect_equal(structure(halved$mean, names = halved$arm), c(`=1+1` = -50, `NA` = 0), tolerance = 1e-5)
  })

  test_that("steady counts are forecast to stay steady", {
    counts <- data.frame(date = as.Date("2026-01-04") + 7 * 0:11, cases = c(48, 53, 50, 46, 52, 55, 49, 51, 47, 50, 54, 50))

    forecast <- zika_forecast(counts, 5e5, horizons = 2, server = server)$forecast

    medians <- forecast[forecast$output_type == "quantile" & forecast$output_type_id == 0.5, ]
    expect_equal(medians$target_end_date, as.Date(c("2026-04-04", "2026-04-11")))
    expect_true(all(medians$value > 40 & medians$value < 60))
  })

  test_that("a mistake is an error, and a doubt is a warning", {
    wrong <- list(model = "outbreak", parameters = list(rhoo = 1))
    late <- list(model = "outbreak", interventions = list(late = list(from = 900, set = list(rho = 1))))

    expect_error(zika_run(wrong, server = server), "did you mean 'rho'", class = "zika_input_error")
    expect_warning(zika_run(late, server = server), "never acts", class = "zika_warning")
  })
}
Sys.setenv(ZIKA_PROGRAM = program)
