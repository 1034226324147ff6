import { fftCost, loadFft, phasors, writePhasor } from "./fft.ts";
import type { Workspace } from "./fft-kernel.ts";

/** Where to evaluate the spectrum of `length` real samples. */
export interface Probes {
  length: number;
  /** Whether all are bins, so that an FFT serves. */
  onBins: boolean;
  table: Float64Array;
}

/** Writes the Fourier sums of the first `samples` real values at `from`, times the table `taper`, to `to`. */
export type RealSpectrum = (to: number, from: number, taper: number) => void;

/** `bins` are in cycles per `length` samples, from 0 to Nyquist, and need not be whole. */
export function probesAt(length: number, bins: ArrayLike<number>, gain: (bin: number) => number): Probes {
  const table = new Float64Array(4 * bins.length);
  let onBins = true;
  for (let i = 0; i < bins.length; i++) onBins &&= Number.isInteger(bins[i]);
  for (let i = 0; i < bins.length; i++) {
    table[4 * i] = bins[i];
    table[4 * i + 1] = gain(bins[i]);
    // An odd length cannot be halved: it is transformed as complex values, and there are no odd samples to turn.
    if (!onBins || length % 2 === 0) writePhasor(table, 4 * i + 2, bins[i] / length);
  }
  return { length, onBins, table };
}

export function probeRange(probes: Probes, first: number, end: number): Probes {
  return { length: probes.length, onBins: probes.onBins, table: probes.table.subarray(4 * first, 4 * end) };
}

const pointsOf = (length: number): number => (length % 2 === 0 ? length / 2 : length);

/** The workspace that `loadRealSpectrum` takes for `count` probes, and the work of one call. */
export function realSpectrumCost(
  length: number,
  count: number,
  onBins: boolean,
): { doubles: number; operations: number } {
  if (!onBins) return { doubles: 2 * length + 8 + 4 * count, operations: (length + 30) * (1 + count) };
  const { doubles, operations } = fftCost(pointsOf(length));
  return { doubles: doubles + 4 * count, operations: operations + 0.5 * length + 2 * count };
}

/** With fewer `samples` than the probes' length, zeros follow them. */
export function loadRealSpectrum(workspace: Workspace, probes: Probes, samples = probes.length): RealSpectrum {
  const { kernel, heap } = workspace;
  const table = workspace.put(probes.table);
  const count = probes.table.length / 4;
  if (!probes.onBins) {
    const padded = 4 * Math.ceil(samples / 4);
    const tapered = workspace.take(2 * padded);
    heap.fill(0, tapered + 2 * samples, tapered + 2 * padded);
    return (to, from, taper) => {
      kernel.taper(tapered, from, taper, samples, 1);
      kernel.project(to, tapered, padded, table, count);
    };
  }
  const points = pointsOf(probes.length);
  const spacing = points === probes.length ? 2 : 1;
  const fft = loadFft(workspace, points);
  if (samples === 2 * points)
    return (to, from, taper) => kernel.untangle(to, fft.runTapered(from, taper), points, table, count);
  const zerosFrom = spacing === 1 ? 2 * samples : 0;
  return (to, from, taper) => {
    if (zerosFrom < 4 * points) heap.fill(0, fft.input + zerosFrom, fft.input + 4 * points);
    kernel.taper(fft.input, from, taper, samples, spacing);
    kernel.untangle(to, fft.run(), points, table, count);
  };
}

/** Whether `loadRealPower` serves these probes. */
export const hasQuickPower = ({ length, onBins }: Probes): boolean => onBins && length % 2 === 0;

/** What `loadRealPower` takes beyond `realSpectrumCost`. */
export const realPowerDoubles = (length: number): number => 2 * length + 8;

/**
 * Gives a function that writes each probe's power, summed over tapers that lie end to end. No coefficient is ever
 * stored, and a bin shares its arithmetic with its mirror.
 */
export function loadRealPower(workspace: Workspace, { length, table }: Probes, tapers: number): RealSpectrum {
  const { kernel, heap } = workspace;
  const points = length / 2;
  let [first, end] = [points, 0];
  for (let i = 0; i < table.length; i += 4) {
    first = Math.min(first, table[i], points - table[i]);
    end = Math.max(end, Math.min(table[i], points - table[i]) + 1);
  }
  const probes = workspace.put(table);
  const roots = workspace.put(phasors(`halves of ${length}`, (points >> 1) + 1, (k) => k / length));
  const sums = workspace.take(2 * points + 2);
  const fft = loadFft(workspace, points);
  return (to, from, firstTaper) => {
    heap.fill(0, sums, sums + 2 * points + 2);
    for (let taper = 0; taper < tapers; taper++)
      kernel.addBinPowers(sums, fft.runTapered(from, firstTaper + taper * length), points, roots, first, end);
    kernel.pickPowers(to, sums, probes, table.length / 4);
  };
}
