# Turns the objects in a request into files, so that samples travel as binary.

write_npy <- function(path, type, shape, write_values) {
  header <- sprintf("{'descr': '%s', 'fortran_order': True, 'shape': (%s,), }", type, paste(shape, collapse = ", "))
  header <- paste0(header, strrep(" ", 63 - (nchar(header) + 10) %% 64), "\n")
  file <- file(path, "wb")
  on.exit(close(file))
  writeBin(c(as.raw(0x93), charToRaw("NUMPY"), as.raw(c(1, 0))), file)
  writeBin(nchar(header), file, size = 2, endian = "little")
  writeBin(charToRaw(header), file)
  write_values(file)
}

write_array <- function(path, values) {
  shape <- if (is.null(dim(values))) length(values) else dim(values)
  if (!is.character(values)) {
    return(write_npy(path, "<f8", shape, function(file) writeBin(as.double(values), file, endian = "little")))
  }
  width <- max(nchar(values))
  letters <- unlist(lapply(enc2utf8(values), function(text) c(utf8ToInt(text), integer(width - nchar(text)))))
  write_npy(path, paste0("<U", width), shape, function(file) writeBin(letters, file, size = 4, endian = "little"))
}

with_companions <- function(path) {
  if (!file.exists(path)) refuse(paste0("There is no file ", path, "."), "not-found", "recording")
  stem <- sub("\\.[^.]*$", "", path)
  endings <- list(vhdr = c(".vmrk", ".eeg", ".dat"), ahdr = c(".amrk", ".eeg"), set = ".fdt")
  beside <- paste0(stem, endings[[tolower(sub(".*\\.", "", path))]], recycle0 = TRUE)
  if (startsWith(basename(path), "sub-")) {
    beside <- c(beside, paste0(stem, ".json"), paste0(sub("_[^_]*$", "", stem), c("_channels.tsv", "_events.tsv")))
  }
  c(path, beside[file.exists(beside)])
}

# `into` collects the recordings, each as its files. In the request a recording is then its place in that list.
add_recording <- function(into, files) {
  place <- Position(function(known) identical(known, files), into$recordings)
  if (is.na(place)) {
    place <- length(into$recordings) + 1
    into$recordings[[place]] <- files
  }
  structure(place, class = "specstat_recording")
}

new_path <- function(into, ending) file.path(into$folder, paste0("data", length(into$recordings) + 1, ending))

add_arrays <- function(into, arrays) {
  path <- new_path(into, ".npz")
  parts <- file.path(into$folder, paste0(names(arrays), ".npy"))
  mapply(write_array, parts, arrays)
  zip::zipr(path, parts, compression_level = 0)
  unlink(parts)
  add_recording(into, path)
}

pack_recording <- function(value, into) {
  if (is.data.frame(value)) {
    if (all(vapply(value, is.numeric, TRUE)) && !any(grepl("[/\\\\:*?\"<>|]", names(value)))) {
      return(add_arrays(into, as.list(value)))
    }
    path <- new_path(into, ".csv")
    utils::write.csv(value, path, row.names = FALSE, na = "", fileEncoding = "UTF-8")
    return(add_recording(into, path))
  }
  if (is.list(value) || (is.character(value) && length(value) > 1)) {
    return(lapply(unname(value), pack_recording, into))
  }
  if (!is.character(value)) refuse("A recording is a path or a data frame. Give a matrix as x.")
  if (grepl("^rec_[0-9a-f]{32}$", value)) {
    return(value)
  }
  if (!dir.exists(value)) {
    return(add_recording(into, with_companions(normalizePath(value, mustWork = FALSE))))
  }
  found <- list.files(value, recursive = TRUE)
  into$unnamed <- file.path(value, found[grepl("^(participants\\.tsv$|task-|sub-.*/sub-)", found)])
  NULL
}

pack_signal <- function(value, into) {
  if (is.complex(value)) {
    return(list(re = Re(value), im = Im(value)))
  }
  if (is.list(value) && !is.null(value[["recording"]])) value$recording <- pack_recording(value$recording, into)
  if (!is.numeric(value) || length(value) < 2) {
    return(value)
  }
  if (length(dim(value)) > 2) refuse("A signal is a vector, or a matrix with one row an epoch. For many, set channels.")
  rows <- if (is.matrix(value)) nrow(value) else 1
  into$has_arrays <- TRUE
  list(channel = "0", recording = add_arrays(into, list(data = array(value, c(rows, 1, length(value) / rows)))))
}

# Epochs x channels x samples, or channels x samples.
pack_channels <- function(x, into) {
  axis <- length(dim(x)) - 1
  if (!axis %in% 1:2) refuse("With channels, x is epochs x channels x samples, or channels x samples.", field = "x")
  labels <- dimnames(x)[[axis]]
  if (is.null(labels) && !identical(into$channels, "all")) labels <- into$channels
  if (!is.null(labels) && length(labels) != dim(x)[axis]) {
    refuse(sprintf("x has %d channels, and channels names %d.", dim(x)[axis], length(labels)), "shape-mismatch", "x")
  }
  into$has_arrays <- TRUE
  data <- list(data = if (axis == 2) x else array(x, c(1, dim(x))))
  add_arrays(into, c(data, if (!is.null(labels)) list(ch_names = as.character(labels))))
}

pack_items <- function(items, field, into) {
  if (is.character(items) && is.null(names(items)) && field != "groups") {
    return(items)
  }
  lapply(seq_along(items), function(i) {
    item <- items[[i]]
    if (is.numeric(item) || is.complex(item)) item <- list(x = item)
    if (is.character(item) || is.data.frame(item)) item <- list(recording = item)
    item[[if (field == "subjects") "id" else "label"]] <- c(names(items)[i], item$id, item$label)[1]
    pack(item, into)
  })
}

pack <- function(request, into) {
  for (field in names(request)) {
    value <- request[[field]]
    if (field == "x" && into$has_channels && is.numeric(value)) {
      request$x <- NULL
      request$recording <- pack_channels(value, into)
    } else if (field == "given" && is.list(value) && is.null(names(value))) {
      request$given <- lapply(value, pack_signal, into)
    } else if (field %in% c("x", "y", "given")) {
      request[[field]] <- pack_signal(value, into)
    } else if (field %in% c("groups", "conditions", "subjects")) {
      request[[field]] <- pack_items(value, field, into)
    } else if (field == "recording") {
      request$recording <- pack_recording(value, into)
    }
  }
  request
}

# The request with each recording under the name that the server knows it by.
with_names <- function(value, known) {
  if (inherits(value, "specstat_recording")) {
    return(known[[unclass(value)]])
  }
  if (is.list(value) && !is.data.frame(value)) value[] <- lapply(value, with_names, known)
  value
}
