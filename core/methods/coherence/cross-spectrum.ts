import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import { dot, mean } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { epochDetrend } from "../../pipeline/cell-transform.ts";
import { defineAnalysis } from "../../pipeline/define-analysis.ts";
import { oneGroup, XY } from "../../pipeline/input.ts";
import { neighbourhoodOf, regionsOf } from "../../pipeline/regions.ts";
import { quantity, significant, verdict } from "../../pipeline/schema/answer.ts";
import type { DatasetRequest } from "../../pipeline/schema/request.ts";
import { transform } from "../../pipeline/schema/request.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import { wordsFor } from "../../pipeline/story.ts";
import { rounded } from "../../report/place.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import { coherenceThreshold } from "../../stats/coherence.ts";
import { crossSpectrumBound, largestEigenvalue } from "../../stats/cross-spectrum-bound.ts";
import { epochMoments, meanCoherency } from "../../stats/spectral-moments.ts";
import { TREND_TERMS, trendValue } from "../../transforms/trend.ts";
import { bigot2011 } from "../sources.ts";
import { coherencyColumns, polarCoherency } from "./effect.ts";

const source = bigot2011("§2.2");

const COLOURED: Caution = {
  code: "coloured-noise",
  message:
    'The threshold assumes white noise, and the signals have more power than it allows for in the cells marked unreliable; there it passes independent signals far more often than alpha. Use coherence/permutation, with statistic "cross-spectrum" and correction "max" for the same idea.',
};

function sampledPair({ groups: [{ signals }], transform: plan }: Analysis): SampledEpochs[] {
  const [x, y] = signals.map(({ data }) => data);
  if (plan?.settings.transform.type !== "morlet") {
    throw new SpecstatError(
      "invalid-request",
      "transform.type",
      'This test is defined for Morlet wavelets: set transform.type to "morlet", or use coherence/permutation.',
    );
  }
  if (x.kind === "sampled" && y.kind === "sampled" && x.length === y.length) return [x, y];
  throw new SpecstatError(
    "shape-mismatch",
    "y",
    "This test needs the samples of both signals, at one rate. Use coherence/permutation for spike times or mixed rates.",
  );
}

/** The epochs as the wavelets see them. */
function prepared(signal: SampledEpochs, request: Pick<DatasetRequest, "detrend" | "subtractEvoked">): Float64Array[] {
  const evoked = new Float64Array(signal.length);
  const trends = Array.from({ length: TREND_TERMS[epochDetrend(request)] }, (_, term) =>
    evoked.map((_, t) => trendValue(term, t, signal.length)),
  );
  const epochs = Array.from({ length: signal.count }, (_, index) => {
    const samples = new Float64Array(signal.length);
    signal.read(index, samples);
    for (const trend of trends) {
      const share = dot(samples, trend);
      for (let t = 0; t < samples.length; t++) samples[t] -= share * trend[t];
    }
    for (let t = 0; t < samples.length; t++) evoked[t] += samples[t] / signal.count;
    return samples;
  });
  if (request.subtractEvoked)
    for (const samples of epochs) for (let t = 0; t < samples.length; t++) samples[t] -= evoked[t];
  return epochs;
}

export const coherenceCrossSpectrum = defineAnalysis({
  id: "coherence/cross-spectrum",
  kind: "test",
  summary:
    "Are x and y coupled at a time and frequency? Bigot's threshold on the wavelet cross-spectrum, as published; it holds only for white noise.",
  source,
  assumes: ["independent epochs", "white noise: on EEG it gives many false positives, so prefer coherence/permutation"],
  input: oneGroup(XY, { leastEpochs: 2, overlap: "ranked" }),
  options: {
    transform: transform.default({ type: "morlet", cycles: 7 }),
    correction: z
      .enum(["none", "bonferroni"])
      .default("none")
      .describe("The test gives a bound and no p, so only alpha can be divided."),
  },
  columns: {
    statistic: quantity("|Ŝxy|, with wavelets of unit energy."),
    ...significant,
    unreliable: z
      .boolean()
      .describe(
        "Whether the auto-spectra are so large here that independent signals pass the threshold more often than alpha.",
      ),
    ...coherencyColumns,
  },
  fields: { threshold: quantity("λ̂.") },
  wholeFields: verdict,
  example: { transform: { type: "morlet", cycles: 3, stepSeconds: 0.25 }, frequencies: [4, 6] },
  cells(analysis, request, report) {
    const { familyCells, budget } = analysis;
    const [x, y] = sampledPair(analysis);
    const n = x.count;
    budget.spend(
      { bytes: 16 * n * x.length + 40 * n * n, operations: n * n * (x.length + 20 * n) },
      "Use fewer or shorter epochs, or coherence/permutation.",
    );
    const alpha = request.correction === "bonferroni" ? request.alpha / familyCells : request.alpha;
    const rhoProduct = Math.sqrt(largestEigenvalue(prepared(x, request)) * largestEigenvalue(prepared(y, request)));
    const threshold = crossSpectrumBound(rhoProduct, n, x.length, alpha);
    analysis.forEachCell(({ index, groups: [group] }) => {
      const moments = epochMoments(group.x, group.y);
      const coherency = polarCoherency(meanCoherency(moments));
      // The coefficients are scaled to a one-sided density; the paper's are not.
      const autoSpectra = (Math.sqrt(mean(moments.xx) * mean(moments.yy)) * x.sampleRate) / 2;
      const statistic = coherency.magnitude * autoSpectra;
      const unreliable = autoSpectra * Math.sqrt(coherenceThreshold(alpha, group.count)) > threshold;
      report(index, {
        statistic,
        significant: statistic > threshold,
        unreliable,
        ...coherency,
        cautions: [unreliable && COLOURED],
      });
    });
    return { threshold };
  },
  conclude(analysis, sheet, sites, request) {
    const { axes } = analysis;
    const [marks, sign, statistic] = [0, 1, 2].map(() => new Float64Array(axes.cells));
    let doubtful = 0;
    for (const cell of marks.keys()) {
      const values = sheet.at(cell);
      marks[cell] = +Boolean(values.significant);
      sign[cell] = values.significant === undefined ? Number.NaN : 1;
      statistic[cell] = Number(values.statistic);
      doubtful += +Boolean(values.significant && values.unreliable);
    }
    const bound = axes.montage ? "a λ for each x and y" : `λ = ${rounded(sites[0].threshold ?? 0, 3)}`;
    const caveat =
      doubtful > 0 ? `; the auto-spectra exceed what it assumes in ${doubtful} significant comparisons` : "";
    const regions = regionsOf(marks, neighbourhoodOf(axes, undefined), axes);
    // With no p, the clearest cell is the one with the largest statistic.
    const tests = { sign, statistic, logP: new Float64Array(axes.cells) };
    const words = wordsFor(
      analysis,
      { sheet, significant: marks, regions, tests },
      {
        id: "coherence/cross-spectrum",
        source,
        wording: () => ({ name: "Wavelet cross-spectrum test", symbol: "|Ŝxy|" }),
        request,
        settings: { ...request, alternative: "two-sided" },
        remark: `with ${bound}${caveat}`,
      },
    );
    return { regions, ...words };
  },
});
