// A test is a declaration around a function of one cell; the p, the correction, the regions and the sentence come from here.
import type { z } from "zod";
import { sentence, type Wording } from "../report/sentence.ts";
import type { TestResult } from "../stats/test-result.ts";
import type { Analysis } from "./analysis.ts";
import { checkOverlap } from "./dataset/dependence.ts";
import {
  type AnalysisAnswer,
  analysisMethod,
  type Computation,
  compute,
  type Declaration,
  type Extras,
  type NoFields,
  spendOnCells,
} from "./define-analysis.ts";
import { Inference, type Verdict } from "./inference.ts";
import type { Method } from "./method.ts";
import { type NullModel, planP } from "./p-plan.ts";
import { regionOf } from "./regions.ts";
import { type CellValues, Results } from "./results.ts";
import { clusters, pColumns, quantity, significant, verdict } from "./schema/answer.ts";
import { type InferenceRequest, inference, noDirection, type Parsed } from "./schema/request.ts";
import type { Sheet } from "./sheet.ts";

type Shape = z.ZodRawShape;
type TestOptions<Options extends Shape> = Omit<typeof inference & { alternative: typeof noDirection }, keyof Options> &
  Options;
type TestColumns<Own extends Shape> = Own & typeof pColumns & typeof significant & { statistic: z.ZodNumber };

/** What is known once the correction is made. */
export interface Conclusion extends Verdict {
  analysis: Analysis;
  sheet: Sheet;
  /** Whether rearranging the observations gave the p-values or the correction. */
  isResampled: boolean;
}

interface TestTraits<Request, Fields extends Shape> {
  /** What `statistic` is. */
  statistic: string;
  /** For the sentence; it may depend on the request, or on the values of the cell reported. */
  wording: Wording | ((request: Request, values: Record<string, unknown>, analysis: Analysis) => Wording);
  nullModel(sizes: number[], request: Request, analysis: Analysis): NullModel;
  /** The method's own work in each cell. */
  operations?(sizes: number[], request: Request): number;
  /** Why a cell might have no value, where the usual reasons do not say. */
  degenerate?: string;
  /** A last step, which may add to the columns, the warnings and the fields. */
  afterCorrection?(conclusion: Conclusion, request: Request): Partial<Parsed<Fields>> | undefined;
}

/** The cell with the smallest p; of several, the one with the largest statistic. */
function strongest(logP: Float64Array, statistics: Float64Array): number {
  let best = logP.findIndex((value) => !Number.isNaN(value));
  for (let cell = best + 1; cell < logP.length; cell++) {
    if (
      logP[cell] < logP[best] ||
      (logP[cell] === logP[best] && Math.abs(statistics[cell]) > Math.abs(statistics[best]))
    )
      best = cell;
  }
  return best;
}

export function defineTest<
  const Id extends string,
  In extends Shape,
  Own extends Shape,
  Options extends Shape = NoFields,
  EachGroup extends Shape = NoFields,
  Fields extends Shape = NoFields,
>(
  declared: Declaration<Id, In, Options, Own, EachGroup, Fields> &
    TestTraits<NoInfer<Parsed<In & TestOptions<Options>>>, Fields> &
    Computation<
      Parsed<In & TestOptions<Options>>,
      TestResult & CellValues<Omit<Own, "df">, EachGroup>,
      NoInfer<Extras<Fields>> | undefined
    >,
): Method<
  Id,
  z.input<z.ZodObject<In & TestOptions<Options>>>,
  AnalysisAnswer<TestColumns<Own>, EachGroup, Fields & typeof verdict & typeof clusters>
> {
  const isDirectional = "alternative" in (declared.options ?? {});
  const whole = {
    ...declared,
    options: { alternative: noDirection, ...inference, ...declared.options },
    columns: { statistic: quantity(declared.statistic), ...pColumns, ...significant, ...declared.columns },
    fields: { ...declared.fields, ...verdict, ...clusters },
  };
  return analysisMethod(whole, "test", (analysis, request: Parsed<In & TestOptions<Options>> & InferenceRequest) => {
    const { axes } = analysis;
    const sizes = analysis.groups.map(({ n }) => n);
    spendOnCells(analysis, declared.operations?.(sizes, request) ?? 0);
    const results = new Results(whole.columns, declared.groupColumns, analysis);
    const plan = planP(declared.nullModel(sizes, request, analysis), request, analysis);
    const draws = plan.cellDraws ?? plan.familyDraws;
    const isResampled = draws !== undefined || plan.pMethod === "exact";
    if (declared.input.overlap === "counted" && isResampled) checkOverlap(analysis, "ranked", analysis.warnings);

    const inferred = new Inference(plan, request, analysis, isDirectional);
    const [statistics, signs] = [new Float64Array(axes.cells), new Int8Array(axes.cells)];
    const { settings, ...extras } =
      compute(declared, analysis, request, (cell, values) => {
        if (!inferred.add(cell, values)) return;
        results.put(cell, values);
        statistics[cell] = values.statistic;
        signs[cell] =
          isDirectional && ((values as { effectSize?: number }).effectSize ?? values.statistic) < 0 ? -1 : 1;
      }) ?? {};
    results.checkComputed(declared.degenerate);

    const concluded = inferred.conclude((cell) => signs[cell]);
    inferred.warnOfLimits(concluded);
    const { p, logP } = inferred;
    const { sheet } = results;
    for (let cell = 0; cell < axes.cells; cell++) {
      if (Number.isNaN(p[cell])) continue;
      sheet.put(cell, {
        p: p[cell],
        log10P: logP[cell] / Math.LN10,
        pAdjusted: concluded.pAdjusted[cell],
        significant: concluded.significant[cell] > 0,
      });
    }
    const late = declared.afterCorrection?.({ ...concluded, analysis, sheet, isResampled }, request);

    const best = strongest(logP, statistics);
    const values = sheet.at(best);
    const used = { pMethod: plan.pMethod, ...(draws?.enumerated && { resamples: draws.count - 1 }) };
    return {
      ...results.answer(concluded.significant),
      ...extras,
      ...late,
      regions: concluded.regions,
      ...(concluded.clusters && { clusters: concluded.clusters }),
      sentence: sentence({
        wording:
          typeof declared.wording === "function" ? declared.wording(request, values, analysis) : declared.wording,
        source: declared.source,
        settings: { ...request, ...used },
        draws,
        partialled: declared.input.keepsGiven
          ? 0
          : Math.max(...analysis.groups.map(({ signals }) => signals.length - 2)),
        n: (values.kept as number[] | undefined) ?? sizes,
        paired: analysis.paired,
        tested: p.filter((value) => !Number.isNaN(value)).length,
        regions: concluded.regions,
        strongest: { ...values, at: regionOf([best], axes) },
      }),
      settings: { ...used, ...settings },
    };
  }) as never;
}
