// The subjects' values as a map of cells, with the model that each cell is fitted by.
import type { Budget } from "../../budget.ts";
import type { Warning } from "../../errors.ts";
import { zeros } from "../../numerics/pool.ts";
import { tQuantiles } from "../../numerics/tails/t.ts";
import { mapped, mean, split, variance } from "../../numerics/vectors.ts";
import { type LinearModel, linearModel } from "../../stats/linear/model.ts";
import type { CellMap, CellSource } from "../cell-map.ts";
import type { Design } from "./design.ts";
import type { SubjectValues } from "./join.ts";
import type { Reduced } from "./reduce.ts";
import type { Study } from "./study.ts";

/** Every subject's numbers in one cell. */
export interface SubjectCell {
  /** With two conditions the first minus the second; with more, their mean. */
  values: Float64Array;
  conditions: Float64Array[];
}

type Mean = Record<"mean" | "meanLower" | "meanUpper", number>;

export interface Sample extends SubjectValues {
  study: Study;
  /** Absent for ready values. */
  reduced?: readonly Reduced[];
  /** Its groups are the levels of the effect, then the conditions if there are several. */
  map: CellMap;
  model: LinearModel;
  /** How many standard errors a 1 − alpha interval reaches on each side. */
  reach(df: number): number;
  /** Nothing if some subject has no value there. */
  at(cell: number): SubjectCell | undefined;
}

/** `scored` changes each column first, as into its ranks. */
export function modelOf(
  { effect, covariates, subjects, sizes }: Design,
  scored = (column: Float64Array) => column,
): LinearModel {
  const ones = new Float64Array(subjects.length).fill(1);
  const allowed = covariates.flatMap(({ columns }) => columns).map(scored);
  return effect
    ? linearModel([ones, ...allowed], effect.columns.map(scored), sizes)
    : linearModel(allowed, [ones], sizes);
}

export function sampleOf(
  study: Study,
  joined: SubjectValues,
  reduced: readonly Reduced[] | undefined,
  budget: Budget,
  warnings: Warning[],
): Sample {
  const { design, conditions, request } = study;
  const { axes, values } = joined;
  const n = values.length;
  const groups = [
    ...(design.effect?.levels?.map((label, g) => ({ label, n: design.sizes[g] })) ?? []),
    ...(conditions.length > 1 ? conditions.map(({ label }) => ({ label, n })) : []),
  ];
  const transform = reduced && { bandwidthHz: (row: number) => reduced[0].bandwidthsHz[row] };
  const byCondition = conditions.map((_, c) => values.map((own) => own[c]));
  const at = (cell: number): SubjectCell | undefined => {
    const each = byCondition.map((subjects) => {
      const own = zeros(n);
      for (let s = 0; s < n; s++) own[s] = subjects[s][cell];
      return own;
    });
    const combine = (first: number, s: number): number =>
      each.length === 2 ? first - each[1][s] : each.reduce((total, own) => total + own[s], 0) / each.length;
    const combined = each.length === 1 ? each[0] : mapped(each[0], combine);
    return Number.isNaN(mean(combined)) ? undefined : { values: combined, conditions: each };
  };
  return {
    ...joined,
    study,
    reduced,
    map: { axes, groups, paired: false, observations: "subjects", transform, budget, warnings },
    model: modelOf(design),
    reach: tQuantiles(request.alpha / 2),
    at,
  };
}

export function meanOf({ reach }: Sample, values: Float64Array): Mean {
  const [centre, half] = [mean(values), reach(values.length - 1) * Math.sqrt(variance(values) / values.length)];
  return { mean: centre, meanLower: centre - half, meanUpper: centre + half };
}

function meansIn(sample: Sample, { values, conditions }: SubjectCell): Mean[] {
  const { kind, sizes } = sample.study.design;
  const all = [...(kind === "groups" ? split(values, sizes) : []), ...(conditions.length > 1 ? conditions : [])];
  return all.map((own) => meanOf(sample, own));
}

/** `operations` is the method's own work in each cell. */
export function subjectCells<Values extends object>(
  sample: Sample,
  compute: (cell: SubjectCell) => Values,
  operations = 0,
): CellSource<Values & { groups: Mean[] }> {
  const { axes, map, model, study } = sample;
  const each = axes.rows * axes.columns;
  const { length } = study.conditions;
  const fitting = 6000 + sample.values.length * length * (20 * model.basis.length + 5 * length + 50);
  return {
    field: study.ready ? "values" : "subjects",
    afford: ({ from, to }, walks) =>
      map.budget.spend(
        { operations: (to - from) * each * walks * (fitting + operations) },
        "Ask for fewer channels, frequencies or times.",
      ),
    walk(site, report) {
      for (let own = 0; own < each; own++) {
        const cell = sample.at(site * each + own);
        if (cell) report(own, Object.assign(compute(cell), { groups: meansIn(sample, cell) }));
      }
      return { warnings: [] };
    },
  };
}
