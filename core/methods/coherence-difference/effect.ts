import { z } from "zod";
import { type Points, pointDifferences } from "../../numerics/vectors.ts";
import type { Observations } from "../../pipeline/cells.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { PUBLISHED_FORM } from "../../pipeline/schema/published-forms.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import { type Detailed, OF_SPECTRA } from "../../pipeline/spectrum-columns.ts";
import { wrapped } from "../../stats/circular.ts";
import { type Normalisation, normalised, phaseMeasures } from "../../stats/coherence.ts";
import { coherenceSize, differenceSize } from "../../stats/effect-intervals.ts";
import { epochMoments, type Moments, meanCoherency } from "../../stats/spectral-moments.ts";
import { NO_RESULT, type Size, type TestResult } from "../../stats/test-result.ts";
import { coherencyColumns, type Polar, polarCoherency } from "../coherence/effect.ts";
import { distortedEffect } from "../coherence/shared-power.ts";
import { isCoherent, phaseColumns } from "../phase/angles.ts";

export const differenceColumns = {
  magnitudeDifference: quantity("For two groups: the first's |C| minus the second's.").optional(),
  phaseDifference: quantity(
    "For two groups: the first's phase minus the second's, in radians from −π to π.",
  ).optional(),
};

export const groupCoherency = {
  ...coherencyColumns,
  plv: phaseColumns.plv,
  coherent: phaseColumns.coherent,
  magnitudeLower: quantity("For one spectrum: the lower end of the 1 − alpha interval of |C|.")
    .optional()
    .register(OF_SPECTRA),
  magnitudeUpper: quantity("The upper end.").optional().register(OF_SPECTRA),
};

export const MAGNITUDE_DIFFERENCE = ["magnitudeDifference", "Δ|C|"] as const;

interface Effect {
  magnitudeDifference?: number;
  phaseDifference?: number;
  groups: (Polar & { plv: number; coherent: boolean })[];
}

/** Runs a test on each group's cross-spectra, and adds the groups' coherencies to its result. */
export function onGroupSpectra<Result extends object>(
  groups: readonly Observations[],
  test: (moments: Moments[], each: Polar[]) => Result,
): Result & Effect {
  const moments = groups.map(({ x, y }) => epochMoments(x, y));
  const each = moments.map((own) => polarCoherency(meanCoherency(own)));
  const [a, b] = each;
  const differences = each.length === 2 && {
    magnitudeDifference: a.magnitude - b.magnitude,
    phaseDifference: wrapped(a.phase - b.phase),
  };
  const described = each.map(({ magnitude, phase }, g) => {
    const { plv } = phaseMeasures(moments[g]);
    return { magnitude, phase, plv, coherent: isCoherent(plv, groups[g].effectiveEpochs) };
  });
  const sizes = (alpha: number): Size[] =>
    moments.map((own, g) => coherenceSize(own, each[g].magnitude, groups[g], alpha));
  const lazy: Pick<TestResult, "size"> & Pick<Detailed, "details"> = {
    size: (alpha) => (each.length === 2 ? differenceSize(...(sizes(alpha) as [Size, Size])) : undefined),
    details: (alpha) => sizes(alpha).map(({ lower, upper }) => ({ magnitudeLower: lower, magnitudeUpper: upper })),
  };
  return { ...lazy, ...test(moments, each), ...differences, groups: described };
}

export function normaliseOption(by: Normalisation): {
  normalise: z.ZodDefault<z.ZodEnum<{ [By in Normalisation]: By }>>;
} {
  const description =
    "Divide each group's cross-spectra by this average of its own power. With `none`, a change of gain counts as a difference.";
  return {
    normalise: z
      .enum(["median", "mean", "none"])
      .default(by)
      .describe(description)
      .register(PUBLISHED_FORM, { value: "none" }),
  };
}

export const NOT_NORMALISED: Caution = {
  code: "published-form",
  message:
    'Without normalising, a change of power or gain alone is reported as a change of coupling. Use normalise "median".',
};

/** Compares the groups' normalised cross-spectra as points in the plane: by their differences when paired. */
export function comparePoints<Result extends TestResult>(
  moments: readonly Moments[],
  normalise: Normalisation,
  paired: boolean,
  tests: { isRobust?: boolean; paired?(differences: Points): Result; separate(groups: Points[]): Result },
): TestResult & { cautions?: (Caution | false)[] } {
  const points = moments.map((own) => normalised(own, normalise));
  if (!points.every((own) => own !== undefined)) return NO_RESULT;
  const result = paired && tests.paired ? tests.paired(pointDifferences(points[0], points[1])) : tests.separate(points);
  return {
    ...result,
    series: result.series ?? (() => tests.separate(points).series?.() ?? []),
    cautions: [normalise === "none" && NOT_NORMALISED, Boolean(tests.isRobust) && distortedEffect(moments)],
  };
}
