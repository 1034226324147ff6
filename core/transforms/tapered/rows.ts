import { probeRange } from "../../numerics/fft-real.ts";
import type { Epochs } from "../../signals/epochs.ts";
import { delay, type Pass } from "../passes.ts";
import type { Row } from "../transform.ts";
import { openSpectra, type Spectra, type SpectraJob } from "./spectra.ts";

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

function openPass(epochs: Epochs, job: RowsJob, { first, end }: Pass): Spectra {
  const { windows, tapers, terms, starts } = job;
  return openSpectra(epochs, { windows, tapers, terms, probes: probeRange(job.probes, starts[first], starts[end]) });
}

export function fillCoefficients(epochs: Epochs, job: RowsJob, pass: Pass, { re, im }: Row): void {
  const { windows } = job;
  const starts = job.starts.subarray(pass.first, pass.end + 1);
  const spectra = openPass(epochs, job, pass);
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

/** The root of `fillPower`, as real coefficients. */
export function fillMerged(epochs: Epochs, job: RowsJob, pass: Pass, { re, im }: Row): void {
  fillPower(epochs, job, pass, re);
  for (let i = 0; i < pass.size; i++) re[i] = Math.sqrt(re[i]);
  im.fill(0, 0, pass.size);
}

/** Each row's mean |X|² over its parts, as [time][epoch], without ever holding the coefficients. */
export function fillPower(epochs: Epochs, job: RowsJob, pass: Pass, out: Float64Array): void {
  const { starts, windows } = job;
  const { first, end } = pass;
  const spectra = openPass(epochs, job, pass);
  const { heap, kernel, take } = spectra.workspace;
  const tapers = job.tapers.length / windows.length;
  const probes = starts[end] - starts[first];
  const size = windows.count * epochs.count;
  const sums = take(2 * probes);
  eachWindow(epochs, spectra, windows.count, (place, lanes) => {
    heap.fill(0, sums, sums + 2 * probes);
    for (let taper = 0; taper < tapers; taper++) kernel.addPower(sums, spectra.address + 4 * taper * probes, probes);
    for (let row = first, from = sums, to = place; row < end; row++, to += size) {
      const bins = starts[row + 1] - starts[row];
      let left = 0;
      let right = 0;
      for (let bin = 0; bin < bins; bin++, from += 2) {
        left += heap[from];
        right += heap[from + 1];
      }
      out[to] = left / (bins * tapers);
      if (lanes === 2) out[to + 1] = right / (bins * tapers);
    }
  });
}
