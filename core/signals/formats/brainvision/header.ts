import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Channel } from "../../recording.ts";
import { NUMBER_TYPES, type NumberType } from "../binary/number-types.ts";
import { damaged, unreadable } from "../faults.ts";
import { placedAt } from "../positions.ts";
import type { DecimalMark } from "../text/numbers.ts";
import { type Entry, fieldsOf, type Sections } from "./sections.ts";

export interface AsciiLayout {
  mark: DecimalMark;
  skipLines: number;
  skipColumns: number;
}

/** Brain Products, "BrainVision Core Data Format 1.0", and the older settings that Analyzer writes. */
export interface BrainVisionHeader {
  /** Present when the samples are text. */
  ascii?: AsciiLayout;
  type: NumberType;
  littleEndian: boolean;
  multiplexed: boolean;
  sampleRate: number;
  channels: ({ name: string; unit: string; gain: number } & Pick<Channel, "position">)[];
  /** V-Amp's signed recordings store one more value in each frame than they list channels. */
  signed: boolean;
  /** Samples a channel; 0 when the header does not say. */
  dataPoints: number;
  segmented: boolean;
  /** Samples a trial; 0 when the header does not say. */
  segmentDataPoints: number;
  /** Bytes before and after the samples. */
  leader: number;
  trailer: number;
}

const TYPES: Record<string, NumberType> = {
  INT_16: NUMBER_TYPES.i2,
  UINT_16: NUMBER_TYPES.u2,
  INT_32: NUMBER_TYPES.i4,
  IEEE_FLOAT_32: NUMBER_TYPES.f4,
};
/** A radius of 1 stands for an ideal head, and may lie among measured ones in millimetres. */
const IDEAL_RADIUS = 85;
const EXPORT_AGAIN = "Export it as binary time-domain data, in INT_16 or IEEE_FLOAT_32.";

function invalid(file: ByteSource, what: string, { value, line }: Entry): Error {
  return unreadable(
    file,
    `has ${quoted(value)} on line ${line}, which is not a valid ${what}. Mend that line, or export the file again.`,
  );
}

function channelOf(file: ByteSource, entry: Entry): BrainVisionHeader["channels"][number] {
  const [name, , resolution, unit] = fieldsOf(entry);
  const gain = resolution ? Number(resolution) : 1;
  // A resolution with a decimal comma leaves its fraction where the unit belongs.
  if (!Number.isFinite(gain) || gain === 0 || /^\d+$/.test(unit ?? ""))
    throw invalid(file, "name, reference, resolution and unit", entry);
  return { name, unit: unit || "µV", gain };
}

/** A radius, an angle from the top, negative on the left, and one from the line through the ears. */
function positionOf(entry: Entry | undefined): Pick<Channel, "position"> {
  const [radius, ...degrees] = entry ? fieldsOf(entry).map(Number) : [];
  const [theta, phi] = degrees.map((angle) => (angle * Math.PI) / 180);
  const direction = [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
  const millimetres = radius === 1 ? IDEAL_RADIUS : radius;
  return degrees.length === 2
    ? placedAt(
        direction.map((part) => millimetres * part),
        "RAS",
      )
    : {};
}

export function parseHeader(file: ByteSource, sections: Sections): BrainVisionHeader {
  const find = (key: string): Entry | undefined =>
    ["common", "binary", "ascii"].map((part) => sections.get(`${part}infos/${key.toLowerCase()}`)).find(Boolean);
  const required = (key: string, section?: string): Entry => {
    const entry = section ? sections.get(`${section}/${key.toLowerCase()}`) : find(key);
    if (!entry) throw damaged(file, `it has no ${key} line`);
    return entry;
  };
  const choice = (key: string, choices: readonly string[], fallback?: string): string => {
    const entry = find(key) ?? (fallback ? { value: fallback, line: 0 } : required(key));
    if (choices.includes(entry.value.toUpperCase())) return entry.value.toUpperCase();
    throw unreadable(
      file,
      `has ${key} ${quoted(entry.value)} on line ${entry.line}, which specstat does not read. ${EXPORT_AGAIN}`,
    );
  };
  const count = (key: string): number => {
    const entry = find(key);
    if (entry && !/^\d{0,12}$/.test(entry.value)) throw invalid(file, key, entry);
    return Number(entry?.value ?? 0);
  };

  const isText = choice("DataFormat", ["BINARY", "ASCII"]) === "ASCII";
  choice("DataType", ["TIMEDOMAIN"], "TIMEDOMAIN");
  choice("SegmentHeaderSize", ["0"], "0");
  choice("ChannelOffset", ["0"], "0");
  const interval = required("SamplingInterval");
  const microseconds = /^\d{1,3},\d{3}$/.test(interval.value) ? Number.NaN : Number(interval.value.replace(",", "."));
  if (!(microseconds > 1e-3 && microseconds < 1e12)) throw invalid(file, "SamplingInterval", interval);
  const channels: BrainVisionHeader["channels"] = [];
  const channelCount = required("NumberOfChannels");
  for (let number = 1; number <= count("NumberOfChannels"); number++) {
    const position = positionOf(sections.get(`coordinates/ch${number}`));
    channels.push({ ...channelOf(file, required(`Ch${number}`, "channelinfos")), ...position });
  }
  if (channels.length === 0 || sections.has(`channelinfos/ch${channels.length + 1}`))
    throw invalid(file, "count of the channels listed", channelCount);
  return {
    ...(isText && {
      ascii: {
        mark: choice("DecimalSymbol", [".", ","], ".") as DecimalMark,
        skipLines: count("SkipLines"),
        skipColumns: count("SkipColumns"),
      },
    }),
    type: isText ? NUMBER_TYPES.f8 : TYPES[choice("BinaryFormat", Object.keys(TYPES))],
    littleEndian: choice("UseBigEndianOrder", ["YES", "NO"], "NO") === "NO",
    multiplexed: choice("DataOrientation", ["MULTIPLEXED", "VECTORIZED"]) === "MULTIPLEXED",
    sampleRate: rateOf(microseconds, interval.value),
    channels,
    signed: sections.has("signature/signaturelength") || /\.ahdr$/i.test(file.name),
    dataPoints: count("DataPoints"),
    segmented:
      choice("SegmentationType", ["NOTSEGMENTED", "MARKERBASED", "FIXTIME"], "NOTSEGMENTED") !== "NOTSEGMENTED",
    segmentDataPoints: count("SegmentDataPoints"),
    leader: count("DataOffset"),
    trailer: count("TrailerSize"),
  };
}

/** An interval of 3333.33 µs is 300 Hz, as nearly as its digits can say. */
function rateOf(microseconds: number, written: string): number {
  const decimals = /[.,](\d*[1-9])/.exec(written)?.[1].length ?? 0;
  const whole = Math.round(1e6 / microseconds);
  const lastDigit = Math.max(10 ** -decimals, 1e-12 * microseconds);
  return decimals > 0 && Math.abs(1e6 / whole - microseconds) < Math.min(lastDigit, 1e-5 * microseconds)
    ? whole
    : 1e6 / microseconds;
}
