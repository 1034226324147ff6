// How the time of a whole head grows with its channels, pairs, subjects and draws.
import { run } from "../core/index.ts";
import { figure, type Report, table } from "./report.ts";
import { capOf, evenlySpaced, noiseByChannel, subjectValues } from "./signals.ts";
import { spreadOf, timesOf } from "./timing.ts";

const [WARM_MS, TIMED_MS] = [2000, 1500];
const SPECTRUM = { sampleRate: 500, frequencies: { min: 5, max: 45 } };

type Case = [work: string, size: string, method: string, request: (times: number) => object];

function firstPairs(count: number): object {
  const { channels } = capOf(64);
  const pairs = channels.flatMap((x, i) => channels.slice(i + 1).map((y) => [x, y])).slice(0, count);
  return { ...SPECTRUM, x: noiseByChannel([120, 64, 500]), channels, pairs, interval: "none" };
}

function study(correction: string, { subjects = 20, channels = 64, resamples = 1000 }): object {
  const values = subjectValues(subjects, channels);
  return { ...capOf(channels), frequencies: evenlySpaced(40, 1, 1), values, correction, resamples };
}

const CASES: Case[] = [
  [
    "Power, 120 epochs × 500 samples",
    "64 channels",
    "power/estimate",
    (times) => ({ ...SPECTRUM, ...capOf(64 * times), x: noiseByChannel([120, 64 * times, 500]) }),
  ],
  ["Coherence, among 64 such channels", "200 pairs", "coherence/estimate", (times) => firstPairs(200 * times)],
  ...["cluster", "tfce"].flatMap((correction): Case[] => {
    const work = `\`subjects/t\` with \`${correction}\``;
    return [
      [work, "64 channels", "subjects/t", (times) => study(correction, { channels: 64 * times })],
      ["", "20 subjects", "subjects/t", (times) => study(correction, { subjects: 20 * times })],
      ["", "1,000 draws", "subjects/t", (times) => study(correction, { resamples: 1000 * times })],
    ];
  }),
];

export function measureScaling(): Report {
  const rows = CASES.map(([work, size, method, requestAt]) => {
    const [usual, grown] = [1, 10].map((times) => {
      const request = requestAt(times);
      if (times === 1) timesOf(() => run(method, request), 2, WARM_MS);
      return spreadOf(timesOf(() => run(method, request), 1, TIMED_MS)).median;
    });
    return [work, size, figure(usual), figure(grown), `${figure(grown / usual, 2)}×`];
  });
  return { text: table(["Request", "Size", "ms", "ms at 10×", "Growth"], rows), faults: [] };
}
