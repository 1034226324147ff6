import { type Cost, UNLIMITED } from "../../budget.ts";
import { type Answer, gridOf, headingOf } from "./answer.ts";
import { complexPlanes, hasPlanes } from "./complex-plane.ts";
import { effectOf } from "./effects.ts";
import { manySites } from "./many-sites.ts";
import { page, type Spec } from "./page.ts";
import { reshaped } from "./reshaped.ts";
import { spectrum } from "./spectrum.ts";
import type { FigureOptions } from "./svg.ts";
import { timeFrequency } from "./time-frequency.ts";

/** The columns that a figure copies, for the answer and for each group. */
const CELL = { bytes: 100, operations: 3000 };

export const CELLS_ADVICE =
  "For a figure, ask for fewer frequencies or channels, or for fewer times with a longer transform.stepSeconds.";

export function costOfCells(cells: number, groups: number): Required<Cost> {
  const copies = cells * (1 + groups / 4);
  return { bytes: CELL.bytes * copies, operations: CELL.operations * copies };
}

/** The figure for any method's answer, chosen from the fields that it has. */
export function figureOf(result: object, { budget = UNLIMITED }: FigureOptions = {}): Spec {
  const answer = reshaped(result as Answer);
  const { sites, rows, columns } = gridOf(answer);
  budget.spend(costOfCells(sites * rows * columns, answer.groups?.length ?? 0), CELLS_ADVICE);
  const effect = effectOf(answer);
  const heading = headingOf(answer, effect?.subject ?? "p-values");
  if (sites > 1) return page(heading, manySites(answer, effect, budget));
  if (hasPlanes(answer)) return page(heading, complexPlanes(answer));
  return page(heading, rows > 1 && columns > 1 ? timeFrequency(answer, effect, budget) : spectrum(answer, effect));
}
