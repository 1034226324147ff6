// A test across subjects is a declaration around a function of one cell. From p onward it is like any other.
import type { z } from "zod";
import { refuse } from "../../errors.ts";
import { signalNames } from "../../report/names.ts";
import { type Story, sentence } from "../../report/sentence.ts";
import { subjectClaims } from "../../report/subject-claims.ts";
import type { ModelScheme } from "../../stats/linear/drawn-fits.ts";
import type { TermTest } from "../../stats/linear/term-tests.ts";
import type { Alternative } from "../../stats/test-result.ts";
import type { Division } from "../division.ts";
import { findingsIn } from "../findings.ts";
import type { Method } from "../method.ts";
import { type NullModel, planP } from "../p-plan.ts";
import type { CellValues } from "../part.ts";
import type { Fields } from "../results.ts";
import { type axes, type Columns, clusters, type envelope, quantity, verdict } from "../schema/answer.ts";
import { type InferenceRequest, inference, noDirection, type Parsed } from "../schema/request.ts";
import { type TestOutcome, testColumns, testMap } from "../test-map.ts";
import { subjectsAnswer } from "./answer.ts";
import { describedStudy } from "./described-study.ts";
import { peakOf } from "./peak.ts";
import { type Spread, schemeOf, spreadOf } from "./rearrangement.ts";
import { type Sample, type SubjectCell, subjectCells } from "./sample.ts";
import { meanColumns, spread, type studyAnswer, type studyFields, testedSubjects } from "./schema.ts";
import { isAgainstZero } from "./study.ts";
import { type StudyDeclaration, studyMethod } from "./study-method.ts";

type Shape = z.ZodRawShape;
type Means = ({ label: string } & Columns<typeof meanColumns>)[];

export type StudyAnswer<Own extends Shape, Whole extends Shape> = Parsed<
  typeof envelope & Omit<typeof axes, keyof typeof studyAnswer> & typeof studyAnswer & Whole
> &
  Columns<Own> & { groups?: Means; conditions?: Means };

/** How the pipeline would test this design. */
export interface Choices {
  scheme: ModelScheme;
  alternative: Alternative;
  pMethod: InferenceRequest["pMethod"];
}

export interface PreparedTest<Own extends Shape> {
  /** "Welch's t test". */
  name: string;
  /** Of the statistic, and of the effect size. */
  symbols: readonly [string, string];
  /** In place of the model's own. */
  nullModel?: NullModel;
  /** The method's own work in each cell. */
  operations?: number;
  cell(cell: SubjectCell): TermTest & CellValues<Omit<Own, "df">, Shape>;
}

export const NO_SCATTER = "a subject has no value there, or the subjects' values do not vary";

const options = { ...inference, spread, alternative: noDirection };
const whole = { ...verdict, ...clusters, subjects: testedSubjects };

export function defineSubjectTest<const Id extends string, Own extends Shape, Options extends Shape>(
  declared: StudyDeclaration<Id> & {
    options: Options;
    statistic: string;
    columns: Own;
    prepare(sample: Sample, choices: Choices): PreparedTest<Own>;
  },
): Method<
  Id,
  z.input<z.ZodObject<typeof studyFields & Omit<typeof options, keyof Options> & Options>>,
  StudyAnswer<Own & typeof testColumns & { statistic: z.ZodNumber }, typeof whole>
> {
  const columns = { statistic: quantity(declared.statistic), ...testColumns, ...declared.columns };
  const isDirectional = "alternative" in declared.options;

  const analyse = (sample: Sample, asked: InferenceRequest & { spread?: Spread }): Division<Fields> => {
    const { study, model, axes, map } = sample;
    const hasEffect = study.design.kind !== "mean";
    if (asked.adjacency && axes.times)
      refuse("adjacency", "adjacency is for values with no times; here neighbours are next in frequency or time.");
    // A population's ppc is never below 0, and the skew of its estimate would often say that it is.
    const alternative =
      asked.alternative ?? (study.measure === "ppc" && isAgainstZero(study) ? "greater" : "two-sided");
    // Between subjects, skewed values mislead the reference distribution and not the permutations.
    const pMethod = asked.pMethod === "auto" && hasEffect ? "permutation" : asked.pMethod;
    const isDrawn = pMethod !== "asymptotic" || ["max", "cluster", "tfce"].includes(asked.correction);
    const scatter =
      hasEffect && isDrawn ? (asked.spread ?? (pMethod === "exact" ? "equal" : spreadOf(sample))) : asked.spread;
    const { scheme, sizes } = schemeOf(sample, scatter);
    // Unequal scatter misleads the permutations, and along a score it often goes unseen. There a cell takes the larger p.
    const isGuarded = asked.pMethod === "auto" && hasEffect && (study.design.kind === "slope" || scatter === "unequal");
    const test = declared.prepare(sample, { scheme, alternative, pMethod });
    const request = { ...asked, alternative, pMethod };
    const fits = model.basis.length * Math.max(1, study.conditions.length - 1);
    const drawOperations = fits * (scheme === "re-pair" ? 1.5 : 0.3 * model.groups.length ** 2);
    const plan = planP({ scheme, sizes, drawOperations, ...test.nullModel }, request, map);
    const draws = plan.cellDraws ?? plan.familyDraws;

    const conclude = (outcome: TestOutcome): Fields => {
      const found = findingsIn(outcome, axes, request);
      const [symbol, effect] = test.symbols;
      const story: Story = {
        ...found,
        ...subjectClaims(describedStudy(sample), { isDirectional, alternative }),
        wording: () => ({ name: test.name, symbol, ...(effect && { effect: ["effectSize", effect] }) }),
        values: {},
        source: declared.source,
        signals: signalNames(study.request),
        settings: { ...request, pMethod: plan.pMethod },
        draws,
        smallestP: draws && Math.max(plan.smallestP, 1 / draws.count),
      };
      return {
        sentence: sentence(story),
        testName: test.name,
        subjects: subjectsAnswer(sample, false),
        peak: peakOf(sample, found.findings[0]?.cell ?? outcome.strongest),
        settings: {
          alternative,
          spread: scatter,
          pMethod: isGuarded ? "auto" : pMethod === "auto" ? plan.pMethod : pMethod,
          ...(draws?.enumerated && { resamples: draws.count - 1 }),
        },
      };
    };
    const guarded = (cell: SubjectCell): ReturnType<typeof test.cell> => {
      const own = test.cell(cell);
      return Object.assign(own, { leastLogP: own.unpooledLogP?.() });
    };
    const source = subjectCells(sample, isGuarded ? guarded : test.cell, test.operations);
    const shape = { columns, groupColumns: meanColumns, degenerate: NO_SCATTER };
    return testMap(map, source, { ...shape, plan, request, isDirectional, conclude });
  };
  const shapes = { options: { ...options, ...declared.options }, columns, fields: whole };
  return studyMethod(declared, "test", shapes, analyse) as never;
}
