// Conditions that take turns in one recording whose power changes slowly.
import { groups, LIBERAL, options } from "./parts.ts";
import { type Part, scenariosOf } from "./scenario.ts";

const RECORDING: Part = { signals: { sampleRate: 16, epochs: 40 }, groups: [{}, {}], request: { frequencies: [4] } };

const BLOCKS: Part = { name: "blocks of 10 epochs", order: 10 };
const HALVES: Part = { name: "one condition after the other", order: 40 };
const AT_RANDOM: Part = { name: "random order", order: "random" };
const SEPARATE: Part = {
  name: "separate recordings",
  signals: { continuous: true },
  request: { epochs: { seconds: 1 } },
};

const wandering = (logSd: number, seconds: number): Part => ({
  name: `power wanders over ${seconds} s`,
  signals: { slowPower: { logSd, seconds } },
});
const WANDERING = wandering(0.5, 10);
const RISING: Part = { name: "power rises steadily", signals: { slowPower: { logTrend: 0.7 } } };

/** A shared tone, whose coherence falls as the noise rises. */
const WANDERING_COHERENCE: Part = {
  name: "coherence wanders over 10 s",
  signals: { tones: [{ hertz: 4, amplitude: 0.8, gainY: 1 }], slowPower: { logSd: 0.7, seconds: 10, of: "noise" } },
};
const WANDERING_RESPONSE: Part = {
  name: "the response wanders over 10 s",
  signals: { tones: [{ hertz: 4, amplitude: 1.5 }], slowPower: { logSd: 0.5, seconds: 10 } },
};

const BAND: Part = { name: "one band", request: { frequencies: { bands: { all: [2, 6] } } } };
const MULTITAPER: Part = { name: "multitaper", request: { transform: { type: "multitaper", timeBandwidth: 2 } } };
const OVERLAPPING: Part = { name: "50% overlap", signals: { epochs: 20 }, request: { epochs: { overlap: 0.5 } } };
const INDEPENDENT = [options({ pMethod: "asymptotic" }), LIBERAL];

const familyWise = (correction: string): Part[] => [
  { name: "family-wise", measure: "family-wise", request: { frequencies: { min: 1, max: 7 }, resamples: 99 } },
  options({ correction }),
];

export const timeOrder = [
  ...scenariosOf("power-difference/mann-whitney", RECORDING, [
    BLOCKS,
    ...[BLOCKS, HALVES, SEPARATE, AT_RANDOM].map((order) => [order, WANDERING]),
    [BLOCKS, WANDERING, BAND],
    [BLOCKS, WANDERING, BAND, INDEPENDENT],
    [HALVES, RISING, BAND],
    [HALVES, wandering(0.7, 100), BAND],
    ...["bh", "max"].map((correction) => [BLOCKS, WANDERING, familyWise(correction)]),
    [BLOCKS, WANDERING, familyWise("cluster")],
    [
      BLOCKS,
      WANDERING,
      groups("power ratio 4", { gain: 2 }, {}),
      { hypothesis: "alternative", expect: "detected" } as const,
    ],
  ]),
  ...scenariosOf("power-difference/t", RECORDING, [[SEPARATE, WANDERING, OVERLAPPING]]),
  ...scenariosOf("power-difference/wilcoxon", RECORDING, [[HALVES, WANDERING, BAND]]),
  ...scenariosOf("power-difference/jackknife", RECORDING, [[BLOCKS, WANDERING, MULTITAPER]]),
  ...scenariosOf("power-difference/kruskal-wallis", RECORDING, [
    [groups("three groups", {}, {}, {}), BLOCKS, WANDERING, BAND],
  ]),
  ...scenariosOf("coherence-difference/spatial-rank", RECORDING, [[BLOCKS, WANDERING_COHERENCE]]),
  ...scenariosOf("coherence-difference/jackknife", RECORDING, [[BLOCKS, WANDERING_COHERENCE]]),
  ...scenariosOf("steady-state/t2", RECORDING, [
    [BLOCKS, WANDERING_RESPONSE],
    [BLOCKS, WANDERING_RESPONSE, INDEPENDENT],
  ]),
];
