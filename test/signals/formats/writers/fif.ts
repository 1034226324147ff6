import { pack, transpose } from "./numbers.ts";

const TYPE_CODES = { i2: 2, i4: 3, f4: 4, f8: 5 };
const KINDS = { meg: 1, eeg: 2, stim: 3, emg: 302, misc: 502 };
const big = (values, type) => pack(values, type, false);

const tag = (kind, type, data) => Buffer.concat([big([kind, type, data.length, 0], "i4"), data]);
export const numbers = (kind, values, type = "i4") => tag(kind, TYPE_CODES[type], big(values, type));
export const text = (kind, words) => tag(kind, 10, Buffer.from(words));
export const block = (kind, ...parts) => Buffer.concat([numbers(104, [kind]), ...parts, numbers(105, [kind])]);

/** A buffer of raw data, from one row a channel. */
export const buffer = (rows, type = "f4") => numbers(300, transpose(rows).flat(), type);

/** A block of epochs, from epochs × channels × samples. `events` are [sample, code]. */
export function epochs(data, { first = 0, events, names = "" }) {
  const shape = [data[0][0].length, data[0].length, data.length, 3];
  const list = events.flatMap(([sample, code]) => [sample, 0, code]);
  const matrix = tag(302, 0x40000005, Buffer.concat([big(data.flat(2), "f8"), big(shape, "i4")]));
  return block(373, block(361, numbers(3561, list), text(206, names)), numbers(208, [first]), matrix);
}

function channelTag({ name, type = "eeg", range = 1, cal = 1e-6, position = [0, 0, 0] }, index) {
  const parts = [
    big([index + 1, index + 1, KINDS[type]], "i4"),
    big([range, cal], "f4"),
    big([0], "i4"),
    big([...position, ...Array(9).fill(0)], "f4"),
    big([type === "meg" ? 112 : 107, 0], "i4"),
    Buffer.from(name.slice(0, 15).padEnd(16, "\0")),
  ];
  return tag(203, 30, Buffer.concat(parts));
}

/** `data` is a block of raw data or of epochs; `annotations` are [label, start, end]; `toHead` a rotation and a shift. */
export function writeFif({ channels, data, rate = 100, bads = [], annotations = [], toHead, more = [] }) {
  const isLong = channels.some(({ name }) => name.length > 15);
  const info = block(
    101,
    text(212, "Patient_Name"),
    numbers(200, [channels.length]),
    numbers(201, [rate], "f4"),
    ...(toHead ? [tag(222, 35, Buffer.concat([big([1, 4], "i4"), big([...toHead, ...toHead], "f4")]))] : []),
    ...channels.map(channelTag),
    ...(isLong ? channels.map(({ name }) => block(113, text(258, name))) : []),
    block(359, text(3507, bads.join(":"))),
    ...more,
  );
  const [labels = [], starts = [], ends = []] = annotations.length > 0 ? transpose(annotations) : [];
  const escaped = labels.map((label) => label.replaceAll(":", "{COLON}")).join(":");
  const notes = block(3810, numbers(3568, starts, "f4"), numbers(3569, ends, "f4"), text(206, escaped));
  return Buffer.concat([tag(100, 31, Buffer.alloc(20)), block(100, info, notes, data)]);
}
