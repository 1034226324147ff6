// What is asked of each resting recording.
import { ALPHA_BAND, blocksOf, type Design, HALVES, RANDOM, SEPARATE, withDoubledAlpha } from "./designs.ts";

export interface Trial {
  method: string;
  /** What the request asks, in words. */
  asks: string;
  request: Record<string, unknown>;
  /** Without one, x and y come from two people. */
  design?: Design;
  /** One request for all the channels, in place of one for each. */
  isWholeHead?: boolean;
  /** Take only every fourth channel, to save time. */
  isSparse?: boolean;
  /** Options that turn the remedy off, to show what it does. */
  plain?: Record<string, unknown>;
}

const BINS = { asks: "1 to 40 Hz", request: { frequencies: { min: 1, max: 40 } } };
const ALPHA = { asks: "the alpha band", request: { frequencies: { bands: { alpha: ALPHA_BAND } } } };
const TEN_HZ = { asks: "10 Hz", request: { frequencies: [10] } };
const WIDE = { asks: "one band of 1 to 40 Hz", request: { frequencies: { bands: { wide: [1, 40] } } } };
const TAPERED = {
  asks: "multitaper, 8 to 12 Hz",
  request: { frequencies: { min: 8, max: 12 }, transform: { type: "multitaper" } },
};
const MORLET = {
  asks: "Morlet, 10 to 30 Hz",
  request: { frequencies: [10, 15, 20, 30], transform: { type: "morlet", cycles: 5, stepSeconds: 0.25 } },
};

const corrected = (correction: string): Pick<Trial, "asks" | "request"> => ({
  asks: `${BINS.asks}, ${correction}`,
  request: { ...BINS.request, correction, resamples: 199 },
});

const INDEPENDENT = { plain: { pMethod: "asymptotic" } };
const MANN_WHITNEY = { method: "power-difference/mann-whitney", ...INDEPENDENT };
const THIRTY = blocksOf(30);
/** For the main rows. An odd number, since half a cycle on only swaps the conditions. */
const STARTS = 5;

const OTHER_COMPARISONS = [
  "power-difference/t",
  "power-difference/wilcoxon",
  "power-difference/jackknife",
  "power-difference/kruskal-wallis",
  "coherence-difference/spatial-rank",
  "coherence-difference/jackknife",
  "phase-difference/mann-whitney",
  "steady-state/t2",
];

const FURTHER = [
  ...[TEN_HZ, TAPERED, MORLET, ...["max", "tfce"].map(corrected)].map((asked) => ({ ...MANN_WHITNEY, ...asked })),
  ...OTHER_COMPARISONS.map((method) => ({ method, ...BINS, ...INDEPENDENT })),
];

export const trials: readonly Trial[] = [
  ...[BINS, ALPHA].flatMap((asked) =>
    [RANDOM, ...[10, 20, 30, 45].map((length) => blocksOf(length, STARTS)), HALVES, SEPARATE].map((design) => ({
      ...MANN_WHITNEY,
      ...asked,
      design,
    })),
  ),
  ...[THIRTY, HALVES].flatMap((design) => [
    ...[false, true].map((isWholeHead) => ({ ...MANN_WHITNEY, ...corrected("cluster"), design, isWholeHead })),
    ...FURTHER.map((trial) => ({ ...trial, design, isSparse: trial.asks !== TEN_HZ.asks })),
  ]),
  ...[ALPHA, WIDE, TAPERED].map((asked) => ({ method: "coherence/parametric", ...asked, plain: { counting: "flat" } })),
  ...[ALPHA, BINS].map((asked) => ({ method: "coherence/spatial-signed-rank", ...asked })),
  ...[BINS, ALPHA, corrected("cluster")].flatMap((asked) =>
    [blocksOf(30, STARTS), HALVES].map((design) => ({ ...MANN_WHITNEY, ...asked, design: withDoubledAlpha(design) })),
  ),
];
