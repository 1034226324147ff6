import { probeRange } from "../../numerics/fft-real.ts";
import type { Epochs } from "../../signals/epochs.ts";
import { delay, type Pass } from "../passes.ts";
import type { Row } from "../transform.ts";
import { openPowers, openSpectra, type Spectra, type SpectraJob } from "./spectra.ts";

/** A job whose probes are grouped into rows: row r has those from `starts[r]` up to `starts[r + 1]`. */
export interface RowsJob extends SpectraJob {
  starts: Int32Array;
}

/** Calls `collect` with the spectra of each window of each pair of epochs, and its place in [time][epoch] order. */
function eachWindow(
  epochs: Epochs,
  spectra: Spectra,
  windows: number,
  collect: (place: number, lanes: number) => void,
): void {
  for (let epoch = 0; epoch < epochs.count; epoch += 2) {
    spectra.read(epoch);
    for (let window = 0; window < windows; window++) {
      spectra.compute(window);
      collect(window * epochs.count + epoch, Math.min(2, epochs.count - epoch));
    }
  }
}

function jobOfPass({ windows, tapers, terms, starts, probes }: RowsJob, { first, end }: Pass): SpectraJob {
  return { windows, tapers, terms, probes: probeRange(probes, starts[first], starts[end]) };
}

export function fillCoefficients(epochs: Epochs, job: RowsJob, pass: Pass, { re, im }: Row): void {
  const { windows } = job;
  const starts = job.starts.subarray(pass.first, pass.end + 1);
  const spectra = openSpectra(epochs, jobOfPass(job, pass));
  const probes = starts[pass.end - pass.first] - starts[0];
  const tapers = job.tapers.length / windows.length;
  const values = spectra.workspace.heap.subarray(spectra.address, spectra.address + 4 * probes * tapers);
  const places = windows.count * epochs.count;
  const onePart = probes * tapers === pass.end - pass.first;
  eachWindow(epochs, spectra, windows.count, (place, lanes) => {
    if (onePart && lanes === 2) scatterSingles(values, place, places, re, im);
    else scatterParts(values, starts, tapers, lanes, place, places, re, im);
  });
}

/** `scatterParts` for the commonest rows, one bin of one taper, where its inner loops would cost more than the FFT. */
function scatterSingles(values: Float64Array, place: number, places: number, re: Float64Array, im: Float64Array): void {
  for (let from = 0, to = place; from < values.length; from += 4, to += places) {
    re[to] = values[from];
    re[to + 1] = values[from + 1];
    im[to] = values[from + 2];
    im[to + 1] = values[from + 3];
  }
}

/** From the kernels' [taper][probe] to each row's [place][bin][taper]. */
function scatterParts(
  values: Float64Array,
  starts: Int32Array,
  tapers: number,
  lanes: number,
  place: number,
  places: number,
  re: Float64Array,
  im: Float64Array,
): void {
  const taperStride = 4 * (starts[starts.length - 1] - starts[0]);
  for (let row = 1, probe = 0; row < starts.length; row++) {
    const parts = (starts[row] - starts[row - 1]) * tapers;
    for (let to = probe * places * tapers + place * parts, end = to + parts; to < end; probe++) {
      for (let from = 4 * probe; from < values.length; from += taperStride, to++) {
        re[to] = values[from];
        im[to] = values[from + 2];
        if (lanes === 1) continue;
        re[to + parts] = values[from + 1];
        im[to + parts] = values[from + 3];
      }
    }
  }
}

/** Moves the phase of a pass of single-taper coefficients from the start of each window to the start of the epoch. */
export function referToEpochStart(epochs: number, { starts, windows, probes }: RowsJob, pass: Pass, buffer: Row): void {
  for (let row = pass.first, at = 0; row < pass.end; row++) {
    const parts = starts[row + 1] - starts[row];
    for (let window = 0; window < windows.count; window++, at += epochs * parts) {
      const turns = (part: number): number =>
        (probes.table[4 * (starts[row] + part)] * window * windows.step) / windows.length;
      if (parts === 1) delay(buffer, at, epochs, turns(0));
      else for (let i = 0; i < epochs * parts; i++) delay(buffer, at + i, 1, turns(i % parts));
    }
  }
}

/** The root of each row's mean |X|² over its parts, as real coefficients, without ever holding the parts. */
export function fillMerged(epochs: Epochs, job: RowsJob, pass: Pass, { re }: Row): void {
  const { windows } = job;
  const starts = job.starts.subarray(pass.first, pass.end + 1);
  const powers = openPowers(epochs, jobOfPass(job, pass));
  const values = powers.workspace.heap.subarray(powers.address);
  const [tapers, places] = [job.tapers.length / windows.length, windows.count * epochs.count];
  eachWindow(epochs, powers, windows.count, (place, lanes) =>
    scatterRoots(values, starts, tapers, lanes, place, places, re),
  );
}

function scatterRoots(
  values: Float64Array,
  starts: Int32Array,
  tapers: number,
  lanes: number,
  place: number,
  places: number,
  out: Float64Array,
): void {
  const each = 1 / tapers;
  const rows = starts.length - 1;
  if (lanes === 2 && starts[rows] - starts[0] === rows) {
    for (let from = 0, to = place; from < 2 * rows; from += 2, to += places) {
      out[to] = Math.sqrt(values[from] * each);
      out[to + 1] = Math.sqrt(values[from + 1] * each);
    }
    return;
  }
  for (let row = 1, from = 0, to = place; row <= rows; row++, to += places) {
    const bins = starts[row] - starts[row - 1];
    const weight = each / bins;
    let left = values[from++];
    let right = values[from++];
    for (let bin = 1; bin < bins; bin++) {
      left += values[from++];
      right += values[from++];
    }
    out[to] = Math.sqrt(left * weight);
    if (lanes === 2) out[to + 1] = Math.sqrt(right * weight);
  }
}
