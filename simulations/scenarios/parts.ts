// The situations that the families share. Unless a part says otherwise there are 30 epochs of 1 s of white noise at 64 Hz.
import type { Part, SignalChanges } from "./scenario.ts";

export const EXACT: Part = { expect: "exact" };
export const HELD: Part = { expect: "held" };
export const LIBERAL: Part = { expect: "liberal" };
export const breaks = (assumption: string): Part => ({ breaks: assumption });

/** Hann's window reaches one bin to each side, so in Gaussian white noise these are exactly independent. */
export const SEPARATE_BINS: Part = {
  request: { frequencies: [2, 5, 8, 11, 14, 17, 20, 23, 26, 29] },
  independentCells: true,
};

/** For data whose bins share something, such as an artefact, and for warnings that speak of one cell. */
export const ONE_BIN: Part = { signals: { sampleRate: 16 }, request: { frequencies: [4] }, independentCells: false };

/** Further apart than the bandwidth. */
const FAR_BINS = [4, 10, 16, 22, 28];

export const epochs = (count: number): Part => ({
  name: count === 1 ? "1 epoch" : `${count} epochs`,
  signals: { epochs: count },
});

export const sizes = (...counts: number[]): Part => ({
  name: `${counts.join(" against ")} epochs`,
  groups: counts.map((count) => ({ epochs: count })),
});

export const groups = (name: string, ...each: SignalChanges[]): Part => ({ name, groups: each });
export const TWO_GROUPS: Part = { groups: [{}, {}] };
export const THREE_GROUPS = groups("three groups", {}, {}, {});

export function options(request: Record<string, unknown>): Part {
  const text = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  const named = Object.entries(request).map(([field, value]) => `${field} ${text(value)}`);
  return { name: named.join(", "), request };
}

/** With 199 draws a test is still exact at 0.05 and at 0.01. */
export const FEW_DRAWS: Part = { request: { resamples: 199 } };
export const PERMUTED = [options({ pMethod: "permutation" }), FEW_DRAWS];

export const coherency = (value: number, phase = 0): Part => ({
  name: `coherency ${value}`,
  signals: { coupling: { coherency: value, phase } },
});

export const HEAVY_TAILS = [
  ONE_BIN,
  { name: "heavy tails", signals: { noise: { distribution: "heavy-tailed" } } },
] as const;
export const LAPLACE = [ONE_BIN, { name: "Laplace noise", signals: { noise: { distribution: "laplace" } } }] as const;
export const VARYING_POWER = [ONE_BIN, { name: "power varies between trials", signals: { logPowerSd: 0.5 } }];
export const ARTEFACTS = [ONE_BIN, { name: "artefacts in 10%", signals: { artefacts: { share: 0.1 } } }];

export const PINK: Part = { name: "1/f", signals: { noise: { exponent: 1 } } };
export const ALPHA_RHYTHM: Part = {
  name: "1/f with alpha",
  signals: { noise: { exponent: 1, rhythm: { hertz: 10, widthHz: 1, height: 10 } } },
};

/** One cell, whose bins or tapers see an uneven spectrum. */
const uneven = (name: string, request: Record<string, unknown>): Part[] => [
  ALPHA_RHYTHM,
  { name, request, signals: { sampleRate: 128 }, independentCells: false },
];
export const ALPHA_BAND = uneven("8 to 13 Hz", { frequencies: { bands: { alpha: [8, 13] } } });
export const WIDE_BAND = uneven("1 to 40 Hz", { frequencies: { bands: { wide: [1, 40] } } });
export const ALPHA_TAPERS = uneven("multitaper at 8 to 12 Hz", {
  transform: { type: "multitaper" },
  frequencies: { min: 8, max: 12 },
});
export const UNEVEN = [ALPHA_BAND, WIDE_BAND, ALPHA_TAPERS];

export const MULTITAPER: Part = {
  name: "multitaper",
  request: { transform: { type: "multitaper", timeBandwidth: 2 }, frequencies: FAR_BINS },
};

export const BANDS: Part = {
  name: "bands",
  request: { frequencies: { bands: { a: [2, 5], b: [8, 11], c: [14, 17], d: [20, 23], e: [26, 29] } } },
};

/** The times are 5σ apart, and the first feels the edge. */
export const MORLET: Part = {
  name: "Morlet",
  request: { transform: { type: "morlet", cycles: 5, stepSeconds: 0.25 }, frequencies: [16] },
};

export const SLIDING: Part = {
  name: "sliding window",
  request: { transform: { windowSeconds: 0.5, stepSeconds: 0.5 }, frequencies: FAR_BINS },
};

/** Overlap links bins up to twice as far apart, so fewer are counted. */
export const overlap = (fraction: number): Part => ({
  name: `${100 * fraction}% overlap`,
  signals: { continuous: true, epochs: 15 },
  request: { epochs: { seconds: 1, overlap: fraction }, frequencies: [3, 8, 13, 18, 23, 28] },
});

/** Each group is a recording of its own, so the default would allow for slow changes too, and hide a wrong count. */
export const overlapInGroups = (fraction: number, pMethod = "asymptotic"): Part[] => [
  overlap(fraction),
  options({ pMethod }),
  HELD,
];

export const spikes = (rate: number, ...signals: ("x" | "y")[]): Part[] => [
  ONE_BIN,
  { name: `${signals.join(" and ")} as ${rate} spikes/s`, signals: { spikes: { rate, signals, modulation: 0 } } },
];

export const given = (count: number): Part => ({ name: `${count} given`, signals: { given: { count } } });

/** The same response in x and y, in every epoch, at each bin that is counted. */
export const EVOKED: Part = {
  name: "evoked response in both",
  signals: { tones: [2, 5, 8, 11, 14, 17, 20, 23, 26, 29].map((hertz) => ({ hertz, amplitude: 0.3, gainY: 1 })) },
};
export const SUBTRACT_EVOKED = [EVOKED, { name: "subtractEvoked", request: { subtractEvoked: true } }];

export const PAIRED = [ONE_BIN, { name: "paired", paired: true, signals: { logPowerSd: 1 } }];

export const TRANSFORMS = [MULTITAPER, BANDS, MORLET];
