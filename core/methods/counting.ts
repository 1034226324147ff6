// The count of observations that the parametric tests and the intervals use where a cell has several bins or tapers.
import { z } from "zod";
import type { Analysis } from "../pipeline/analysis.ts";
import type { Observations } from "../pipeline/cells.ts";
import type { Group } from "../pipeline/dataset/dataset.ts";
import { overlappingStarts } from "../pipeline/dataset/dependence.ts";
import { cellsWarning } from "../pipeline/sheet.ts";
import {
  type Measurement,
  measureCount,
  measurementOperations,
  settledCount,
  withoutArtefacts,
} from "../stats/measured-count.ts";
import type { Coefficients } from "../stats/spectral-moments.ts";
import { overlapCount } from "../transforms/overlap.ts";

export const counting = z
  .enum(["measured", "flat"])
  .optional()
  .describe(
    "What the bins of a band, and tapers, count for. `flat` takes them as equal, which is true only of a flat spectrum; it is the default with an explicit pMethod or a published option.",
  );

interface Request {
  counting?: z.output<typeof counting>;
  pMethod?: string;
}

/** A flat count this many times too large turns 5% false positives into 8%. */
const MOST_EXCESS = 1.2;

export interface Counter {
  /** Group g's observations in this cell, with the count that x and y are worth. For power, y is x. */
  recount(observations: Observations, g: number, cell: number): Observations;
  /** What one epoch's power in this cell is worth, where a flat spectrum would give `flat`. Artefacts do not move it. */
  eachEpoch(x: Coefficients, flat: number, cell: number): number;
  /** Warns if flat counts were asked for and are wrong, and gives the setting that was used. */
  finish(): Pick<Request, "counting">;
}

function laterOverlaps(group: Group): number {
  const starts = overlappingStarts(group);
  return starts && group.timing ? Math.ceil(overlapCount(starts, group.timing.seconds) / group.n) : 0;
}

/** `isFlatByDefault` is for a published form, which keeps its published number. */
export function counterFor(analysis: Analysis, request: Request, isFlatByDefault = false): Counter {
  const { axes, groups, budget, warnings } = analysis;
  const pMethod = request.pMethod === "serial" ? "auto" : (request.pMethod ?? "auto");
  const used = request.counting ?? (isFlatByDefault || pMethod !== "auto" ? "flat" : "measured");
  const isChecked = used !== "flat" || pMethod === "auto" || pMethod === "asymptotic";
  const lags = groups.map(laterOverlaps);
  let operations = 0;
  for (let row = 0; row < axes.rows; row++) {
    const parts = analysis.parts(row);
    if (parts > 1) for (const [g, { n }] of groups.entries()) operations += measurementOperations(n, parts, lags[g]);
  }
  if (isChecked) budget.spend({ operations: operations * axes.columns }, "Ask for fewer frequencies, times or tapers.");
  const overcounted = new Set<number>();
  const chosen = (flat: number, measurement: Measurement, cell: number): number => {
    const settled = settledCount(flat, measurement);
    if (used === "flat" && flat > MOST_EXCESS * settled) overcounted.add(cell);
    return used === "flat" ? flat : settled;
  };
  return {
    recount(observations, g, cell) {
      const { x, y, n, effectiveEpochs } = observations;
      if (x.parts === 1 || !isChecked) return observations;
      const flat = analysis.counts(g, Math.floor(cell / axes.columns)).count;
      const measurement = measureCount(x, y, { count: flat, independence: effectiveEpochs / n, lags: lags[g] });
      // What `given` used up stays used up.
      return { ...observations, count: observations.count - (flat - chosen(flat, measurement, cell)) };
    },
    eachEpoch(x, flat, cell) {
      const typical = withoutArtefacts(x);
      const n = typical.re.length / x.parts;
      return chosen(n * flat, measureCount(typical, typical, { count: n * flat, independence: 1, lags: 0 }), cell) / n;
    },
    finish() {
      const message =
        'The spectrum is not flat across the band or the tapers\' bandwidth, so they are worth fewer observations than are counted: p is too small, and an interval too narrow. Set counting to "measured".';
      if (overcounted.size > 0)
        warnings.push(cellsWarning({ code: "uneven-spectrum", message }, [...overcounted], axes));
      return operations > 0 ? { counting: used } : {};
    },
  };
}
