// What the methods across subjects share.
import { refuse } from "../../errors.ts";
import { seededIndices } from "../../numerics/random.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import type { Sample } from "../../pipeline/subjects/sample.ts";
import type { Study } from "../../pipeline/subjects/study.ts";
import type { ModelScheme } from "../../stats/linear/drawn-fits.ts";
import { skewDeviate } from "../../stats/linear/scatter.ts";
import type { Coefficient } from "../../stats/linear/term-tests.ts";
import type { Estimate } from "../../stats/rank-estimates.ts";
import { listed, quoted } from "../../suggestions.ts";

export const direction = {
  alternative: alternative
    .unwrap()
    .optional()
    .describe("`greater` is a positive mean, difference or slope. Two-sided by default; `greater` for ppc against 0."),
};

export function checkOneTerm({ conditions, design: { effect } }: Study): void {
  if (conditions.length > 2)
    refuse(
      "conditions",
      `This test compares 2 conditions, and there are ${conditions.length}. Pick two, or use subjects/anova.`,
    );
  if (effect?.levels && effect.levels.length > 2) {
    const detail = `This test compares 2 levels, and ${quoted(effect.name)} has ${listed(effect.levels.map(quoted), 8)}. Pick two in "levels", or use subjects/anova.`;
    refuse("effect", detail);
  }
}

export function withInterval({ reach }: Sample, { estimate, standardError, df }: Coefficient): Estimate {
  const half = reach(df) * standardError;
  return { estimate, estimateLower: estimate - half, estimateUpper: estimate + half };
}

const SKEWED: Caution = {
  code: "skewed-values",
  message:
    "The subjects' values are skewed, or one lies far from the rest. Skew can make this p too small, and an outlier too large. Look at the subjects' points in the figure. If the values are ratios or per cent, take their logs; subjects/rank resists an outlier.",
  leastShare: 0.2,
};

/** Exchanging subjects is exact however skewed they are. Gaussian values pass this in about 2% of cells. */
export function ifSkewed(errors: Float64Array, scheme: ModelScheme, isAsymptotic: boolean): (Caution | false)[] {
  return [(scheme === "sign-flip" || isAsymptotic) && Math.abs(skewDeviate(errors)) > 2.4 && SKEWED];
}

/** Twelve subjects at four frequencies, with these means at the second. */
export function exampleValues(means: readonly number[]): Record<string, unknown> {
  const random = seededIndices(1, "example");
  const subject = (s: number): number[] =>
    [0, 1, 0, 0].map((share) => share * means[Math.floor((s * means.length) / 12)] + (random(41) - 20) / 10);
  return { frequencies: [8, 10, 12, 14], values: Array.from({ length: 12 }, (_, s) => subject(s)) };
}
