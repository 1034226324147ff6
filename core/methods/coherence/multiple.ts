import { betaInverseSf, betaLogSf } from "../../numerics/tails/beta.ts";
import { dot, sum } from "../../numerics/vectors.ts";
import type { Observations } from "../../pipeline/cells.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, xyGiven } from "../../pipeline/input.ts";
import { fRatio, quantity } from "../../pipeline/schema/answer.ts";
import type { Cautions } from "../../pipeline/sheet.ts";
import { scaled } from "../../stats/coherence.ts";
import { orthonormalBasis, squaredNorm } from "../../stats/complex-regression.ts";
import { squaredSum } from "../../stats/score-tests.ts";
import { type Coefficients, crossSpectra } from "../../stats/spectral-moments.ts";
import { NO_RESULT, type TestResult } from "../../stats/test-result.ts";
import { counterFor, counting } from "../counting.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { isScaledCopy, SCALED_COPY } from "./effect.ts";

const input = oneGroup(xyGiven("Further signals that, with x, may explain y."), {
  leastEpochs: 1,
  leastCount: 1.5,
  overlap: "counted",
  keepsGiven: true,
});

function multipleCoherence(
  { x, y, given }: Observations,
  countWith: (predictor: Coefficients) => number,
): TestResult & { magnitude?: number; fRatio?: number; cautions?: Cautions } {
  const basis = orthonormalBasis([x, ...given]).map((unit) => ({ ...unit, parts: y.parts }));
  // Each predictor's share of y varies as 1/count. Unequal shares have a longer tail, so the larger weigh more.
  const shares = Float64Array.from(basis, (unit) => 1 / countWith(unit));
  const [used, left] = [basis.length, sum(shares) / dot(shares, shares) - basis.length];
  if (!(left > 0)) return NO_RESULT;
  const norm = Math.sqrt(squaredNorm(y)) / y.parts;
  const { statistic, scores } = squaredSum(basis.flatMap((unit) => Object.values(scaled(crossSpectra(unit, y), norm))));
  const explained = Math.min(statistic, 1 - Number.EPSILON);
  return {
    statistic: explained,
    magnitude: Math.sqrt(explained),
    fRatio: (explained * left) / ((1 - explained) * used),
    df: [2 * used, 2 * left],
    logP: betaLogSf(explained, used, left),
    scores,
    criticalScore: (probability) => betaInverseSf(probability, used, left),
    cautions: [isScaledCopy(explained) && SCALED_COPY],
  };
}

export const coherenceMultiple = defineTest({
  id: "coherence/multiple",
  summary: "Is y coupled to x and the signals in `given`, taken together?",
  source: nasseroleslami2019("§7.4.2"),
  assumes: [
    "y is stationary and Gaussian",
    "no artefacts",
    "no response locked to the epoch's start in y and another signal",
  ],
  input,
  options: { counting },
  statistic: "The squared multiple coherence: the share of y's power that the other signals explain.",
  columns: { ...fRatio, magnitude: quantity("The root of the statistic.") },
  example: { given: [(input.example.y as number[][]).toReversed()] },
  wording: { name: "Test of multiple coherence", symbol: "|C|²" },
  nullModel: (_, __, { groups }) => ({ scheme: "sign-flip", drawOperations: 0.6 * groups[0].signals.length }),
  cells(analysis, request, report) {
    const counter = counterFor(analysis, request);
    analysis.forEachCell(({ index, groups: [group] }) =>
      report(
        index,
        multipleCoherence(group, (x) => counter.recount({ ...group, x }, 0, index).count),
      ),
    );
    return { settings: counter.finish() };
  },
});
