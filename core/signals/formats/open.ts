import type { Budget } from "../../budget.ts";
import type { ByteSource, ReadOptions, Recording } from "../recording.ts";
import { splitSidecars, withTheirSidecars } from "./bids/grouping.ts";
import { sidecarRole } from "./bids/names.ts";
import { withSidecars } from "./bids/sidecars.ts";
import { readArchive } from "./binary/zip.ts";
import { openBrainVision } from "./brainvision/brainvision.ts";
import { groupIdentified } from "./companions.ts";
import { openEdf } from "./edf/edf.ts";
import { unreadable } from "./faults.ts";
import { openFif } from "./fif/fif.ts";
import { foreignFormat } from "./foreign.ts";
import { openMatlab } from "./matlab/matlab.ts";
import { openNpy } from "./numpy/npy.ts";
import { openNpz } from "./numpy/npz.ts";
import { identify } from "./signatures.ts";
import { openSpike2 } from "./spike2/spike2.ts";
import { openText } from "./text/text.ts";
import { openWav } from "./wav.ts";
import { openXdf } from "./xdf/xdf.ts";
import { WORKBOOK } from "./xlsx/workbook.ts";
import { openXlsx } from "./xlsx/xlsx.ts";

/** Sorts files into recordings, each with its main file first: a .vhdr with its .eeg and .vmrk, a .set with its .fdt. */
export async function groupFiles(files: readonly ByteSource[]): Promise<ByteSource[][]> {
  if (files.length === 1) return [[...files]];
  const { sidecars, rest } = await splitSidecars(files);
  return withTheirSidecars(await groupIdentified(await Promise.all(rest.map(identify))), sidecars);
}

/** Opens one group of files: a recording, and any BIDS sidecars after it. */
export async function openRecording(
  files: readonly ByteSource[],
  options: ReadOptions,
  budget: Budget,
): Promise<Recording> {
  const sidecars = files.slice(1).filter(({ name }) => sidecarRole(name));
  const own = files.filter((file) => !sidecars.includes(file));
  const recording = await openByContent(own, options, budget);
  return sidecars.length > 0 ? withSidecars(recording, sidecars, budget) : recording;
}

/** The reader is chosen by content, never by extension. */
async function openByContent(files: readonly ByteSource[], options: ReadOptions, budget: Budget): Promise<Recording> {
  const [{ file, kind, start }, ...companions] = await Promise.all(files.map(identify));
  switch (kind) {
    case "edf":
      return openEdf(file, budget);
    case "matlab":
      return openMatlab(files, options, budget);
    case "npy":
      return openNpy(file, options, budget);
    case "zip": {
      const archive = await readArchive(file, budget);
      return (archive.has(WORKBOOK) ? openXlsx : openNpz)(file, archive, options, budget);
    }
    case "fif":
      return openFif(file, budget);
    case "xdf":
      return openXdf(file, budget);
    case "spike2":
      return openSpike2(file, budget);
    case "wav":
      return openWav(file, budget);
    case "header": {
      const [data, marker] = ["other", "marker"].map(
        (wanted) => companions.find((other) => other.kind === wanted)?.file,
      );
      return openBrainVision({ header: file, data, marker }, options, budget);
    }
    case "marker":
      throw unreadable(file, "holds only BrainVision markers. Send it with its .vhdr and .eeg files.");
    case "other": {
      const fault = file.size === 0 ? "is empty. Send the whole file." : await foreignFormat(file, start);
      if (fault) throw unreadable(file, fault);
      return openText(file, options, budget);
    }
  }
}
