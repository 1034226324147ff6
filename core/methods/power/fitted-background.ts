// Power relative to a background that is fitted, with its bends, to the spectrum at each time.
import { z } from "zod";
import { SpecstatError, type Warning } from "../../errors.ts";
import { median } from "../../numerics/selection.ts";
import { mapped } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import type { DatasetRequest } from "../../pipeline/schema/request.ts";
import { cellsWarning } from "../../pipeline/sheet.ts";
import { fitBackground, fitCost } from "../../stats/background/fit.ts";
import { logSpectra } from "../../stats/background/log-spectra.ts";
import { notched } from "../../stats/background/notches.ts";
import type { Resolution } from "../../stats/background/peaks.ts";
import { robustLine } from "../../stats/robust-line.ts";
import { scored, unjudged } from "./fitted-scores.ts";
import { disturbedRows, type Measured, measure, type RelativePower, type Scoring } from "./measured-power.ts";

export const fittedFields = {
  backgroundExponent: quantity("Of a fitted background: overall, power falls as 1/f to this power.").optional(),
  peaks: z
    .array(
      z.object({
        frequencyHz: z.number(),
        widthHz: z.number().describe("The SD of its Gaussian, as the transform spreads it."),
        powerRatio: z.number().describe("What it multiplies the background by at its centre."),
        seconds: z.number().optional().describe("Its time, in a map."),
      }),
    )
    .describe('With background "fit": what was set aside to fit the background. `significant` says which are real.')
    .optional(),
};

export interface Fitted {
  cells: RelativePower[];
  backgroundExponent?: number;
  peaks?: z.output<typeof fittedFields.peaks>;
}

const LOWEST: Warning = {
  code: "lowest-frequencies",
  message:
    "The tapers mix these frequencies with 0 Hz, so no background can be fitted to them and no peak there can be found. Use the Hann taper, or longer epochs.",
};

const MISFIT: Warning = {
  code: "background-misfit",
  message:
    "The fitted background does not describe this spectrum: it has a trough, or too little that is free of peaks. What stands above the background may be its own shape. Look at the figure, and narrow frequencies to a smooth stretch around the rhythm, or compare two conditions.",
};

export const LEAST_FREQUENCIES = 4;

export function tooFewToFit(): never {
  const detail = `Fitting the background needs at least ${LEAST_FREQUENCIES} frequencies, above 0 by more than the transform's half-bandwidth. Ask for more, or give background.exponent.`;
  throw new SpecstatError("frequency-out-of-range", "frequencies", detail);
}

/** The SD in Hz over which the transform spreads a tone, its flat top, and the frequency below which a row sees 0 Hz. */
function spreading({ transform, groups }: Analysis, row: number): { sd: number; flatHz: number; blindBelow: number } {
  const settings = transform?.settings.transform;
  if (!transform || !settings) return { sd: 0, flatHz: 0, blindBelow: 0 };
  const half = transform.bandwidthHz(row) / 2;
  if (settings.type === "morlet") return { sd: half / Math.sqrt(8), flatHz: 0, blindBelow: 0 };
  const bin = 1 / (settings.windowSeconds ?? groups[0].timing?.seconds ?? 1);
  if (settings.type === "fourier")
    return { sd: (settings.taper === "rectangular" ? 0.3 : 0.55) * bin, flatHz: 0, blindBelow: 2 * bin };
  return { sd: bin / 2, flatHz: Math.max(0, half - 0.8 * bin), blindBelow: half + bin };
}

function resolutionOf(analysis: Analysis, cells: readonly Measured[]): Resolution {
  const hz = Float64Array.from(cells, ({ row }) => analysis.axes.frequencies?.[row] ?? 0);
  const gap = (i: number): number => Math.min(hz[i] - hz[i - 1] || hz[i], hz[i + 1] - hz[i] || hz[i]);
  const narrowest = hz.map((_, i) => Math.max(spreading(analysis, cells[i].row).sd, 0.3 * gap(i)));
  return { hz, narrowest, flatHz: spreading(analysis, 0).flatHz };
}

function notchedCells(analysis: Analysis, cells: readonly Measured[]): Uint8Array {
  if (cells.length === 0) return new Uint8Array();
  const { hz, flatHz } = resolutionOf(analysis, cells);
  const levels = Float64Array.from(cells, ({ level, white }) => Math.log(level / white));
  // The log of the median of m exponential values has an SD of 1/(ln 2·√m).
  return notched(
    hz,
    levels,
    1 / (Math.LN2 * Math.sqrt(analysis.counts(0, cells[cells.length >> 1].row).count)),
    flatHz,
  );
}

/** For a range or a list of frequencies. */
export function againstFit(analysis: Analysis, request: DatasetRequest, scoring: Scoring): Fitted {
  const { axes, groups, budget, warnings } = analysis;
  const { frequencies = tooFewToFit(), columns, times } = axes;
  const isBlind = ({ row }: Measured): boolean =>
    frequencies[row] <= 0 || frequencies[row] < spreading(analysis, row).blindBelow * (1 - 1e-9);
  const measured = measure(analysis).sort((a, b) => frequencies[a.row] - frequencies[b.row]);
  const spectra = Array.from({ length: columns }, (): Measured[] => []);
  for (const own of measured) if (!isBlind(own)) spectra[own.cell % columns].push(own);
  const [blind, misfits, exponents] = [measured.filter(isBlind), [] as number[], [] as number[]];
  const [cells, peaks]: [RelativePower[], Fitted["peaks"]] = [blind.map(unjudged), []];
  const cost = fitCost(Float64Array.from(frequencies.filter((hz) => hz > 0)).sort(), groups[0].n);
  budget.spend({ ...cost, operations: cost.operations * columns }, "Ask for fewer frequencies or times.");
  const isDisturbed = disturbedRows(analysis, request);
  for (const [time, all] of spectra.entries()) {
    const isNotched = notchedCells(analysis, all).map((mark, i) => mark || +isDisturbed[all[i].row]);
    const own = all.filter((_, i) => !isNotched[i]);
    for (const cell of all.filter((_, i) => isNotched[i])) cells.push(unjudged(cell));
    if (new Set(own.map(({ row }) => frequencies[row])).size < LEAST_FREQUENCIES) continue;
    const resolution = resolutionOf(analysis, own);
    const epochs = logSpectra(
      own.map(({ power, white, medianShare }) => mapped(power, (value) => value / (white * medianShare))),
      own.map(({ count }) => count),
    );
    const { effectiveEpochs } = analysis.counts(0, own[0].row);
    const follows = all.flatMap((_, i) => (isNotched[i] ? [] : [isNotched[i - 1]]));
    const afterNotches = [...follows.keys()].filter((i) => i > 0 && follows[i]);
    const fit = fitBackground({ ...resolution, epochs, afterNotches, effectiveEpochs });
    for (const cell of scored(own, fit, scoring)) cells.push(cell);
    for (const i of fit.misfits) misfits.push(own[i].cell);
    for (const { centre, width, height } of fit.peaks)
      peaks.push({
        frequencyHz: centre,
        widthHz: width,
        powerRatio: Math.exp(height),
        ...(times && { seconds: times[time] }),
      });
    exponents.push(-robustLine(mapped(resolution.hz, Math.log), fit.background).slope);
  }
  if (exponents.length === 0) tooFewToFit();
  const warn = (warning: Warning, at: number[]): void => {
    if (at.length > 0)
      warnings.push(
        cellsWarning(
          warning,
          at.sort((a, b) => a - b),
          axes,
        ),
      );
  };
  // One taper loses only its first bin, which needs no warning.
  if (analysis.transform?.settings.transform.type === "multitaper")
    warn(
      LOWEST,
      blind.map(({ cell }) => cell),
    );
  warn(MISFIT, misfits);
  cells.sort((a, b) => a.cell - b.cell);
  return { cells, peaks, backgroundExponent: median(Float64Array.from(exponents)) };
}
