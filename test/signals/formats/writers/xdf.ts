import { pack } from "./numbers.ts";

const FORMATS = { i2: "int16", i4: "int32", f4: "float32", f8: "double64", string: "string" };

const count = (n) => (n < 256 ? Buffer.from([1, n]) : Buffer.concat([Buffer.from([4]), pack([n], "u4")]));
function chunk(tag, ...parts) {
  const body = Buffer.concat([pack([tag], "u2"), ...parts]);
  return Buffer.concat([count(body.length), body]);
}

/**
 * A stream's `samples` are rows of values, and its `stamps` their times, undefined where one is left out.
 * `offsets` are [time, value]; `described` is the XML of each channel.
 */
export function writeXdf(streams, perChunk = 50) {
  const chunks = streams.flatMap((stream, index) => {
    const { name, content = "EEG", rate = 0, type = "f4", samples, stamps, offsets = [], described = [] } = stream;
    const id = pack([index + 7], "u4");
    const channels = described.map((xml) => `<channel>${xml}</channel>`).join("");
    const header = `<?xml version="1.0"?><info><name>${name}</name><type>${content}</type><channel_count>${samples[0].length}</channel_count><nominal_srate>${rate}</nominal_srate><channel_format>${FORMATS[type]}</channel_format><desc><subject><name>Patient_Name</name></subject><channels>${channels}</channels></desc></info>`;
    const packed = samples.map((row, i) =>
      Buffer.concat([
        ...(stamps[i] === undefined ? [Buffer.from([0])] : [Buffer.from([8]), pack([stamps[i]], "f8")]),
        ...(type === "string"
          ? row.flatMap((text) => [count(Buffer.byteLength(text)), Buffer.from(text)])
          : [pack(row, type)]),
      ]),
    );
    const groups = Array.from({ length: Math.ceil(packed.length / perChunk) }, (_, k) =>
      packed.slice(k * perChunk, (k + 1) * perChunk),
    );
    return [
      chunk(2, id, Buffer.from(header)),
      ...offsets.map((pair) => chunk(4, id, pack(pair, "f8"))),
      ...groups.map((group) => chunk(3, id, count(group.length), ...group)),
    ];
  });
  return Buffer.concat([Buffer.from("XDF:"), chunk(1, Buffer.from("<info><version>1.0</version></info>")), ...chunks]);
}
