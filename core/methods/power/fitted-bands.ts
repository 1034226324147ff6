// A few bands cannot show a background's bends, so it is fitted to the bins in and around them.
import { addMultiple } from "../../numerics/non-negative-fit.ts";
import { zeros } from "../../numerics/pool.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { DatasetRequest } from "../../pipeline/schema/request.ts";
import type { Epochs } from "../../signals/epochs.ts";
import { againstFit, type Fitted } from "./fitted-background.ts";
import type { RelativePower, Scoring } from "./measured-power.ts";
import { replanned } from "./replanned.ts";

/** The fit reaches this factor beyond the outer bands, so that they have flanks too. */
const MARGIN = 2;

/** A band's power, background and scores are the means of its bins'. */
export function bandsAgainstFit(analysis: Analysis, request: DatasetRequest, scoring: Scoring): Fitted {
  const { axes, groups } = analysis;
  const { bands = [], columns } = axes;
  const nyquist = (groups[0].signals[0].data as Epochs).sampleRate / 2;
  const [from, to] = [Math.min(...bands.map(({ fromHz }) => fromHz)), Math.max(...bands.map(({ toHz }) => toHz))];
  const frequencies = { min: from / MARGIN, max: Math.max(to, Math.min(MARGIN * to, nyquist * (1 - 1e-6))) };
  const rules = { leastEpochs: 2, overlap: "counted", powerOnly: true } as const;
  const bins = replanned(analysis, { ...request, frequencies }, rules);
  const fitted = againstFit(bins, request, scoring);
  const hz = bins.axes.frequencies ?? [];
  const cells = bands.flatMap(({ fromHz, toHz }, row) => {
    const each = Array.from({ length: columns }, (): RelativePower[] => []);
    for (const bin of fitted.cells) {
      const at = hz[Math.floor(bin.cell / columns)];
      if (at >= fromHz * (1 - 1e-9) && at <= toHz * (1 + 1e-9)) each[bin.cell % columns].push(bin);
    }
    return each.flatMap((own, time) => {
      const band = { cell: row * columns + time, power: 0, background: 0, scores: zeros(groups[0].n) };
      for (const { power, background, scores } of own) {
        band.power += power / own.length;
        band.background += background / own.length;
        addMultiple(band.scores, scores, 1 / own.length);
      }
      return own.length > 0 ? [band] : [];
    });
  });
  return { ...fitted, cells };
}
