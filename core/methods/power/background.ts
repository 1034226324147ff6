// What power is compared with when asking whether there is an oscillation.
import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { fields } from "../../pipeline/schema/fields.ts";
import { cellsWarning } from "../../pipeline/sheet.ts";

export const background = z
  .union([
    z.enum(["white", "fit", "power-law"]),
    fields({
      exponent: z.number().min(-10).max(10).optional().describe("The background falls as 1/f to this power."),
      profile: z
        .array(z.number().min(1e-100).max(1e100))
        .optional()
        .describe("The background's power at each frequency."),
      subtract: z.boolean().optional().describe("Subtract the background, as published, rather than divide by it."),
    }).refine(
      ({ exponent, profile }) => exponent === undefined || profile === undefined,
      "Give exponent or profile, not both.",
    ),
  ])
  .optional()
  .describe(
    'The spectrum with no oscillation: white by default; "fit" is fitted to the data, with any knee, floor or filter; "power-law" is a robust straight line in log-log.',
  );

export type Background = z.output<typeof background>;

/** Points at which a multitaper's flat window is sampled. */
const WINDOW_POINTS = 16;

/** The bins that a row averages, their spacing, and the full width in Hz over which the taper spreads each. */
function binsOf(
  { axes, transform, groups }: Analysis,
  row: number,
): { bins: number[]; spacing: number; width: number } {
  const centre = axes.frequencies?.[row] ?? 0;
  const settings = transform?.settings.transform;
  if (!transform || !settings || settings.type === "morlet") return { bins: [centre], spacing: 0, width: 0 };
  const spacing = 1 / (settings.windowSeconds ?? groups[0].timing?.seconds ?? 1);
  const band = axes.bands?.[row];
  const [first, last] = band
    ? [Math.ceil(band.fromHz / spacing - 1e-9), Math.floor(band.toHz / spacing + 1e-9)]
    : [0, 0];
  const bins = band ? Array.from({ length: last - first + 1 }, (_, i) => (first + i) * spacing) : [centre];
  return { bins, spacing, width: transform.bandwidthHz(row) - (bins.length - 1) * spacing };
}

/** The frequencies whose power a row mixes: the bins of a band, each spread over ±W by Slepian tapers. */
function frequenciesSeen(analysis: Analysis, row: number): number[] {
  const { bins, spacing, width } = binsOf(analysis, row);
  if (analysis.transform?.settings.transform.type !== "multitaper") return bins;
  const offsets = Array.from({ length: WINDOW_POINTS }, (_, i) => width * ((i + 0.5) / WINDOW_POINTS - 0.5));
  return bins.flatMap((hz) => offsets.map((offset) => Math.max(Math.abs(hz + offset), spacing / 2)));
}

/** For each row, the mean of f^−exponent over the frequencies that it sees. */
export function powerLaw(analysis: Analysis, exponent: number): Float64Array {
  const { frequencies, bands, rows } = analysis.axes;
  if (!frequencies || frequencies.some((hz, row) => (bands?.[row].fromHz ?? hz) <= 0)) {
    const detail = "A power-law background needs frequencies above 0. Set frequencies so, or give background.profile.";
    throw new SpecstatError("invalid-request", "background", detail);
  }
  return new Float64Array(rows).map((_, row) => {
    const seen = frequenciesSeen(analysis, row);
    return seen.reduce((total, hz) => total + hz ** -exponent, 0) / seen.length;
  });
}

/** The steepest backgrounds that side lobes keep in place, as measured; a Hann or Hamming window keeps any that EEG has. */
const STEEPEST = { rectangular: 1.5, multitaper: 2.3 };
/** A background flatter than this has no excess to leak. */
const NEARLY_WHITE = 0.5;

function leakage(analysis: Analysis, exponent: number): { isAffected(cell: number): boolean; advice: string } {
  const { axes, transform } = analysis;
  const settings = transform?.settings.transform;
  if (settings?.type === "morlet") {
    const advice =
      "Use a Fourier transform with windowSeconds, or compare with a baseline by power-difference/wilcoxon.";
    return { isAffected: (cell) => Boolean(axes.edge?.[cell]), advice };
  }
  const taper = settings?.type === "fourier" ? settings.taper : "multitaper";
  if (settings && (taper === "rectangular" || taper === "multitaper") && exponent > STEEPEST[taper])
    return { isAffected: () => true, advice: "Use the Hann taper." };
  const isNearZero = Array.from({ length: axes.rows }, (_, row) => {
    const { bins, width } = binsOf(analysis, row);
    return bins[0] < (width / 2) * (1 + 1.5 * exponent);
  });
  return {
    isAffected: (cell) => isNearZero[Math.floor(cell / axes.columns)],
    advice: "Raise frequencies.min past them.",
  };
}

/** What leaks from below the lowest frequency cannot be known from the cells, so no background allows for it. */
export function warnOfLeakage(analysis: Analysis, exponent: number): void {
  if (exponent < NEARLY_WHITE) return;
  const { axes, warnings } = analysis;
  const { isAffected, advice } = leakage(analysis, exponent);
  const cells = Array.from({ length: axes.cells }, (_, cell) => cell).filter(isAffected);
  const message = `Power from the lowest frequencies leaks into some cells, so they leave the background with no oscillation, and shift the others. ${advice}`;
  if (cells.length > 0) warnings.push(cellsWarning({ code: "leakage", message }, cells, axes));
}

export function givenProfile({ axes }: Analysis, profile: readonly number[]): Float64Array {
  if (profile.length === axes.rows) return Float64Array.from(profile);
  const detail = `background.profile has ${profile.length} values, and there are ${axes.rows} frequencies. Give one for each.`;
  throw new SpecstatError("shape-mismatch", "background.profile", detail);
}
