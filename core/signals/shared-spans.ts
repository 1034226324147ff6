// Channels of one file may start, pause and stop at different times, as XDF's streams do. They are compared where all have data.
import type { Budget } from "../budget.ts";
import type { Segment } from "./recording.ts";
import type { Series } from "./series.ts";

type Span = [from: number, to: number];

const spansOf = ({ segments, sampleRate }: Series): Span[] =>
  segments.map(({ startSeconds, samples }) => [startSeconds, startSeconds + samples / sampleRate]);

function intersect(a: readonly Span[], b: readonly Span[]): Span[] {
  const shared: Span[] = [];
  for (let [i, k] = [0, 0]; i < a.length && k < b.length; a[i][1] < b[k][1] ? i++ : k++) {
    const [from, to] = [Math.max(a[i][0], b[k][0]), Math.min(a[i][1], b[k][1])];
    if (from < to) shared.push([from, to]);
  }
  return shared;
}

/** Each span from the sample nearest to its start. */
function cropped(series: Series, spans: readonly Span[]): Series {
  const { sampleRate } = series;
  const own = spansOf(series);
  let segment = 0;
  const pieces = spans.map(([from, to]) => {
    while (own[segment][1] < to) segment++;
    const first = Math.round((from - own[segment][0]) * sampleRate);
    const samples = Math.min(
      Math.floor((to - from) * sampleRate + 0.5 - 1e-6),
      series.segments[segment].samples - first,
    );
    return { segment, first, samples };
  });
  return {
    ...series,
    segments: pieces.map(
      ({ segment: k, first, samples }): Segment => ({ startSeconds: own[k][0] + first / sampleRate, samples }),
    ),
    read: (piece, first, length, out) => series.read(pieces[piece].segment, pieces[piece].first + first, length, out),
  };
}

/** The series as they are if they start and pause together; nothing if they share no time. */
export function onSharedSpans(all: readonly Series[], budget: Budget): readonly Series[] | undefined {
  const [{ segments }] = all;
  const isInStep = (other: Series): boolean =>
    other.segments === segments ||
    (other.segments.length === segments.length &&
      other.segments.every(({ startSeconds }, k) => startSeconds === segments[k].startSeconds));
  if (all.some(({ trials }) => trials) || all.every(isInStep)) return all;
  const stretches =
    all.length * [...new Set(all.map((one) => one.segments))].reduce((sum, { length }) => sum + length, 0);
  budget.spend({ bytes: 150 * stretches, operations: 500 * stretches }, "Use fewer channels or groups.");
  const shortest = 2 / all.reduce((slowest, { sampleRate }) => Math.min(slowest, sampleRate), Infinity);
  const spans = all
    .map(spansOf)
    .reduce(intersect)
    .filter(([from, to]) => to - from >= shortest);
  return spans.length > 0 ? all.map((series) => cropped(series, spans)) : undefined;
}
