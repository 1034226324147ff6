// The part of the pipeline that estimates and tests share: request → dataset → cells → columns → answer.
import { z } from "zod";
import type { Warning } from "../errors.ts";
import { type Analysis, planAnalysis } from "./analysis.ts";
import type { Cell, Observations } from "./cells.ts";
import { buildDataset } from "./dataset/dataset.ts";
import { checkDistinct, checkOverlap } from "./dataset/dependence.ts";
import { planGroups } from "./dataset/groups.ts";
import { loadRecordings } from "./dataset/recordings.ts";
import type { Input } from "./input.ts";
import type { Context, Description, Method, Stages } from "./method.ts";
import { type CellValues, Results } from "./results.ts";
import { axes, type Columns, columnSchemas, edge, envelope, tabular } from "./schema/answer.ts";
import { fields } from "./schema/fields.ts";
import type { DatasetRequest, Parsed } from "./schema/request.ts";
import { settingsOf } from "./settings.ts";
import { shaped } from "./sheet.ts";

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
  /** One value for the whole answer. */
  fields?: Fields;
  /** Options that the example request needs, beside its signals. */
  example?: Record<string, unknown>;
}

export type AnalysisAnswer<Own extends Shape, EachGroup extends Shape, Fields extends Shape> = Parsed<
  typeof envelope & typeof axes & Fields
> &
  Columns<Own & typeof edge> & { groups?: ({ label?: string } & Columns<EachGroup>)[] };

/** Runs either kind of computation. */
export function compute<Request, Values, Fields>(
  computation: Computation<Request, Values, Fields>,
  analysis: Analysis,
  request: Request,
  report: (cell: number, values: Values) => void,
): Fields | undefined {
  if (computation.cells) return computation.cells(analysis, request, report);
  analysis.forEachCell((cell) => report(cell.index, computation.cell(cell.groups, request, cell)));
  return undefined;
}

/** Asks the budget for the walk over the cells, with `operations` more in each for the method's own work. */
export function spendOnCells({ axes, groups, parts, budget }: Analysis, operations: number): void {
  let coefficients = 0;
  for (let row = 0; row < axes.rows; row++) coefficients += parts(row) * axes.columns;
  const each = groups.reduce((total, { n, signals }) => total + n * signals.length * (4 + 4 * signals.length), 0);
  const epochs = groups.reduce((total, { n }) => total + n, 0);
  const sorting = 40 * epochs * Math.log2(epochs + 1);
  budget.spend(
    {
      bytes: 200 * epochs,
      operations: coefficients * each + axes.cells * (4000 * groups.length + sorting + operations),
    },
    "Ask for fewer frequencies or times, or use fewer epochs.",
  );
}

function usedSettings(
  { transform, groups, paired }: Analysis,
  request: DatasetRequest,
  input: Input,
): Record<string, unknown> {
  const signals = groups.flatMap((group) => group.signals);
  const rates = new Set(signals.map(({ data }) => (data.kind === "ready" ? undefined : data.sampleRate)));
  const seconds = groups[0].timing?.seconds;
  return {
    ...(transform?.settings ?? { detrend: undefined }),
    ...(request.harmonics !== undefined && { frequencies: request.frequencies }),
    ...(rates.size === 1 && { sampleRate: [...rates][0] }),
    ...(seconds !== undefined && { epochs: { ...request.epochs, seconds } }),
    ...("paired" in input.shape && { paired }),
  };
}

function axesAnswer({ axes, groups, unit }: Analysis): Record<string, unknown> {
  const { frequencies, bands, times, edge } = axes;
  return {
    ...(frequencies && { frequencies: [...frequencies] }),
    ...(bands && { bands: bands.map((band) => ({ ...band })) }),
    ...(times && { times }),
    ...(unit && { unit }),
    n: groups.map(({ n }) => n),
    leftOut: groups.map(({ leftOut }) => leftOut),
    ...(edge && { edge: shaped([...edge].map(Boolean), axes) }),
  };
}

/** A catalogue entry around `analyse`, which gives the answer's own fields. */
export function analysisMethod(
  declared: Declaration<string, Shape, Shape, Shape, Shape, Shape>,
  kind: Method["kind"],
  analyse: (analysis: Analysis, request: never) => Extras<Shape>,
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
    answer(dataset, request, budget, warnings) {
      const analysis = planAnalysis(dataset, request, input, budget, warnings);
      const { settings, ...own } = analyse(analysis, request as never);
      const used = settingsOf(request, { ...usedSettings(analysis, request, input), ...settings });
      return { method: id, settings: used, ...axesAnswer(analysis), ...own, warnings };
    },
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
      ...declared.fields,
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
>(
  declared: Declaration<Id, In, Options, Own, EachGroup, Fields> & {
    kind: Method["kind"];
    /** The method's own work in each cell. */
    operations?(sizes: number[], request: Parsed<In & Options>): number;
    /** Why a cell might have no value, where the usual reasons do not say. */
    degenerate?: string;
  } & Computation<Parsed<In & Options>, CellValues<Own, EachGroup> | undefined, NoInfer<Extras<Fields>>>,
): Method<Id, z.input<z.ZodObject<In & Options>>, AnalysisAnswer<Own, EachGroup, Fields>> {
  return analysisMethod(declared, declared.kind, (analysis, request: Parsed<In & Options>) => {
    spendOnCells(
      analysis,
      declared.operations?.(
        analysis.groups.map(({ n }) => n),
        request,
      ) ?? 0,
    );
    const results = new Results(declared.columns, declared.groupColumns, analysis);
    const extras = compute(declared, analysis, request, (cell, values) => values && results.put(cell, values));
    results.checkComputed(declared.degenerate);
    return { ...results.answer(), ...extras };
  }) as never;
}
