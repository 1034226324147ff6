import {
  BANDS,
  breaks,
  coherency,
  epochs,
  given,
  MULTITAPER,
  options,
  overlap,
  SEPARATE_BINS,
  UNEVEN,
  VARYING_POWER,
  WIDE_BAND,
} from "./parts.ts";
import { type Part, type Parts, scenariosOf } from "./scenario.ts";
import { correlated, EVERY_BIN, NOISE_SD, response } from "./steady-state.ts";

const COVERAGE: Part = { measure: "coverage", request: { resamples: 399 } };
const [_JACKKNIFE, CHI_SQUARE, BOOTSTRAP] = ["jackknife", "chi-square", "bootstrap"].map((interval) =>
  options({ interval }),
);

/** White noise of unit variance has a one-sided density of 2/sampleRate; a log-normal gain multiplies it by exp(SD²/2). */
const POWER: Part = { column: "power", truth: 2 / 64 };
const VARYING = [VARYING_POWER, { truth: (2 / 16) * Math.exp(0.5 ** 2 / 2) }];
/** One bin cannot show that power varies, and many can. */
const WHOLE_SPECTRUM: Part = {
  name: "29 bins",
  signals: { sampleRate: 64 },
  request: { frequencies: { min: 2, max: 30 } },
  truth: (2 / 64) * Math.exp(0.5 ** 2 / 2),
};
/** A filter leaves nearly all of the unit variance in 6 of the band's 25 bins. */
const FILTERED_BAND: Part = {
  name: "a band that is mostly empty",
  signals: { noise: { highPass: { hertz: 9, order: 8 }, lowPass: { hertz: 14, order: 8 } } },
  request: { frequencies: { bands: { wide: [3, 27] } } },
  truth: 1 / 25,
  independentCells: false,
};
const MEDIAN = options({ average: "median" });

const magnitude = (value: number): Parts => [
  { name: "magnitude", column: "magnitude", truth: value },
  coherency(value),
];
const phase = (value: number): Parts => [{ name: "phase", column: "phase", truth: 0 }, coherency(value)];

const amplitude = (size: number): Part => ({
  name: `amplitude ${size} SD`,
  column: "amplitude",
  truth: size * NOISE_SD,
  signals: response(size),
});
const responsePhase = (size: number): Part => ({
  name: `phase at amplitude ${size} SD`,
  column: "phase",
  truth: Math.PI / 4,
  signals: response(size),
});

export const intervals = [
  ...scenariosOf(
    "power/estimate",
    [SEPARATE_BINS, COVERAGE, POWER],
    [
      ...[3, 5, 10, 30].map(epochs),
      MULTITAPER,
      BANDS,
      overlap(0.75),
      [VARYING, breaks("varies little between epochs")],
      [CHI_SQUARE, MULTITAPER],
      [CHI_SQUARE, BANDS],
      [CHI_SQUARE, FILTERED_BAND],
      [MEDIAN, FILTERED_BAND, epochs(100)],
      [CHI_SQUARE, overlap(0.75)],
      [CHI_SQUARE, VARYING, breaks("stationary Gaussian")],
      [CHI_SQUARE, VARYING, WHOLE_SPECTRUM],
      ...[5, 10, 30].map((count) => [BOOTSTRAP, epochs(count)]),
      ...[8, 30].map((count) => [MEDIAN, epochs(count)]),
      [MEDIAN, MULTITAPER],
      [MEDIAN, overlap(0.5)],
    ],
  ),
  ...scenariosOf(
    "coherence/estimate",
    [SEPARATE_BINS, COVERAGE],
    [
      ...[0, 0.1, 0.2, 0.5, 0.9].map(magnitude),
      ...[0.2, 0.5, 0.9].map((value) => [magnitude(value), epochs(5)]),
      [magnitude(0.5), MULTITAPER],
      ...UNEVEN.map((uneven) => [magnitude(0), uneven]),
      [magnitude(0.5), WIDE_BAND],
      [magnitude(0.5), overlap(0.75)],
      [magnitude(0.5), given(1)],
      ...[0.1, 0.3, 0.5, 0.9].map(phase),
      [phase(0.9), epochs(5)],
      ...[0, 0.2, 0.5, 0.9].map((value) => [BOOTSTRAP, magnitude(value)]),
      [BOOTSTRAP, magnitude(0.5), epochs(8)],
      [BOOTSTRAP, magnitude(0.9), epochs(8)],
      ...[0.3, 0.9].map((value) => [BOOTSTRAP, phase(value)]),
      [BOOTSTRAP, options({ average: "marginal-median" }), magnitude(0), { request: { resamples: 199 } }],
      [BOOTSTRAP, options({ average: "marginal-median" }), phase(0.5), { request: { resamples: 199 } }],
    ],
  ),
  ...scenariosOf(
    "steady-state/estimate",
    [EVERY_BIN, COVERAGE],
    [
      ...[0, 0.1, 0.3, 1].map(amplitude),
      ...[0, 0.5, 3].map((size) => [amplitude(size), epochs(6)]),
      ...[0, 1].map((size) => [amplitude(size), correlated(0.9, size)]),
      ...[0.3, 1].map(responsePhase),
      ...["circular", "ellipse"].flatMap((interval) =>
        [amplitude(0), amplitude(1), responsePhase(1)].map((truth) => [options({ interval }), truth, epochs(10)]),
      ),
      [options({ interval: "circular" }), amplitude(0), correlated(0.9)],
    ],
  ),
];
