import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Recording } from "../../recording.ts";
import { ascii, pieces, readStart } from "../binary/ranges.ts";
import { SMALLER_FILE, unreadable } from "../faults.ts";

/** Decoded a piece at a time, so that no more than this is ever held as text. */
export const PIECE_BYTES = 2 ** 16;
const LEGACY_ENCODING = "windows-1252";

/** What a byte-order mark says, or the zero in every other byte that UTF-16 gives to digits. */
export function markedEncoding(start: Uint8Array): string | undefined {
  const mark = ascii(start, 0, 3);
  if (mark === "\xef\xbb\xbf") return "utf-8";
  if (mark.startsWith("\xff\xfe")) return "utf-16le";
  if (mark.startsWith("\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  for (let i = 0; i < start.length; i++) if (start[i] === 0) zeros[i % 2]++;
  if (zeros[1] > start.length / 4 && zeros[0] < zeros[1] / 10) return "utf-16le";
  if (zeros[0] > start.length / 4 && zeros[1] < zeros[0] / 10) return "utf-16be";
  return undefined;
}

/** Control characters are what tells binary from text. */
export function isBinary(start: Uint8Array): boolean {
  const text = new TextDecoder(markedEncoding(start) ?? "utf-8").decode(start);
  return [...text].some((character) => character < "\t" || (character > "\r" && character < "\x1a"));
}

/** Other encodings almost never form valid UTF-8 by chance, so a stray byte among valid letters does not decide. */
async function isUtf8(file: ByteSource): Promise<boolean> {
  const decoder = new TextDecoder("utf-8");
  let balance = 0;
  for await (const piece of pieces(file, PIECE_BYTES)) {
    const letters = decoder.decode(piece, { stream: true }).replace(/\p{ASCII}+/gu, "");
    balance += 2 * letters.replaceAll("\ufffd", "").length - letters.length;
  }
  return balance >= 0;
}

function knownEncoding(file: ByteSource, label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw unreadable(
      file,
      `cannot be decoded as ${quoted(label)}. Set read.encoding to a name such as "utf-8", "utf-16le" or "windows-1252".`,
      "encoding",
    );
  }
}

export async function findEncoding(file: ByteSource, asked: string | undefined, budget: Budget): Promise<string> {
  const start = await readStart(file, 4096);
  const known = markedEncoding(start) ?? (asked === undefined ? undefined : knownEncoding(file, asked));
  if (known) return known;
  budget.spend({ operations: 5 * file.size }, SMALLER_FILE);
  return (await isUtf8(file)) ? "utf-8" : LEGACY_ENCODING;
}

/** A legacy code page cannot be told from its bytes. Numbers are the same in all of them; names may not be. */
export function encodingWarnings(file: ByteSource, encoding: string, { channels, events }: Recording): Warning[] {
  if (encoding !== LEGACY_ENCODING) return [];
  const isForeign = (name: string): boolean => /[^ -~µ°²]/.test(name);
  const doubtful =
    channels.find(({ name, kind }) => kind === "text" || isForeign(name))?.name ??
    events.find(({ label }) => isForeign(label))?.label;
  if (doubtful === undefined) return [];
  const message = `${quoted(file.name)} is not UTF-8, and is read as Windows-1252. If ${quoted(doubtful)} or its labels look wrong, set read.encoding.`;
  return [{ code: "assumed-encoding", message }];
}
