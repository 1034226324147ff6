// Which times of a map are its baseline.
import { refuse, type Warning } from "../errors.ts";
import { rounded } from "../report/place.ts";
import type { Transform } from "../transforms/transform.ts";
import type { Axes } from "./cell-map.ts";
import type { Rules } from "./input.ts";
import type { DatasetRequest } from "./schema/request.ts";
import { cellsWarning } from "./sheet.ts";

const SLACK = 1e-9;

/** Times are given by their places in the transform's grid. */
export interface Baseline {
  /** Those of each row that serve. */
  times(row: number): number[];
  /** The times of the answer. */
  others: number[];
  /** Whether a cell of the answer can be compared with the baseline. */
  isComparable(row: number, time: number): boolean;
}

const span = (from: number, to: number): string => `${rounded(from, 5)} to ${rounded(to, 5)} s`;

/** How far a cell sees on each side of its time. */
function reachOf({ settings: { transform }, grid }: Transform, row: number): number {
  if (transform.type !== "morlet") return (transform.windowSeconds ?? 0) / 2;
  return (grid.cycles?.[row] ?? 0) / (2 * grid.frequencies[row]);
}

function warnIfPastEvent(transform: Transform, first: number, last: number, warnings: Warning[]): void {
  const reaches = transform.grid.frequencies.map((_, row) => reachOf(transform, row));
  const past = reaches.flatMap((reach, row) => (first - reach < -SLACK && last + reach > SLACK ? row : []));
  if (past.length === 0) return;
  const hz = past.map((row) => transform.grid.frequencies[row]);
  const where = past.length < reaches.length ? ` at ${rounded(Math.max(...hz), 5)} Hz and below` : "";
  const message = `The baseline's last windows reach past the event${where}, so part of the response is in the baseline and the change comes out too small. Set baseline.toSeconds to ${rounded(-Math.max(...reaches), 3)} or earlier, or use shorter windows or fewer cycles.`;
  warnings.push({ code: "baseline-past-event", message });
}

/** `epoch` is when the epochs start and end, on the clock of `axes`. Gives the axes of the answer too. */
export function planBaseline(
  asked: NonNullable<DatasetRequest["baseline"]>,
  use: Rules["baseline"],
  axes: Axes,
  transform: Transform | undefined,
  epoch: readonly [number, number],
  warnings: Warning[],
): { baseline: Baseline; axes: Axes } {
  const { times, edge, rows, columns } = axes;
  if (!times || !transform)
    refuse(
      "transform",
      'A baseline is some times of a map. Set transform.type to "morlet", or set transform.windowSeconds.',
    );
  const { fromSeconds = epoch[0], toSeconds = 0 } = asked;
  // An epoch's start is rounded to a sample.
  const leeway = (epoch[1] - epoch[0]) / 100;
  if (fromSeconds < epoch[0] - leeway || toSeconds > epoch[1] + leeway || fromSeconds > toSeconds) {
    const detail = `The baseline, ${span(fromSeconds, toSeconds)}, is not a part of the epoch, ${span(...epoch)}. Choose times within it, the earlier first. To take in time before an event, set a negative epochs.startSeconds.`;
    refuse("baseline", detail);
  }
  const isWithin = (time: number): boolean => times[time] >= fromSeconds - SLACK && times[time] <= toSeconds + SLACK;
  const within = [...times.keys()].filter(isWithin);
  const others = [...times.keys()].filter((time) => use === "shown" || !isWithin(time));
  if (within.length === 0 || others.length === 0) {
    const [fault, fix] =
      within.length === 0 ? ["none", "Widen it, or use shorter windows or steps"] : ["all", "Narrow it"];
    refuse(
      "baseline",
      `The baseline, ${span(fromSeconds, toSeconds)}, holds ${fault} of the map's times, which run from ${span(times[0], times[columns - 1])}. ${fix}.`,
    );
  }
  warnIfPastEvent(transform, times[within[0]], times[within[within.length - 1]], warnings);

  // A wavelet that runs past the epoch loses power, which would test as a change. Between conditions the loss cancels.
  const isClear = (row: number, time: number): boolean => !edge?.[row * columns + time];
  const isComparable = use === "tested" ? isClear : () => true;
  if (use === "shown") {
    const cut = [...Array(rows).keys()].filter((row) => !within.every((time) => isClear(row, time)));
    const message =
      "Wavelets in the baseline run past the epoch and lose power, so changeDb comes out too high. Start the epochs earlier, or the baseline later.";
    if (cut.length > 0)
      warnings.push(
        cellsWarning({ code: "edge-effects", message }, cut, { ...axes, times: undefined, columns: 1, cells: rows }),
      );
  }
  const gap = others.findIndex((time, i) => i > 0 && time !== others[i - 1] + 1);
  return {
    baseline: { times: (row) => within.filter((time) => isComparable(row, time)), others, isComparable },
    axes: {
      ...axes,
      times: others.map((time) => times[time]),
      edge:
        edge &&
        new Uint8Array(rows * others.length).map(
          (_, cell) => edge[Math.floor(cell / others.length) * columns + others[cell % others.length]],
        ),
      columns: others.length,
      cells: rows * others.length,
      ...(gap > 0 && { afterGap: gap }),
    },
  };
}
