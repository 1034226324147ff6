import { pack } from "./numbers.ts";

const KINDS = { waveform: 1, rising: 3, marker: 5, waveMark: 6, textMark: 8, realWave: 9 };
const EXTRA_BYTES = 8;

/** One tick is 10 µs. A waveform's `blocks` are [first tick, values]; any other channel's `items` are [tick, code, text]. */
export function writeSpike2(channels, version = 6) {
  const header = Buffer.alloc(512 * Math.ceil(1 + (140 * channels.length) / 512));
  const put = (at, values, type) => pack(values, type).copy(header, at);
  const counted = (at, text) => Buffer.from([text.length, ...Buffer.from(text)]).copy(header, at);
  put(0, [version], "i2");
  header.write("(C) CED 87", 2);
  put(20, [10, 5], "i2");
  put(30, [channels.length], "i2");
  put(44, [1e-6], "f8");
  counted(112, "Patient_Name");
  const parts = [header];
  let end = header.length;
  const link = (offset) => (version === 9 ? offset / 512 : offset);
  for (const [index, channel] of channels.entries()) {
    const { title, kind = "waveform", step = 100, scale = 6553.6, offset = 0, unit = "", items } = channel;
    const extra = kind === "waveMark" || kind === "textMark" ? EXTRA_BYTES : 0;
    const item = ([tick, code, text = ""]) =>
      Buffer.concat([pack([tick, code], "i4"), Buffer.from(text)], kind === "rising" ? 4 : 8 + extra);
    const blocks = items
      ? [[items[0][0], items.at(-1)[0], items.length, Buffer.concat(items.map(item))]]
      : channel.blocks.map(([tick, values]) => {
          const data = pack(values, kind === "realWave" ? "f4" : "i2");
          return [tick, tick + (values.length - 1) * step, values.length, data];
        });
    const at = 512 + 140 * index;
    put(at + 6, [link(end)], "i4");
    put(at + 14, [blocks.length, extra], "i2");
    put(at + 102, [version < 6 ? 0 : step], "i4");
    counted(at + 108, title);
    header[at + 122] = KINDS[kind];
    put(at + 124, [scale, offset], "f4");
    counted(at + 132, unit);
    put(at + 138, [version < 6 ? step / 5 : 1], "i2");
    for (const [k, [first, last, count, data]] of blocks.entries()) {
      const size = 512 * Math.ceil((20 + data.length) / 512);
      end += size;
      const links = pack([-1, k + 1 < blocks.length ? link(end) : -1, first, last], "i4");
      parts.push(Buffer.concat([links, pack([index + 1, count], "u2"), data], size));
    }
  }
  return Buffer.concat(parts);
}
