import type { Cost } from "../../budget.ts";
import { openWorkspace } from "../../numerics/simd/fft.ts";
import type { SampledEpochs, SpikeEpochs } from "../../signals/epochs.ts";
import { spikeCount, spikePositions, spikeTrend } from "../spikes.ts";
import type { Row } from "../transform.ts";
import { loadPairReader, pairReaderDoubles } from "../trend.ts";
import type { Times } from "./fft.ts";
import { REACH, type Wavelet } from "./wavelet.ts";

/** The recurrence for a wavelet's values starts afresh this often, before its rounding error passes 1e-12. */
const RUN = 128;
const run = new Float64Array(2 * RUN);

/** Fills `run` with the wavelet at equally spaced offsets. The ratio of neighbouring values changes by a constant ratio. */
function writeRun(offset: number, spacing: number, count: number, { turns, sigma, gain }: Wavelet): void {
  const decay = -1 / (2 * sigma * sigma);
  const angle = -2 * Math.PI * turns;
  const height = gain * Math.exp(decay * offset * offset);
  const growth = Math.exp(decay * spacing * (2 * offset + spacing));
  const shrink = Math.exp(2 * decay * spacing * spacing);
  let ratioRe = growth * Math.cos(angle * spacing);
  let ratioIm = growth * Math.sin(angle * spacing);
  let re = height * Math.cos(angle * offset);
  let im = height * Math.sin(angle * offset);
  for (let j = 0; j < 2 * count; j += 2) {
    run[j] = re;
    run[j + 1] = im;
    re = run[j] * ratioRe - im * ratioIm;
    im = run[j] * ratioIm + im * ratioRe;
    ratioRe *= shrink;
    ratioIm *= shrink;
  }
}

/** The share of an epoch that each wavelet covers, summed. */
function coverage(wavelets: readonly Wavelet[], length: number): number {
  return wavelets.reduce((total, { sigma }) => total + Math.min(1, (2 * REACH * sigma + 1) / length), 0);
}

export function sumFilterCost(
  epochs: { count: number; length: number },
  wavelets: readonly Wavelet[],
  times: Times,
): Required<Cost> {
  const perTime = 6 * coverage(wavelets, epochs.length) * epochs.length + 150 * wavelets.length;
  return {
    bytes: 8 * pairReaderDoubles(epochs, epochs.length),
    operations: Math.ceil(epochs.count / 2) * (4 * epochs.length + times.count * perTime),
  };
}

/** Fills a row for each wavelet from the definition, for the steps and wavelets that no FFT suits. */
export function filterBySums(
  epochs: SampledEpochs,
  terms: number,
  wavelets: readonly Wavelet[],
  times: Times,
  { re, im }: Row,
): void {
  const workspace = openWorkspace(pairReaderDoubles(epochs, epochs.length));
  const reader = loadPairReader(workspace, epochs, epochs.length, terms);
  const sums = new Float64Array(4);
  for (let epoch = 0; epoch < epochs.count; epoch += 2) {
    reader.read(epoch);
    const start = reader.detrended(0);
    const samples = workspace.heap.subarray(start, start + 2 * epochs.length);
    for (let cell = 0; cell < wavelets.length * times.count; cell++) {
      const wavelet = wavelets[Math.floor(cell / times.count)];
      const centre = (cell % times.count) * times.step;
      const end = Math.min(epochs.length, Math.floor(centre + REACH * wavelet.sigma) + 1);
      sums.fill(0);
      for (let first = Math.max(0, Math.ceil(centre - REACH * wavelet.sigma)); first < end; first += RUN) {
        addRun(sums, samples, first, Math.min(end, first + RUN), centre, wavelet);
      }
      for (let lane = 0; lane < 2 && epoch + lane < epochs.count; lane++) {
        re[cell * epochs.count + epoch + lane] = sums[lane];
        im[cell * epochs.count + epoch + lane] = sums[2 + lane];
      }
    }
  }
}

/** Adds the wavelet's inner product with samples `first` up to `end` of both lanes. */
function addRun(
  sums: Float64Array,
  samples: Float64Array,
  first: number,
  end: number,
  centre: number,
  wavelet: Wavelet,
): void {
  writeRun(first - centre, 1, end - first, wavelet);
  let leftRe = 0;
  let leftIm = 0;
  let rightRe = 0;
  let rightIm = 0;
  for (let i = 2 * first, j = 0; i < 2 * end; i += 2, j += 2) {
    leftRe += samples[i] * run[j];
    leftIm += samples[i] * run[j + 1];
    rightRe += samples[i + 1] * run[j];
    rightIm += samples[i + 1] * run[j + 1];
  }
  sums[0] += leftRe;
  sums[1] += rightRe;
  sums[2] += leftIm;
  sums[3] += rightIm;
}

export function spikeFilterOperations(epochs: SpikeEpochs, wavelets: readonly Wavelet[], times: Times): number {
  const perTime = 5 * spikeCount(epochs) * coverage(wavelets, epochs.length) + 8 * epochs.count * wavelets.length;
  return 120 * spikeCount(epochs) * (1 + wavelets.length) + times.count * perTime;
}

/** The wavelets at the spike times, less the mean rate's transform. `trends` holds the rows of the constant and the ramp. */
export function filterSpikes(
  epochs: SpikeEpochs,
  terms: number,
  wavelets: readonly Wavelet[],
  times: Times,
  trends: Row,
  out: Row,
): void {
  const sums = new Float64Array(2 * times.count);
  epochs.times.forEach((spikes, epoch) => {
    const positions = spikePositions(spikes, epochs.sampleRate);
    const [level, slope] = spikeTrend(positions, epochs.length, terms, epochs.sampleRate);
    wavelets.forEach((wavelet, row) => {
      sums.fill(0);
      for (const position of positions) addSpike(sums, position, wavelet, times);
      for (let time = 0, cell = row * times.count; time < times.count; time++, cell++) {
        const at = cell * epochs.count + epoch;
        out.re[at] = epochs.sampleRate * sums[2 * time] - level * trends.re[2 * cell] - slope * trends.re[2 * cell + 1];
        out.im[at] =
          epochs.sampleRate * sums[2 * time + 1] - level * trends.im[2 * cell] - slope * trends.im[2 * cell + 1];
      }
    });
  });
}

function addSpike(sums: Float64Array, position: number, wavelet: Wavelet, { step, count }: Times): void {
  const end = Math.min(count, Math.floor((position + REACH * wavelet.sigma) / step) + 1);
  for (let first = Math.max(0, Math.ceil((position - REACH * wavelet.sigma) / step)); first < end; first += RUN) {
    const length = Math.min(RUN, end - first);
    writeRun(position - first * step, -step, length, wavelet);
    for (let j = 0; j < 2 * length; j++) sums[2 * first + j] += run[j];
  }
}
