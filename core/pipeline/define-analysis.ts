// The part of the pipeline that estimates and tests share: request → dataset → cells → columns → answer.

import { z } from "zod";
import { inTurn } from "../budget.ts";
import { SpecstatError, type Warning } from "../errors.ts";
import { type Described, epochDesign, methodsText } from "../report/methods-text.ts";
import { type Analysis, type PlannedAnalysis, planAnalysis } from "./analysis.ts";
import { axesAnswer, usedSettings } from "./axes-answer.ts";
import type { CellMap, CellSource } from "./cell-map.ts";
import type { Cell, Observations } from "./cells.ts";
import { biasedAmplitude } from "./checks/biased-amplitude.ts";
import { type Check, watched } from "./checks/check.ts";
import { sharedReference } from "./checks/shared-reference.ts";
import { steadyLine } from "./checks/steady-line.ts";
import { buildDataset } from "./dataset/dataset.ts";
import { checkDistinct, checkOverlap } from "./dataset/dependence.ts";
import { planGroups } from "./dataset/groups.ts";
import { loadRecordings } from "./dataset/recordings.ts";
import { type Division, finished, type Range } from "./division.ts";
import type { Input } from "./input.ts";
import type { Context, Description, Method, Stages } from "./method.ts";
import type { CellValues } from "./part.ts";
import { type Fields as AnswerFields, estimateMap } from "./results.ts";
import { axes, type Columns, columnSchemas, edge, envelope, siteFieldSchemas, tabular } from "./schema/answer.ts";
import { fields } from "./schema/fields.ts";
import type { DatasetRequest, Parsed } from "./schema/request.ts";
import { settingsOf } from "./settings.ts";
import type { Sheet } from "./sheet.ts";
import { quickestOrder } from "./summed-cells.ts";

type Shape = z.ZodRawShape;
export type NoFields = Record<never, never>;

/** Fields for the answer as a whole; `settings` adds choices that the method made. */
export type Extras<Fields extends Shape> = { [Name in keyof Fields]?: z.output<Fields[Name]> } & {
  settings?: Record<string, unknown>;
};

/** A method either takes one cell at a time, or walks the cells itself and reports each. */
export type Computation<Request, Values, Fields> =
  | { cell(groups: Observations[], request: Request, cell: Cell): Values; cells?: undefined }
  | {
      cells(analysis: Analysis, request: Request, report: (cell: number, values: Values) => void): Fields;
      cell?: undefined;
    };

export interface Declaration<
  Id extends string,
  In extends Shape,
  Options extends Shape,
  Own extends Shape,
  EachGroup extends Shape,
  Fields extends Shape,
> extends Description<Id> {
  input: Input<In>;
  options?: Options;
  /** One value a cell. */
  columns: Own;
  /** One value a cell for each group. */
  groupColumns?: EachGroup;
  /** One value for the whole answer; or one for each site, if it comes from `cells`. */
  fields?: Fields;
  /** Beside those that the pipeline makes of every method. */
  checks?: readonly Check[];
  /** Options that the example request needs, beside its signals. */
  example?: Record<string, unknown>;
}

export type AnalysisAnswer<Own extends Shape, EachGroup extends Shape, Fields extends Shape> = Parsed<
  typeof envelope & typeof axes & Fields
> &
  Columns<Own & typeof edge> & { groups?: ({ label?: string } & Columns<EachGroup>)[] };

/** Asks the budget for walks over the cells of these sites, with `operations` more in each for the method's own work. */
export function spendOnCells(
  { axes, groups, parts, budget, affordRows }: PlannedAnalysis,
  operations: number,
  sites: Range = { from: 0, to: 1 },
  walks = 1,
): void {
  let coefficients = 0;
  for (let row = 0; row < axes.rows; row++) coefficients += parts(row) * axes.columns;
  const each = groups.reduce((total, { n, signals }) => total + n * signals.length * (4 + 4 * signals.length), 0);
  const epochs = groups.reduce((total, { n }) => total + n, 0);
  const sorting = 40 * epochs * Math.log2(epochs + 1);
  const eachSite = coefficients * each + axes.cells * (4000 * groups.length + sorting + operations);
  affordRows(sites, walks);
  budget.spend(
    { bytes: 200 * epochs, operations: eachSite * (sites.to - sites.from) * walks },
    "Ask for fewer frequencies or times, or use fewer epochs.",
  );
}

/** The whole request as the later steps see it: every site's cells, and the first site's groups. */
export const wholeOf = (planned: PlannedAnalysis): Analysis & CellMap => ({ ...planned, axes: planned.allAxes });

/** Hum in an estimate of power is there to be seen; anywhere else it may mislead. */
function checksOf({ id, input, checks = [] }: { id?: string; input: Input; checks?: readonly Check[] }): Check[] {
  if (input.phaseLocked) return [steadyLine(true), biasedAmplitude, ...checks];
  return id === "power/estimate" ? [] : [steadyLine(false), sharedReference, ...checks];
}

/** Runs either kind of computation on each site in turn. */
export function cellSource<Request, Values>(
  computation: Computation<Request, Values, AnswerFields | undefined> & Parameters<typeof checksOf>[0],
  planned: PlannedAnalysis,
  request: Request,
  operations: number,
): CellSource<Values> {
  const [nextBudget, checks] = [inTurn(planned.budget), checksOf(computation)];
  const { montage } = planned.allAxes;
  return {
    field: planned.groups[0].signals[0].field,
    afford: (sites, walks) => spendOnCells(planned, operations, sites, walks),
    ...(computation.input.takesSums && montage && { inOrder: (sites: number[]) => quickestOrder(sites, montage) }),
    walk(site, report) {
      const warnings: Warning[] = [];
      const analysis = planned.site(site, nextBudget(), warnings);
      const compute = (own: Analysis): AnswerFields | undefined => {
        if (computation.cells) return computation.cells(own, request, report);
        own.forEachCell((cell) => report(cell.index, computation.cell(cell.groups, request, cell)));
        return undefined;
      };
      try {
        if (analysis) return { warnings, fields: watched(analysis, checks, request as DatasetRequest, compute) };
      } catch (error) {
        // The site's cells stay null, and the answer says so.
        if (!montage || !(error instanceof SpecstatError) || error.code !== "degenerate-data") throw error;
      }
      return { warnings };
    },
  };
}

/** A catalogue entry around `analyse`, which gives the answer's own fields. */
export function analysisMethod(
  declared: Declaration<string, Shape, Shape, Shape, Shape, Shape>,
  kind: Method["kind"],
  analyse: (analysis: PlannedAnalysis, request: never) => Division<AnswerFields>,
  /** The fields that are one for the whole answer, however many sites it has. */
  wholeFields: Shape = {},
): Method {
  const { id, summary, source, assumes, input, options, columns, groupColumns = {} } = declared;
  const groups = z.array(z.object({ label: z.string().optional(), ...columnSchemas(groupColumns) })).optional();
  const stages: Stages = {
    input,
    dataset(request, { budget, find, cache }, warnings) {
      const dataset = buildDataset(request, input, find, budget, warnings);
      checkOverlap(dataset, input.overlap, warnings);
      checkDistinct(dataset, warnings);
      return { ...dataset, cache };
    },
    study: (...parts) => stages.dataset(...parts),
    divide(dataset, request, budget, warnings) {
      const planned = planAnalysis(dataset, request, input, budget, warnings);
      return finished(analyse(planned, request as never), ({ settings, ...own }) => {
        const used = settingsOf(request, { ...usedSettings(planned, request, input), ...settings });
        const answer = { method: id, settings: used, ...axesAnswer(wholeOf(planned)), ...own };
        const described = answer as unknown as Described;
        const words = kind === "test" && { methodsText: methodsText(described, source, epochDesign(described)) };
        return { ...answer, ...words, warnings };
      });
    },
    answer: (...parts) => stages.divide(...parts).whole(),
  };
  return {
    id,
    kind,
    summary,
    source,
    assumptions: assumes,
    request: fields({ ...input.shape, ...options }),
    response: z.strictObject({
      ...envelope,
      ...axes,
      ...columnSchemas({ ...edge, ...columns }),
      ...("groups" in input.shape && { groups }),
      ...siteFieldSchemas(declared.fields ?? {}),
      ...wholeFields,
    }),
    example: { ...input.example, ...declared.example },
    layout: { columns: [...tabular(columns), "edge"], groupColumns: tabular(groupColumns) },
    load: (request: DatasetRequest, recordings, budget) =>
      loadRecordings(request, planGroups(request, input), recordings, budget),
    stages,
    answer(request: DatasetRequest, context: Context) {
      const warnings: Warning[] = [];
      return stages.answer(stages.dataset(request, context, warnings), request, context.budget, warnings);
    },
  };
}

/** A method without p-values: an estimate, or a test with a verdict of its own. */
export function defineAnalysis<
  const Id extends string,
  In extends Shape,
  Own extends Shape,
  Options extends Shape = NoFields,
  EachGroup extends Shape = NoFields,
  Fields extends Shape = NoFields,
  Whole extends Shape = NoFields,
>(
  declared: Declaration<Id, In, Options, Own, EachGroup, Fields> & {
    kind: Method["kind"];
    /** The method's own work in each cell. */
    operations?(sizes: number[], request: Parsed<In & Options>): number;
    /** Why a cell might have no value, where the usual reasons do not say. */
    degenerate?: string;
    /** A last step that sees the cells of every site, and each site's fields. It gives `wholeFields`. */
    conclude?(
      analysis: Analysis,
      sheet: Sheet,
      sites: Extras<Fields>[],
      request: Parsed<In & Options>,
    ): Omit<Parsed<Whole>, "methodsText">;
    wholeFields?: Whole;
  } & Computation<Parsed<In & Options>, CellValues<Own, EachGroup> | undefined, NoInfer<Extras<Fields>>>,
): Method<Id, z.input<z.ZodObject<In & Options>>, AnalysisAnswer<Own, EachGroup, Fields & Whole>> {
  const analyse = (planned: PlannedAnalysis, request: Parsed<In & Options>): Division<AnswerFields> => {
    const [whole, sizes] = [wholeOf(planned), planned.groups.map(({ n }) => n)];
    const source = cellSource(declared, planned, request, declared.operations?.(sizes, request) ?? 0);
    return estimateMap(whole, source, declared, (sheet, sites) =>
      declared.conclude?.(whole, sheet, sites as Extras<Fields>[], request),
    );
  };
  return analysisMethod(declared, declared.kind, analyse, declared.wholeFields) as never;
}
