import type { ByteSource } from "../recording.ts";
import { readStart } from "./binary/ranges.ts";
import { isZip } from "./binary/zip.ts";
import { brainVisionPart } from "./brainvision/sections.ts";
import { isEdf } from "./edf/header.ts";
import { isFif } from "./fif/tags.ts";
import { isMat } from "./matlab/elements.ts";
import { isNpy } from "./numpy/npy.ts";
import { isSpike2 } from "./spike2/blocks.ts";
import { isWav } from "./wav.ts";
import { isXdf } from "./xdf/chunks.ts";

/** `other` is text, or bare samples that mean nothing without their header. */
export type FileKind =
  "edf" | "matlab" | "npy" | "zip" | "wav" | "fif" | "xdf" | "spike2" | "header" | "marker" | "other";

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
  ["fif", isFif],
  ["xdf", isXdf],
  ["spike2", isSpike2],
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
