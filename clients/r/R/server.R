# The server to call: the one at SPECSTAT_URL, or else the installed command, started for this R session alone.
state <- new.env()

refuse <- function(message, code = "invalid-request", field = NULL) {
  stop(errorCondition(message, code = code, field = field, class = "specstat_error"))
}

start_server <- function() {
  command <- Sys.which(Sys.getenv("SPECSTAT_COMMAND", "specstat"))
  if (!nzchar(command)) {
    refuse(paste(
      "The specstat command was not found. Install Node 20 or later, then run `npm ci && npm pack` in a clone of",
      "specstat, and `npm install -g` on the file that it makes. Or set SPECSTAT_COMMAND to the command's path, or",
      "SPECSTAT_URL to a running server."
    ), "not-configured")
  }
  # Not from sample(), which would move the user's random numbers, and repeat after set.seed().
  key <- openssl::base64_encode(openssl::rand_bytes(24))
  key <- chartr("+/", "ab", key)
  log <- tempfile()
  process <- processx::process$new(
    command, c("serve", "--port", "0", "--storage", tempfile("specstat")),
    env = c("current", SPECSTAT_KEYS = key), stdout = "|", stderr = log, supervise = TRUE
  )
  banner <- character()
  while (length(banner) == 0 && process$is_incomplete_output()) {
    process$poll_io(1000)
    banner <- process$read_output_lines()
  }
  url <- regmatches(banner[1], regexpr("http://\\S+", banner[1]))
  if (length(url) == 0) refuse(paste(c("`specstat serve` did not start:", readLines(log)), collapse = " "), "not-configured")
  list(url = url, key = key, process = process)
}

server <- function() {
  url <- Sys.getenv("SPECSTAT_URL")
  if (nzchar(url)) {
    return(list(url = sub("/+$", "", url), key = Sys.getenv("SPECSTAT_KEY")))
  }
  if (is.null(state$local) || !state$local$process$is_alive()) state$local <- start_server()
  state$local
}

specstat_stop <- function() {
  if (!is.null(state$local)) state$local$process$kill()
  state$local <- NULL
  invisible()
}

text_of <- function(response) httr::content(response, "text", encoding = "UTF-8")
json_of <- function(response) jsonlite::fromJSON(text_of(response), simplifyDataFrame = FALSE)
refuse_problem <- function(problem) refuse(problem$detail, problem$code, problem$field)

# By default jsonlite keeps 4 decimal places, which turns EEG in volts into zeros.
to_json <- function(value) {
  as.character(jsonlite::toJSON(value, auto_unbox = TRUE, digits = NA, na = "null", null = "null", dataframe = "columns"))
}

send <- function(verb, path, ..., waited = 0) {
  to <- server()
  direct <- if (is.null(to$process)) httr::config() else httr::config(noproxy = "*")
  response <- httr::VERB(verb, paste0(to$url, path), httr::add_headers(Authorization = paste("Bearer", to$key)), direct, ...)
  if (!httr::http_error(response)) {
    return(response)
  }
  pause <- as.numeric(httr::headers(response)[["retry-after"]])
  if (length(pause) == 1 && waited < 300) {
    Sys.sleep(pause)
    return(send(verb, path, ..., waited = waited + pause))
  }
  if (httr::http_type(response) == "application/problem+json") refuse_problem(json_of(response))
  refuse(paste0(to$url, path, " answered ", httr::status_code(response), ". Check SPECSTAT_URL."), "unreachable")
}
