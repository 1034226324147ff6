// The samples that annotations, or trials with a label, cover.
import { type EpochRule, type Place, type Span, usableSpans } from "./epoching.ts";
import type { RecordingEvent } from "./recording.ts";
import type { Clock } from "./series.ts";

/** In order. Annotations that overlap are one span, and a gap in the data divides one. An event in a trial stands for the whole trial. */
export function spansDuring(series: Clock, events: readonly RecordingEvent[], rule: EpochRule): Span[] {
  const trials = new Set(events.map(({ trial }) => trial));
  const blocks = events.filter(({ trial }) => trial === undefined);
  return usableSpans(series, rule).flatMap((usable) => {
    if (trials.has(usable.segment)) return [usable];
    const { startSeconds } = series.segments[usable.segment];
    const sampleAt = (seconds: number): number => Math.round((seconds - startSeconds) * series.sampleRate);
    const spans: Span[] = [];
    for (const { seconds, durationSeconds = 0 } of blocks) {
      const first = Math.max(usable.first, sampleAt(seconds));
      const end = Math.min(usable.end, sampleAt(seconds) + Math.round(durationSeconds * series.sampleRate));
      const last = spans.at(-1);
      if (end <= first) continue;
      // Rounding alone can make a block start one sample before the last one ends.
      if (last && first < last.end - 1) last.end = Math.max(last.end, end);
      else spans.push({ segment: usable.segment, first: Math.max(first, last?.end ?? 0), end });
    }
    return spans;
  });
}

export function liesWithin({ sampleRate }: Clock, spans: readonly Span[], place: Place, seconds: number): boolean {
  const [from, to] = [place.seconds, place.seconds + seconds].map((time) => Math.round(time * sampleRate));
  return spans.some(({ segment, first, end }) => segment === place.segment && from >= first && to <= end);
}
