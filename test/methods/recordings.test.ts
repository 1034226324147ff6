// Findings that the sources of the public recordings report.
import { describe, expect, test } from "vitest";
import { UNLIMITED } from "../../core/budget.ts";
import { bytesSource, run, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { recordingBytes } from "../reference/cases.ts";
import { hasShared } from "../shared-folder.ts";
import { codes } from "./signals.ts";

const open = (file) => sentRecordings([bytesSource(file, recordingBytes(file))]);
const onFile = async (file, id, request) => runOnRecordings(id, request, { recordings: await open(file) });
const at = (answer, column, hz) => answer[column][answer.frequencies.indexOf(hz)];
const peakOf = ({ frequencies, statistic }) => frequencies[statistic.indexOf(Math.max(...statistic))];

describe.skipIf(!hasShared)("public recordings", () => {
  test.each(["parametric", "spatial-signed-rank"])(
    "coherence/%s finds the ECoG coherent at 24 Hz and not at 8 Hz",
    async (name) => {
      const answer = await onFile("ECoG-1.mat", `coherence/${name}`, {
        x: "E1",
        y: "E2",
        frequencies: { min: 4, max: 50 },
      });
      expect(at(answer, "significant", 24)).toBe(true);
      expect(at(answer, "p", 8)).toBeGreaterThan(0.05);
    },
  );

  test("that coherence comes from a phase fixed in both signals, which re-pairing sees through and the others warn of", async () => {
    const request = { x: "E1", y: "E2", frequencies: [24] };
    expect(codes(await onFile("ECoG-1.mat", "coherence/parametric", request))).toContain("stimulus-locked");
    expect((await onFile("ECoG-1.mat", "coherence/permutation", request)).significant).toEqual([false]);
  });

  test("spike-field coherence peaks near 45 Hz, from spike times and from 0/1 arrays alike", async () => {
    const file = "spikes-LFP-1.mat";
    const recording = await (await open(file)).open(file, {}, UNLIMITED);
    const [{ values }] = await recording.read([recording.channels.findIndex(({ name }) => name === "n")], UNLIMITED);
    const spikeTimes = Array.from({ length: 100 }, (_, trial) =>
      [...Array(1000).keys()].filter((t) => values[1000 * trial + t]).map((t) => t / 1000),
    );
    const request = { y: "y", frequencies: { min: 5, max: 100 }, transform: { type: "multitaper", timeBandwidth: 2 } };
    const binned = await onFile(file, "coherence/parametric", { ...request, x: "n" });
    const timed = await onFile(file, "coherence/parametric", { ...request, x: { spikeTimes, seconds: 1 } });
    expect(Math.abs(peakOf(timed) - 45)).toBeLessThanOrEqual(1);
    for (const [cell, value] of binned.statistic.entries()) expect(timed.statistic[cell]).toBeCloseTo(value, 9);
    expect(at(timed, "significant", 10)).toBe(false);
  });

  const table = { x: { re: "re", im: "im" } };

  test("the table of mice gives T²circ = 1.39", async () => {
    const answer = await onFile("assr_mouse_40hz.csv", "steady-state/t2circ", {
      ...table,
      groupBy: "stimulus",
      pairBy: "mouse",
    });
    expect(answer.sentence).toContain("T²circ = 1.39, F(2, 10) = 8.32, D = 2.14, p = 0.00745");
  });

  test("the table of adults keeps 89 of 100 and gives F(12, 1056) = 38.9", async () => {
    const answer = await onFile("ssvep_human_oz.csv", "steady-state/auto", {
      ...table,
      groupBy: "contrast",
      pairBy: "participant",
    });
    expect(answer.sentence).toMatch(/F\(12, 1056\) = 38\.9,.* 89 paired observations/);
    expect(new Set(answer.outliers[0].map(({ subject }) => subject)).size).toBe(11);
    expect(answer.pairwise[0]).toHaveLength(21);
    expect(answer.pairwise[0].find(({ first, second }) => first === 0 && second === 3).fRatio).toBeCloseTo(28.43, 2);
  });

  test("the scalp's largest cluster has 23 electrodes", () => {
    const { re, im, adjacency } = JSON.parse(new TextDecoder().decode(recordingBytes("ssvep_human_scalp_4pct.json")));
    const [largest] = run("steady-state/t2circ", { x: { re, im }, adjacency, correction: "cluster" }).regions;
    expect(largest.bins).toHaveLength(23);
    expect(largest.p).toBeLessThan(0.005);
  });
});
