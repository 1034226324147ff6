// A test is a declaration around a function of one cell; the p, the correction, the regions and the sentence come from here.
import type { z } from "zod";
import type { Wording } from "../report/sentence.ts";
import type { Changes } from "../stats/smooth-map.ts";
import type { TestResult } from "../stats/test-result.ts";
import type { Analysis, PlannedAnalysis } from "./analysis.ts";
import { checkOverlap } from "./dataset/dependence.ts";
import {
  type AnalysisAnswer,
  analysisMethod,
  type Computation,
  cellSource,
  type Declaration,
  type Extras,
  type NoFields,
  wholeOf,
} from "./define-analysis.ts";
import type { Division } from "./division.ts";
import type { Method } from "./method.ts";
import { type NullModel, planP } from "./p-plan.ts";
import type { CellValues } from "./part.ts";
import type { Fields as AnswerFields } from "./results.ts";
import { clusters, quantity, verdict } from "./schema/answer.ts";
import { asksForPublishedForm } from "./schema/published-forms.ts";
import { type InferenceRequest, inference, noDirection, type Parsed } from "./schema/request.ts";
import { planSerial } from "./serial.ts";
import { withSpectrumColumns } from "./spectrum-columns.ts";
import { wordsFor } from "./story.ts";
import { type TestOutcome, testColumns, testMap } from "./test-map.ts";

type Shape = z.ZodRawShape;
type TestOptions<Options extends Shape> = Omit<typeof inference & { alternative: typeof noDirection }, keyof Options> &
  Options;
type TestColumns<Own extends Shape> = Own & typeof testColumns & { statistic: z.ZodNumber };

/** What is known once the correction is made. */
export interface Conclusion extends TestOutcome {
  /** Its axes cover every site, and its groups hold the signals of the first. */
  analysis: Analysis;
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
  /** How its statistic changes from cell to cell, for `effective` and `random-field`; `as-log` by default. */
  changes?: Changes;
  /** Why a cell might have no value, where the usual reasons do not say. */
  degenerate?: string;
  /** A last step, which may add to the columns, the warnings and the fields. */
  afterCorrection?(conclusion: Conclusion, request: Request): Partial<Parsed<Fields>> | undefined;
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
    columns: { statistic: quantity(declared.statistic), ...testColumns, ...declared.columns },
  };
  type Request = Parsed<In & TestOptions<Options>> & InferenceRequest;
  const analyse = (planned: PlannedAnalysis, request: Request): Division<AnswerFields> => {
    const [analysis, sizes] = [wholeOf(planned), planned.groups.map(({ n }) => n)];
    const model = declared.nullModel(sizes, request, planned);
    const isPublished = asksForPublishedForm(whole.options, request);
    const serial = planSerial(analysis, { input: declared.input, model, request, isDirectional, isPublished });
    const plan = serial?.plan ?? planP(model, request, analysis);
    const draws = plan.cellDraws ?? plan.familyDraws;
    const isResampled = (draws ?? plan.ownDraws) !== undefined || plan.pMethod === "exact";
    if (declared.input.overlap === "counted" && isResampled) checkOverlap(analysis, "ranked", analysis.warnings);
    const used = { pMethod: plan.pMethod, ...(draws?.enumerated && !serial && { resamples: draws.count - 1 }) };

    const conclude = (outcome: TestOutcome): AnswerFields => {
      const late = declared.afterCorrection?.({ ...outcome, analysis, isResampled }, request);
      const { wording } = declared;
      const words = wordsFor(analysis, outcome, {
        ...declared,
        wording: (values) => (typeof wording === "function" ? wording(request, values, analysis) : wording),
        request,
        settings: { ...request, ...used },
        isDirectional,
        draws,
        smallestP: Math.max(plan.smallestP, draws ? 1 / draws.count : 0) || undefined,
      });
      return { ...late, ...words, settings: used };
    };
    const cells = cellSource(declared, planned, request, declared.operations?.(sizes, request) ?? 0);
    const { source, groupColumns } = withSpectrumColumns(
      serial?.allowing(cells) ?? cells,
      declared.groupColumns,
      analysis,
      request.alpha,
    );
    const test = { ...whole, groupColumns, plan, request, isDirectional, conclude };
    return testMap({ ...analysis, changes: declared.changes }, source, test);
  };
  return analysisMethod(whole, "test", analyse, { ...verdict, ...clusters }) as never;
}
