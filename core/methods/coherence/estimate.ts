import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import type { SummedCell } from "../../numerics/simd/coherency.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { Observations } from "../../pipeline/cells.ts";
import { defineAnalysis } from "../../pipeline/define-analysis.ts";
import { oneGroup, XY_PARTIAL } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import type { Parsed, sampling } from "../../pipeline/schema/request.ts";
import { blankColumns, type Caution } from "../../pipeline/sheet.ts";
import { coherenceLogP, coherency, phaseMeasuresOf } from "../../stats/coherence.ts";
import { bootstrapCoherency, type CoherencyInterval, jackknifeFromSums } from "../../stats/coherence-intervals.ts";
import { coherencyOf, epochMoments, magnitudeOf } from "../../stats/spectral-moments.ts";
import { counterFor, counting } from "../counting.ts";
import { affordableBootstrap, checkEpochsForInterval } from "../intervals.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { isScaledCopy, SCALED_COPY } from "./effect.ts";

const options = {
  counting,
  average: z.enum(["mean", "spatial-median", "marginal-median"]).default("mean"),
  interval: z
    .enum(["jackknife", "bootstrap", "none"])
    .optional()
    .describe("By default jackknife for the mean of 3 epochs or more; otherwise none."),
};

type Request = Parsed<typeof options & typeof sampling>;

/** Work for each epoch of one estimate. */
const OPERATIONS = { mean: 20, "marginal-median": 100, "spatial-median": 500 };

const ABOVE_ONE: Caution = {
  code: "magnitude-above-one",
  message:
    "A ratio of medians can pass 1, most of all with few epochs; it is reported as found. Use the mean for a value from 0 to 1.",
};

const polarColumns = blankColumns("magnitude", "magnitudeSquared", "phase");
const intervalColumns = blankColumns("magnitudeLower", "magnitudeUpper", "phaseLower", "phaseUpper");
const lockingColumns = blankColumns("imaginary", "plv", "ppc", "wpli");

function intervalOf(
  kind: Request["interval"],
  request: Request,
  analysis: Analysis,
): ((group: Observations) => CoherencyInterval) | undefined {
  const { average, alpha } = request;
  if (kind === "none") return undefined;
  checkEpochsForInterval(analysis);
  if (kind === "bootstrap") {
    const resamples = affordableBootstrap(analysis, request, OPERATIONS[average]);
    return ({ x, y, effectiveEpochs }) =>
      bootstrapCoherency(epochMoments(x, y), average, resamples, effectiveEpochs, alpha);
  }
  if (average === "mean")
    return ({ summed, effectiveEpochs }) => jackknifeFromSums(summed as SummedCell, effectiveEpochs, alpha);
  throw new SpecstatError("invalid-request", "interval", 'The jackknife does not hold for a median. Use "bootstrap".');
}

export const coherenceEstimate = defineAnalysis({
  id: "coherence/estimate",
  kind: "estimate",
  summary: "Coherency's magnitude and phase, from the mean or a median, with intervals and measures of phase locking.",
  source: nasseroleslami2019("equations 7 and 12 to 14"),
  assumes: ["for the intervals, epochs that are independent, or overlap as the request states"],
  input: oneGroup(XY_PARTIAL, { leastEpochs: 1, leastCount: 1.5, overlap: "counted", takesSums: true }),
  options,
  columns: {
    magnitude: quantity("|C|."),
    magnitudeSquared: quantity("|C|², which SciPy calls coherence."),
    phase: quantity("Radians; positive when x leads y."),
    magnitudeLower: quantity("The lower end of the 1 − alpha interval.").optional(),
    magnitudeUpper: quantity("The upper end.").optional(),
    phaseLower: quantity(
      "Not wrapped, so it may pass −π; a whole turn from phaseUpper where the phase is unknown.",
    ).optional(),
    phaseUpper: quantity("Not wrapped, so it may pass π.").optional(),
    imaginary: quantity("The imaginary part of coherency, signed.").optional(),
    plv: quantity("The phase-locking value.").optional(),
    ppc: quantity("Pairwise phase consistency: an unbiased estimate of the squared phase-locking value.").optional(),
    wpli: quantity("The weighted phase lag index.").optional(),
  },
  operations: ([n], { average }) => n * (40 + OPERATIONS[average]),
  cells(analysis, request, report) {
    const isMean = request.average === "mean";
    const kind = request.interval ?? (isMean && analysis.groups[0].n >= 3 ? "jackknife" : "none");
    const interval = intervalOf(kind, request, analysis);
    const counter = isMean && interval ? counterFor(analysis, request) : undefined;
    const logAlpha = Math.log(request.alpha);
    const polar = polarColumns(analysis.axes);
    const bounds = interval && intervalColumns(analysis.axes);
    const locking = isMean ? lockingColumns(analysis.axes) : undefined;
    analysis.forEachCell(({ index, groups }) => {
      const group = groups[0];
      const { sums } = group.summed as SummedCell;
      const mean = coherencyOf(sums);
      const meanMagnitude = Math.min(1, magnitudeOf(mean));
      let { re, im } = mean;
      if (!isMean) ({ re, im } = coherency(epochMoments(group.x, group.y), request.average));
      const magnitude = isMean ? meanMagnitude : magnitudeOf({ re, im });
      if (!Number.isFinite(magnitude) || group.count <= 1) return;
      const phase = Math.atan2(im, re);
      polar.magnitude[index] = magnitude;
      polar.magnitudeSquared[index] = magnitude * magnitude;
      polar.phase[index] = phase;
      if (bounds) {
        const ends = interval(group);
        // A magnitude is never negative, so resampling alone would exclude 0 too often: the interval keeps it until a test rejects it.
        const isCoherent = counter
          ? coherenceLogP(magnitude * magnitude, counter.recount(group, 0, index).count) <= logAlpha
          : ends.phaseReach < Math.PI / 3;
        const reach = isCoherent ? ends.phaseReach : Math.PI;
        bounds.magnitudeLower[index] = isCoherent ? ends.magnitudeLower : 0;
        bounds.magnitudeUpper[index] = ends.magnitudeUpper;
        bounds.phaseLower[index] = phase - reach;
        bounds.phaseUpper[index] = phase + reach;
      }
      if (locking) {
        const { plv, ppc, wpli } = phaseMeasuresOf(sums);
        locking.imaginary[index] = im;
        locking.plv[index] = plv;
        locking.ppc[index] = ppc;
        locking.wpli[index] = wpli;
      }
      const caution = isScaledCopy(meanMagnitude) ? SCALED_COPY : magnitude > 1 && ABOVE_ONE;
      if (caution) report(index, { cautions: [caution] });
    });
    report(0, { everyCell: Object.assign({}, polar, bounds, locking) });
    if (!isMean) {
      const message =
        "A median coherency is not an estimate of the mean one: for Gaussian signals it is about 0.43 when that is 0.5. Compare it only with other medians.";
      analysis.warnings.push({ code: "median-coherence", message });
    }
    return { settings: { interval: kind, ...counter?.finish() } };
  },
});
