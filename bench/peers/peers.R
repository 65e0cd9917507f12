# The R peers. Each prints its median time and its objective as JSON. usage: peers.R LIBRARY FOLDER OPTIMUM [WEIGHT]
args <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(args[1], character.only = TRUE))
optimum <- as.numeric(args[3])
shape <- scan(file.path(args[2], "shape"), quiet = TRUE)
A <- matrix(readBin(file.path(args[2], "values"), "double", prod(shape)), shape[1], byrow = TRUE)
b <- readBin(file.path(args[2], "targets"), "double", shape[1])
set.seed(1)

# The time of `fit` at the loosest tolerance that reaches 1e-6.
loosest <- function(fit, value, tolerances) {
  for (tolerance in tolerances) {
    reached <- value(suppressWarnings(fit(tolerance)))
    if (reached <= optimum * (1 + 1e-6)) {
      return(c(median(replicate(5, system.time(suppressWarnings(fit(tolerance)))[["elapsed"]])), reached))
    }
  }
  c(Inf, NA)
}

if (args[1] == "quantreg") {
  value <- function(x) sum(abs(A %*% x - b))
  # Its tolerance is an absolute gap.
  tolerances <- optimum * 10^(-4:-12)
  tries <- list(
    loosest(function(eps) rq.fit.fnb(A, b, tau = 0.5, eps = min(eps, 0.4))$coefficients, value, tolerances),
    loosest(function(eps) rq.fit.pfn(A, b, tau = 0.5, eps = min(eps, 0.4))$coefficients, value, tolerances)
  )
} else {
  weight <- as.numeric(args[4])
  value <- function(x) sum((A %*% x - b)^2) / 2 + weight * sum(abs(x))
  tries <- lapply(c("covariance", "naive"), function(type) {
    loosest(function(thresh) {
      as.numeric(glmnet(A, b, lambda = weight / shape[1], intercept = FALSE, standardize = FALSE,
                        thresh = thresh, type.gaussian = type)$beta)
    }, value, 10^(-3:-14))
  })
}
best <- tries[[which.min(sapply(tries, `[`, 1))]]
cat(sprintf('{"seconds": %.17g, "value": %.17g}\n', best[1], best[2]))
