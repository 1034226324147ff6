// From a tally to what is stored, and from that to what is shown.
import { z } from "zod";
import { hypothesis, measure } from "./experiment.ts";
import { isAtMost } from "./outcomes.ts";
import { P_EDGES, type Tally } from "./tally.ts";
import { judge, VERDICTS } from "./verdict.ts";

export const QUANTILE_LEVELS = [
  0.001, 0.002, 0.003, 0.005, 0.007, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5,
  0.6, 0.7, 0.8, 0.9, 0.95,
];

/** A tally with its histogram boiled down. */
export interface Counts extends Omit<Tally, "pCounts" | "pLargest"> {
  /** For p-values under the null. */
  p?: { atOnePercent: number; distance: number; quantiles: number[] };
}

export const digits = (value: number, count = 4): number => Number(value.toPrecision(count));

export function countsOf({ pCounts, pLargest, warnings, ...counts }: Tally, isNull: boolean): Counts {
  const plain = { ...counts, warnings: Object.fromEntries(Object.entries(warnings).sort()) };
  let below = 0;
  const cumulative = pCounts.map((count) => {
    below += count;
    return below;
  });
  if (!isNull || below === 0) return plain;
  // An exact p has P(p ≤ t) = t at every t that it can take, so comparing only there allows for discrete values.
  const distance = Math.max(
    ...pLargest.map((p, bin) => (pCounts[bin] > 0 ? Math.abs(cumulative[bin] / below - p) : 0)),
  );
  const quantiles = QUANTILE_LEVELS.map((level) =>
    digits(pLargest[cumulative.findIndex((count) => count >= level * below)], 3),
  );
  const atOnePercent = cumulative[P_EDGES.findIndex((edge) => isAtMost(0.01, edge))];
  return { ...plain, p: { atOnePercent, distance: digits(distance), quantiles } };
}

/** Kolmogorov's tail, with Stephens's (1970) allowance for the sample's size. */
export function kolmogorovP(distance: number, count: number): number {
  const scaled = distance * (Math.sqrt(count) + 0.12 + 0.11 / Math.sqrt(count));
  if (scaled < 0.2) return 1;
  let total = 0;
  for (let k = 1; k <= 50; k++) total += 2 * (-1) ** (k - 1) * Math.exp(-2 * (k * scaled) ** 2);
  return Math.min(1, total);
}

const rate = {
  rejectionRate: z.number().nullable().describe("null if no replicate gave an answer."),
  interval: z.array(z.number()).length(2).describe("The rate's exact 95% binomial interval."),
  verdict: z
    .enum(VERDICTS)
    .nullable()
    .describe(
      "`liberal` if the interval lies above 1.2 × alpha, `conservative` if below 0.8 × alpha; null under the alternative.",
    ),
};

export const summarySchema = z.object({
  method: z.string(),
  hypothesis,
  measure,
  alpha: z.number(),
  replicates: z.int(),
  dataSets: z.int().describe("Fewer than the replicates where a data set has several independent cells."),
  unanswered: z.int().describe("Cells that could not be computed, and data sets that were refused; not in the rate."),
  ...rate,
  warned: z.boolean().describe("Whether most rejections came with a warning."),
  warnings: z
    .record(z.string(), z.number())
    .describe("For each warning that a result may be false, the share of data sets that drew it."),
  unwarnedRate: z.number().nullable().describe("The rate of rejections that came with no warning."),
  atOnePercent: z.object(rate).optional().describe("The same at an alpha of 0.01."),
  uniformity: z
    .object({ distance: z.number(), p: z.number() })
    .optional()
    .describe("Kolmogorov-Smirnov, at the values that p takes, so that a discrete p can pass."),
  quantiles: z.array(z.number()).optional().describe("Of p, at `quantileLevels`; a uniform p has them equal."),
});

export type Summary = z.infer<typeof summarySchema>;
export type Subject = Pick<Summary, "method" | "hypothesis" | "measure" | "alpha">;

export function summarise({ method, hypothesis, measure, alpha }: Subject, counts: Counts): Summary {
  const { replicates, dataSets, rejections, unwarned, unanswered, p } = counts;
  const share = (count: number): number | null => (replicates > 0 ? digits(count / replicates) : null);
  const judged = (count: number, level: number): Pick<Summary, keyof typeof rate> => {
    const { interval, verdict } = judge(count, replicates, level);
    return {
      rejectionRate: share(count),
      interval: interval.map((end) => digits(end)),
      verdict: hypothesis === "null" && replicates > 0 ? verdict : null,
    };
  };
  return {
    method,
    hypothesis,
    measure,
    alpha,
    replicates,
    dataSets,
    unanswered,
    ...judged(rejections, alpha),
    warned: 2 * unwarned < rejections,
    warnings: Object.fromEntries(
      Object.entries(counts.warnings).map(([code, count]) => [code, digits(count / dataSets, 3)]),
    ),
    unwarnedRate: share(unwarned),
    ...(p && {
      atOnePercent: judged(p.atOnePercent, 0.01),
      uniformity: { distance: p.distance, p: digits(kolmogorovP(p.distance, replicates), 3) },
      quantiles: p.quantiles,
    }),
  };
}
