// Spikes whose rate follows a rhythm of the field. A modulation m gives each spike a phase consistency of (m/2)².
import { type Effect, powerCurves } from "./curves.ts";
import { epochs, groups, LIBERAL } from "./parts.ts";
import { type Part, type SignalChanges, scenariosOf } from "./scenario.ts";

const firing = (rate: number, modulation: number): SignalChanges => ({ spikes: { rate, modulation } });

const RHYTHM: Part = {
  signals: {
    sampleRate: 32,
    noise: { sd: 0.5, sdY: 0 },
    tones: [{ hertz: 4, amplitude: 1, phase: "random", gainY: 1 }],
    ...firing(10, 0),
  },
  request: { frequencies: [4] },
};

const MODULATION = { label: "modulation of the rate", values: [0.1, 0.2, 0.3, 0.4, 0.6], oneCell: {} };
const LOCKING: Effect = { ...MODULATION, usual: 0.2, at: (depth) => ({ signals: firing(10, depth) }) };
const TIGHTER: Effect = {
  ...MODULATION,
  usual: 0.3,
  at: (more) => ({ groups: [firing(10, 0.3 + more), firing(10, 0.3)] }),
};

const rates = (modulation: number): Part =>
  groups(`30 against 5 spikes/s, modulation ${modulation}`, firing(30, modulation), firing(5, modulation));

export const spikeField = [
  ...scenariosOf("coherence/spike-ppc", RHYTHM, [
    {},
    [epochs(100), { name: "1 spike/s", signals: firing(1, 0) }],
    ...powerCurves(LOCKING),
  ]),
  ...scenariosOf("coherence-difference/spike-ppc", RHYTHM, [rates(0.6), rates(0), ...powerCurves(TIGHTER)]),
  ...scenariosOf("coherence-difference/spatial-rank", RHYTHM, [[rates(0.6), LIBERAL]]),
];
