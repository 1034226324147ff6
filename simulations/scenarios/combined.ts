// Faults and options drawn together at random. What is calibrated alone can still fail in company.
import { createRandom, shuffled } from "../generators/random.ts";
import { DRIFT, WANDERING } from "./interference.ts";
import { ALPHA_RHYTHM, FEW_DRAWS, options, TWO_GROUPS } from "./parts.ts";
import { type Part, type Scenario, scenariosOf } from "./scenario.ts";

/** Parts of one kind exclude each other. `for` matches the methods that take them. */
interface Kind {
  parts: Part[];
  for?: RegExp;
}

const RANKS = /rank|mann-whitney|fisher/;
const NOT_STEADY = /^(?!steady-state)/;

const FAULTS: Kind[] = [
  {
    parts: [
      ALPHA_RHYTHM,
      { name: "a knee", signals: { noise: { exponent: 2, kneeHz: 5, knee: "round" } } },
      { name: "a roll-off", signals: { noise: { exponent: 1, lowPass: { hertz: 10 } } } },
    ],
  },
  { parts: [DRIFT, WANDERING] },
  {
    parts: [{ name: "unrelated hum", signals: { mains: { hertz: 12.3, amplitude: 1, link: "independent" } } }],
    for: /^(coherence\/|power-difference)/,
  },
  {
    parts: [{ name: "slow changes of power", signals: { slowPower: { logSd: 0.4, seconds: 10 } } }],
    for: /rank|difference|steady/,
  },
  { parts: [{ name: "artefacts in 10%", signals: { artefacts: { share: 0.1 } } }], for: RANKS },
  { parts: [{ name: "heavy tails", signals: { noise: { distribution: "heavy-tailed" } } }], for: RANKS },
  { parts: [{ name: "a common reference", signals: { commonReference: 1 } }], for: /^(coherence|phase)-difference/ },
];

const MULTITAPER = { type: "multitaper", timeBandwidth: 2 };
const OPTIONS: Kind[] = [
  {
    parts: [
      { name: "multitaper", request: { transform: MULTITAPER } },
      { name: "bands", request: { frequencies: { bands: { low: [1, 4], alpha: [8, 13] } } } },
      {
        name: "multitaper bands",
        request: { transform: MULTITAPER, frequencies: { bands: { low: [1, 4], alpha: [8, 13] } } },
      },
    ],
    for: NOT_STEADY,
  },
  {
    parts: [
      {
        name: "Morlet",
        request: { transform: { type: "morlet", cycles: 4, stepSeconds: 0.25 }, frequencies: [6, 10] },
      },
      {
        name: "sliding window",
        request: { transform: { type: "fourier", windowSeconds: 0.5, stepSeconds: 0.5 }, frequencies: [2, 6, 10] },
      },
    ],
    for: /^steady-state/,
  },
  { parts: ["holm", "max", "cluster"].map((correction) => options({ correction })) },
  { parts: [options({ detrend: "linear" }), options({ removeLines: 12.3 })] },
];

const METHODS = [
  "power-difference/mann-whitney",
  "coherence/spatial-signed-rank",
  "steady-state/t2",
  "coherence/parametric",
  "coherence-difference/spatial-rank",
  "power-difference/jackknife",
  "steady-state/t2circ",
  "coherence/permutation",
  "coherence-difference/permutation",
  "coherence/hotelling",
];

const BASE: Part = {
  measure: "family-wise",
  signals: { sampleRate: 32, epochs: 24 },
  request: { frequencies: [1, 2, 6, 10, 12], ...FEW_DRAWS.request },
};
const ONE_RECORDING: Part = { signals: { continuous: true }, request: { epochs: { seconds: 1 } } };
const IN_TURNS: Part[] = [
  { name: "random order", order: "random" },
  { name: "blocks of 6", order: 6 },
];

/** The scenario of this number: two or three faults, and two options. Each must hold its rate, or warn. */
export function combination(number: number): Scenario {
  const [random, method] = [createRandom("combination", number), METHODS[number % METHODS.length]];
  const pick = (parts: Part[]): Part => parts[random.integer(parts.length)];
  const draw = (kinds: Kind[], count: number): Part[] => {
    const suited = kinds.filter((kind) => kind.for?.test(method) ?? true);
    return shuffled(suited, random)
      .slice(0, count)
      .map(({ parts }) => pick(parts));
  };
  const design = method.includes("difference") ? [TWO_GROUPS, pick(IN_TURNS)] : ONE_RECORDING;
  const parts = [{ name: `combination ${number}` }, draw(FAULTS, 2 + random.integer(2)), draw(OPTIONS, 2), design];
  return scenariosOf(method, BASE, [parts])[0];
}

/** The suite takes the first few. Any other number gives another to try. */
export const combined = Array.from({ length: 6 }, (_, number) => combination(number));
