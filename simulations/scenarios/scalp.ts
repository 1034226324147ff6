// Corrections across correlated channels, and tests against a baseline.
import { type Effect, powerCurves } from "./curves.ts";
import { epochs, LIBERAL, options, TWO_GROUPS } from "./parts.ts";
import { type Part, scenariosOf } from "./scenario.ts";

const RESAMPLED = ["max", "cluster", "tfce"].map((correction) => options({ correction }));

/** Six channels at seven bins. Neighbours correlate by about 0.8, and 39 draws are exact at 0.05. */
const SCALP: Part = {
  name: "family-wise, correlated channels",
  measure: "family-wise",
  signals: { sampleRate: 16, epochs: 10, scalp: { channels: 6 } },
  request: { resamples: 39 },
};

const PAIRS: Part = {
  name: "all pairs",
  signals: { scalp: { channels: 4 } },
  request: { pairs: "all", frequencies: [3, 4, 5] },
};

/** Two windows of baseline, and three after it. */
const TRIALS: Part = {
  signals: { sampleRate: 16, seconds: 2.5, epochs: 15 },
  request: {
    transform: { windowSeconds: 0.5, stepSeconds: 0.5 },
    baseline: { fromSeconds: 0, toSeconds: 1 },
    frequencies: [4],
  },
};
const MAP: Part = {
  name: "family-wise, 70 cells",
  measure: "family-wise",
  signals: { sampleRate: 32, seconds: 3.5 },
  request: { frequencies: { min: 2, max: 14 }, transform: { stepSeconds: 0.25 }, resamples: 39 },
};
const WAVELETS: Part = {
  name: "Morlet",
  // Later cells are at the edge, and are not tested.
  cells: { toSeconds: 2.25 },
  signals: { sampleRate: 32, seconds: 2.5, epochs: 15, noise: { exponent: 1 } },
  request: {
    transform: { type: "morlet", cycles: { min: 3, max: 6 }, stepSeconds: 0.125 },
    baseline: { fromSeconds: 0, toSeconds: 1 },
    frequencies: [6, 12],
  },
};
const BURST: Effect = {
  label: "burst amplitude",
  values: [0.25, 0.5, 1, 2],
  usual: 1,
  at: (gainX) => ({ signals: { bursts: { waves: [{ hertz: 4, fromSeconds: 1, toSeconds: 2.5, gainX }] } } }),
};

export const scalp = [
  ...scenariosOf("power-difference/mann-whitney", [SCALP, TWO_GROUPS], RESAMPLED),
  ...scenariosOf("coherence/permutation", SCALP, RESAMPLED),
  ...scenariosOf("coherence-difference/permutation", [SCALP, PAIRS, TWO_GROUPS], [RESAMPLED[1]]),
  ...scenariosOf("power-difference/baseline", TRIALS, [
    {},
    epochs(6),
    { name: "power varies between trials", signals: { logPowerSd: 1 } },
    ...powerCurves(BURST),
    ...RESAMPLED.map((correction) => [MAP, correction]),
    [MAP, options({ correction: "bh" })],
    [MAP, options({ correction: "max", allowForSkew: false }), LIBERAL],
  ]),
  ...scenariosOf("power-difference/baseline", WAVELETS, [{}]),
  ...scenariosOf("power-difference/t", [TRIALS, { name: "baseline, unequal levels", groups: [{}, { gain: 3 }] }], [{}]),
];
