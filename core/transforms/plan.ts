import { SpecstatError } from "../errors.ts";
import { sharedCache } from "../numerics/sized-cache.ts";
import { rounded, secondsOf } from "./grid.ts";
import { planMorlet } from "./morlet/morlet.ts";
import { planTapered } from "./tapered/tapered.ts";
import type { Sampling, Transform, TransformRequest } from "./transform.ts";

/** Rates inferred from time columns differ in their last digits. */
const SAME_DURATION = 1e-6;

const plans = sharedCache<Transform & { keptBytes: number }>(2 ** 22, ({ keptBytes }) => keptBytes);

function plan(request: TransformRequest, samplings: readonly Sampling[]): Transform & { keptBytes: number } {
  const slowest = samplings.reduce((least, sampling) => (sampling.length < least.length ? sampling : least));
  const other = samplings.find((sampling) => Math.abs(secondsOf(sampling) / secondsOf(slowest) - 1) > SAME_DURATION);
  if (other) {
    const [a, b] = [slowest, other].map(
      (s) => `${rounded(secondsOf(s), 8)} s (${s.length} samples at ${s.sampleRate} Hz)`,
    );
    throw new SpecstatError(
      "shape-mismatch",
      "epochs",
      `Epochs of ${a} and of ${b} have different frequency bins. Make all the epochs equally long, and a whole number of samples at every rate.`,
    );
  }
  const { transform } = request;
  if (transform.type === "morlet") return planMorlet(transform, request, slowest, samplings);
  return planTapered(transform, request, slowest, samplings);
}

/** Two with the same `key` give the same coefficients. */
export type KeyedTransform = Transform & { key: string };

/** Fits a transform to the signals of a request. They last equally long; the grid stops at the lowest Nyquist. */
export function planTransform(request: TransformRequest, samplings: readonly Sampling[]): KeyedTransform {
  const { transform, frequencies, detrend, scaling } = request;
  const names = samplings.map(({ length, sampleRate }) => `${length}@${sampleRate}`);
  const key = `${detrend} ${scaling} ${[...new Set(names)]} ${JSON.stringify([transform, frequencies])}`;
  const shared = plans(key, () => {
    // A kept plan must hold neither the caller's samples nor objects that the caller may change.
    const distinct = samplings.filter((_, i) => names.indexOf(names[i]) === i);
    return plan(
      structuredClone({ transform, frequencies, detrend, scaling }),
      distinct.map(({ length, sampleRate }) => ({ length, sampleRate })),
    );
  });
  // These three end up in answers, which their readers may change.
  return {
    ...shared,
    key,
    grid: copied(shared.grid),
    settings: copied(shared.settings),
    warnings: copied(shared.warnings),
  };
}

/** As `structuredClone`, which takes longer than a small transform. */
function copied<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return value.slice() as T;
  if (Array.isArray(value)) return (typeof value[0] === "object" ? value.map(copied) : value.slice()) as T;
  const copy = { ...value };
  for (const name in copy) copy[name] = copied(copy[name]);
  return copy;
}
