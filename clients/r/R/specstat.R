# A request's body may be 32 MB. Larger recordings are uploaded in parts, and removed afterwards.
most_inline_bytes <- 30 * 2^20

store <- function(files, read) {
  declared <- lapply(files, function(file) list(name = basename(file), bytes = file.size(file)))
  body <- to_json(list(files = declared, read = read))
  upload <- json_of(send("POST", "/v1/uploads", body = body, httr::content_type_json()))
  for (part in upload$parts) {
    file <- file(files[basename(files) == part$file], "rb")
    seek(file, part$offset)
    bytes <- readBin(file, "raw", part$bytes)
    close(file)
    send("PUT", part$url, body = bytes)
  }
  json_of(send("POST", paste0("/v1/uploads/", upload$id, "/complete")))$id
}

# The first call only cancels a job that is still running.
remove_stored <- function(path) {
  try(if (httr::status_code(send("DELETE", path)) == 200) send("DELETE", path), silent = TRUE)
}

post <- function(path, body, files, ...) {
  parts <- lapply(files, httr::upload_file)
  names(parts) <- rep("file", length(parts))
  send("POST", path, body = c(list(request = to_json(body)), parts), encode = "multipart", ...)
}

run_as_job <- function(method, request, files) {
  once <- httr::add_headers(`Idempotency-Key` = paste(openssl::rand_bytes(16), collapse = ""))
  job <- json_of(post("/v1/jobs", list(method = method, request = request), files, once))
  path <- paste0("/v1/jobs/", job$id)
  bar <- utils::txtProgressBar(style = 3, file = stderr())
  on.exit({
    close(bar)
    remove_stored(path)
  })
  while (is.null(job$endedAt)) {
    Sys.sleep(0.5)
    job <- json_of(send("GET", path))
    utils::setTxtProgressBar(bar, job$progress)
  }
  if (!is.null(job$error)) refuse_problem(job$error)
  answer <- jsonlite::parse_json(text_of(send("GET", paste0(path, "/result"))))$results[[1]]
  if (!is.null(answer$detail)) refuse_problem(answer)
  to_json(answer)
}

specstat <- function(.method, recording = NULL, ..., job = FALSE) {
  request <- Filter(Negate(is.null), list(recording = recording, ...))
  into <- list2env(list(
    folder = tempfile("specstat"), recordings = list(), channels = request[["channels"]], has_arrays = FALSE,
    has_channels = any(c("channels", "pairs") %in% names(request))
  ))
  dir.create(into$folder)
  stored <- character()
  on.exit({
    unlink(into$folder, recursive = TRUE)
    for (id in stored) remove_stored(paste0("/v1/recordings/", id))
  })
  request <- pack(request, into)
  if (into$has_arrays && is.null(request[["read"]]$axes)) request[["read"]]$axes <- "trials-channels-time"
  files <- c(into$unnamed, unlist(into$recordings), character())
  known <- vapply(into$recordings, function(own) basename(own[1]), "")
  if (sum(file.size(files)) > most_inline_bytes || anyDuplicated(basename(files))) {
    for (own in into$recordings) stored <- c(stored, store(own, request[["read"]]))
    files <- into$unnamed
    known <- stored
  }
  request <- with_names(request, known)
  unless_large <- function(error) if (error$code != "too-large") stop(error)
  text <- if (!job) tryCatch(text_of(post(paste0("/v1/", .method), request, files)), specstat_error = unless_large)
  if (is.null(text)) text <- run_as_job(.method, request, files)
  answer <- jsonlite::fromJSON(text, simplifyDataFrame = FALSE)
  for (own in answer$warnings) warning(warningCondition(own$message, code = own$code, class = "specstat_warning"))
  structure(answer, json = text, class = "specstat_result")
}

specstat_methods <- function() {
  jsonlite::fromJSON(text_of(send("GET", "/v1/methods")))$methods[c("id", "kind", "summary")]
}

specstat_describe <- function(method) {
  help <- json_of(send("GET", paste0("/v1/methods/", method)))$help
  cat(help)
  invisible(help)
}
