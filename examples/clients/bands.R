# Runs a scenario on `zika serve` through JSON over HTTP, and reads its bands into a data frame.
# It needs the packages curl and jsonlite. Usage: Rscript bands.R [URL]
server <- c(commandArgs(trailingOnly = TRUE), "http://127.0.0.1:7412")[1]

scenario <- "
name: from-r
model: outbreak
parameters: { N: 50000, beta_h: uniform(0.3, 0.6) }
time: { start: 2026-01-04, days: 280, step: 28 }
members: 5000
outputs: [cases]"

zika <- function(path, request = NULL) {
  handle <- curl::handle_setheaders(curl::new_handle(), Authorization = paste("Bearer", Sys.getenv("ZIKA_TOKEN")))
  if (!is.null(request)) curl::handle_setopt(handle, postfields = jsonlite::toJSON(request, auto_unbox = TRUE))
  reply <- curl::curl_fetch_memory(paste0(server, "/v1/", path), handle)
  text <- rawToChar(reply$content)
  if (reply$status_code != 200) stop(jsonlite::fromJSON(text)$error$message)
  text
}

job <- jsonlite::fromJSON(zika("jobs", list(source = list(document = list(text = scenario)))))
invisible(zika(paste0("jobs/", job$id, "/watch"))) # ends when the job does
bands <- read.csv(text = zika(paste0("jobs/", job$id, "/files/bands.csv")))
write.csv(bands[c("date", "q0.025", "q0.5", "q0.975")], row.names = FALSE)
