\name{zika_run}
\alias{zika_run}
\alias{zika_forecast}
\title{Run a scenario, or forecast counts}
\description{
  The work goes to a server if one is named, with the token in \code{ZIKA_TOKEN}. Otherwise it goes to the program
  \command{zika}, which is found on the path or named by \code{ZIKA_PROGRAM}.
}
\usage{
zika_run(scenario, files = list(), members = NULL, out = tempfile("zika"),
         language = "en", server = Sys.getenv("ZIKA_URL"))

zika_forecast(counts, population, ..., out = tempfile("zika"),
              language = "en", server = Sys.getenv("ZIKA_URL"))
}
\arguments{
  \item{scenario}{The path of a scenario file, or its keys as a list.}
  \item{files}{For a list, the files that it names: data frames or paths, by name.}
  \item{members}{Replaces the scenario's number of members.}
  \item{counts}{A data frame with dates and cases, or the path of a case file.}
  \item{population}{The people who could be infected. A rough figure will do.}
  \item{...}{Keys of a scenario's \code{fit}, such as \code{horizons = 6} or \code{where = list(town = "Alfa")}.}
  \item{out}{The folder for the result files.}
  \item{language}{The report's language: \code{"en"}, \code{"es"} or \code{"pt"}.}
  \item{server}{A server's HTTP address, or \code{""}.}
}
\value{
  A list with a data frame for each result table, such as \code{bands} and \code{forecast}; \code{record}, which is
  run.json; and \code{report}, the path of the report.

  A mistake in the input is an error of class \code{zika_input_error}, and every error is a \code{zika_error}. A doubt about
  the results is a warning of class \code{zika_warning}.
}
\examples{
\dontrun{
results <- zika_run(list(model = "outbreak", parameters = list(beta_h = "uniform(0.3, 0.6)")))
results$measures
}
}
