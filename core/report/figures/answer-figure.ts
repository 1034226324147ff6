import { type Budget, type Cost, UNLIMITED } from "../../budget.ts";
import { type Answer, gridOf, headingOf } from "./answer.ts";
import { complexPlanes, hasPlanes } from "./complex-plane.ts";
import { type Effect, effectOf } from "./effects.ts";
import { manySites } from "./many-sites.ts";
import { hasMixture, mixtureFigure } from "./mixture.ts";
import { type Drawing, page, type Spec } from "./page.ts";
import { reshaped } from "./reshaped.ts";
import { spectrum } from "./spectrum.ts";
import { isOneCell, isStudy, mapOf, titledEffect, withSubjects } from "./study.ts";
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

function mapDrawing(answer: Answer, effect: Effect | undefined, budget: Budget): Drawing {
  const { sites, rows, columns } = gridOf(answer);
  if (sites > 1) return manySites(answer, effect, budget);
  if (hasPlanes(answer)) return complexPlanes(answer);
  return rows > 1 && columns > 1 ? timeFrequency(answer, effect, budget) : spectrum(answer, effect);
}

/** The figure for any method's answer, chosen from the fields that it has. */
export function figureOf(result: object, { budget = UNLIMITED }: FigureOptions = {}): Spec {
  const given = result as Answer;
  const study = isStudy(given) ? given : undefined;
  const answer = reshaped(study ? mapOf(study) : given);
  const { sites, rows, columns } = gridOf(answer);
  budget.spend(costOfCells(sites * rows * columns, answer.groups?.length ?? 0), CELLS_ADVICE);
  if (hasMixture(answer)) return mixtureFigure(answer);
  const plain = effectOf(answer);
  const effect = study && plain ? titledEffect(study, plain) : plain;
  const heading = headingOf(answer, effect?.subject ?? "p-values");
  if (!study) return page(heading, mapDrawing(answer, effect, budget));
  return page(heading, withSubjects(study, isOneCell(study) ? undefined : mapDrawing(answer, effect, budget)));
}
