import { z } from "zod";
import type { Analysis } from "../../pipeline/analysis.ts";
import { type Input, inGroups, PAIRED_OR_NOT, X } from "../../pipeline/input.ts";
import { fields } from "../../pipeline/schema/fields.ts";
import type { Complex } from "../../stats/spectral-moments.ts";

const multiple = z.number().positive().max(1000);
const coordinate = z.number().min(-1e30).max(1e30);

const own = {
  harmonics: z
    .union([z.int().min(1).max(50), z.array(multiple).min(1).max(50)])
    .optional()
    .describe(
      "How many multiples of each listed frequency to take, itself included; or a list of which, such as [1, 3].",
    ),
  subtractEvoked: z
    .literal(false, { error: "The evoked response is what this method measures, so leave subtractEvoked out." })
    .default(false),
};

type Base = ReturnType<typeof inGroups<typeof X.shape>>["shape"];

export function steadyStateInput(
  groups: readonly [number, number],
  leastEpochs: number,
  keepsEmptyCells = false,
): Input<Omit<Base, "subtractEvoked"> & typeof own> {
  const input = inGroups(groups, X, PAIRED_OR_NOT, {
    leastEpochs,
    overlap: "coherent",
    phaseLocked: true,
    keepsEmptyCells,
  });
  return { ...input, shape: { ...input.shape, ...own }, example: { ...input.example, frequencies: [4] } };
}

export const mu = z
  .union([fields({ re: coordinate, im: coordinate }), z.array(coordinate).length(2), coordinate])
  .default(0)
  .describe("The mean under the null, or for two groups the difference of means: {re, im}, [re, im] or a real number.");

export type Mu = z.output<typeof mu>;

export function muOf(value: Mu): Complex {
  if (typeof value === "number") return { re: value, im: 0 };
  return Array.isArray(value) ? { re: value[0], im: value[1] } : value;
}

export const NO_SCATTER =
  "the points are constant or collinear (all on one line), so they have no scatter in two dimensions";

/** Known from the first cell that the drift reaches. */
export const wasDriftRemoved = ({ warnings }: Analysis): boolean =>
  warnings.some(({ code }) => code === "drift-removed");
