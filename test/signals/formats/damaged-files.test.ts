import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createBudget } from "../../../core/budget.ts";
import { SpecstatError } from "../../../core/errors.ts";
import { open, ramp } from "./opening.ts";
import { writeBrainVision, writeBrainVisionAscii } from "./writers/brainvision.ts";
import { writeEdf } from "./writers/edf.ts";
import { EXPORTS } from "./writers/exports.ts";
import { block, buffer, epochs, numbers, writeFif } from "./writers/fif.ts";
import { cell, storedAs, writeEeglab, writeMat } from "./writers/matlab.ts";
import { writeMat73 } from "./writers/matlab-73.ts";
import { asZip64, writeNpy, writeNpz } from "./writers/numpy.ts";
import { writeSpike2 } from "./writers/spike2.ts";
import { writeWav } from "./writers/wav.ts";
import { writeXdf } from "./writers/xdf.ts";
import { days, writeXlsx } from "./writers/xlsx.ts";

const rows = [ramp(12), ramp(12, 50)];
const channels = { Cz: rows[0], Status: rows[1] };
const signals = Object.entries(channels).map(([label, values]) => ({ label, values, perRecord: 4 }));
const variables = { x: rows, t: ramp(12, 0, 0.01), labels: cell("a", "b"), s: { fs: 100, v: rows[0] } };
const markers = ["New Segment,,1,1,0", "Time 0,,3,1,0", "New Segment,,7,1,0"];
const lines = ramp(30).map((i) => `${(i / 250).toFixed(3)},${i}.5,"a b"`);
const one = (contents) => ({ upload: Buffer.from(contents) });
const fif = { channels: [{ name: "Cz" }, { name: "STI", type: "stim" }], bads: ["Cz"], annotations: [["BAD", 0, 1]] };
const sheets = { Data: [["time", "x"], ...ramp(12).map((i) => [days(i / 86400), i])] };
const stamps = ramp(12, 5, 0.01);

const SAMPLES = {
  "BrainVision text": writeBrainVisionAscii({ channels, markers }),
  "vectorised BrainVision text": writeBrainVisionAscii({ channels, vectorized: true }),
  "raw FIF": one(
    writeFif({ ...fif, data: block(102, numbers(208, [5]), buffer(rows), numbers(301, [1]), buffer(rows)) }),
  ),
  "FIF epochs": one(
    writeFif({
      ...fif,
      data: epochs([rows, rows], {
        events: [
          [5, 1],
          [9, 2],
        ],
        names: "a:1",
      }),
    }),
  ),
  "MATLAB v7.3": one(writeMat73({ x: rows, labels: variables.labels }, { tile: [1, 8] })),
  "MATLAB v7.3 for HDF5 1.8": one(writeMat73({ ...variables, ...ramp(5) }, { libver: "v108", tile: [2, 5] })),
  "3-D MATLAB": one(writeMat({ x: [rows, rows, rows], t: variables.t, labels: variables.labels })),
  XDF: one(
    writeXdf(
      [
        {
          name: "a",
          rate: 100,
          samples: ramp(12).map((i) => [i, i]),
          stamps,
          offsets: [
            [5, 1],
            [6, 1],
          ],
        },
        { name: "b", type: "string", samples: [["go"], ["stop"]], stamps },
      ],
      5,
    ),
  ),
  Spike2: one(
    writeSpike2([
      {
        title: "EMG",
        blocks: [
          [0, rows[0]],
          [5000, rows[1]],
        ],
      },
      {
        title: "MU",
        kind: "waveMark",
        items: [
          [10, 1],
          [20, 2],
        ],
      },
      { title: "Memo", kind: "textMark", items: [[10, 1, "go"]] },
    ]),
  ),
  xlsx: one(writeXlsx(sheets)),
  "xlsx without compression": one(writeXlsx(sheets, { level: 0 })),
  "BIDS sidecars": {
    "sub-1_eeg.edf": writeEdf({ signals }),
    "sub-1_eeg.json": Buffer.from('{"SamplingFrequency": 4}'),
    "sub-1_channels.tsv": Buffer.from("name\ttype\tstatus\nCz\tEEG\tbad\n"),
    "sub-1_events.tsv": Buffer.from("onset\tduration\ttrial_type\n1.5\t0.5\tgo\n"),
    "sub-1_electrodes.tsv": Buffer.from("name\tx\ty\tz\nCz\t0\t0\t1\n"),
  },
  "EDF+D": one(writeEdf({ signals, annotations: [{ label: "go", seconds: 1, duration: 1 }], onsets: [0, 1, 4] })),
  BDF: one(writeEdf({ signals, bdf: true })),
  BrainVision: writeBrainVision({ channels, markers }),
  "segmented BrainVision": writeBrainVision({
    channels,
    markers,
    settings: ["SegmentationType=FIXTIME", "SegmentDataPoints=6"],
  }),
  EEGLAB: writeEeglab({ channels, events: [{ type: "boundary", latency: 4.5 }] }),
  "epoched EEGLAB": writeEeglab({ channels, trials: 2, events: [{ type: 1, latency: 8, epoch: 2 }], fdt: true }),
  MATLAB: one(writeMat(variables, { littleEndian: false })),
  "compressed MATLAB": one(writeMat(variables, { compressed: true })),
  FieldTrip: one(
    writeMat({
      data: {
        label: cell("a", "b"),
        trial: cell(rows, rows),
        time: cell(variables.t, variables.t),
        fsample: 100,
        trialinfo: [[1], [2]],
      },
    }),
  ),
  npy: one(writeNpy([rows, rows], { dtype: "<i2" })),
  npz: one(writeNpz({ rows, names: ["a", "b"], fs: 100 })),
  "ZIP64 npz": one(asZip64(writeNpz({ rows, fs: 100 }))),
  "compressed npz": one(writeNpz({ rows, fs: 100 }, { compressed: true })),
  WAV: one(writeWav({ channels: rows, extensible: true })),
  CSV: one(["# title", "time,x,note", "s,mV,", ...lines].join("\r\n")),
  "UTF-16": one(Buffer.from(`\ufeff${lines.join("\n")}`, "utf16le")),
  OpenBCI: one(["%OpenBCI", "%Sample Rate = 250 Hz", ...ramp(30).map((i) => `${i % 16}, 1.5`)].join("\n")),
  "channels in rows": one(rows.join("\n")),
  ...Object.fromEntries(Object.entries(EXPORTS).map(([dialect, text]) => [dialect, one(text)])),
  "LabChart's MATLAB export": one(
    writeMat({
      data: ramp(12),
      datastart: [[1], [7]],
      dataend: [[6], [12]],
      samplerate: [[100], [100]],
      tickrate: 100,
      com: [-1, 1, 2, 1, 1],
      comtext: "go",
    }),
  ),
  "Spike2's MATLAB export": one(
    writeMat({
      a: { title: "a", interval: 0.01, scale: 2, offset: 1, start: 0, values: storedAs("i2", rows[0]) },
      b: { title: "b", interval: 0.01, start: 0.005, values: rows[1] },
      c: { title: "c", resolution: 1e-6, times: [0.02, 0.05], codes: [[1], [2]] },
    }),
  ),
};

/** Bytes that mean something in a header: extremes, digits, signs and separators. */
const patch = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 4 }),
  fc
    .constantFrom(
      "\0",
      "\0\0\0\0",
      "\xff\xff\xff\xff",
      "\xff\xff\xff\x7f",
      "\x01",
      "0",
      "99999999",
      "-1",
      "1e99",
      " ",
      ",",
      ";",
      '"',
      "\n",
      "#",
    )
    .map((text) => Buffer.from(text, "latin1")),
);
const place = fc.noBias(fc.nat());

async function expectResultOrFault(files) {
  const budget = createBudget({ bytes: 2 ** 24, operations: 1e9 });
  const tolerated = (error) => {
    if (!(error instanceof SpecstatError)) throw error;
    // These files are tiny: only believing a header could make one too large.
    expect(error.code, error.message).toBe("unreadable-file");
  };
  const recording = await open(files, {}, budget).catch(tolerated);
  for (const [index, { samples, sampleRate, segments }] of recording?.channels.entries() ?? []) {
    expect(sampleRate === null || (sampleRate > 0 && sampleRate < Infinity)).toBe(true);
    expect(segments?.reduce((sum, segment) => sum + segment.samples, 0) ?? samples).toBe(samples);
    const read = await recording.read([index], budget).catch(tolerated);
    if (read) expect(read[0].values.length).toBe(samples);
  }
  const times = [
    ...(recording?.events ?? []).map(({ seconds }) => seconds),
    ...(recording?.channels[0].segments ?? []).map(({ startSeconds }) => startSeconds),
  ];
  expect(times.every(Number.isFinite)).toBe(true);
}

describe.each(Object.entries(SAMPLES))("%s gives a consistent recording or a clear fault", (_, files) => {
  const name = fc.constantFrom(...Object.keys(files));
  const runs = { seed: 6, numRuns: 200 };

  test("when cut short", async () => {
    expect((await open(files)).channels.length).toBeGreaterThan(1);
    const cut = (file, at) =>
      expectResultOrFault({ ...files, [file]: files[file].subarray(0, at % files[file].length) });
    await fc.assert(fc.asyncProperty(name, place, cut), runs);
  });

  test("when corrupted", async () => {
    const corrupt = (file, patches) => {
      const bytes = Buffer.from(files[file]);
      for (const [at, written] of patches) Buffer.from(written).copy(bytes, at % bytes.length);
      return expectResultOrFault({ ...files, [file]: bytes });
    };
    await fc.assert(
      fc.asyncProperty(name, fc.array(fc.tuple(place, patch), { minLength: 1, maxLength: 3 }), corrupt),
      runs,
    );
  });
});
