import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runOnRecordings, sentRecordings } from "../../../core/index.ts";
import { hasShared, sharedFolder } from "../../shared-folder.ts";
import { open, samplesOf, sourcesOf } from "./opening.ts";

const folder = new URL("data/exports/", sharedFolder);
const described = (hasShared ? readdirSync(new URL("expected/", folder)) : []).map((name) => [
  name.replace(/\.json$/, ""),
  JSON.parse(readFileSync(new URL(`expected/${name}`, folder), "utf8")),
]);

function filesOf(file) {
  const names = file.endsWith(".ahdr") ? ["ahdr", "amrk", "eeg"].map((ending) => file.replace("ahdr", ending)) : [file];
  return Object.fromEntries(names.map((name) => [name, readFileSync(new URL(name, folder))]));
}

const run = async (method, request, file) =>
  runOnRecordings(method, request, { recordings: await sentRecordings(sourcesOf(filesOf(file))) });

function expectClose(found, wanted, tolerance) {
  expect(found).toHaveLength(wanted.length);
  for (const [i, value] of wanted.entries())
    expect(Math.abs(found[i] - value)).toBeLessThanOrEqual(tolerance * Math.abs(value));
}

describe.skipIf(!hasShared)("vendors' exports read as pandas, SciPy and MNE read them when told the layout", () => {
  test.each(described.filter(([, { channels }]) => channels))("%s", async (file, expected) => {
    const recording = await open(filesOf(file));
    const channels = recording.channels.filter(({ name }) => !/^time$/i.test(name));
    expect(
      channels.map(({ name, sampleRate, samples }) => ({ name: name.replace(/#\d$/, ""), sampleRate, samples })),
    ).toEqual(
      expected.channels.map((name, i) =>
        name.name
          ? name
          : { name, sampleRate: expected.sampleRate[i] ?? expected.sampleRate, samples: expected.samples },
      ),
    );
    // The Ganglion's counter goes from 198 to 100 once, where it later goes through 199: a packet was lost.
    const stretches = file === "brainflow_ganglion.txt" ? [196, 804] : undefined;
    for (const { segments } of channels) expect(segments?.map(({ samples }) => samples)).toEqual(stretches);
    expect(expected.titles ?? []).toEqual(expected.titles ? channels.flatMap(({ aliases }) => aliases) : []);
    expect(recording.events).toEqual(expected.events);

    const { channel, unit, first5, sum, sumOfSquares } = expected.check;
    const values = await samplesOf(recording, channel);
    const totals = [1, 2].map((power) => values.reduce((total, value) => total + value ** power, 0));
    expectClose([...values.slice(0, 5), ...totals], [...first5, sum, sumOfSquares], 1e-7);
    // This file was written without LabChart's table of units.
    if (file !== "labchart_export.mat")
      expect(channels.find(({ name }) => name === channel).unit?.replace("µ", "u") ?? null).toBe(unit);
    if (expected.power) expectClose((await run("power/estimate", expected.request, file)).power, expected.power, 1e-6);
  });

  test.each(described.filter(([, { method }]) => method))("%s", async (file, { method, request }) => {
    const { statistic, n } = await run(method, request, file);
    expect([[statistic].flat()[0], n]).toEqual([expect.closeTo(61.00985, 4), [10, 10]]);
  });

  test("BIOPAC's tremor is coherent", async () => {
    const request = { x: "Flex", y: "Ext", rectify: ["x", "y"], epochs: { seconds: 1 }, frequencies: [6] };
    expect((await run("coherence/estimate", request, "biopac_count_row.txt")).magnitude[0]).toBeCloseTo(0.904, 3);
  });
});
