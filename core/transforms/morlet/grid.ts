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
  { cycles, stepSeconds: askedStep }: MorletSettings,
  asked: FrequencySettings | undefined,
  slowest: Sampling,
): Pick<Transform, "settings" | "warnings"> & { grid: Required<Omit<Grid, "bands">>; stepSeconds: number } {
  if (!(cycles >= 1 && cycles <= 1000)) {
    throw new SpecstatError(
      "invalid-request",
      "transform.cycles",
      `A wavelet has from 1 to 1000 cycles, not ${cycles}. 7 is usual.`,
    );
  }
  checkPositive(askedStep, "transform.stepSeconds");
  const stepSeconds = askedStep ?? smoothLength(Math.ceil(slowest.length / MOST_DEFAULT_TIMES)) / slowest.sampleRate;
  const count = Math.floor((slowest.length - 1 + SLACK) / (stepSeconds * slowest.sampleRate)) + 1;
  const seconds = secondsOf(slowest);
  const fromEnd = (index: number): number => Math.min(index * stepSeconds, seconds - index * stepSeconds) * (1 + 1e-9);
  const innermost = fromEnd(Math.min(count - 1, Math.round(seconds / 2 / stepSeconds)));
  const lowestClear = cycles / (2 * innermost);

  const { frequencies, adjacent, settings } = chooseFrequencies(asked ?? {}, cycles, slowest, count, lowestClear);
  const times = Array.from({ length: count }, (_, index) => rounded(index * stepSeconds, DECIMAL));
  const edge = new Uint8Array(frequencies.length * count);
  frequencies.forEach((hz, row) => {
    for (let index = 0; index < count; index++) edge[row * count + index] = fromEnd(index) < cycles / (2 * hz) ? 1 : 0;
  });
  const unclear = frequencies.filter((hz) => innermost < cycles / (2 * hz));
  return {
    grid: { frequencies, adjacent, times, edge },
    settings: { transform: { type: "morlet", cycles, stepSeconds }, frequencies: settings },
    warnings: unclear.length > 0 ? [edgeWarning(unclear, cycles, stepSeconds, seconds)] : [],
    stepSeconds,
  };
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
): { frequencies: number[]; adjacent: boolean[]; settings: FrequencySettings } {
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
    const adjacent = asked.map(
      (hz, row) => hz > asked[row - 1] && hz - asked[row - 1] <= morletBandwidthHz((hz + asked[row - 1]) / 2, cycles),
    );
    return { frequencies: [...asked], adjacent, settings: asked };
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
  const { step = 1 } = asked;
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
  return { frequencies, adjacent: frequencies.map((_, row) => row > 0), settings: { min, max, step } };
}
