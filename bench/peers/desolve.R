# Usage: Rscript desolve.R T side rtol atol. Prints the seconds taken, then a value for each cell.
library(deSolve)
args <- as.numeric(commandArgs(trailingOnly = TRUE)[-1])
mu <- 1 / 25550; beta <- 0.35; kappa <- 0.2; gamma1 <- 0.1; gamma2 <- 0.14

rates <- function(t, y, cell) {
  sigma <- cell[1]; p <- cell[2]
  infection <- beta * y[1] * (y[2] + y[3] + y[4])
  list(c(
    mu - infection - (mu + sigma) * y[1],
    infection - (kappa + mu) * y[2],
    kappa * p * y[2] - (mu + gamma1) * y[3],
    kappa * (1 - p) * y[2] - (mu + gamma2) * y[4],
    gamma1 * y[3] + gamma2 * y[4] + sigma * y[1] - mu * y[5]
  ))
}
final <- function(cell) lsoda(c(0.999, 0, 0.001, 0, 0), c(0, 365), rates, cell, rtol = args[2], atol = args[3])[2, 6]

cells <- unname(as.matrix(expand.grid(seq(0, 0.02, length.out = args[1]), seq(0, 1, length.out = args[1]))))
invisible(final(cells[1, ]))
seconds <- system.time(values <- apply(cells, 1, final))[["elapsed"]]
cat(seconds, sprintf("%.17g", values), sep = "\n")
