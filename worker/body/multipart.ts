// A multipart form, as views of the body's one buffer: a file is never copied.
import { getMultipartBoundary, MaxPartsExceededError, parseMultipart } from "@remix-run/multipart-parser";
import { SpecstatError } from "../../core/errors.ts";
import { baseName } from "../../core/signals/formats/faults.ts";
import { type ByteSource, bytesSource } from "../../core/signals/recording.ts";
import { quoted } from "../../core/suggestions.ts";
import { LIMITS } from "../limits.ts";
import { invalid } from "../problems.ts";

export interface Part {
  name: string;
  filename?: string;
  contentType: string;
  bytes: Uint8Array;
}

export interface Form {
  files: ByteSource[];
  request?: Part;
  fields: Part[];
}

function splitParts(body: Uint8Array, contentType: string): Part[] {
  const boundary = getMultipartBoundary(contentType);
  if (!boundary) {
    throw invalid(
      undefined,
      "The Content-Type has no boundary. Leave the header out, and let your HTTP library set it.",
    );
  }
  try {
    const parts = parseMultipart(body, { boundary, maxFileSize: body.length, maxParts: LIMITS.formParts });
    return Array.from(parts, (part) => ({
      name: part.name ?? "",
      filename: part.filename,
      contentType: part.headers["content-type"] ?? "",
      bytes: part.content.length === 1 ? part.content[0] : part.bytes,
    }));
  } catch (error) {
    if (error instanceof MaxPartsExceededError) {
      const detail = `The form has more than ${LIMITS.formParts} parts. Send the settings as JSON in one "request" part.`;
      throw new SpecstatError("too-large", undefined, detail);
    }
    const detail = `The form is cut short or malformed. Let your HTTP library build it (curl -F), with names in UTF-8.`;
    throw invalid(undefined, detail);
  }
}

export function readForm(body: Uint8Array, contentType: string): Form {
  const form: Form = { files: [], fields: [] };
  for (const part of splitParts(body, contentType)) {
    const { name, filename, bytes } = part;
    if (name === "file" || name === "file[]") {
      if (filename) form.files.push(bytesSource(baseName(filename) || name, bytes));
      else if (bytes.length > 0) {
        throw invalid("file", 'The "file" part has no file name. With curl, put @ before the path: -F file=@NAME.');
      }
    } else if (name === "request") {
      if (form.request) throw invalid("request", 'The form has two "request" parts. Keep one.');
      form.request = part;
    } else if (filename && filename !== name && filename !== "blob" && !filename.endsWith(".json")) {
      throw invalid(
        "file",
        `A file was sent as the part ${quoted(name)}. Name the part "file", as in curl -F file=@NAME.`,
      );
    } else form.fields.push(part);
  }
  return form;
}
