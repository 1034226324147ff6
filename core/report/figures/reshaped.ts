// An answer as it is best drawn.
import { type Answer, type Columns, isColumn, siteNames } from "./answer.ts";

function eachColumn(answer: Answer, change: (values: unknown[]) => unknown): Answer {
  const own = (columns: Columns): Columns =>
    Object.fromEntries(
      Object.entries(columns).map(([name, values]) => [name, isColumn(name, values) ? change(values) : values]),
    );
  return { ...(own(answer) as Answer), groups: answer.groups?.map(own) };
}

/** One channel or pair, as if it had been asked for by x and y. */
function withoutSiteAxis({ channels, pairs, ...answer }: Answer): Answer {
  const [x, y = answer.settings.y] = pairs?.[0] ?? channels ?? [];
  const own = eachColumn(answer as Answer, (values) => (values.length === 1 ? values[0] : values));
  return { ...own, settings: { ...answer.settings, x, y } };
}

/** A test against a baseline has no cells there. They come back empty, so that the time axis has no jump. */
function withBaselineTimes(answer: Answer): Answer {
  const { times = [], settings } = answer;
  if (!settings.baseline || times.length < 2) return answer;
  const { fromSeconds, toSeconds } = settings.baseline;
  const step = times.slice(1).reduce((least, time, i) => Math.min(least, time - times[i]), Number.POSITIVE_INFINITY);
  const at = times.filter((time) => time < fromSeconds).length;
  if (times[at] <= toSeconds) return answer;
  const span =
    at === 0
      ? times[0] - fromSeconds
      : at === times.length
        ? toSeconds - times[at - 1]
        : times[at] - times[at - 1] - step / 2;
  // A baseline may be stated far beyond the epoch.
  const count = Math.min(Math.floor(span / step + 1e-6), 4 * times.length);
  const first = at === 0 ? times[0] - count * step : times[at - 1] + step;
  const missing = Array.from({ length: count }, (_, i) => first + i * step);
  const filled = (values: unknown, depth: number): unknown => {
    if (!Array.isArray(values)) return values;
    return depth > 0
      ? values.map((inner) => filled(inner, depth - 1))
      : [...values.slice(0, at), ...missing.map(() => null), ...values.slice(at)];
  };
  const depth = siteNames(answer).length > 0 ? 2 : 1;
  return {
    ...eachColumn(answer, (values) => filled(values, depth)),
    times: [...times.slice(0, at), ...missing, ...times.slice(at)],
  };
}

/** A request may leave out either end of its baseline. */
function withBaselineEnds(answer: Answer): Answer {
  const { settings, times = [0] } = answer;
  if (!settings.baseline) return answer;
  const { startSeconds = Math.min(0, times[0]) } = (settings.epochs ?? {}) as { startSeconds?: number };
  const { fromSeconds = startSeconds, toSeconds = 0 } = settings.baseline;
  return { ...answer, settings: { ...settings, baseline: { fromSeconds, toSeconds } } };
}

export function reshaped(given: Answer): Answer {
  const answer = withBaselineEnds(given);
  return withBaselineTimes(siteNames(answer).length === 1 ? withoutSiteAxis(answer) : answer);
}
