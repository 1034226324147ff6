// The corrections that need no draws on a smooth map, beside Holm's and the maximum statistic; and empirical Bayes.
import { options, PINK } from "./parts.ts";
import { type Part, scenariosOf } from "./scenario.ts";

const correction = (name: string): Part => options({ correction: name });
const SMOOTH = ["effective", "random-field"].map(correction);

const FAMILY: Part = { name: "family-wise", measure: "family-wise", signals: { sampleRate: 16, epochs: 20 } };

/** Small, and so finely stepped that both corrections count clearly fewer tests than Holm's. */
const FOURIER: Part = {
  name: "Fourier map",
  request: { transform: { windowSeconds: 0.75, stepSeconds: 0.0625 }, frequencies: [4, 4.2, 4.4, 4.6, 4.8] },
};
const MULTITAPER: Part = {
  name: "multitaper map",
  request: {
    transform: { type: "multitaper", timeBandwidth: 1.5, windowSeconds: 0.875, stepSeconds: 0.0625 },
    frequencies: [3.6, 3.8, 4, 4.2, 4.4, 4.6],
  },
};
const MORLET: Part = {
  name: "Morlet map",
  request: { transform: { type: "morlet", cycles: 5, stepSeconds: 0.0625 }, frequencies: [4, 4.25] },
};

/** Each correction sees data of its own, 500 sets a point. */
const powerWith = (name: string): Part[] =>
  [0.3, 0.4, 0.5].map((coherency) => {
    const label = `coherency on a Morlet map, family-wise by ${name}`;
    return {
      name: `power at ${label} ${coherency}`,
      hypothesis: "alternative",
      measure: "family-wise",
      sweep: { axis: "effect", label, value: coherency },
      signals: { sampleRate: 32, epochs: 30, coupling: { coherency } },
      request: {
        transform: { type: "morlet", cycles: 5, stepSeconds: 1 / 32 },
        frequencies: { min: 4, max: 5, step: 0.25 },
        correction: name,
        resamples: 199,
      },
    };
  });

/** Empirical Bayes needs 200 cells. Few epochs keep them cheap. */
const BAYES: Part = { ...correction("empirical-bayes"), signals: { sampleRate: 32, epochs: 4 } };
const LARGE_MORLET: Part = {
  name: "208 Morlet cells",
  request: {
    transform: { type: "morlet", cycles: 5, stepSeconds: 0.0625 },
    frequencies: { min: 5, max: 11, step: 0.5 },
  },
};

/** The 50 bins from 154 Hz up hold a response; with no taper it does not leak into the rest. */
const MANY_RESPOND: Part = {
  name: "false discoveries when 50 of 203 cells hold an effect",
  measure: "false-discovery",
  signals: {
    sampleRate: 408,
    epochs: 2,
    tones: Array.from({ length: 50 }, (_, i) => ({ hertz: 154 + i, amplitude: 0.8 })),
  },
  cells: { toHz: 153 },
};

/** The null cells amount to so few independent tests that their share is very uncertain. */
const CLUMPED: Part = {
  name: "false discoveries on a finely stepped Fourier map",
  measure: "false-discovery",
  signals: { epochs: 6, tones: [{ hertz: 13, amplitude: 1.5 }] },
  request: {
    transform: { taper: "hann", windowSeconds: 0.5, stepSeconds: 1 / 32 },
    frequencies: [3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 12.5, 13, 13.5],
  },
  cells: { toHz: 7 },
};

export const smoothMaps = [
  ...[FOURIER, MULTITAPER, MORLET].flatMap((map) =>
    scenariosOf("coherence/parametric", [FAMILY, map], [...SMOOTH, ...SMOOTH.map((own) => [PINK, own])]),
  ),
  ...scenariosOf("coherence/parametric", {}, ["holm", "effective", "random-field", "max"].flatMap(powerWith)),
  ...scenariosOf("coherence/parametric", [FAMILY, BAYES], [[LARGE_MORLET, PINK]]),
  ...scenariosOf("steady-state/t2circ", BAYES, [CLUMPED]),
  ...scenariosOf("p-values/empirical-bayes", [MANY_RESPOND, { source: { method: "steady-state/t2circ" } }], [{}]),
];
