import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { diskRecordings } from "../../cli/recordings.ts";
import { calibrate } from "../../simulations/calibrate/index.ts";
import { plan } from "../../simulations/plan/index.ts";
import { folderWith, GRIP, specstat } from "./command-line.ts";

const FIELDS = "--x C3 --y FDI --epochs.seconds 1 --frequencies 20";
const request = { x: "C3", y: "FDI", epochs: { seconds: 1 }, frequencies: 20 };
const method = "coherence/parametric";

test("calibrate takes the fields of run, and gives the library's answer in every form", async () => {
  const path = folderWith();
  const wanted = await calibrate(
    { method, request, replicates: 30, seed: 4 },
    { recordings: await diskRecordings([GRIP]) },
  );
  const outputs = ["a.json", "a.csv", "a.svg"].flatMap((name) => ["--out", path(name)]);
  const { code, out } = await specstat("calibrate", method, [GRIP], FIELDS, "--replicates 30 --seed 4", outputs);
  expect(code).toBe(0);
  expect(out).toContain(wanted.sentence);
  expect(JSON.parse(readFileSync(path("a.json"), "utf8"))).toEqual(wanted);
  expect(readFileSync(path("a.csv"), "utf8")).toContain(`20,${wanted.rejectionRate},`);
  expect(readFileSync(path("a.svg"), "utf8")).toContain("30 surrogates");
});

test("plan tells the sizes to try from the cutting of the pilot", async () => {
  const recordings = await diskRecordings([GRIP]);
  const { out } = await specstat("plan", method, [GRIP], FIELDS, "--epochs 6,12 --replicates 20 --format json");
  expect(JSON.parse(out)).toEqual(await plan({ method, request, epochs: [6, 12], replicates: 20 }, { recordings }));
});

test("plan needs no file for a stated effect", async () => {
  const { out } = await specstat(
    "plan",
    method,
    "--effect.coherency 0.5 --alpha 0.01 --epochs 20 --replicates 20 --format json",
  );
  const body = { method, effect: { coherency: 0.5 }, request: { alpha: 0.01 }, epochs: [20], replicates: 20 };
  expect(JSON.parse(out)).toEqual(await plan(body));
});

test("a fault names the field as it was typed", async () => {
  const { code, err } = await specstat("calibrate", method, [GRIP], "--x Nowhere --y FDI --epochs.seconds 1");
  expect(code).toBe(3);
  expect(err).toContain(", in x)");
  expect((await specstat("calibrate --x C3")).err).toContain('"specstat calibrate power/rank"');
  expect((await specstat("plan", method)).err).toContain("Set effect");
});
