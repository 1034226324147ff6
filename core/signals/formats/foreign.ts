// Formats that are known by sight and not read, each with the way round.
import type { ByteSource } from "../recording.ts";
import { ascii, readStart, viewOf } from "./binary/ranges.ts";
import { HDF5_SIGNATURE } from "./hdf5/file.ts";
import { isBinary } from "./text/encoding.ts";

const throughMne = (reader: string): string => `Read it with MNE's ${reader}, save it as FIF, and send that.`;

const SIGNED: [string, string][] = [
  ["MATLAB 7.3", "has a damaged MATLAB header. Copy or save it again."],
  ["MATLAB 5.0", "has a damaged MATLAB header. Copy or save it again."],
  ["# Created by Octave", "is in Octave's own text format. Save it with -v7."],
  ["\x1f\x8b", "is compressed with gzip. Unpack it, and send the file that it holds."],
  [
    "\xd0\xcf\x11\xe0",
    "is an old or an encrypted Office document. Save the sheet as .xlsx with no password, or as CSV.",
  ],
  ["\xff\xfe\0\0", "is UTF-32 text. Save it as UTF-8."],
  ["GDF ", `is a GDF file. ${throughMne("read_raw_gdf")} BioSig's save2gdf can also write it as EDF.`],
];

const NWB = "is an NWB file. Read the series that you need with PyNWB, and save it with its rate by numpy.savez.";
const HDF5 = "is an HDF5 file that MATLAB did not save. Read its signals with h5py, and save them by numpy.savez.";
const UNKNOWN =
  "is not in a format that specstat reads. Send EDF, BDF, BrainVision (.vhdr with its .eeg), EEGLAB (.set with its .fdt), FIF, XDF, Spike2, MATLAB, NumPy, WAV, xlsx or delimited text.";

const inEitherOrder = (fits: (littleEndian: boolean) => boolean): boolean => fits(true) || fits(false);

/** A header of five numbers: a code for the type, the rows, the columns, whether it is complex, and the name's length. */
function isMat4(start: Uint8Array, view: DataView): boolean {
  return inEitherOrder((little) => {
    const [code, , , complex, length] = [0, 4, 8, 12, 16].map((at) => view.getUint32(at, little));
    const isCode = /^[0-4]0[0-5][0-2]$/.test(String(code).padStart(4, "0"));
    return isCode && complex <= 1 && length <= 64 && /^[a-z]\w*\0$/i.test(ascii(start, 20, length));
  });
}

/** The revision, and then the length of the header. */
function isAcq(_: Uint8Array, view: DataView): boolean {
  return inEitherOrder((little) => {
    const [revision, headerBytes] = [view.getUint32(2, little), view.getUint32(6, little)];
    const channels = view.getUint16(10, little);
    return (
      revision >= 30 && revision < 200 && headerBytes > 100 && headerBytes < 2 ** 17 && channels > 0 && channels < 256
    );
  });
}

/** The first byte is the block of the parameters, whose fourth byte names the processor. */
const isC3d = (start: Uint8Array): boolean =>
  start[1] === 0x50 && start[0] >= 2 && (start[0] > 2 || [84, 85, 86].includes(start[515]));

/** Each by its content or, since these have short signatures or none, by the extension of a file that is binary. */
const BINARY: [((start: Uint8Array, view: DataView) => boolean) | undefined, RegExp | undefined, string][] = [
  [isMat4, undefined, "is a MATLAB v4 file. Load it in MATLAB, Octave or SciPy, and save it as v7."],
  [
    isAcq,
    /\.acq$/i,
    "is a BIOPAC AcqKnowledge (.acq) file. In AcqKnowledge, save it as text or EDF; or convert it with bioread's acq2txt.",
  ],
  [
    (start) => /^(?:Version 3\.0|(?:RIFF.{4}|RF64.{8})CNT )/s.test(ascii(start, 0, 16)),
    /\.cnt$/i,
    `is a Neuroscan or ANT CNT file. ${throughMne("read_raw_cnt or read_raw_ant")}`,
  ],
  [
    undefined,
    /\.smrx$/i,
    "is a 64-bit Spike2 (.smrx) file. In Spike2, export it as a 32-bit .smr file or as MATLAB data.",
  ],
  [
    (start) => start[0] < 32 && isC3d(start),
    /\.c3d$/i,
    "is a C3D file. Export its analog channels as CSV from Vicon Nexus, Qualisys or Mokka, or read them with ezc3d and save them by numpy.savez.",
  ],
];

/** NWB names its types in attributes throughout the file. */
async function isNwb(file: ByteSource): Promise<boolean> {
  const text = new TextDecoder("windows-1252").decode(await readStart(file, 2 ** 16));
  return /\.nwb$/i.test(file.name) || /nwb_version|neurodata_type|NWBFile/.test(text);
}

/** Why a file with no known signature is not a table either, and what to do; undefined when it may be one. */
export async function foreignFormat(file: ByteSource, start: Uint8Array): Promise<string | undefined> {
  const text = ascii(start, 0, 40);
  if (/^\s*(?:\{\s*"|\[\s*[[{]|<[?!a-z])/.test(text))
    return "is JSON or markup, not a recording. Send a JSON request as the body, or as the part named request.";
  if (text.startsWith(HDF5_SIGNATURE)) return (await isNwb(file)) ? NWB : HDF5;
  const signed = SIGNED.find(([signature]) => text.startsWith(signature));
  if (signed || !isBinary(start)) return signed?.[1];
  const known =
    BINARY.find(([matches]) => start.length >= 20 && matches?.(start, viewOf(start))) ??
    BINARY.find(([, extension]) => extension?.test(file.name));
  return known?.[2] ?? UNKNOWN;
}
