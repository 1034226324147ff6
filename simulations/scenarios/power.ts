import { type Effect, powerCurves } from "./curves.ts";
import {
  ARTEFACTS,
  breaks,
  epochs,
  FEW_DRAWS,
  HEAVY_TAILS,
  HELD,
  LIBERAL,
  options,
  PINK,
  VARYING_POWER,
} from "./parts.ts";
import { type Part, type Parts, type SignalChanges, scenariosOf } from "./scenario.ts";

/** These tests compare the cells with each other, so a data set is one replicate, and the cells take turns. */
const SPECTRUM: Part = { signals: { sampleRate: 32 }, request: { frequencies: undefined } };
const over = (situation: Parts): Parts => [situation, SPECTRUM];

const BANDS: Part = {
  name: "bands of unequal width",
  signals: { sampleRate: 64 },
  request: { frequencies: { bands: { a: [2, 3], b: [4, 7], c: [8, 12], d: [13, 30] } } },
};
const MULTITAPER: Part = { name: "multitaper", request: { transform: { type: "multitaper", timeBandwidth: 2 } } };
const MORLET: Part = {
  name: "Morlet",
  request: { transform: { type: "morlet", cycles: 4, stepSeconds: 0.25 }, frequencies: [5, 7, 9, 11] },
};
const OVERLAP: Part = {
  name: "50% overlap",
  signals: { continuous: true, epochs: 15 },
  request: { epochs: { seconds: 1, overlap: 0.5 } },
};
const STEEP: Part = { name: "1/f²", signals: { noise: { exponent: 2, kneeHz: 0.25 }, sampleRate: 32 } };
const LOWEST: Part = { name: "lowest bin", cells: { toHz: 1 } };
const from = (min: number): Part => ({
  name: `from ${min} Hz`,
  signals: { sampleRate: 64 },
  request: { frequencies: { min } },
});
const BESIDE_A_RHYTHM: Part = {
  name: "cells beside a strong rhythm",
  signals: { tones: [{ hertz: 12, amplitude: 2, phase: "random" }] },
  cells: { toHz: 9 },
};
const GREATER = options({ alternative: "greater" });

const bent = (name: string, noise: SignalChanges["noise"]): Part => ({ name, signals: { sampleRate: 64, noise } });
const LOW_PASS = { hertz: 20, order: 4 };
const KNEE = bent("a knee", { exponent: 2, kneeHz: 10, knee: "round" });
const FLOOR = bent("a white floor", { exponent: 2, floorHz: 10 });
const ROLL_OFF = bent("a roll-off", { exponent: 1, lowPass: LOW_PASS });
const ALL_BENDS = bent("high-pass, knee, floor and roll-off", {
  exponent: 2,
  kneeHz: 5,
  knee: "round",
  floorHz: 12,
  lowPass: LOW_PASS,
  highPass: { hertz: 1, order: 2 },
});
const KNEE_AND_FLOOR = bent("a steep knee and a floor", { exponent: 4, kneeHz: 4, knee: "round", floorHz: 20 });
const fitted = (count: number): Part[] => [epochs(count), options({ background: "fit" }), GREATER];
const FITTED = fitted(120);
const ANY_PEAK: Part = { name: "any cell", measure: "family-wise" };

/** The Hann window spreads a narrow peak, so its `height` must be more than 1.5 for its bin to hold 2.5 times the background. */
const peak = (kind: string, widthHz: number, height: number): Part => ({
  name: `a ${kind} peak of 2.5 times the background`,
  signals: { noise: { rhythm: { hertz: 12, widthHz, height } } },
  cells: { fromHz: 11, toHz: 13 },
  hypothesis: "alternative",
  measure: "family-wise",
  expect: "detected",
});

const RHYTHM: Effect = {
  label: "amplitude over noise SD",
  values: [0.1, 0.15, 0.2, 0.25, 0.3, 0.5],
  usual: 0.3,
  at: (amplitude) => ({
    signals: { tones: [{ hertz: 8, amplitude, phase: "random" }] },
    cells: { fromHz: 8, toHz: 8 },
  }),
  oneCell: SPECTRUM,
};

export const power = [
  ...scenariosOf("power/rank", SPECTRUM, [
    {},
    epochs(8),
    LOWEST,
    over(HEAVY_TAILS),
    over(VARYING_POWER),
    over(ARTEFACTS),
    [PINK, breaks("the background has the stated shape"), LIBERAL],
    [PINK, options({ background: { exponent: 1 } })],
    [PINK, options({ background: { exponent: 1, subtract: true } }), LIBERAL],
    [PINK, options({ background: "fit" })],
    [STEEP, options({ background: { exponent: 2 } })],
    [STEEP, options({ background: "fit" })],
    [STEEP, options({ background: { exponent: 2 } }), from(4)],
    [STEEP, MULTITAPER, options({ background: "fit" })],
    [STEEP, MULTITAPER, options({ background: "power-law" }), LIBERAL],
    [STEEP, MULTITAPER, options({ background: "fit" }), from(9)],
    [PINK, MORLET, options({ background: "fit" })],
    ...[KNEE, FLOOR, ROLL_OFF, KNEE_AND_FLOOR, ALL_BENDS].map((shape) => [shape, FITTED, ANY_PEAK, HELD]),
    ...[
      [MULTITAPER, { name: "artefacts in 10%", signals: { artefacts: { share: 0.1 } } }],
      BANDS,
      [options({ correction: "cluster" }), FEW_DRAWS],
    ].map((more) => [ALL_BENDS, fitted(30), ANY_PEAK, more, HELD]),
    [KNEE, epochs(120), options({ background: "power-law" }), GREATER, ANY_PEAK, LIBERAL],
    [ALL_BENDS, FITTED, peak("narrow", 0.5, 2.3)],
    ...[FLOOR, KNEE].map((shape) => [shape, FITTED, peak("broad", 2, 1.5)]),
    [BESIDE_A_RHYTHM, options({ background: "fit" })],
    [BESIDE_A_RHYTHM, LIBERAL],
    [BESIDE_A_RHYTHM, GREATER],
    BANDS,
    [BANDS, epochs(100)],
    MULTITAPER,
    MORLET,
    OVERLAP,
    ...powerCurves(RHYTHM),
  ]),
  ...scenariosOf("power/z-score", SPECTRUM, [
    {},
    [epochs(8), breaks("about 100 epochs")],
    epochs(100),
    GREATER,
    [GREATER, PINK, options({ background: { exponent: 1 } })],
    [GREATER, BANDS, breaks("bands of equal width")],
    [ALL_BENDS, fitted(30), ANY_PEAK, HELD],
    [GREATER, MULTITAPER],
    [GREATER, OVERLAP],
    MULTITAPER,
    ...powerCurves(RHYTHM),
  ]),
];
