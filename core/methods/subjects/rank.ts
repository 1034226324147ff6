import { refuse } from "../../errors.ts";
import { midRanks } from "../../numerics/ranks.ts";
import { centred, dot, mapped, split } from "../../numerics/vectors.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { type Choices, defineSubjectTest, type PreparedTest } from "../../pipeline/subjects/define-subject-test.ts";
import { modelOf, type Sample } from "../../pipeline/subjects/sample.ts";
import { estimateColumns } from "../../pipeline/subjects/schema.ts";
import { arrangements } from "../../stats/draws.ts";
import { orthonormalColumns, residuals } from "../../stats/linear/model.ts";
import { coefficientT, type TermTest } from "../../stats/linear/term-tests.ts";
import { mannWhitneyU } from "../../stats/mann-whitney.ts";
import { medianShift, medianSlope, pseudoMedian } from "../../stats/rank-estimates.ts";
import { wilcoxonSignedRank } from "../../stats/wilcoxon.ts";
import { mannWhitneyNull, wilcoxonNull } from "../null-models.ts";
import { checkOneTerm, direction, exampleValues, ifSkewed, withInterval } from "./parts.ts";

const columns = {
  ...estimateColumns,
  estimate: quantity(
    "Hodges and Lehmann's centre or shift, or Theil and Sen's slope. With covariates, by least squares.",
  ),
  effectSize: quantity(
    "The rank-biserial correlation, or Spearman's. With covariates, the partial correlation of ranks.",
  ),
};

type RankTest = PreparedTest<typeof columns>;

/** A level's column is already a function of its ranks. */
const rankedColumn = (column: Float64Array): Float64Array => centred(midRanks(column));

function signedRanks(values: Float64Array): Float64Array {
  return mapped(midRanks(mapped(values, Math.abs)), (rank, i) => Math.sign(values[i]) * rank);
}

function wilcoxon({ study: { design, request }, model }: Sample, { alternative }: Choices): RankTest {
  const centre = pseudoMedian(design.sizes[0], request.alpha);
  return {
    name: "Wilcoxon signed-rank test",
    symbols: ["W", "r"],
    nullModel: wilcoxonNull(design.sizes),
    cell: ({ values }) =>
      Object.assign(wilcoxonSignedRank(values, alternative), centre(values), {
        cautions: ifSkewed(residuals(values, model.basis), "sign-flip", false),
      }),
  };
}

/** U's own distribution holds only if the groups scatter alike, so its draws are of Welch's t on the ranks. */
function mannWhitney(
  { study: { design, request }, model }: Sample,
  { alternative, scheme, pMethod }: Choices,
): RankTest {
  const shift = medianShift(design.sizes, request.alpha);
  const isTextbook = scheme === "relabel" && pMethod !== "permutation";
  return {
    name: isTextbook || pMethod === "asymptotic" ? "Mann-Whitney test" : "Studentised Mann-Whitney test",
    symbols: ["U", "r"],
    nullModel: isTextbook ? mannWhitneyNull(design.sizes) : undefined,
    cell({ values }) {
      const [a, b] = split(values, design.sizes);
      const test = Object.assign(mannWhitneyU(a, b, alternative), shift(values));
      if (isTextbook) return test;
      const { scores, criticalScore, unpooledLogP } = coefficientT(model, midRanks(values), alternative, scheme);
      const cautions = ifSkewed(residuals(values, model.basis), scheme, false);
      return Object.assign(test, { scores, criticalScore, unpooledLogP, cautions });
    },
  };
}

/**
 * Conover and Iman (1982): the linear model, on ranks. For a slope that is Spearman's test. Ranking bends what a covariate
 * does in a straight line, and the bend can pass for the effect; so what is ranked is what the covariates leave.
 * Only the partial Spearman correlation, and its textbook p, rank the values as they are.
 */
function onRanks(sample: Sample, { alternative, scheme }: Choices): RankTest {
  const { design, request } = sample.study;
  const { kind, effect, covariates } = design;
  const all = [...covariates, ...(effect ? [effect] : [])].flatMap((term) => term.columns).map(rankedColumn);
  if (orthonormalColumns(all).length < all.length) {
    const detail =
      "Two of the variables put the subjects in the same order, so their ranks cannot be told apart. Take one out of covariates.";
    refuse("covariates", detail);
  }
  const model = modelOf(design, rankedColumn);
  const allowedFor = covariates.length > 0 ? sample.model.basis.slice(0, model.allowed) : [];
  const slope = effect && covariates.length === 0 ? medianSlope(effect.columns[0], request.alpha) : undefined;
  const leastLogP = Math.log(
    (alternative === "two-sided" ? 2 : 1) / Math.min(1e300, arrangements("re-pair", design.sizes)),
  );
  const testOf = (values: Float64Array): TermTest & { effectSize: number } => {
    const ranks = kind === "mean" ? signedRanks(values) : midRanks(values);
    const test = coefficientT(model, ranks, alternative, scheme);
    const left = residuals(ranks, model.basis.slice(0, model.allowed));
    const scatter = dot(left, left);
    const effectSize = scatter > 1e-12 ? dot(left, model.basis[model.allowed]) / Math.sqrt(scatter) : Number.NaN;
    if (kind !== "slope") return Object.assign(test, { effectSize });
    // Ranks in perfect order leave no error, so t has no value, and p is the chance of that order.
    const logP = Math.abs(effectSize) > 1 - 1e-12 ? Math.max(test.logP ?? 0, leastLogP) : test.logP;
    return Object.assign(test, { statistic: effectSize, effectSize, logP });
  };
  const spearman = covariates.length > 0 ? "Partial Spearman test" : "Spearman test";
  return {
    name: kind === "slope" ? spearman : `t test on aligned ${kind === "mean" ? "signed " : ""}ranks`,
    symbols: kind === "slope" ? ["ρ", ""] : ["t", "r"],
    cell({ values }) {
      const aligned = testOf(residuals(values, allowedFor));
      const test =
        kind === "slope" && !slope
          ? { ...testOf(values), scores: aligned.scores, unpooledLogP: aligned.unpooledLogP }
          : aligned;
      return Object.assign(
        test,
        slope?.(values) ?? withInterval(sample, coefficientT(sample.model, values, alternative, scheme)),
      );
    },
  };
}

export const subjectsRank = defineSubjectTest({
  id: "subjects/rank",
  summary: "The same by ranks, which an outlying subject cannot sway: Wilcoxon's, Mann-Whitney's or Spearman's test.",
  source: "Conover and Iman 1982",
  assumes: [
    "independent subjects",
    "for a centre, or where the scatter differs with the effect, values that scatter symmetrically",
  ],
  options: direction,
  statistic: "W⁺, the first group's U, or Spearman's ρ. For a centre or two groups with covariates, t on the ranks.",
  columns,
  example: exampleValues([3]),
  check: checkOneTerm,
  prepare(sample, choices) {
    const { kind, covariates, subjects } = sample.study.design;
    const test = kind === "slope" || covariates.length > 0 ? onRanks : kind === "mean" ? wilcoxon : mannWhitney;
    const n = subjects.length;
    sample.map.budget.spend({ bytes: 8 * n * n }, "Use subjects/t.");
    return { ...test(sample, choices), operations: n * (1000 + 15 * n) };
  },
});
