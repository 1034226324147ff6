import { expect, test } from "vitest";
import { expectUnreadable, namesOf, open, ramp, samplesOf } from "./opening.ts";
import { pack, transpose } from "./writers/numbers.ts";
import { asZip64, npyOf, writeNpy, writeNpz } from "./writers/numpy.ts";

const rows = [ramp(5), ramp(5, 100)];

test.each(["|i1", "|u1", "<i2", ">i2", ">u2", "<i4", ">u4", "<i8", ">i8", "<f4", ">f4", "<f8", ">f8"])(
  "%s holds channels in either order and orientation",
  async (dtype) => {
    for (const fortran of [false, true]) {
      for (const array of [rows, transpose(rows)]) {
        const recording = await open(writeNpy(array, { dtype, fortran }));
        expect(namesOf(recording)).toEqual(["0", "1"]);
        expect(await samplesOf(recording, "1")).toEqual(rows[1]);
      }
    }
  },
);

test("half precision follows IEEE 754", async () => {
  const recording = await open(npyOf("<f2", [5], pack([0x3c00, 0xc100, 0x7bff, 0x0001, 0x7e00], "u2")));
  expect(await samplesOf(recording, "0")).toEqual([1, -2.5, 65504, 2 ** -24, Number.NaN]);
});

test.each([false, true])("three dimensions are epochs × channels × samples (Fortran order: %s)", async (fortran) => {
  const epochs = [0, 10, 20].map((shift) => rows.map((row) => row.map((value) => value + shift)));
  const recording = await open(writeNpy(epochs, { fortran }));
  expect(recording.channels[1]).toMatchObject({
    trials: true,
    sampleRate: null,
    segments: Array(3).fill({ samples: 5 }),
  });
  expect(await samplesOf(recording, "1")).toEqual(epochs.flatMap((epoch) => epoch[1]));
});

test("timeAxis overrides the longer axis, and a square array needs it", async () => {
  expect(await samplesOf(await open(writeNpy(rows), { timeAxis: 0 }), "3")).toEqual([3, 103]);
  await expectUnreadable(open(writeNpy([ramp(2), ramp(2)])), /is square/, "read.timeAxis");
});

test.each([false, true])("an archive's arrays are named by key or by label (compressed: %s)", async (compressed) => {
  const labelled = await open(
    writeNpz({ data: rows, ch_names: ["Cz", "Öz"], sfreq: 128, force: ramp(4000) }, { compressed }),
  );
  expect(labelled.channels.map(({ name, sampleRate }) => [name, sampleRate])).toEqual([
    ["Cz", 128],
    ["Öz", 128],
    ["force", 128],
  ]);
  expect(await samplesOf(labelled, "force")).toEqual(ramp(4000));
  expect(namesOf(await open(writeNpz({ a: rows, b: rows }, { compressed })))).toEqual(["a[0]", "a[1]", "b[0]", "b[1]"]);
});

test.each([
  [/complex numbers/, npyOf("<c16", [2], Buffer.alloc(32))],
  [/Python objects/, npyOf("|O", [2], Buffer.alloc(9))],
  [
    /has 4 dimensions/,
    writeNpy([
      [rows, rows],
      [rows, rows],
    ]),
  ],
  [/does not fit the shape/, npyOf("<f8", [1e12, 1e12], Buffer.alloc(16))],
])("an array that cannot be read gets %s", (message, file) => expectUnreadable(open(file), message));

test("a ZIP64 archive gives each array its own samples", async () => {
  // From Python's zipfile, with every size and offset in its 64-bit field.
  const archive =
    "UEsDBC0AAAAAAAAAIQAD4G99//////////8FABQAYS5ucHkBABAAQAAAAAAAAABAAAAAAAAAAJNOVU1QWQEAMwB7J2Rlc2NyJzonfGkxJywnZm9ydHJhbl9vcmRlcic6RmFsc2UsJ3NoYXBlJzooMywpfQoBAgNQSwMELQAAAAAAAAAhAKBAj0T//////////wUAFABiLm5weQEAEABAAAAAAAAAAEAAAAAAAAAAk05VTVBZAQAzAHsnZGVzY3InOid8aTEnLCdmb3J0cmFuX29yZGVyJzpGYWxzZSwnc2hhcGUnOigzLCl9CgQFBlBLAQItAy0AAAAAAAAAIQAD4G99//////////8FABQAAAAAAAAAAACAAQAAAABhLm5weQEAEABAAAAAAAAAAEAAAAAAAAAAUEsBAi0DLQAAAAAAAAAhAKBAj0T//////////wUAHAAAAAAAAAAAAIAB/////2IubnB5AQAYAEAAAAAAAAAAQAAAAAAAAAB3AAAAAAAAAFBLBgYsAAAAAAAAAC0ALQAAAAAAAAAAAAIAAAAAAAAAAgAAAAAAAACWAAAAAAAAAO4AAAAAAAAAUEsGBwAAAACEAQAAAAAAAAEAAABQSwUGAAAAAP///////////////wAA";
  const recording = await open(Buffer.from(archive, "base64"));
  expect([await samplesOf(recording, "a"), await samplesOf(recording, "b")]).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ]);
});

test.each([false, true])("a ZIP64 archive is read, with compression %s", async (compressed) => {
  const recording = await open(asZip64(writeNpz({ a: rows[0], b: rows[1] }, { compressed })));
  expect([await samplesOf(recording, "a"), await samplesOf(recording, "b")]).toEqual(rows);
});
