# deSolve with the model in C. It takes the arguments of boost.cpp, and METHOD is one of ode()'s.
arguments <- commandArgs(trailingOnly = TRUE)
members <- as.integer(arguments[2])
rtol <- as.numeric(arguments[3])
dyn.load("model.so")
sizes <- .C("sizes", integer(1000))[[1]]
edges <- sizes[6:(6 + sizes[5])]
draws <- matrix(readBin(arguments[1], "double", members * sizes[3]), nrow = sizes[3])
states <- matrix(0, sizes[1], max(edges) + 1)
kept <- list()
ode <- deSolve::ode

seconds <- system.time(for (member in seq_len(members)) {
  for (span in seq_len(sizes[5])) {
    .C("set_values", c(draws[, member], (span - 1) %% 2))
    days <- edges[span]:edges[span + 1]
    y <- if (span == 1) .C("first_state", double(sizes[1]))[[1]] else states[, days[1] + 1]
    solved <- ode(
      y, days, "derivs", NULL, arguments[4],
      dllname = "model", initfunc = NULL, rtol = rtol, atol = rtol * 1e-3, hmax = 0
    )
    states[, days + 1] <- t(solved[, -1])
  }
  rows <- .C("observe_rows", states, double(sizes[2] * ncol(states)))[[2]]
  if (member <= sizes[4]) kept[[member]] <- rows
})[["elapsed"]]

writeBin(unlist(kept), arguments[5])
cat(seconds, "\n")
