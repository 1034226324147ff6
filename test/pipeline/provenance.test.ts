import { expect, test } from "vitest";
import { bytesSource, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { figureOf } from "../../core/report/figures/index.ts";
import { codes, noise } from "../methods/signals.ts";

const table = (name, unit, tail = "") => {
  const rows = noise(name, 80, 2).map((row) => row.join(","));
  return bytesSource(name, new TextEncoder().encode(`C3,EMG\n${unit},${unit}\n${rows.join("\n")}\n${tail}`));
};

async function compare(files, request = {}) {
  const groups = files.map(({ name }) => ({ recording: name }));
  const settings = { x: "C3", sampleRate: 10, epochs: { seconds: 1 }, groups, ...request };
  const answer = await runOnRecordings("power-difference/t", settings, { recordings: await sentRecordings(files) });
  // Any two recordings draw this one.
  return { ...answer, warnings: answer.warnings.filter(({ code }) => code !== "slow-change") };
}

test("what a reader found odd reaches the answer, with the file's name", async () => {
  const { warnings } = await compare([table("a.csv", "uV"), table("b.csv", "uV", "0.5")]);
  expect(warnings).toEqual([{ code: "truncated-file", message: expect.stringContaining('"b.csv"') }]);
});

test("groups in units that do not convert are warned of", async () => {
  expect(codes(await compare([table("a.csv", "uV"), table("b.csv", "N")]))).toEqual(["different-units"]);
  expect(codes(await compare([table("a.csv", "uV"), table("b.csv", "mV")]))).toEqual([]);
});

test("the answer and its figure carry the unit only if the files agree on it", async () => {
  const answer = await compare([table("a.csv", "uV"), table("b.csv", "µV")]);
  expect(answer.unit).toBe("uV");
  expect(JSON.stringify(figureOf(answer))).toContain("Power (µV²/Hz)");
  expect(await compare([table("a.csv", "uV"), table("b.csv", "N")])).not.toHaveProperty("unit");
});

test("an average reference says which channels it took in", async () => {
  const { warnings } = await compare([table("a.csv", "uV"), table("b.csv", "uV")], {
    x: { channel: "C3", reference: "average" },
  });
  expect(warnings).toEqual([{ code: "average-reference", message: expect.stringContaining("C3, EMG") }]);
});
