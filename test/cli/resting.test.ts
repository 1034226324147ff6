import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { blocksOf, groupsFor, HALVES, withDoubledAlpha } from "../../simulations/resting/designs.ts";
import { restingRate } from "../../simulations/resting/rates.ts";
import { trials } from "../../simulations/resting/trials.ts";
import { hasShared, sharedFolder } from "../shared-folder.ts";
import { folderWith, specstat } from "./command-line.ts";

function restOf(name, gainAt = () => 1) {
  const { normal } = createRandom("rest", name);
  const samples = [0, 1].map(() => Float64Array.from({ length: 12_000 }, (_, t) => gainAt(t / 12_000) * normal()));
  return { name, sampleRate: 100, seconds: 120, channels: ["O1", "O2"], samples };
}

test("doubled alpha is twice the power inside the band, and the same outside it", () => {
  const rest = restOf("doubled");
  const ratios = (design) => {
    const fields = groupsFor(design, rest, rest.samples, ([x]) => ({ x }), createRandom(1));
    return run("power-difference/t", { ...fields, sampleRate: 100, epochs: { seconds: 1 }, frequencies: [10.5, 20] })
      .powerRatio;
  };
  const [plain, doubled] = [blocksOf(30), withDoubledAlpha(blocksOf(30))].map(ratios);
  expect(doubled[0] / plain[0]).toBeCloseTo(2, 1);
  expect(doubled[1] / plain[1]).toBeCloseTo(1, 3);
});

test("recordings whose halves do differ are counted, and called liberal", () => {
  const trial = trials.find(({ design }) => design === HALVES);
  const stepping = ["a", "b", "c"].map((name) => restOf(name, (share) => (share < 0.5 ? 1 : 5)));
  expect(restingRate(trial, stepping)).toMatchObject({ requests: 6, rate: 1, plainRate: 1, isLiberal: true });
  expect(restingRate(trial, [{ ...stepping[0], seconds: 10 }])).toBeUndefined();
});

test("a folder that cannot be used says why", async () => {
  const path = folderWith({ "empty/notes.txt": "", "broken/a.edf": "not a recording" });
  const fault = async (folder, ...more) => (await specstat("validate --recordings", [path(folder)], ...more)).err;
  expect(await fault("none")).toContain("There is no folder");
  expect(await fault("empty")).toContain(".edf");
  expect(await fault("broken")).toMatch(/Left out a.edf.*No recording/s);
  expect(await fault("broken", "--full")).toContain("--full is for simulations");
  expect(await fault("broken", "--method power/rank")).toContain("not tried on recordings");
});

test.skipIf(!hasShared)("a study's folder gives the rates of its resting file alone", async () => {
  const [folder, path] = [fileURLToPath(new URL("data/arithmetic/sub-02", sharedFolder)), folderWith()];
  const { out } = await specstat("validate --method power-difference/t --recordings", [
    folder,
    "--out",
    path("rates.json"),
  ]);
  expect(out).toContain("1 resting recording");
  const { rates } = JSON.parse(readFileSync(path("rates.json"), "utf8"));
  expect(rates.map(({ design, people }) => [design, people[0].name])).toEqual(
    ["blocks of 30 s", "halves"].map((design) => [design, "eeg/sub-02_task-rest_eeg.edf"]),
  );
});
