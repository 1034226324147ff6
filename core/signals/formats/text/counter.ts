import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Segment } from "../../recording.ts";
import type { Timing } from "../clock.ts";

/** Breaks the recording wherever a counter that wraps round skips. */
export function counterTiming(file: ByteSource, counter: Float64Array, sampleRate: number): Timing {
  const rise = (i: number): number => counter[i] - counter[i - 1];
  const share = (step: number): number =>
    counter.reduce((count, _, i) => count + (rise(i) === step ? 1 : 0), 0) / counter.length;
  // A Cyton with 16 channels counts in twos, and a Ganglion gives two samples each count.
  const paired = share(0) > 0.45 && share(1) > 0.45;
  const step = paired ? 1 : [1, 2].find((candidate) => share(candidate) > 0.9);
  if (!step || !counter.every(Number.isFinite)) return { sampleRate, warnings: [] };
  // Between cycles, a Ganglion may send one sample alone, as number 0.
  const isCounted = (i: number): boolean => !paired || counter[i] !== 0 || rise(i) === 0 || rise(i + 1) === 0;
  const least = counter.reduce((a, b, i) => (isCounted(i) ? Math.min(a, b) : a), Infinity);
  const cycle = counter.reduce((a, b) => Math.max(a, b), least) - least + step;
  const segments: Segment[] = [{ startSeconds: 0, samples: 0 }];
  let [lost, previous] = [0, Number.NaN];
  for (let i = 0; i < counter.length; i++) {
    if (isCounted(i)) {
      const repeats = counter[i] === previous;
      const skipped = repeats ? 0 : (counter[i] - previous - step + cycle) % cycle;
      if (skipped > 0) lost += Math.ceil(skipped / step) * (paired ? 2 : 1);
      if (skipped > 0 || (repeats && !paired)) segments.push({ startSeconds: (i + lost) / sampleRate, samples: 0 });
      previous = counter[i];
    }
    segments[segments.length - 1].samples++;
  }
  if (segments.length === 1) return { sampleRate, warnings: [] };
  const message = `The sample counter of ${quoted(file.name)} skips in ${segments.length - 1} places, so at least ${lost} samples were lost. No epoch crosses those places.`;
  return { sampleRate, segments, warnings: [{ code: "time-gaps", message }] };
}
