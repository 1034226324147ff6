import type { z } from "zod";
import type { Division } from "../../pipeline/division.ts";
import type { Method } from "../../pipeline/method.ts";
import { estimateMap, type Fields } from "../../pipeline/results.ts";
import { type Sheet, shaped } from "../../pipeline/sheet.ts";
import { subjectsAnswer } from "../../pipeline/subjects/answer.ts";
import { NO_SCATTER, type StudyAnswer } from "../../pipeline/subjects/define-subject-test.ts";
import { peakOf } from "../../pipeline/subjects/peak.ts";
import { type Sample, type SubjectCell, subjectCells } from "../../pipeline/subjects/sample.ts";
import { estimateColumns, meanColumns, type studyFields, valuedSubjects } from "../../pipeline/subjects/schema.ts";
import { studyMethod } from "../../pipeline/subjects/study-method.ts";
import { coefficientT } from "../../stats/linear/term-tests.ts";
import { exampleValues, withInterval } from "./parts.ts";

const columns = {
  estimate: estimateColumns.estimate.optional(),
  estimateLower: estimateColumns.estimateLower.optional(),
  estimateUpper: estimateColumns.estimateUpper.optional(),
};
const whole = { subjects: valuedSubjects };

function largestCell(sheet: Sheet, cells: number): number {
  let [largest, most] = [0, -1];
  for (let cell = 0; cell < cells; cell++) {
    const size = Math.abs(sheet.at(cell).estimate as number);
    if (size > most) [largest, most] = [cell, size];
  }
  return largest;
}

function analyse(sample: Sample): Division<Fields> {
  const { axes, map, model, study, values } = sample;
  map.budget.spend(
    { bytes: 64 * axes.cells * values.length * study.conditions.length },
    "Ask for fewer channels, frequencies or times, or for bands.",
  );
  const hasOneTerm = study.conditions.length <= 2 && model.basis.length === model.allowed + 1;
  const estimated = (cell: SubjectCell): object =>
    hasOneTerm ? withInterval(sample, coefficientT(model, cell.values, "two-sided", "sign-flip")) : {};
  const column = (own: Float64Array): unknown[] =>
    shaped(
      Array.from(own, (value) => (Number.isNaN(value) ? null : value + 0)),
      axes,
    );
  const shape = { columns, groupColumns: meanColumns, degenerate: NO_SCATTER };
  return estimateMap(map, subjectCells(sample, estimated), shape, (sheet) => ({
    subjects: subjectsAnswer(sample, true).map((subject, s) => ({ ...subject, values: values[s].map(column) })),
    peak: peakOf(sample, largestCell(sheet, axes.cells)),
  }));
}

export const subjectsEstimate = studyMethod(
  {
    id: "subjects/estimate",
    summary: "Each subject's values, as a tidy table for a mixed model elsewhere, with the mean and its interval.",
    source: "Student 1908",
    assumes: ["for the intervals, independent subjects whose values are not very skewed"],
    example: exampleValues([3]),
  },
  "estimate",
  { columns, fields: whole },
  analyse,
) as unknown as Method<
  "subjects/estimate",
  z.input<z.ZodObject<typeof studyFields>>,
  StudyAnswer<typeof columns, typeof whole>
>;
