// From the tallies of a calibration to its answer.
import { VERSION } from "../../core/index.ts";
import type { Axes } from "../../core/pipeline/analysis.ts";
import { montageAnswer } from "../../core/pipeline/montage.ts";
import { neighbourhoodOf, regionsOf } from "../../core/pipeline/regions.ts";
import type { Column, Region } from "../../core/pipeline/schema/answer.ts";
import { shaped } from "../../core/pipeline/sheet.ts";
import { place } from "../../core/report/place.ts";
import { listed } from "../../core/suggestions.ts";
import { type Calibration, type CalibrationTally, emptyCalibrationTally } from "./calibration.ts";
import { judged, type Rate, type Rates, ratesOf } from "./rates.ts";
import type { CalibrateAnswer } from "./schema.ts";
import { axesOf } from "./subject.ts";
import { effectiveReplicates } from "./uncertainty.ts";
import { sentenceFor, warningsFor } from "./wording.ts";

const PLACES_LISTED = 4;

function merged(calibration: Calibration, tallies: readonly CalibrationTally[]): CalibrationTally {
  const total = emptyCalibrationTally(calibration);
  for (const tally of tallies) {
    for (const count of ["replicates", "squares", "anySignificant"] as const) total[count] += tally[count];
    for (const list of ["tested", "rejections", "rowSquares"] as const)
      for (const [i, count] of tally[list].entries()) total[list][i] += count;
  }
  return total;
}

function columnsOf(rates: Rates, axes: Axes): CalibrateAnswer["cells"] {
  const column = <Value>(pick: (rate: Rate) => Value): Column<Value> =>
    shaped(
      rates.map((rate) => rate && pick(rate)),
      axes,
    );
  return {
    rejectionRate: column(({ rejectionRate }) => rejectionRate),
    rejectionRateLower: column(({ interval }) => interval[0]),
    rejectionRateUpper: column(({ interval }) => interval[1]),
    verdict: column(({ verdict }) => verdict),
  };
}

function liberalRegions(rates: Rates, axes: Axes): Region[] {
  return regionsOf(
    Float64Array.from(rates, (rate) => +(rate?.verdict === "liberal")),
    neighbourhoodOf(axes, undefined),
    axes,
  );
}

export function summariseCalibration(calibration: Calibration, tallies: readonly CalibrationTally[]): CalibrateAnswer {
  const { subject, surrogate, blindSpots, seed } = calibration;
  const { frequencies, bands, times, settings, p } = subject.answer;
  const { correction, alpha: familyAlpha } = subject.request;
  const tally = merged(calibration, tallies);
  const { replicates } = tally;
  const axes = axesOf(subject);
  const rowAxes = { ...axes, times: undefined, columns: 1, cells: axes.cells / axes.columns };
  // A test that gives a bound has no uncorrected verdict to count, so its cells answer to the divided alpha.
  const alpha = familyAlpha / (!p && correction === "bonferroni" ? axes.cells : 1);
  const trials = effectiveReplicates(calibration, replicates);
  const vouched = <Own extends Rate | null>(rate: Own): Own =>
    rate && blindSpots.length > 0 && rate.verdict !== "liberal" ? { ...rate, verdict: "unknown" } : rate;
  const rates = ratesOf(tally, trials, alpha);
  const [overall, rows, cells] = [vouched(rates.overall), rates.rows.map(vouched), rates.cells.map(vouched)];
  const [regions, rowRegions] = [liberalRegions(cells, axes), liberalRegions(rows, rowAxes)];
  const liberal = rowRegions.length > 0 ? rowRegions : regions;
  const any = vouched(judged(tally.anySignificant / replicates, trials, familyAlpha));
  const findings = {
    method: subject.test.id,
    settings: { version: VERSION, replicates, seed, request: settings },
    surrogate: surrogate.description,
    replicates,
    n: surrogate.sizes,
    alpha,
    ...overall,
    ...(liberal.length > 0 && { verdict: "liberal" as const }),
    anySignificant: { ...any, ...(correction === "none" && axes.cells > 1 && { verdict: null }) },
    ...(axes.montage && montageAnswer(axes.montage)),
    ...(frequencies && { frequencies }),
    ...(bands && { bands }),
    ...(times && { times, byFrequency: columnsOf(rows, rowAxes) }),
    cells: columnsOf(cells, axes),
    regions,
  };
  const where = axes.cells > 1 && liberal.length > 0 ? listed(liberal.map(place), PLACES_LISTED) : "";
  return {
    ...findings,
    sentence: sentenceFor(calibration, findings, where),
    warnings: warningsFor(calibration, findings, where),
  };
}
