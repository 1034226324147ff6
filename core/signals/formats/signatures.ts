import type { ByteSource } from "../recording.ts";
import { ascii, readStart } from "./binary/ranges.ts";
import { isZip } from "./binary/zip.ts";
import { brainVisionPart } from "./brainvision/sections.ts";
import { isEdf } from "./edf/header.ts";
import { isMat } from "./matlab/elements.ts";
import { isNpy } from "./numpy/npy.ts";
import { isBinary } from "./text/encoding.ts";
import { isWav } from "./wav.ts";

/** `other` is text, or bare samples that mean nothing without their header. */
export type FileKind = "edf" | "matlab" | "npy" | "zip" | "wav" | "header" | "marker" | "other";

export interface Identified {
  file: ByteSource;
  kind: FileKind;
  start: Uint8Array;
}

const SIGNATURES: [FileKind, (start: Uint8Array) => boolean][] = [
  ["matlab", isMat],
  ["npy", isNpy],
  ["zip", isZip],
  ["wav", isWav],
  ["edf", isEdf],
];

export async function identify(file: ByteSource): Promise<Identified> {
  const start = await readStart(file, 1024);
  return {
    file,
    start,
    kind: SIGNATURES.find(([, matches]) => matches(start))?.[0] ?? brainVisionPart(start) ?? "other",
  };
}

const FOREIGN: [string, string][] = [
  [
    "MATLAB 7.3",
    "is a MATLAB v7.3 file, which is HDF5. In MATLAB, load it and save it with -v7; in EEGLAB, turn off the option to save in 7.3 format.",
  ],
  ["MATLAB 5.0", "has a damaged MATLAB header. Copy or save it again."],
  ["# Created by Octave", "is in Octave's own text format. Save it with -v7."],
  ["\x89HDF", "is an HDF5 file. Export its signals as EDF or NumPy, or from MATLAB save them with -v7."],
  ["\x1f\x8b", "is compressed with gzip. Unpack it, and send the file that it holds."],
  ["\xd0\xcf\x11\xe0", "is an Office document. Save the sheet as CSV, and send that."],
  ["\xff\xfe\0\0", "is UTF-32 text. Save it as UTF-8."],
  ["XDF:", "is an XDF file. Export the stream you need as EDF or CSV."],
  ["GDF ", "is a GDF file. Export it as EDF or BDF."],
];

const UNKNOWN =
  "is not in a format that specstat reads. Send EDF, BDF, BrainVision (.vhdr with its .eeg), EEGLAB (.set with its .fdt), MATLAB v5 to v7, NumPy, WAV or delimited text.";

/** Why a file with no known signature is not a table either, and what to do; undefined when it may be one. */
export function foreignFormat(start: Uint8Array): string | undefined {
  const text = ascii(start, 0, 40);
  if (/^\s*(?:\{\s*"|\[\s*[[{]|<[?!a-z])/.test(text))
    return "is JSON or markup, not a recording. Send a JSON request as the body, or as the part named request.";
  return FOREIGN.find(([signature]) => text.startsWith(signature))?.[1] ?? (isBinary(start) ? UNKNOWN : undefined);
}
