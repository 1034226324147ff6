import type { Column } from "../../core/pipeline/schema/answer.ts";
import { calibrationFigure, type FigureOptions, type Spec } from "../../core/report/figures/index.ts";
import type { CalibrateAnswer } from "./schema.ts";

type Nested = number | null | Nested[];

/** The mean over the leading axis, of those values that there are. */
function acrossSites(sites: readonly Nested[]): Nested {
  const [first] = sites;
  if (Array.isArray(first)) return first.map((_, i) => acrossSites(sites.map((site) => (site as Nested[])[i])));
  const known = sites.filter((rate) => typeof rate === "number");
  return known.length > 0 ? known.reduce((a, b) => a + b) / known.length : null;
}

export function figureOfCalibration(answer: CalibrateAnswer, options?: FigureOptions): Spec {
  const { verdict, sentence, replicates, alpha, frequencies, times, cells, channels, pairs } = answer;
  const sites = pairs ?? channels;
  const averaged = sites ? `, averaged over ${sites.length} ${pairs ? "pairs" : "channels"}` : "";
  return calibrationFigure(
    {
      title: `The test on these data: ${verdict}`,
      subtitle: `False positives in ${replicates} surrogates with no effect, before any correction${averaged}.`,
      description: sentence,
      alpha,
      frequencies,
      times,
      ...(sites
        ? { rate: acrossSites(cells.rejectionRate) as Column<number> }
        : { rate: cells.rejectionRate, lower: cells.rejectionRateLower, upper: cells.rejectionRateUpper }),
    },
    options,
  );
}
