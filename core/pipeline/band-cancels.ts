// Watches the cells of any method that takes two signals in bands, for a coupling that the band's sum hides.
import { bandTurning, MOST_STRETCHES, type Turning } from "../stats/band-turning.ts";
import { measureCount, settledCount } from "../stats/measured-count.ts";
import { rounded } from "../transforms/grid.ts";
import type { Analysis } from "./analysis.ts";
import type { Cell } from "./cells.ts";
import { cellsWarning } from "./sheet.ts";

/** The chance of a false alarm in a whole request. */
const FALSE_ALARMS = 0.02;

export interface BandWatch {
  add(cell: Cell): void;
  finish(): void;
}

export function watchBands(analysis: Analysis): BandWatch | undefined {
  const { axes, groups, transform, budget, warnings } = analysis;
  const settings = transform?.settings.transform;
  if (!axes.bands || !settings || settings.type === "morlet" || groups[0].signals.length < 2) return undefined;
  const tapers = settings.type === "multitaper" ? (settings.tapers ?? 1) : 1;
  const seconds = settings.windowSeconds ?? groups[0].timing?.seconds ?? 1;
  let operations = 0;
  for (const row of axes.bands.keys()) {
    const parts = analysis.parts(row);
    for (const { n } of groups) operations += 12 * n * parts + 200 * n + 20 * Math.min(parts, MOST_STRETCHES) ** 2;
  }
  budget.spend({ operations: operations * axes.columns }, "Ask for fewer bands or times.");
  const mostLogP = Math.log(FALSE_ALARMS / analysis.familyCells / groups.length);
  const cells = new Set<number>();
  let plainest: Turning | undefined;
  return {
    add({ index, groups: observed }) {
      for (const { x, y, n, count, effectiveEpochs } of observed) {
        if (x.parts === tapers) return;
        const flat = { count, independence: effectiveEpochs / n, lags: 0 };
        const found = bandTurning(x, y, tapers, effectiveEpochs, () => settledCount(count, measureCount(x, y, flat)));
        // At least half of |C|² is lost.
        if (!(found.logP < mostLogP && found.aligned > Math.SQRT2 * found.magnitude)) continue;
        cells.add(index);
        if (!plainest || found.logP < plainest.logP) plainest = found;
      }
    },
    finish() {
      if (!plainest) return;
      const { turns, magnitude, aligned } = plainest;
      const delay = Math.abs(turns) * seconds;
      const narrower = Math.abs(turns) <= 1 / 4 ? `, or bands no wider than ${rounded(1 / (4 * delay), 2)} Hz` : "";
      const message = `The phase between x and y turns across the band, as a delay of ${rounded(1000 * delay, 2)} ms would turn it, so the bins cancel: |C| is ${rounded(magnitude, 2)}, and would be ${rounded(aligned, 2)} if they were in step. Ask for a range of single frequencies${narrower}.`;
      warnings.push(cellsWarning({ code: "band-cancels", message }, [...cells], axes));
    },
  };
}
