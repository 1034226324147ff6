// Arrays that were sent as epochs × samples, and look like something else.
import type { Warning } from "../../errors.ts";
import type { Series } from "../../signals/series.ts";
import type { Source } from "./sources.ts";
import { warnOnce } from "./warn-once.ts";

/** A corner of the array is enough to judge it by. */
const [MOST_ROWS, MOST_COLUMNS, LONGEST_SPECTRUM] = [128, 32, 8193];

function rowsOf(series: Series, count: number, length: number): Float64Array[] {
  return Array.from({ length: Math.min(count, series.segments.length) }, (_, row) => {
    const values = new Float64Array(length);
    series.read(row, 0, length, values);
    return values;
  });
}

const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The correlation of each value with the next along its row, and down its column, once each row's and column's mean is gone. */
function smoothness(rows: readonly Float64Array[]): { along: number; down: number } {
  const levelled = rows.map((row) => {
    const level = mean(row);
    return row.map((value) => value - level);
  });
  const shared = levelled[0].map((_, i) => levelled.reduce((sum, row) => sum + row[i], 0) / rows.length);
  const rest = levelled.map((row) => row.map((value, i) => value - shared[i]));
  let [along, down, squares] = [0, 0, 0];
  for (const [r, row] of rest.entries()) {
    for (const [i, value] of row.entries()) {
      squares += value * value;
      along += value * (row[i + 1] ?? 0);
      down += value * (rest[r + 1]?.[i] ?? 0);
    }
  }
  return { along: along / squares, down: down / squares };
}

function looksTransposed(series: Series, samples: number): boolean {
  const epochs = series.segments.length;
  if (epochs <= samples) return false;
  const { along, down } = smoothness(rowsOf(series, MOST_ROWS, Math.min(samples, MOST_COLUMNS)));
  // White noise is smooth neither way, so only its shape can tell.
  return down > Math.max(0.3, along + 0.2) || (epochs >= 2 * samples && samples < series.sampleRate / 2 && along < 0.3);
}

/** Power is never negative and varies widely. It falls with frequency, or has as many values as an FFT gives. */
function looksLikeSpectra(series: Series, samples: number): boolean {
  if (samples < 16 || samples > LONGEST_SPECTRUM) return false;
  const [start] = rowsOf(series, 1, 16);
  if (start.some((value) => value < 0)) return false;
  const rows = rowsOf(series, 8, samples);
  const quarter = samples >> 2;
  const falls = rows.every((row) => mean(row.subarray(0, quarter)) > 5 * mean(row.subarray(-quarter)));
  const isOneSided = Number.isInteger(Math.log2(samples - 1)) || 2 * (samples - 1) === series.sampleRate;
  const varies = rows.every((row) => mean(row.map((value) => value * value)) > 1.25 * mean(row) ** 2);
  return rows.every((row) => row.every((value) => value >= 0)) && varies && (falls || isOneSided);
}

export function warnOfDoubtfulArrays(sources: readonly Source[], warnings: Warning[]): void {
  const channels = sources.filter(({ role }) => role === "x").length;
  // The first of many channels speaks for them all.
  for (const { series, field, recording, role } of [sources[0], ...sources.slice(channels)]) {
    if (recording !== undefined || !("read" in series)) continue;
    const { samples } = series.segments[0];
    if (series.segments.some((segment) => segment.samples !== samples)) continue;
    if (role === "x" && channels > samples) {
      const message = `The array has ${channels} channels of only ${samples} samples, so its axes may be the wrong way round. Send samples along the last axis.`;
      warnOnce(warnings, { code: "transposed-samples", message });
    } else if (looksTransposed(series, samples)) {
      const message = `"${field}" is read as ${series.segments.length} epochs of ${samples} samples, and looks like ${samples} epochs of ${series.segments.length}. If it is, transpose it: each row is an epoch.`;
      warnOnce(warnings, { code: "transposed-samples", message });
    } else if (looksLikeSpectra(series, samples)) {
      const message = `"${field}" is read as samples in time, and looks like spectra: it is never negative, and has the shape or the length of one. Send the signal itself, or its coefficients as {re, im}.`;
      warnOnce(warnings, { code: "spectra-as-samples", message });
    }
  }
}
