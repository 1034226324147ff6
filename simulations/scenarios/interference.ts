// Drift, mains, references and artefacts: each as it comes, and after doing what its warning says.
import { breaks, EXACT, FEW_DRAWS, groups, HELD, LIBERAL, ONE_BIN, options } from "./parts.ts";
import { type Part, scenariosOf } from "./scenario.ts";

const ANY_CELL: Part = { measure: "family-wise", signals: { sampleRate: 16, epochs: 20 } };
const CONTINUOUS: Part = { signals: { continuous: true }, request: { epochs: { seconds: 1 } } };

export const DRIFT: Part = { name: "drift", signals: { drift: { slope: 2 } } };
export const WANDERING: Part = { name: "a wandering baseline", signals: { drift: { slopeSd: 3 } } };
const SETTLING: Part = { name: "an electrode settles", signals: { drift: { slope: 30, settlingSeconds: 10 } } };
const LEFT_IN = [options({ detrend: "mean" }), LIBERAL];

/** At 128 Hz, in two unrelated recordings. */
const MAINS: Part = {
  name: "unrelated hum",
  measure: "family-wise",
  signals: { sampleRate: 128, epochs: 15, mains: { amplitude: 3, link: "independent" } },
  request: { frequencies: { min: 48, max: 52 } },
};

const SHARED_REFERENCE: Part = {
  name: "a common reference",
  measure: "family-wise",
  signals: { sampleRate: 16, epochs: 20, commonReference: 1 },
};

const UNLOCKED: Part = {
  name: "a rhythm of random phase",
  signals: { sampleRate: 32, epochs: 20, tones: [{ hertz: 8, amplitude: 0.7, phase: "random" }] },
  request: { frequencies: [8] },
};

const ONE_WAVEFORM = [
  ONE_BIN,
  { name: "one artefact in x and y", signals: { artefacts: { share: 0.2, link: "same-waveform" as const } } },
];
const LARGE_LEFT_OUT: Part = { name: "maxPeakToPeak", request: { epochs: { maxPeakToPeak: 9 } }, ...HELD };

export const interference = [
  ...scenariosOf("steady-state/t2", ANY_CELL, [[DRIFT, LEFT_IN], DRIFT, [SETTLING, CONTINUOUS]]),
  ...scenariosOf("steady-state/t2circ", ANY_CELL, [[DRIFT, CONTINUOUS], WANDERING]),
  ...scenariosOf("steady-state/auto", [ANY_CELL, HELD], [DRIFT]),
  ...scenariosOf("steady-state/f-test", UNLOCKED, [[{ request: { neighbours: 5 } }, breaks("no rhythm"), LIBERAL]]),
  ...scenariosOf("steady-state/t2", UNLOCKED, [EXACT]),
  ...scenariosOf("coherence/parametric", {}, [
    [ANY_CELL, DRIFT, LEFT_IN],
    [ANY_CELL, DRIFT],
    [MAINS, LIBERAL],
    [MAINS, options({ removeLines: 50 }), HELD],
    [SHARED_REFERENCE, LIBERAL],
  ]),
  ...scenariosOf("power/rank", MAINS, [
    [options({ removeLines: 50, alternative: "greater" }), { request: { frequencies: { min: 42, max: 58 } } }, HELD],
  ]),
  ...scenariosOf("coherence/permutation", [SHARED_REFERENCE, FEW_DRAWS], [[options({ statistic: "wpli" }), HELD]]),
  ...scenariosOf("coherence/spatial-signed-rank", ONE_WAVEFORM, [LIBERAL, LARGE_LEFT_OUT]),
  ...scenariosOf("power-difference/mann-whitney", ONE_BIN, [
    [groups("artefacts in 20% of one group", { artefacts: { share: 0.2 } }, {}), LARGE_LEFT_OUT],
  ]),
];
