import { SpecstatError, type Warning } from "../../errors.ts";
import { smoothLength } from "../../numerics/fft.ts";
import {
  checkBelowNyquist,
  checkGridSize,
  checkPositive,
  checkSomeFrequencies,
  isList,
  rounded,
  SLACK,
  secondsOf,
} from "../grid.ts";
import type { FrequencySettings, Grid, Sampling, Transform, TransformSettings } from "../transform.ts";

export type MorletSettings = Extract<TransformSettings, { type: "morlet" }>;

const MOST_DEFAULT_TIMES = 200;
/** Digits that make a multiple of a decimal step the decimal that was meant. */
const DECIMAL = 14;

/** Two standard deviations of the wavelet's spectrum each side: wavelets this far apart correlate by 0.02. */
export const morletBandwidthHz = (hz: number, cycles: number): number => (4 * hz) / cycles;

export function chooseMorletGrid(
  { cycles: askedCycles, stepSeconds: askedStep }: MorletSettings,
  asked: FrequencySettings | undefined,
  slowest: Sampling,
): Pick<Transform, "settings" | "warnings"> & { grid: Required<Omit<Grid, "bands">>; stepSeconds: number } {
  const listed = typeof askedCycles === "number" ? [askedCycles] : Object.values(askedCycles);
  const odd = listed.find((cycles) => !(cycles >= 1 && cycles <= 1000));
  if (odd !== undefined) {
    const detail = `A wavelet has from 1 to 1000 cycles, not ${odd}. 7 is usual.`;
    throw new SpecstatError("invalid-request", "transform.cycles", detail);
  }
  const lowest = isList(askedCycles) || typeof askedCycles === "number" ? listed[0] : askedCycles.min;
  checkPositive(askedStep, "transform.stepSeconds");
  const stepSeconds = askedStep ?? smoothLength(Math.ceil(slowest.length / MOST_DEFAULT_TIMES)) / slowest.sampleRate;
  const count = Math.floor((slowest.length - 1 + SLACK) / (stepSeconds * slowest.sampleRate)) + 1;
  const seconds = secondsOf(slowest);
  const fromEnd = (index: number): number => Math.min(index * stepSeconds, seconds - index * stepSeconds) * (1 + 1e-9);
  const innermost = fromEnd(Math.min(count - 1, Math.round(seconds / 2 / stepSeconds)));
  const lowestClear = lowest / (2 * innermost);

  const { frequencies, settings } = chooseFrequencies(asked ?? {}, lowest, slowest, count, lowestClear);
  const cycles = cyclesAt(frequencies, askedCycles);
  const adjacent = frequencies.map((hz, row) => {
    const step = hz - frequencies[row - 1];
    return (
      step > 0 && (!isList(settings) || step <= morletBandwidthHz(hz - step / 2, (cycles[row] + cycles[row - 1]) / 2))
    );
  });
  const times = Array.from({ length: count }, (_, index) => rounded(index * stepSeconds, DECIMAL));
  const edge = new Uint8Array(frequencies.length * count);
  frequencies.forEach((hz, row) => {
    for (let index = 0; index < count; index++)
      edge[row * count + index] = fromEnd(index) < cycles[row] / (2 * hz) ? 1 : 0;
  });
  const unclear = frequencies.filter((hz, row) => innermost < cycles[row] / (2 * hz));
  const slowestCycles = cycles[frequencies.indexOf(unclear.reduce((a, b) => Math.min(a, b), unclear[0]))];
  return {
    grid: { frequencies, cycles, adjacent, times, edge },
    settings: { transform: { type: "morlet", cycles: askedCycles, stepSeconds }, frequencies: settings },
    warnings: unclear.length > 0 ? [edgeWarning(unclear, rounded(slowestCycles), stepSeconds, seconds)] : [],
    stepSeconds,
  };
}

function cyclesAt(frequencies: readonly number[], asked: MorletSettings["cycles"]): number[] {
  if (typeof asked === "number") return frequencies.map(() => asked);
  if (isList(asked)) {
    if (asked.length === frequencies.length || asked.length === 1)
      return frequencies.map((_, row) => asked[row] ?? asked[0]);
    const detail = `transform.cycles lists ${asked.length} values, and there are ${frequencies.length} frequencies. Give one for each, or {"min": 3, "max": 10} for a rise with frequency.`;
    throw new SpecstatError("shape-mismatch", "transform.cycles", detail);
  }
  const [low, high] = [frequencies.reduce((a, b) => Math.min(a, b)), frequencies.reduce((a, b) => Math.max(a, b))];
  return frequencies.map((hz) => asked.min + (asked.max - asked.min) * ((hz - low) / (high - low) || 0));
}

/** 1 Hz, unless the whole range is below that: then 1, 2 or 5 times a power of ten, for 40 to 100 steps from 0. */
function defaultStep(topHz: number): number {
  if (topHz > 1) return 1;
  const power = 10 ** Math.floor(Math.log10(topHz / 40) + SLACK);
  return rounded(power * ([5, 2].find((factor) => factor * power <= (topHz / 40) * (1 + SLACK)) ?? 1));
}

function edgeWarning(unclear: readonly number[], cycles: number, stepSeconds: number, seconds: number): Warning {
  const [low, high] = [unclear.reduce((a, b) => Math.min(a, b)), unclear.reduce((a, b) => Math.max(a, b))];
  const half = cycles / (2 * low);
  const needed = Math.ceil(half / stepSeconds - SLACK) * stepSeconds + half;
  const where = low === high ? `At ${low} Hz` : `From ${low} to ${high} Hz`;
  const remedy = 2 * half <= seconds ? "a smaller stepSeconds" : "fewer cycles";
  return {
    code: "edge-effects",
    message: `${where} every wavelet runs past an end of the epoch. ${cycles} cycles at ${low} Hz need epochs of ${rounded(needed)} s, and these last ${rounded(seconds)} s. Use longer epochs, higher frequencies or ${remedy}.`,
  };
}

function chooseFrequencies(
  asked: FrequencySettings,
  cycles: number,
  slowest: Sampling,
  times: number,
  lowestClear: number,
): { frequencies: number[]; settings: FrequencySettings } {
  const check = (hz: number, field: string): void => {
    checkBelowNyquist(hz, field, slowest);
    if (hz * secondsOf(slowest) > SLACK) return;
    throw new SpecstatError(
      "frequency-out-of-range",
      field,
      `There is no wavelet at ${hz} Hz. Start higher: ${cycles} cycles fit in these epochs from ${rounded(cycles / secondsOf(slowest))} Hz.`,
    );
  };
  if (isList(asked)) {
    checkSomeFrequencies(asked.length);
    checkGridSize(asked.length, times);
    for (const [row, hz] of asked.entries()) check(hz, `frequencies.${row}`);
    return { frequencies: [...asked], settings: asked };
  }
  if ("bands" in asked) {
    throw new SpecstatError(
      "invalid-request",
      "frequencies.bands",
      'Morlet wavelets take a list or {min, max, step}. For bands over time, use a "fourier" or "multitaper" transform with windowSeconds.',
    );
  }
  checkPositive(asked.step, "frequencies.step");
  if (asked.min !== undefined) check(asked.min, "frequencies.min");
  if (asked.max !== undefined) check(asked.max, "frequencies.max");
  const { step = defaultStep(asked.max ?? slowest.sampleRate / 2) } = asked;
  const { max = rounded((Math.ceil(slowest.sampleRate / 2 / step - SLACK) - 1) * step, DECIMAL) } = asked;
  const firstClear = rounded(Math.ceil(lowestClear / step) * step, DECIMAL);
  const { min = firstClear <= max ? firstClear : step } = asked;
  const count = Math.floor((max - min) / step + SLACK) + 1;
  if (count < 1) {
    throw new SpecstatError(
      "frequency-out-of-range",
      "frequencies",
      `No frequency lies from ${min} to ${max} Hz at a resolution of ${step} Hz. Give min and max, the lower first, or a smaller step.`,
    );
  }
  checkGridSize(count, times);
  const frequencies = Array.from({ length: count }, (_, row) => rounded(min + row * step, DECIMAL));
  return { frequencies, settings: { min, max, step } };
}
