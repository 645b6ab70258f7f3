# A call's work is done by a server or by the program zika. Either way it ends as a folder of result files.

zika_run <- function(scenario, files = list(), members = NULL, out = tempfile("zika"), language = "en",
                     server = Sys.getenv("ZIKA_URL")) {
  if (is.list(scenario)) {
    scenario <- write_scenario(scenario, files)
  } else if (length(files) > 0) {
    fail("'files' is for a scenario that is a list; a file finds those that it names beside it", is_input = TRUE)
  }
  require_file(scenario)
  if (nzchar(server)) {
    folder <- dirname(scenario)
    named <- named_in(folder, basename(scenario))
    source <- list(document = document(scenario))
    source$rawFiles <- if (length(named) > 0) sapply(named, function(name) encoded(file.path(folder, name)), simplify = FALSE)
    source$members <- members
    fetch_results(server, post(server, "jobs", list(source = source))$id, out, language)
  } else {
    run_program(c("run", scenario, if (!is.null(members)) c("--members", whole(members))), out, language)
  }
  read_results(out)
}

zika_forecast <- function(counts, population, ..., out = tempfile("zika"), language = "en", server = Sys.getenv("ZIKA_URL")) {
  fit <- Filter(Negate(is.null), list(...))
  keys <- sprintf("%s: %s", names(fit), vapply(fit, to_json, ""))
  if (is.data.frame(counts)) counts <- write_file(counts, new_folder(), "cases.csv")
  require_file(counts)
  if (nzchar(server)) {
    request <- list(counts = document(counts), population = round(population), fitKeys = paste(keys, collapse = "\n"))
    fetch_results(server, post(server, "forecasts", request)$job$id, out, language)
  } else {
    flags <- unlist(lapply(keys, function(key) c("--fit", key)))
    run_program(c("forecast", counts, "--population", whole(population), flags), out, language)
  }
  read_results(out)
}

print.zika_results <- function(x, ...) {
  cat("Results of ", x$record$name, ": ", paste(names(Filter(is.data.frame, x)), collapse = ", "), "\n", sep = "")
  cat("Report: ", x$report, "\n", sep = "")
  invisible(x)
}

# Inputs

fail <- function(message, is_input = FALSE) {
  stop(errorCondition(message, class = c(if (is_input) "zika_input_error", "zika_error")))
}

require_file <- function(path) {
  if (!utils::file_test("-f", path)) fail(sprintf("there is no file '%s'", path), is_input = TRUE)
}

whole <- function(number) format(round(number), scientific = FALSE)

# An empty list stands for an empty section, as in stochastic = list().
to_json <- function(value) {
  as_sections <- function(part) {
    if (!is.list(part)) return(if (is.null(names(part))) part else as.list(part))
    if (length(part) == 0) structure(list(), names = character()) else lapply(part, as_sections)
  }
  as.character(jsonlite::toJSON(as_sections(value), auto_unbox = TRUE, digits = I(17), null = "null"))
}

new_folder <- function() {
  folder <- tempfile("zika")
  dir.create(folder)
  folder
}

write_scenario <- function(scenario, files) {
  folder <- new_folder()
  for (name in names(files)) write_file(files[[name]], folder, name)
  path <- file.path(folder, "scenario.json")
  writeLines(enc2utf8(to_json(scenario)), path, useBytes = TRUE)
  path
}

write_file <- function(content, folder, name) {
  if (basename(name) != name) fail(sprintf("'%s' must be a plain name, such as cases.csv", name), is_input = TRUE)
  path <- file.path(folder, name)
  if (is.data.frame(content)) {
    before <- options(scipen = 20)
    on.exit(options(before))
    utils::write.csv(content, path, row.names = FALSE, na = "", fileEncoding = "UTF-8")
  } else {
    require_file(content)
    file.copy(content, path)
  }
  path
}

# The program

run_program <- function(arguments, out, language) {
  program <- Sys.getenv("ZIKA_PROGRAM", "zika")
  if (!nzchar(Sys.which(program))) {
    fail(sprintf("cannot start '%s': put zika on the path, set ZIKA_PROGRAM, or name a server", program))
  }
  errors <- tempfile()
  record <- file.path(out, "run.json")
  unlink(record)
  status <- system2(program, shQuote(c(path.expand(arguments), "--out", path.expand(out), "--language", language)), NULL, errors)

  # A job whose members failed still has results.
  if (!file.exists(record)) fail(paste(readLines(errors, encoding = "UTF-8"), collapse = "\n"), is_input = status == 2)
}

# The server

encoded <- function(path) gsub("\n", "", jsonlite::base64_enc(readBin(path, "raw", file.size(path))), fixed = TRUE)

document <- function(path) list(name = basename(path), raw = encoded(path))

# The files that a scenario names, and those that its model names, by their paths from the scenario.
named_in <- function(folder, name, is_scenario = TRUE) {
  lines <- sub("(^|\\s)#.*", "", readLines(file.path(folder, name), warn = FALSE, encoding = "UTF-8"))
  paths <- unlist(regmatches(lines, gregexpr("[^][\\s\"',:(){}][^][\"',:(){}]*\\.[A-Za-z]\\w*", lines, perl = TRUE)))
  paths <- sprintf("%s%s", sub("[^/]*$", "", name), paths)
  found <- setdiff(paths[utils::file_test("-f", file.path(folder, paths))], name)
  models <- if (is_scenario) grep("\\.(ya?ml|json)$", found, value = TRUE)
  unique(c(found, unlist(lapply(models, named_in, folder = folder, is_scenario = FALSE))))
}

call_server <- function(server, path, body = NULL) {
  handle <- curl::new_handle(followlocation = FALSE, low_speed_time = 0)
  token <- trimws(Sys.getenv("ZIKA_TOKEN"))
  if (nzchar(token)) curl::handle_setheaders(handle, Authorization = paste("Bearer", token))
  if (!is.null(body)) curl::handle_setopt(handle, postfields = enc2utf8(to_json(body)))
  unreachable <- function(error) {
    fail(sprintf("cannot reach %s; check that it is the server's HTTP address, usually on port 7412", server))
  }
  reply <- tryCatch(curl::curl_fetch_memory(paste0(sub("/$", "", server), "/v1/", path), handle), error = unreachable)
  if (reply$status_code != 200) {
    fail(tryCatch(from_json(reply$content)$error$message, error = unreachable), is_input = reply$status_code == 400)
  }
  reply$content
}

from_json <- function(bytes) jsonlite::parse_json(`Encoding<-`(rawToChar(bytes), "UTF-8"))

post <- function(server, path, body) from_json(call_server(server, path, body))

fetch_results <- function(server, job, out, language) {
  # A refusal of the job must not be taken for a fault in watching it.
  force(job)
  call_server(server, sprintf("jobs/%s/watch", job))
  archive <- tempfile(fileext = ".zip")
  writeBin(call_server(server, sprintf("jobs/%s/files/results.zip?language=%s", job, curl::curl_escape(language))), archive)
  unlink(file.path(out, paste0(table_names, ".csv")))
  utils::unzip(archive, exdir = out)
}

# Results

table_names <- c(
  "series", "bands", "measures", "chance", "members", "parameters", "effects", "sensitivity", "plans", "learning", "forecast",
  "fitted"
)

read_results <- function(out) {
  record <- jsonlite::read_json(file.path(out, "run.json"))
  is_warning <- vapply(record$findings, function(finding) finding$severity == "warning", TRUE)
  failed <- if (record$failed > 0) sprintf("%s members failed, and are left out; see $record$failures", record$failed)
  for (text in c(unlist(record$warnings[is_warning]), failed)) warning(warningCondition(text, class = "zika_warning"))

  paths <- structure(file.path(out, paste0(table_names, ".csv")), names = table_names)
  tables <- lapply(paths[file.exists(paths)], read_table)
  structure(c(tables, list(record = record, report = file.path(out, "report.html"))), class = "zika_results")
}

read_table <- function(path) {
  table <- utils::read.csv(path, check.names = FALSE, colClasses = "character", na.strings = "", encoding = "UTF-8")

  # The files put an apostrophe before a name that a spreadsheet would run.
  unguarded <- function(names) sub("^'([-=+@])", "\\1", names)
  is_name <- names(table) %in% c("arm", "measure", "output", "parameter", "location", "target", "effect", "index", "output_type")
  is_date <- names(table) %in% c("date", "first_date", "last_date", "reference_date", "target_end_date")
  table[is_name] <- lapply(table[is_name], unguarded)
  table[is_date] <- lapply(table[is_date], as.Date)
  table[!is_name & !is_date] <- lapply(table[!is_name & !is_date], utils::type.convert, as.is = TRUE)
  structure(table, names = unguarded(names(table)))
}
