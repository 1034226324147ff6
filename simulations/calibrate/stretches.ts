// The pieces of a group that can be moved about independently.
import type { Group } from "../../core/pipeline/dataset/dataset.ts";

/** Where epochs overlap, a stretch is this many times as long as the gap after it, if that leaves enough stretches. */
const [STRETCH_OVER_GAP, ENOUGH_STRETCHES] = [5, 16];

/** The most later epochs that one epoch shares samples with, for starts in rising order. */
function reachOf(starts: readonly number[], seconds: number): number {
  let reach = 0;
  for (let first = 0; first + reach + 1 < starts.length; ) {
    if (starts[first + reach + 1] - starts[first] < seconds * (1 - 1e-6)) reach++;
    else first++;
  }
  return reach;
}

/**
 * Equally long runs of consecutive epochs, no two of which share a sample. Without overlap each is one epoch. With it,
 * moving single epochs would undo the dependence that the test has to cope with, so runs move whole, and the epochs that
 * bridge two runs are left out.
 */
export function stretchesOf({ n, timing }: Group): number[][] {
  const order = Array.from({ length: n }, (_, i) => i);
  if (!timing) return order.map((index) => [index]);
  order.sort((a, b) => timing.starts[a] - timing.starts[b]);
  const gap = reachOf(
    order.map((index) => timing.starts[index]),
    timing.seconds,
  );
  const length = Math.max(1, Math.min(STRETCH_OVER_GAP * gap, Math.floor((n + gap) / ENOUGH_STRETCHES) - gap));
  const step = length + gap;
  return Array.from({ length: Math.floor((n + gap) / step) }, (_, i) => order.slice(i * step, i * step + length));
}

/** What to add to a surrogate's description. */
export function stretchesText({ n }: Group, stretches: readonly number[][]): string {
  const [{ length }] = stretches;
  const unused = n - length * stretches.length;
  if (unused === 0) return "";
  const how = length > 1 ? `they move in ${stretches.length} runs of ${length}, and ` : "";
  return ` The epochs overlap, so ${how}${unused} are left out to keep apart those that share samples.`;
}
