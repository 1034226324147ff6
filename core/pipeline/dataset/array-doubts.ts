// Arrays that were sent as epochs × samples, and look like something else.
import type { Warning } from "../../errors.ts";
import { zeros } from "../../numerics/pool.ts";
import { mean } from "../../numerics/vectors.ts";
import type { Series } from "../../signals/series.ts";
import type { Source } from "./sources.ts";
import { warnOnce } from "./warn-once.ts";

/** A corner of the array is enough to judge it by. */
const [MOST_ROWS, MOST_COLUMNS, LONGEST_SPECTRUM] = [128, 32, 8193];

function rowsOf(series: Series, count: number, length: number): Float64Array[] {
  return Array.from({ length: Math.min(count, series.segments.length) }, (_, row) => {
    const values = zeros(length);
    series.read(row, 0, length, values);
    return values;
  });
}

/**
 * The correlation of each value with the next along its row, and down its column, once each row's and column's mean is
 * gone. It overwrites the rows.
 */
function smoothness(rows: readonly Float64Array[]): { along: number; down: number } {
  const shared = zeros(rows[0].length);
  for (const row of rows) {
    const level = mean(row);
    for (let i = 0; i < row.length; i++) {
      row[i] -= level;
      shared[i] += row[i];
    }
  }
  const sums = { along: 0, down: 0, squares: 0 };
  for (let r = 0; r < rows.length; r++) {
    const row = rows[r];
    for (let i = 0; i < row.length; i++) {
      row[i] -= shared[i] / rows.length;
      sums.squares += row[i] * row[i];
      if (i > 0) sums.along += row[i - 1] * row[i];
      if (r > 0) sums.down += rows[r - 1][i] * row[i];
    }
  }
  return { along: sums.along / sums.squares, down: sums.down / sums.squares };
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
