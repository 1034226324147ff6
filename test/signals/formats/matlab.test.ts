import { describe, expect, test } from "vitest";
import { createBudget } from "../../../core/budget.ts";
import { expectUnreadable, namesOf, open, ramp, samplesOf } from "./opening.ts";
import { cell, complex, storedAs, writeEeglab, writeMat } from "./writers/matlab.ts";
import { transpose } from "./writers/numbers.ts";

const rows = [ramp(5), ramp(5, 10), ramp(5, 20)];

describe.each([{}, { littleEndian: false }, { compressed: true }, { compressed: true, littleEndian: false }])(
  "%j",
  (saving) => {
    test("a vector is continuous, and a matrix holds trials along its longer axis", async () => {
      const recording = await open(
        writeMat({ v: storedAs("i2", ramp(9, -4)), wide: rows, tall: transpose(rows), Fs: 200 }, saving),
      );
      expect(await samplesOf(recording, "v")).toEqual(ramp(9, -4));
      for (const name of ["wide", "tall"]) {
        expect(await samplesOf(recording, name)).toEqual(rows.flat());
        expect(await samplesOf(recording, `${name}[2]`)).toEqual(rows[2]);
      }
      expect(recording.channels[1]).toMatchObject({
        sampleRate: 200,
        trials: true,
        segments: Array(3).fill({ startSeconds: 0, samples: 5 }),
      });
      expect(recording.rateFrom).toBe("time-column");
    });

    test("FieldTrip trials keep their lengths, their clocks and their conditions", async () => {
      const trial = cell([ramp(4), ramp(4, 10)], [ramp(6, 20), ramp(6, 30)]);
      const data = {
        label: cell("Cz", "Öz"),
        trial,
        time: cell(ramp(4, -0.01, 0.005), ramp(6, 0, 0.005)),
        trialinfo: [
          [7, 1],
          [8, 1],
        ],
      };
      const recording = await open(writeMat({ data }, saving));
      expect(await samplesOf(recording, "Öz")).toEqual([...ramp(4, 10), ...ramp(6, 30)]);
      expect(recording.channels[1]).toMatchObject({
        sampleRate: 200,
        trials: true,
        segments: [
          { startSeconds: -0.01, samples: 4 },
          { startSeconds: 0, samples: 6 },
        ],
      });
      expect(recording.events).toEqual([
        { label: "7", seconds: 0, trial: 0 },
        { label: "8", seconds: 0, trial: 1 },
      ]);
    });
  },
);

test("labels name a matrix's rows, and a struct's fields have dotted names and their own rate", async () => {
  const recording = await open(
    writeMat({ emg: rows, labels: cell("VM", "VL", "TA"), force: { values: ramp(8), fs: 50 }, fs: 1000 }),
  );
  expect(namesOf(recording)).toEqual(["emg", "VM", "VL", "TA", "force.values"]);
  expect(recording.channels.map(({ sampleRate }) => sampleRate)).toEqual([1000, 1000, 1000, 1000, 50]);
  expect(await samplesOf(recording, "VL")).toEqual(rows[1]);
});

test("a time vector gives the rate and the start of each trial, unless a stated rate contradicts it", async () => {
  const variables = { x: rows, t: ramp(5, -0.004, 0.002) };
  expect((await open(writeMat(variables))).channels[0]).toMatchObject({
    sampleRate: 500,
    segments: Array(3).fill({ startSeconds: -0.004 }),
  });
  expect((await open(writeMat({ ...variables, fs: 1000 }))).channels[0].sampleRate).toBeNull();
});

test("a matrix whose time axis is in doubt asks for timeAxis", async () => {
  const file = writeMat({ x: rows, t: ramp(3, 0, 0.001) });
  await expectUnreadable(samplesOf(await open(file), "x"), /shorter axis/, "read.timeAxis");
  expect(await samplesOf(await open(file, { timeAxis: 0 }), "x")).toEqual(transpose(rows).flat());
});

test("a variable that is no signal says why, and leaves the others readable", async () => {
  const recording = await open(
    writeMat({
      z: complex(ramp(4)),
      c: cell(ramp(3), ramp(4)),
      cube: [
        [rows, rows],
        [rows, rows],
      ],
      x: ramp(4),
    }),
  );
  await expectUnreadable(samplesOf(recording, "z"), /"z" that holds complex numbers/);
  await expectUnreadable(samplesOf(recording, "c"), /is a cell array/);
  await expectUnreadable(samplesOf(recording, "cube"), /has 4 dimensions/);
  expect(await samplesOf(recording, "x")).toEqual(ramp(4));
});

test("large compressed variables can be read in any order, and at once", async () => {
  const [a, b] = [1, 2].map((k) => ramp(600_000).map((i) => (i * k) % 9973));
  const recording = await open(writeMat({ a, b }, { compressed: true }));
  const read = await Promise.all(["b", "a", "b"].map((name) => samplesOf(recording, name)));
  expect([b, a, b].map((wanted, k) => wanted.every((value, i) => value === read[k][i]))).toEqual([true, true, true]);
});

test("inflation stops when the budget is spent", async () => {
  const file = writeMat({ x: Array(2_000_000).fill(0) }, { compressed: true });
  await expect(open(file, {}, createBudget({ bytes: 1e8, operations: 1e8 }))).rejects.toMatchObject({
    code: "too-large",
  });
});

test("no change to a byte of compressed data alters the samples unnoticed", async () => {
  const file = writeMat({ x: ramp(40, 0.5) }, { compressed: true });
  for (let at = 136; at < file.length; at++) {
    const read = open(Buffer.from(file).fill(file[at] ^ 4, at, at + 1)).then((recording) => samplesOf(recording, "x"));
    expect([ramp(40, 0.5), "unreadable-file"]).toContainEqual(await read.catch(({ code }) => code));
  }
});

describe.each([false, true])("EEGLAB (.fdt: %s)", (fdt) => {
  const channels = { Cz: ramp(20), Oz: ramp(20, 50) };

  test("a boundary is a break between two samples", async () => {
    const events = [
      { type: "boundary", latency: 8.5, duration: 300 },
      { type: 12, latency: 11, duration: 2 },
    ];
    const recording = await open(writeEeglab({ channels, events, fdt }));
    expect(await samplesOf(recording, "Oz")).toEqual(channels.Oz);
    expect(recording.channels[0].segments).toEqual([
      { startSeconds: 0, samples: 8 },
      { startSeconds: 0.08, samples: 12 },
    ]);
    expect(recording.events[1]).toEqual({ label: "12", seconds: 0.1, durationSeconds: 0.02 });
    expect(JSON.stringify(recording)).not.toContain("Patient");
  });

  test("an epoched set puts each event on its trial's clock", async () => {
    const recording = await open(
      writeEeglab({ channels, trials: 2, xmin: -0.02, events: [{ type: "go", latency: 13, epoch: 2 }], fdt }),
    );
    expect(recording.channels[1]).toMatchObject({
      trials: true,
      segments: Array(2).fill({ startSeconds: -0.02, samples: 10 }),
    });
    expect(recording.events).toEqual([{ label: "go", seconds: 0, trial: 1 }]);
  });
});

test("an .fdt of another length is refused", async () => {
  const files = writeEeglab({ channels: { Cz: ramp(20) }, fdt: true });
  await expectUnreadable(open({ ...files, "run.fdt": Buffer.alloc(84) }), /has 84 bytes, and "run.set" describes 80/);
});
