import { z } from "zod";
import { concatenated, mapped } from "../../numerics/vectors.ts";
import type { Observations } from "../../pipeline/cells.ts";
import { type Rules, unpaired } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { PUBLISHED_FORM } from "../../pipeline/schema/published-forms.ts";
import type { Caution, Cautions } from "../../pipeline/sheet.ts";
import { meanResultant, unitVectors, wrapped } from "../../stats/circular.ts";
import { differenceSize, phaseSize } from "../../stats/effect-intervals.ts";
import { pooledSeries } from "../../stats/hotelling.ts";
import { welchT } from "../../stats/t-tests.ts";
import { NO_RESULT, type TestResult } from "../../stats/test-result.ts";
import { NO_COHERENCE, type Phases, phasesOf } from "../phase/angles.ts";

export const SEPARATE = unpaired("coherence-difference/spatial-rank");
export const phaseRules = (overlap: Rules["overlap"]): Rules => ({ leastEpochs: 2, overlap, dropsFlatEpochs: true });
export const phaseWork = (sizes: readonly number[]): number => 400 * sizes.reduce((a, b) => a + b);

export const phaseDifference = {
  phaseDifference: quantity(
    "For two groups: the first's phase minus the second's, in radians from −π to π.",
  ).optional(),
};
export const PHASE_DIFFERENCE = ["phaseDifference", "Δphase"] as const;

const UNEQUAL_SPREAD: Caution = {
  code: "unequal-coherence",
  message:
    "The groups' phases are not equally tight, which this test can mistake for a difference in phase. Compare the phase intervals from coherence/estimate.",
};

/** Whether the tightest group's phases lie closer to their mean than the loosest's, at 0.001: it is asked in every cell. */
function differInSpread(groups: readonly Phases[]): boolean {
  const sorted = groups.toSorted((a, b) => a.plv - b.plv);
  const [loosest, tightest] = [sorted[0], sorted[sorted.length - 1]].map(({ angles, phase }) => ({
    values: mapped(angles, (angle) => Math.cos(angle - phase)),
    count: angles.length,
  }));
  return (welchT(tightest, loosest, "two-sided").logP ?? 0) < Math.log(0.001);
}

/** Runs a test on each group's phases, and adds their means to its result. */
export function onPhases(
  groups: readonly Observations[],
  test: (angles: Float64Array[], phases: Phases[]) => TestResult & { cautions?: Cautions },
): TestResult & { phaseDifference?: number; groups?: Phases[]; cautions?: Cautions } {
  const phases = groups.map(phasesOf);
  if (!phases.every((group) => group !== undefined)) return NO_RESULT;
  const result = test(
    phases.map(({ angles }) => angles),
    phases,
  );
  return {
    ...result,
    series: result.series ?? (() => pooledSeries(phases.map(({ angles }) => unitVectors(angles)))),
    phaseDifference: phases.length === 2 ? wrapped(phases[0].phase - phases[1].phase) : undefined,
    size(alpha) {
      if (phases.length !== 2) return undefined;
      const [a, b] = phases.map(({ angles }, g) => phaseSize(angles, groups[g].effectiveEpochs, alpha));
      const { estimate, lower, upper } = differenceSize(a, b);
      const turns = wrapped(estimate) - estimate;
      return { estimate: estimate + turns, lower: lower + turns, upper: upper + turns };
    },
    groups: phases,
    cautions: [
      phases.some(({ coherent }) => !coherent) && NO_COHERENCE,
      differInSpread(phases) && UNEQUAL_SPREAD,
      ...(result.cautions ?? []),
    ],
  };
}

export const distance = z
  .enum(["signed", "absolute"])
  .default("signed")
  .describe(
    "From the circular mean of all the phases. `absolute` is the published form; it responds to spread more than to phase.",
  )
  .register(PUBLISHED_FORM, { value: "absolute" });

const ABSOLUTE: Caution = {
  code: "published-form",
  message:
    'Absolute distances test how tight the phases are more than where they lie: equal phases with unequal coherence come out significant. Use distance "signed".',
};

/** §5.2.1: runs a two-sample test on each phase's distance from the circular mean of them all. */
export function onDistances(
  groups: readonly Observations[],
  kind: z.output<typeof distance>,
  test: (distances: Float64Array[]) => TestResult,
): ReturnType<typeof onPhases> {
  return onPhases(groups, (angles) => {
    const centre = meanResultant(concatenated(angles)).angle;
    const from = (angle: number): number =>
      kind === "signed" ? wrapped(angle - centre) : Math.abs(wrapped(angle - centre));
    return { ...test(angles.map((own) => mapped(own, from))), cautions: [kind === "absolute" && ABSOLUTE] };
  });
}
