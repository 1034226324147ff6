\name{specstat_result}
\alias{specstat_result}
\alias{print.specstat_result}
\alias{plot.specstat_result}
\alias{as.data.frame.specstat_result}
\alias{specstat_save}
\title{The Result of a Method}
\description{A result prints as its sentence, plots as its figure, and becomes a data frame with one row a cell.}
\usage{
\method{print}{specstat_result}(x, ...)
\method{plot}{specstat_result}(x, ...)
\method{as.data.frame}{specstat_result}(x, ...)
specstat_save(result, path)
}
\arguments{
  \item{x, result}{What \code{\link{specstat}} gave.}
  \item{...}{Not used.}
  \item{path}{Ends in \file{.svg}, \file{.png} or \file{.vl.json} for the figure, \file{.csv} for the table, or
    \file{.json} for the whole answer.}
}
\value{\code{as.data.frame} gives a data frame. The others are called for their effect.}
