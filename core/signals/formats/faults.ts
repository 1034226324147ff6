import { SpecstatError, type Warning } from "../../errors.ts";
import { quoted } from "../../suggestions.ts";
import type { ByteSource, ReadOptions } from "../recording.ts";

type Named = Pick<ByteSource, "name">;

/** `fault` continues a sentence that starts with the file's name. `option` is the setting that resolves it. */
export function unreadable(file: Named, fault: string, option?: keyof ReadOptions): SpecstatError {
  return new SpecstatError("unreadable-file", option ? `read.${option}` : "file", `${quoted(file.name)} ${fault}`);
}

export function damaged(file: Named, cause: string): SpecstatError {
  return unreadable(file, `is damaged or incomplete: ${cause}. Copy or export it again.`);
}

export const SMALLER_FILE = "Send a shorter recording, or one with fewer channels or events.";
export const FEWER_SAMPLES = "Use fewer channels, or a shorter recording.";

/** Memory for one small object with a label: a channel, an event, a segment. */
export const OBJECT_BYTES = 200;

export const COMPLEX_ARRAY =
  "holds complex numbers. Save the real signal, or send coefficients in the request as {re, im}.";

/** A header or a client may give a file's whole path, whose folders can name the patient. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

export function missingCompanion(file: Named, companion: string): SpecstatError {
  return unreadable(file, `needs ${quoted(baseName(companion))}, which was not sent. Send them together.`);
}

export function cutShort(file: Named, used: string): Warning {
  return {
    code: "truncated-file",
    message: `${quoted(file.name)} is cut short, and only its ${used} are used. Copy it again if it should be longer.`,
  };
}
