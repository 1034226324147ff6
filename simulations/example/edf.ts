// Just enough of EDF+ (Kemp and Olivan 2003) to write a continuous recording in records of one second.

export interface EdfContents {
  /** What the header says of the recording, after its fixed subfields. */
  remark: string;
  sampleRate: number;
  /** In µV, within ±range. */
  channels: { label: string; range: number; samples: Float64Array }[];
  /** At most one in each second. */
  annotations: { text: string; onsetSeconds: number; seconds: number }[];
  /** The room for them in each record, at two bytes a sample. */
  annotationSamples?: number;
}

const DIGITAL_RANGE = 32767;
const USUAL_ANNOTATION_SAMPLES = 12;

function padded(value: string | number, width: number): string {
  if (String(value).length > width) throw new Error(`"${value}" does not fit in ${width} bytes.`);
  return String(value).padEnd(width);
}

function header(
  { remark, sampleRate, channels, annotationSamples = USUAL_ANNOTATION_SAMPLES }: EdfContents,
  records: number,
): string {
  const signals = [
    ...channels.map(({ label, range }) => [
      label,
      "simulated",
      "uV",
      -range,
      range,
      -DIGITAL_RANGE,
      DIGITAL_RANGE,
      "",
      sampleRate,
      "",
    ]),
    ["EDF Annotations", "", "", -1, 1, -32768, 32767, "", annotationSamples, ""],
  ];
  return [
    padded(0, 8),
    padded("X X X Simulated", 80),
    padded(`Startdate X X X specstat ${remark}`, 80),
    "01.01.8500.00.00",
    padded(256 * (signals.length + 1), 8),
    padded("EDF+C", 44),
    padded(records, 8),
    padded(1, 8),
    padded(signals.length, 4),
    ...[16, 80, 8, 8, 8, 8, 8, 80, 8, 32].flatMap((width, i) => signals.map((signal) => padded(signal[i], width))),
  ].join("");
}

export function writeEdf(contents: EdfContents): Uint8Array {
  const { sampleRate, channels, annotations, annotationSamples = USUAL_ANNOTATION_SAMPLES } = contents;
  const records = Math.floor(channels[0].samples.length / sampleRate);
  const [encoder, head] = [new TextEncoder(), header(contents, records)];
  const bytes = new Uint8Array(head.length + 2 * records * (channels.length * sampleRate + annotationSamples));
  const view = new DataView(bytes.buffer);
  let at = encoder.encodeInto(head, bytes).written;
  for (let record = 0; record < records; record++) {
    for (const { label, range, samples } of channels) {
      for (const value of samples.subarray(record * sampleRate, (record + 1) * sampleRate)) {
        if (!(Math.abs(value) <= range)) throw new Error(`${label} reaches ${value}, beyond its range.`);
        view.setInt16(at, Math.round((value * DIGITAL_RANGE) / range), true);
        at += 2;
      }
    }
    const notes = annotations
      .filter(({ onsetSeconds }) => Math.floor(onsetSeconds) === record)
      .map(({ text, onsetSeconds, seconds }) => `+${onsetSeconds}\x15${seconds}\x14${text}\x14\0`);
    const list = `+${record}\x14\x14\0${notes.join("")}`;
    if (list.length > 2 * annotationSamples) throw new Error(`The annotations of second ${record} do not fit.`);
    bytes.set(encoder.encode(list), at);
    at += 2 * annotationSamples;
  }
  return bytes;
}
