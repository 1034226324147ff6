// The same work for specstat and a peer. The peers' scripts beside this file hold the same sizes.
import { capOf, coupledEpochs, evenlySpaced, noiseByChannel, subjectValues } from "../signals.ts";
import type { PeerTask } from "./peer.ts";

type Answer = Record<string, unknown>;
export type Group = Record<string, Float64Array[] | Float64Array[][]>;

export interface Variant {
  options: object;
  /** The numbers to set beside the peer's, and where they start in its answer. */
  compared: { values(answer: Answer): number[]; from?: number; tolerance: number };
}

export interface Comparison extends PeerTask {
  work: string;
  method: string;
  groups(): Group[];
  request: object;
  /** Of the first variant. */
  target?: number;
  /** For a peer so slow that it gets only this many runs, and no warm-up. */
  turns?: number;
  variants: Variant[];
}

const columns =
  (...names: string[]) =>
  (answer: Answer): number[] =>
    names.flatMap((name) => (answer[name] as number[]).flat());

const one = (epochs: number, samples: number) => (): Group[] => [{ ...coupledEpochs(epochs, samples) }];
const two = (first: number, second: number, samples: number) => (): Group[] => [
  { ...coupledEpochs(first, samples) },
  { ...coupledEpochs(second, samples, 0.4) },
];
const xOnly = (groups: () => Group[]) => (): Group[] => groups().map(({ x }) => ({ x }));

const BINS_500 = { sampleRate: 2048, frequencies: { min: 1, max: 500 } };
const NINE_TAPERS = { sampleRate: 1000, transform: { type: "multitaper", timeBandwidth: 5 } };
/** MNM stops its iterations at about 1e-6, and MNE cuts its wavelets off at 5 standard deviations. */
const [ROUNDING, CUT_SHORT] = [1e-9, 1e-4];

const withAndWithoutInterval = (column: string, tolerance: number): Variant[] =>
  [{}, { interval: "none" }].map((options) => ({ options, compared: { values: columns(column), tolerance } }));

function clusterValues(answer: Answer): number[] {
  const masses = (answer.clusters as { mass: number }[]).slice(0, 10).map(({ mass }) => mass);
  return [...columns("statistic")(answer), ...masses];
}

const WELCH: Comparison = {
  work: "Welch coherence, 99 epochs × 2,048 samples, every bin",
  method: "coherence/estimate",
  groups: one(99, 2048),
  request: { sampleRate: 2048 },
  tool: "python",
  task: "welch",
  target: 2,
  variants: withAndWithoutInterval("magnitudeSquared", ROUNDING),
};

const PAIRS: Comparison = {
  work: "All pairs, 64 channels × 120 epochs × 500 samples, 41 bins: coherence, imaginary part, PLV, PPC, wPLI",
  method: "coherence/estimate",
  groups: () => [{ x: noiseByChannel([120, 64, 500]) }],
  request: { ...capOf(64), pairs: "all", sampleRate: 500, frequencies: { min: 5, max: 45 } },
  tool: "python",
  task: "pairs",
  target: 5,
  variants: [{ interval: "none" }, {}].map((options) => ({
    options,
    compared: { values: columns("magnitude", "imaginary", "plv", "ppc", "wpli"), tolerance: ROUNDING },
  })),
};

const AS_INSTALLED = "The same, with the peer's allocator as installed";

const ACROSS_SUBJECTS = {
  method: "subjects/t",
  groups: (): Group[] => [{ values: subjectValues(20, 64) }],
  request: { ...capOf(64), frequencies: evenlySpaced(40, 1, 1), resamples: 1000 },
  tool: "python",
} as const;

export const COMPARISONS: Comparison[] = [
  PAIRS,
  { ...PAIRS, work: AS_INSTALLED, asInstalled: true, variants: PAIRS.variants.slice(0, 1) },
  {
    ...ACROSS_SUBJECTS,
    work: "Cluster test, 20 subjects × 64 channels × 40 bins, 1,000 draws",
    task: "subject_cluster",
    turns: 3,
    target: 10,
    variants: [{ options: { correction: "cluster" }, compared: { values: clusterValues, tolerance: ROUNDING } }],
  },
  {
    ...ACROSS_SUBJECTS,
    work: "The same with TFCE, the peer in steps of 0.2",
    task: "subject_tfce",
    target: 50,
    turns: 1,
    variants: [{ options: { correction: "tfce" }, compared: { values: columns("statistic"), tolerance: ROUNDING } }],
  },
  {
    work: "Spatial signed rank, 99 epochs × 2,048 samples, 500 bins",
    method: "coherence/spatial-signed-rank",
    groups: one(99, 2048),
    request: BINS_500,
    tool: "mnm",
    task: "signed_rank",
    turns: 3,
    target: 150,
    variants: [
      { options: {}, compared: { values: columns("statistic"), from: 500, tolerance: CUT_SHORT } },
      { options: { shape: "estimated" }, compared: { values: columns("statistic"), tolerance: CUT_SHORT } },
    ],
  },
  {
    work: "Spatial rank, 99 against 99 epochs × 2,048 samples, 500 bins",
    method: "coherence-difference/spatial-rank",
    groups: two(99, 99, 2048),
    request: BINS_500,
    tool: "mnm",
    task: "rank",
    turns: 3,
    target: 80,
    variants: [{ options: {}, compared: { values: columns("statistic"), tolerance: CUT_SHORT } }],
  },
  {
    work: "Jackknife coherence, 131 against 171 epochs × 1,000 samples, 9 tapers, 100 bins",
    method: "coherence-difference/jackknife",
    groups: two(131, 171, 1000),
    request: { ...NINE_TAPERS, frequencies: { min: 10, max: 109 } },
    tool: "chronux",
    task: "jackknife",
    target: 60,
    turns: 3,
    variants: [
      {
        options: { leaveOut: "taper" },
        compared: { values: columns("statistic", "jackknifeVariance"), tolerance: ROUNDING },
      },
      { options: {}, compared: { values: columns("statistic"), tolerance: ROUNDING } },
    ],
  },
  {
    work: "Morlet coherence, 70 epochs × 8,192 samples, 50 frequencies, every 16th sample",
    method: "coherence/estimate",
    groups: one(70, 8192),
    request: {
      sampleRate: 1000,
      transform: { type: "morlet", stepSeconds: 0.016 },
      frequencies: evenlySpaced(50, 4, 2),
    },
    tool: "python",
    task: "morlet",
    target: 10,
    variants: withAndWithoutInterval("magnitude", CUT_SHORT),
  },
  WELCH,
  { ...WELCH, work: AS_INSTALLED, asInstalled: true, target: undefined },
  {
    work: "Multitaper power, 500 epochs × 1,000 samples, 9 tapers, every bin",
    method: "power/estimate",
    groups: xOnly(one(500, 1000)),
    request: NINE_TAPERS,
    tool: "python",
    task: "multitaper",
    target: 1.2,
    variants: withAndWithoutInterval("power", ROUNDING),
  },
  {
    work: "Cluster test, 40 against 40 epochs, 50 × 128 cells, 1,000 draws",
    method: "power-difference/t",
    groups: xOnly(two(40, 40, 512)),
    request: {
      sampleRate: 256,
      transform: { type: "morlet", stepSeconds: 4 / 256 },
      frequencies: evenlySpaced(50, 10, 1),
      correction: "cluster",
      resamples: 1000,
    },
    tool: "python",
    task: "cluster",
    target: 5,
    variants: [{ options: {}, compared: { values: clusterValues, tolerance: CUT_SHORT } }],
  },
];
