\name{specstat}
\alias{specstat}
\alias{specstat_methods}
\alias{specstat_describe}
\alias{specstat_stop}
\title{Test an Oscillation or a Coupling}
\description{
\code{specstat} runs a method. \code{specstat_methods} lists the methods, and \code{specstat_describe} prints what one does
and the fields of its request. Both ask the server, which holds all the statistics.
}
\usage{
specstat(.method, recording = NULL, ..., job = FALSE)
specstat_methods()
specstat_describe(method)
specstat_stop()
}
\arguments{
  \item{.method, method}{A method's id, such as \code{"power-difference/mann-whitney"}.}
  \item{recording}{A path, or a data frame with one column a channel. Several are pooled.}
  \item{...}{The request's fields. \code{x}, \code{y} and \code{given} take a vector, or a matrix with one row an epoch. With
    \code{channels}, \code{x} is an array of epochs by channels by samples. \code{groups}, \code{conditions} and
    \code{subjects} also take a named list of data.}
  \item{job}{Whether to run it as a job, with a progress bar. A request that is too large for one call always is.}
}
\details{
The server is the one at the environment variable \env{SPECSTAT_URL}, with the key in \env{SPECSTAT_KEY}. With no URL, the
installed \command{specstat} command is started on this machine. It stops when R does, or with \code{specstat_stop}.

A refusal is an error of class \code{specstat_error}, with a \code{code} and a \code{field}. Each warning has the class
\code{specstat_warning} and a \code{code}. Indices in requests and answers count from 0.
}
\value{A \code{\link{specstat_result}}: a list of the answer's fields.}
\examples{
\dontrun{
specstat("coherence/spatial-signed-rank", "grip.edf", x = "C3", y = "FDI", epochs = list(seconds = 1))
}
}
