import { pack, transpose } from "./numbers.ts";

const FORMATS = { i2: "INT_16", u2: "UINT_16", i4: "INT_32", f4: "IEEE_FLOAT_32" };

/** The three files by name. `channels` maps names to stored values; `markers` are lines such as "Stimulus,S  1,5,1,0". */
export function writeBrainVision({
  channels,
  stem = "run",
  sampleRate = 250,
  type = "i2",
  resolution = 1,
  vectorized = false,
  bigEndian = false,
  markers = [],
  settings = [],
}) {
  const rows = Object.values(channels);
  const header = [
    "Brain Vision Data Exchange Header File Version 1.0",
    "[Common Infos]",
    "Codepage=UTF-8",
    `DataFile=${stem}.eeg`,
    `MarkerFile=${stem}.vmrk`,
    "DataFormat=BINARY",
    `DataOrientation=${vectorized ? "VECTORIZED" : "MULTIPLEXED"}`,
    `NumberOfChannels=${rows.length}`,
    `SamplingInterval=${1e6 / sampleRate}`,
    ...settings,
    "[Binary Infos]",
    `BinaryFormat=${FORMATS[type]}`,
    `UseBigEndianOrder=${bigEndian ? "YES" : "NO"}`,
    "[Channel Infos]",
    ...Object.keys(channels).map((name, i) => `Ch${i + 1}=${name},,${resolution},µV`),
  ];
  const markerLines = [
    "Brain Vision Data Exchange Marker File, Version 1.0",
    "[Marker Infos]",
    ...markers.map((marker, i) => `Mk${i + 1}=${marker}`),
  ];
  return {
    [`${stem}.vhdr`]: Buffer.from(header.join("\r\n")),
    [`${stem}.eeg`]: pack((vectorized ? rows : transpose(rows)).flat(), type, !bigEndian),
    [`${stem}.vmrk`]: Buffer.from(markerLines.join("\r\n")),
  };
}

/** The same with the samples as text, as Analyzer exports them: with the channels' names above or before them. */
export function writeBrainVisionAscii({ mark = ".", ...recording }) {
  const { channels, vectorized } = recording;
  const named = Object.entries(channels).map(([name, values]) => [name, ...values]);
  const lines = (vectorized ? named : transpose(named)).map((cells) => `${cells.join(" ").replaceAll(".", mark)}\r\n`);
  const skip = vectorized ? "SkipColumns=1" : "SkipLines=1";
  const settings = [`DataPoints=${named[0].length - 1}`, "[ASCII Infos]", `DecimalSymbol=${mark}`, skip];
  const files = writeBrainVision({ ...recording, settings });
  const header = String(files["run.vhdr"]).replace("BINARY", "ASCII");
  return { ...files, "run.vhdr": Buffer.from(header), "run.eeg": Buffer.from(lines.join("")) };
}
