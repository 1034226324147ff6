rendered <- function(result, format) {
  path <- paste0("/v1/render?format=", format)
  httr::content(send("POST", path, body = attr(result, "json"), httr::content_type_json()), "raw")
}

print.specstat_result <- function(x, ...) {
  if (is.null(x$sentence)) print(utils::head(as.data.frame(x)), ...) else cat(strwrap(x$sentence), sep = "\n")
  invisible(x)
}

as.data.frame.specstat_result <- function(x, ...) {
  text <- rawToChar(rendered(x, "csv"))
  Encoding(text) <- "UTF-8"
  table <- utils::read.csv(text = text, check.names = FALSE, colClasses = "character", na.strings = "")
  # Names such as "01" and "T" must stay text.
  others <- setdiff(names(table), c("channel", "x", "y", "band", "subject"))
  table[others] <- lapply(table[others], function(column) {
    if (all(column %in% c("true", "false", NA))) as.logical(column) else utils::type.convert(column, as.is = TRUE)
  })
  table
}

plot.specstat_result <- function(x, ...) {
  picture <- png::readPNG(rendered(x, "png"))
  old <- graphics::par(mar = c(0, 0, 0, 0))
  on.exit(graphics::par(old))
  graphics::plot.new()
  graphics::plot.window(c(0, ncol(picture)), c(0, nrow(picture)), asp = 1, xaxs = "i", yaxs = "i")
  graphics::rasterImage(picture, 0, 0, ncol(picture), nrow(picture))
  invisible(x)
}

specstat_save <- function(result, path) {
  formats <- c(.csv = "csv", .svg = "svg", .png = "png", .vl.json = "vega-lite", .json = "json")
  format <- formats[endsWith(tolower(path), names(formats))][1]
  if (is.na(format)) refuse(paste0(path, " gives no format. End it in one of ", toString(names(formats)), "."))
  writeBin(if (format == "json") charToRaw(attr(result, "json")) else rendered(result, format), path)
  invisible(path)
}
