import { type Effect, powerCurves } from "./curves.ts";
import {
  ARTEFACTS,
  breaks,
  EXACT,
  epochs,
  groups,
  LIBERAL,
  MORLET,
  ONE_BIN,
  options,
  PERMUTED,
  PINK,
  sizes,
  THREE_GROUPS,
} from "./parts.ts";
import { type Part, type SignalChanges, scenariosOf } from "./scenario.ts";

/** With no taper every bin of Gaussian white noise is independent. */
const HERTZ = [1, 2, 3, 4, 5, 6, 7];
export const EVERY_BIN: Part = { signals: { sampleRate: 16 }, request: { frequencies: HERTZ }, independentCells: true };

/** Of the real part of a coefficient, and of its imaginary part, for 16 samples of unit variance. */
export const NOISE_SD = Math.sqrt(2 / 16);

/** Both are in units of `NOISE_SD`. */
export const response = (amplitude: number, amplitudeSd = 0): SignalChanges => ({
  tones: HERTZ.map((hertz) => ({
    hertz,
    amplitude: amplitude * NOISE_SD,
    amplitudeSd: amplitudeSd * NOISE_SD,
    phase: Math.PI / 4,
  })),
});

/** A spread s along the diagonal gives the parts a correlation of s²/(2 + s²). */
export const correlated = (correlation: number, amplitude = 0): Part => ({
  name: `real and imaginary parts correlated ${correlation}`,
  signals: response(amplitude, Math.sqrt((2 * correlation) / (1 - correlation))),
});

const TWO = groups("two groups", {}, {});
const PARTICIPANTS: Part = { name: "paired", paired: true, signals: response(1, 3) };
const OFF_GRID: Part = { name: "between bins", request: { frequencies: [4.3] } };
const UNEQUAL_NOISE = groups("the smaller group noisier", { epochs: 10, gain: 2 }, { epochs: 40 });

const SIZES = { label: "amplitude over the coefficients' SD", values: [0.1, 0.2, 0.3, 0.5, 0.7, 1.2] };
const RESPONSE: Effect = { ...SIZES, usual: 0.5, at: (amplitude) => ({ signals: response(amplitude) }) };
const change = (...others: SignalChanges[]): Effect => ({
  ...SIZES,
  usual: 0.7,
  at: (amplitude) => ({ groups: [response(amplitude), ...others] }),
});
const ELONGATION: Effect = {
  label: "correlation of the parts",
  values: [0.1, 0.2, 0.3, 0.4, 0.5, 0.7],
  usual: 0.5,
  at: (correlation) => ({ signals: correlated(correlation).signals }),
};

/** The neighbours of one bin are the only ones that there are. */
const NEIGHBOURS: Part = { signals: { sampleRate: 64 }, request: { frequencies: [16] } };
const AMONG_NEIGHBOURS: Effect = {
  ...RESPONSE,
  at: (amplitude) => ({ signals: { tones: [{ hertz: 16, amplitude: amplitude * Math.sqrt(2 / 64) }] } }),
  oneCell: {},
};

export const steadyState = [
  ...scenariosOf("steady-state/auto", EVERY_BIN, [
    [ONE_BIN, epochs(5)],
    [ONE_BIN, epochs(10)],
    [ONE_BIN, epochs(15)],
    ONE_BIN,
    [ONE_BIN, epochs(100)],
    [ONE_BIN, epochs(10), correlated(0.5)],
    [ONE_BIN, epochs(10), correlated(0.9)],
    [ONE_BIN, epochs(5), correlated(0.9)],
    [ONE_BIN, TWO],
    [ONE_BIN, THREE_GROUPS],
    [TWO, PARTICIPANTS],
    [THREE_GROUPS, PARTICIPANTS],
    ARTEFACTS,
    ...powerCurves(RESPONSE),
  ]),
  ...scenariosOf("steady-state/t2circ", EVERY_BIN, [
    EXACT,
    [epochs(2), EXACT],
    [sizes(3, 20), EXACT],
    [TWO, PARTICIPANTS, epochs(4), EXACT],
    [PERMUTED, correlated(0.9), EXACT],
    OFF_GRID,
    [MORLET, { signals: { sampleRate: 64 }, cells: { fromSeconds: 0.25 } }],
    [ONE_BIN, epochs(10), correlated(0.9), breaks("uncorrelated"), LIBERAL],
    [UNEQUAL_NOISE, breaks("same variance"), LIBERAL],
    ARTEFACTS,
    ...powerCurves(RESPONSE),
  ]),
  ...scenariosOf("steady-state/t2", EVERY_BIN, [
    EXACT,
    [epochs(3), EXACT],
    [sizes(3, 4), EXACT],
    [TWO, PARTICIPANTS, epochs(5), EXACT],
    [epochs(10), correlated(0.9), EXACT],
    [UNEQUAL_NOISE, breaks("same covariance"), LIBERAL],
    ...powerCurves(RESPONSE),
  ]),
  ...scenariosOf("steady-state/anova-circ", EVERY_BIN, [
    [THREE_GROUPS, EXACT],
    [sizes(2, 3, 4), EXACT],
    [THREE_GROUPS, PARTICIPANTS, epochs(3), EXACT],
    [THREE_GROUPS, PARTICIPANTS, PERMUTED, EXACT],
    [THREE_GROUPS, correlated(0.9), breaks("uncorrelated"), LIBERAL],
    ...powerCurves(change({}, {}), true),
  ]),
  ...scenariosOf("steady-state/manova", EVERY_BIN, [
    THREE_GROUPS,
    sizes(3, 4, 10),
    [THREE_GROUPS, correlated(0.9)],
    [THREE_GROUPS, PARTICIPANTS, epochs(6), EXACT],
    ...powerCurves(change({}, {}), true),
  ]),
  ...scenariosOf("steady-state/condition-index", EVERY_BIN, [
    EXACT,
    [epochs(4), EXACT],
    [epochs(200), EXACT],
    THREE_GROUPS,
    [ARTEFACTS, LIBERAL],
    ...powerCurves(ELONGATION),
  ]),
  ...scenariosOf("steady-state/f-test", NEIGHBOURS, [
    [epochs(1), EXACT],
    [epochs(5), options({ neighbours: 1 }), EXACT],
    [epochs(1), PINK, breaks("flat spectrum")],
    ...powerCurves(AMONG_NEIGHBOURS),
  ]),
];
