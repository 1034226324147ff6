// Each epoch's power in every cell, relative to the background: what power/rank and power/z-score compare across cells.
import { median } from "../../numerics/selection.ts";
import { mapped, mean } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { Conclusion } from "../../pipeline/define-test.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import type { DatasetRequest } from "../../pipeline/schema/request.ts";
import { cellsWarning } from "../../pipeline/sheet.ts";
import { type Line, robustLine } from "../../stats/robust-line.ts";
import { type Background, givenProfile, powerLaw, warnOfLeakage } from "./background.ts";
import { againstFit, type Fitted, LEAST_FREQUENCIES, tooFewToFit } from "./fitted-background.ts";
import { bandsAgainstFit } from "./fitted-bands.ts";
import { disturbedRows, type Measured, measure, type Scoring } from "./measured-power.ts";

export const relativePowerColumns = {
  power: quantity("The mean across epochs, in units²/Hz."),
  background: quantity("The background at the level of the data, in units²/Hz."),
};

/** A slope is plain when it is this many standard errors from 0 and changes power by this factor over the range. */
const [PLAIN_ERRORS, PLAIN_FACTOR] = [4, 1.3];

/** Log power against log frequency, one point a row, with the width of the range in log frequency. */
function fitSpectrum({ axes }: Analysis, cells: readonly Measured[]): (Line & { range: number }) | undefined {
  const levels = new Map<number, number[]>();
  for (const { row, level, white } of cells) {
    const hz = axes.frequencies?.[row] ?? 0;
    if (hz <= 0 || level === 0) continue;
    if (!levels.has(hz)) levels.set(hz, []);
    levels.get(hz)?.push(level / white);
  }
  if (levels.size < LEAST_FREQUENCIES) return undefined;
  const x = Float64Array.from(levels.keys(), Math.log);
  const y = Float64Array.from(levels.values(), (values) => Math.log(median(Float64Array.from(values))));
  const sorted = x.toSorted();
  return { ...robustLine(x, y), range: sorted[sorted.length - 1] - sorted[0] };
}

function warnIfColoured(analysis: Analysis, cells: readonly Measured[]): void {
  const line = fitSpectrum(analysis, cells);
  const { frequencies = [], rows, bands } = analysis.axes;
  if (!line) return;
  // Rows within a bandwidth of each other repeat one another's noise.
  const spacing = Math.abs(frequencies[rows - 1] - frequencies[0]) / (rows - 1);
  const repeats = bands ? 1 : Math.max(1, (analysis.transform?.bandwidthHz(rows >> 1) ?? 0) / spacing / 2);
  const slope = Math.abs(line.slope);
  if (slope < PLAIN_ERRORS * line.standardError * Math.sqrt(repeats) || slope * line.range < Math.log(PLAIN_FACTOR))
    return;
  const message = `The spectrum is not white: it goes as 1/f to the power ${(-line.slope).toFixed(1)}. Against a white background, that slope alone makes cells significant. Set background to "fit".`;
  analysis.warnings.push({ code: "coloured-noise", message });
}

/** The background's shape at each row, and the exponent if it was fitted. */
function shapeOf(
  analysis: Analysis,
  cells: readonly Measured[],
  background: Background,
): { shape: Float64Array; backgroundExponent?: number } {
  if (background === "power-law") {
    const line = fitSpectrum(analysis, cells) ?? tooFewToFit();
    const message =
      'A power law takes a knee, a white floor or a filter\'s roll-off for peaks, and its own error is not allowed for. Set background to "fit".';
    analysis.warnings.push({ code: "published-form", message });
    return { shape: powerLaw(analysis, -line.slope), backgroundExponent: -line.slope };
  }
  if (typeof background === "object" && background.profile)
    return { shape: givenProfile(analysis, background.profile) };
  if (typeof background === "object" && background.exponent) return { shape: powerLaw(analysis, background.exponent) };
  if (background === undefined) warnIfColoured(analysis, cells);
  return { shape: new Float64Array(analysis.axes.rows).fill(1) };
}

/** Scores each epoch's cells against one another. */
export function relativePower(
  analysis: Analysis,
  request: DatasetRequest & { background?: Background },
  scoring: Scoring,
): Fitted {
  const { background } = request;
  if (background === "fit")
    return analysis.axes.bands ? bandsAgainstFit(analysis, request, scoring) : againstFit(analysis, request, scoring);
  const { centre, score } = scoring;
  // Cells that a removed line has emptied would lift the scores of all the others.
  const measured = measure(analysis, disturbedRows(analysis, request));
  const { shape, backgroundExponent } = shapeOf(analysis, measured, background);
  const expected = Float64Array.from(measured, ({ row, white }) => shape[row] * white);
  const level = median(mapped(expected, (value, i) => measured[i].level / value));
  const cells = measured.map(({ cell, power }, i) => ({
    cell,
    power: mean(power),
    background: level * expected[i],
    scores: power,
  }));
  const options = typeof background === "object" ? background : {};
  warnOfLeakage(analysis, backgroundExponent ?? options.exponent ?? 0);
  if (options.subtract) {
    const message =
      "Subtracting a background that is not white leaves each cell its own spread, and gives far more false positives than alpha. Leave background.subtract out, to divide by it.";
    analysis.warnings.push({ code: "subtracted-background", message });
  }
  // Divide, not subtract: subtraction leaves each cell its own spread, and the cells are no longer exchangeable.
  const relative = options.subtract
    ? (power: number, i: number): number => power - (options.profile ? shape[measured[i].row] : cells[i].background)
    : (power: number, i: number): number => power / (expected[i] * (centre === "median" ? measured[i].medianShare : 1));
  for (let epoch = 0; epoch < analysis.groups[0].n; epoch++) {
    const values = mapped(expected, (_, i) => relative(cells[i].scores[epoch], i));
    const scores = score(values, values);
    for (let i = 0; i < cells.length; i++) cells[i].scores[epoch] = scores[i];
  }
  return { cells, backgroundExponent };
}

/** Each epoch's scores sum to 0, so cells that rise push all the others down; but "fit" scores against the spectrum less its peaks. */
export function warnIfPushedDown(
  { analysis, sheet, significant }: Conclusion,
  { alpha, alternative, background }: { alpha: number; alternative: string; background?: Background },
): undefined {
  if (alternative !== "two-sided" || background === "fit") return;
  const cells = [...significant.keys()];
  const effect = (cell: number): number => Number(sheet.at(cell).effectSize);
  if (!cells.some((cell) => significant[cell] && effect(cell) > 0)) return;
  const below = cells.filter((cell) => Number(sheet.at(cell).p) <= alpha && effect(cell) < 0);
  const message =
    'Cells are scored against each other, so a peak makes the rest look weaker than the background. Trust only cells with a positive effectSize, or set alternative to "greater".';
  if (below.length > 0) analysis.warnings.push(cellsWarning({ code: "beside-a-peak", message }, below, analysis.axes));
}
