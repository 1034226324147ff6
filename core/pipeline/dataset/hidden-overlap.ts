// Epochs that another program cut with an overlap. The request cannot state it, but their samples show it.
import type { Warning } from "../../errors.ts";
import { rounded } from "../../transforms/grid.ts";
import type { Group } from "./dataset.ts";

/** With Hann's taper, epochs that share less than this are all but independent. */
const LEAST_SHARE = 0.25;
/** Fewer samples than this may agree by chance, and so may those of a spike train, which take few values. */
const [FEWEST_SAMPLES, FEWEST_VALUES] = [12, 4];
const PAIRS_TRIED = 3;

/** The share of `next` that repeats the end of `first`, apart from a corrected baseline. */
function sharedPart(first: Float64Array, next: Float64Array): number {
  const { length } = first;
  const step = (values: Float64Array, i: number): number => values[i + 1] - values[i];
  const head = next.subarray(0, FEWEST_SAMPLES);
  if (new Set(head).size < FEWEST_VALUES) return 0;
  // Wider than the rounding of samples that were stored in single precision.
  const tolerance = 1e-3 * (Math.max(...head) - Math.min(...head));
  const repeatsAt = (values: Float64Array, shift: number): boolean => {
    for (let i = 0; i + 1 < length - shift; i++)
      if (!(Math.abs(step(values, shift + i) - step(next, i)) < tolerance)) return false;
    return true;
  };
  const firstRepeat = (values: Float64Array): number => {
    for (let shift = 1; length - shift >= Math.max(FEWEST_SAMPLES, LEAST_SHARE * length); shift++)
      if (repeatsAt(values, shift)) return shift;
    return length;
  };
  const shift = firstRepeat(first);
  // A wave with no noise repeats itself, however it was cut.
  return shift < length && firstRepeat(next) === length ? 1 - shift / length : 0;
}

export function hiddenOverlap({ signals: [{ data, field }], timing }: Group): Warning | undefined {
  if (data.kind !== "sampled" || timing?.known === "times" || data.count <= PAIRS_TRIED) return undefined;
  const [first, next] = [0, 1].map(() => new Float64Array(data.length));
  const shares = Array.from({ length: PAIRS_TRIED }, (_, pair) => {
    const epoch = Math.floor((pair * (data.count - 1)) / PAIRS_TRIED);
    data.read(epoch, first);
    data.read(epoch + 1, next);
    return sharedPart(first, next);
  });
  const [, share] = shares.sort((a, b) => a - b);
  const message = `Neighbouring epochs of "${field}" share ${rounded(100 * share, 2)}% of their samples, but are counted as independent, so p is too small and intervals are too short. Send the continuous recording, and set epochs.seconds and epochs.overlap; or send epochs that do not overlap.`;
  return share > 0 ? { code: "hidden-overlap", message } : undefined;
}
