import type { Cost } from "../../budget.ts";
import { fftCost, loadFft, smoothLength } from "../../numerics/fft.ts";
import { loadRealSpectrum, type Probes, probeRange, probesAt, realSpectrumCost } from "../../numerics/fft-real.ts";
import { openWorkspace } from "../../numerics/simd/fft.ts";
import { sharedCache } from "../../numerics/sized-cache.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import type { Row } from "../transform.ts";
import { loadPairReader, pairReaderDoubles } from "../trend.ts";
import { REACH, type Wavelet } from "./wavelet.ts";

/** The cells of a row are `step` samples apart, from the first sample. */
export interface Times {
  step: number;
  count: number;
}

/** An epoch padded with zeros to `length` samples, which is exactly `points` steps. */
export interface Period {
  length: number;
  points: number;
}

/** A step of p/q samples is served by the FFT when q is at most this. */
const LARGEST_DENOMINATOR = 1000;
/** Epochs are scattered this many at a time, so that whole cache lines of a row are written together. */
const BLOCK = 8;

const allBins = sharedCache<Probes>(2 ** 21, ({ table }) => table.byteLength);

/** The least whole number of steps that is an even number of samples. */
export function shortestPeriod(step: number): Period | undefined {
  for (let points = 1; points <= 2 * LARGEST_DENOMINATOR; points++) {
    const length = 2 * Math.round((points * step) / 2);
    if (Math.abs(length - points * step) <= 1e-14 * length) return { length, points };
  }
  return undefined;
}

/**
 * Enough padding that the wavelet cannot wrap round. It grows by doubling, so that neighbouring frequencies share one
 * forward transform. Undefined where the padding would dwarf the epoch.
 */
export function periodFor({ sigma }: Wavelet, length: number, shortest: Period): Period | undefined {
  const padding = (length / 4) * 2 ** Math.max(0, Math.ceil(Math.log2((4 * REACH * sigma) / length)));
  const most = 3 * length + 2 ** 14;
  if (length + padding > most) return undefined;
  const repeats = smoothLength(Math.ceil((length + padding) / shortest.length));
  return repeats * shortest.length > 1.25 * most
    ? undefined
    : { length: repeats * shortest.length, points: repeats * shortest.points };
}

/** The bins that a wavelet occupies. They may run below 0 or past Nyquist, where the spectrum repeats. */
export function bandOf({ turns, sigma }: Wavelet, { length }: Period): { first: number; count: number } {
  const half = REACH / (2 * Math.PI * sigma);
  const first = Math.ceil((turns - half) * length);
  return { first, count: Math.floor((turns + half) * length) - first + 1 };
}

/** The bins of the epochs' spectra that these wavelets need. */
export function binsFor(wavelets: readonly Wavelet[], period: Period): number {
  const ends = wavelets.map((wavelet) => bandOf(wavelet, period)).map(({ first, count }) => first + count);
  return Math.min(
    period.length / 2 + 1,
    ends.reduce((most, end) => Math.max(most, end), 1),
  );
}

/** The epochs' spectra, held from one pass to the next. They take 4 doubles a bin for each two epochs. */
export interface HeldSpectra {
  bins: number;
  values: Float64Array;
  isFilled: boolean;
}

function sizesOf(
  epochs: { count: number; length: number },
  wavelets: readonly Wavelet[],
  period: Period,
  held?: Omit<HeldSpectra, "values">,
) {
  const bins = held?.bins ?? binsFor(wavelets, period);
  const bands = wavelets.map((wavelet) => bandOf(wavelet, period));
  const gains = bands.reduce((total, { count }) => total + count, 0);
  const forward = realSpectrumCost(period.length, bins, true);
  const inverse = fftCost(period.points);
  const pairs = Math.ceil(epochs.count / 2);
  // Long spectra are held one pair at a time, to spare memory.
  const block = Math.max(bins, period.points) > 2 ** 13 ? 1 : Math.min(pairs, BLOCK / 2);
  const tables = epochs.length + gains + 4 * block * (bins + period.points);
  const doubles = pairReaderDoubles(epochs, epochs.length) + tables + forward.doubles + inverse.doubles;
  const perPair =
    (held?.isFilled ? 2 * bins : 4 * epochs.length + forward.operations) +
    2 * gains +
    wavelets.length * (inverse.operations + period.points);
  return { bands, gains, bins, block, doubles, operations: 20 * gains + 30 * period.length + pairs * perPair };
}

export function fftFilterCost(
  epochs: { count: number; length: number },
  wavelets: readonly Wavelet[],
  period: Period,
  held?: Omit<HeldSpectra, "values">,
): Required<Cost> {
  const { doubles, operations } = sizesOf(epochs, wavelets, period, held);
  return { bytes: 8 * (doubles + 3 * period.length), operations };
}

/**
 * Fills a row for each wavelet. The product of the epoch's spectrum and the wavelet's lies in a narrow band; folded onto
 * as many points as there are steps in the period, its inverse transform is the convolution at just those times.
 */
export function filterByFft(
  epochs: SampledEpochs,
  terms: number,
  wavelets: readonly Wavelet[],
  period: Period,
  times: Times,
  { re, im }: Row,
  held?: HeldSpectra,
): void {
  const sizes = sizesOf(epochs, wavelets, period, held);
  const { bands, bins, block } = sizes;
  const needed = binsFor(wavelets, period);
  const probes = allBins(`${period.length}`, () =>
    probesAt(
      period.length,
      new Float64Array(period.length / 2 + 1).map((_, bin) => bin),
      () => 1 / period.length,
    ),
  );
  const workspace = openWorkspace(sizes.doubles);
  const { heap, kernel, take } = workspace;
  const reader = loadPairReader(workspace, epochs, epochs.length, terms);
  const forward = loadRealSpectrum(workspace, probeRange(probes, 0, bins), epochs.length);
  const inverse = loadFft(workspace, period.points);
  const [ones, gains, spectra, results] = [epochs.length, sizes.gains, 4 * block * bins, 4 * block * period.points].map(
    take,
  );
  heap.fill(1, ones, ones + epochs.length);
  writeGains(heap.subarray(gains), wavelets, period);

  for (let firstEpoch = 0; firstEpoch < epochs.count; firstEpoch += 2 * block) {
    const width = Math.min(2 * block, epochs.count - firstEpoch);
    for (let pair = 0; 2 * pair < width; pair++) {
      const [at, heldAt] = [spectra + 4 * pair * bins, (2 * firstEpoch + 4 * pair) * bins];
      if (held?.isFilled) heap.set(held.values.subarray(heldAt, heldAt + 4 * needed), at);
      else {
        reader.read(firstEpoch + 2 * pair);
        forward(at, reader.detrended(0), ones);
        held?.values.set(heap.subarray(at, at + 4 * bins), heldAt);
      }
    }
    for (let row = 0, table = gains; row < bands.length; table += bands[row++].count) {
      for (let pair = 0; 2 * pair < width; pair++) {
        heap.fill(0, inverse.input, inverse.input + 4 * period.points);
        kernel.fold(
          inverse.input,
          period.points,
          spectra + 4 * pair * bins,
          period.length,
          table,
          bands[row].first,
          bands[row].count,
        );
        inverse.run(results + 4 * pair * period.points);
      }
      const to = row * times.count * epochs.count + firstEpoch;
      scatter(heap, results, period.points, times.count, width, re, im, to, epochs.count);
    }
  }
}

function writeGains(out: Float64Array, wavelets: readonly Wavelet[], period: Period): void {
  let at = 0;
  for (const wavelet of wavelets) {
    const { first, count } = bandOf(wavelet, period);
    const peak = wavelet.gain * wavelet.sigma * Math.sqrt(2 * Math.PI);
    for (let bin = first; bin < first + count; bin++) {
      const distance = Math.PI * wavelet.sigma * (bin / period.length - wavelet.turns);
      out[at++] = peak * Math.exp(-2 * distance * distance);
    }
  }
}

/** From the kernels' [pair][point] to a row's [time][epoch], for `width` epochs. */
function scatter(
  heap: Float64Array,
  from: number,
  points: number,
  times: number,
  width: number,
  re: Float64Array,
  im: Float64Array,
  to: number,
  stride: number,
): void {
  for (let time = 0; time < times; time++) {
    let source = from + 4 * time;
    let target = to + time * stride;
    for (const end = target + width - 1; target < end; target += 2, source += 4 * points) {
      re[target] = heap[source];
      re[target + 1] = heap[source + 1];
      im[target] = heap[source + 2];
      im[target + 1] = heap[source + 3];
    }
    if (width & 1) {
      re[target] = heap[source];
      im[target] = heap[source + 2];
    }
  }
}
