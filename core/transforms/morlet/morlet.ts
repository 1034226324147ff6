import type { Cost } from "../../budget.ts";
import { zeros } from "../../numerics/pool.ts";
import type { Epochs, SampledEpochs } from "../../signals/epochs.ts";
import { eachOverlap, overlapCount } from "../overlap.ts";
import { delay, emptyRow, largestPass, type Pass, rowsByPass } from "../passes.ts";
import { perSampling } from "../per-sampling.ts";
import type { Row, Sampling, Transform, TransformRequest } from "../transform.ts";
import { checkLength, TREND_TERMS, trendEpochs } from "../trend.ts";
import {
  fftFilterCost,
  filterByFft,
  type HeldSpectra,
  type Period,
  periodFor,
  shortestPeriod,
  type Times,
} from "./fft.ts";
import { chooseMorletGrid, type MorletSettings, morletBandwidthHz } from "./grid.ts";
import { morletCorrelations } from "./neighbours.ts";
import { type Bank, type BankPass, passesOf } from "./passes.ts";
import { filterBySums, filterSpikes, spikeFilterOperations, sumFilterCost } from "./sums.ts";
import { gaussianSum, morletSigma, morletWavelet, REACH, squaredEnvelope, type Wavelet } from "./wavelet.ts";

function filter(
  epochs: SampledEpochs,
  terms: number,
  wavelets: readonly Wavelet[],
  period: Period | undefined,
  times: Times,
  out: Row,
  held?: HeldSpectra,
): void {
  if (period) filterByFft(epochs, terms, wavelets, period, times, out, held);
  else filterBySums(epochs, terms, wavelets, times, out);
}

function filterCost(
  epochs: { count: number; length: number },
  { times, wavelets, periods }: Bank,
  { first, end, held }: BankPass,
): Required<Cost> {
  const [some, period] = [wavelets.slice(first, end), periods[first]];
  return period ? fftFilterCost(epochs, some, period, held) : sumFilterCost(epochs, some, times);
}

function filterTrends(
  { length, sampleRate }: Sampling,
  wavelets: readonly Wavelet[],
  period: Period | undefined,
  times: Times,
): Row {
  const out = emptyRow(2 * wavelets.length * times.count);
  filter(trendEpochs(length, sampleRate), 0, wavelets, period, times, out);
  return out;
}

/** For each cell of a pass, the wavelet's energy within the epoch, less the part that detrending removes. */
function writeWhitePower(out: Float64Array, sampling: Sampling, bank: Bank, { first, end }: Pass, terms: number): void {
  const wavelets = bank.wavelets.slice(first, end);
  const energy = filterTrends(sampling, wavelets.map(squaredEnvelope), bank.periods[first], bank.times);
  const { re, im } = filterTrends(sampling, wavelets, bank.periods[first], bank.times);
  for (let i = 0; i < re.length; i += 2) {
    let power = energy.re[i] * Math.sqrt(sampling.length);
    for (let term = 0; term < terms; term++) power -= re[i + term] ** 2 + im[i + term] ** 2;
    out[first * bank.times.count + i / 2] = Math.max(0, power);
  }
}

export function planMorlet(
  asked: MorletSettings,
  request: TransformRequest,
  slowest: Sampling,
  samplings: readonly Sampling[],
): Transform & { keptBytes: number } {
  const terms = TREND_TERMS[request.detrend];
  checkLength(slowest.length, terms, "epochs", "epochs");
  const { grid, settings, warnings, stepSeconds } = chooseMorletGrid(asked, request.frequencies, slowest);
  const { frequencies, cycles } = grid;

  const bankOf = perSampling(({ length, sampleRate }): Bank => {
    const times = { step: Math.min(stepSeconds * sampleRate, length), count: grid.times.length };
    const shortest = shortestPeriod(times.step);
    const wavelets = frequencies.map((hz, row) => morletWavelet(hz, cycles[row], sampleRate, request.scaling));
    return { times, wavelets, periods: wavelets.map((wavelet) => shortest && periodFor(wavelet, length, shortest)) };
  });
  const whiteOf = perSampling((sampling) => {
    const bank = bankOf(sampling);
    const white = new Float64Array(grid.edge.length);
    for (const pass of passesOf(bank, 2, 2 ** 18, false).passes) writeWhitePower(white, sampling, bank, pass, terms);
    return white;
  });

  const fill = (epochs: Epochs, bank: Bank, { first, end }: Pass, out: Row, held?: HeldSpectra): void => {
    const { times } = bank;
    const [wavelets, period] = [bank.wavelets.slice(first, end), bank.periods[first]];
    if (epochs.kind === "sampled") filter(epochs, terms, wavelets, period, times, out, held);
    else filterSpikes(epochs, terms, wavelets, times, filterTrends(epochs, wavelets, period, times), out);
    if (request.scaling === "density") return;
    wavelets.forEach(({ turns }, row) => {
      for (let time = 0; time < times.count; time++) {
        delay(out, (row * times.count + time) * epochs.count, epochs.count, turns * time * times.step);
      }
    });
  };

  /** Epochs that start further apart than this share nothing under one wavelet. */
  const reachOf = (row: number): number =>
    Math.min(
      REACH * morletSigma(frequencies[row], cycles[row]),
      slowest.length / slowest.sampleRate - 0.5 / slowest.sampleRate,
    );
  const effectiveCount = (row: number, epochs: number, startSeconds: readonly number[] = []): number => {
    const hz = frequencies[row];
    const sigma = morletSigma(hz, cycles[row]);
    let shared = 0;
    eachOverlap(startSeconds, reachOf(row), (gap) => {
      shared += Math.exp(-(gap * gap) / (2 * sigma * sigma));
    });
    // A wavelet that reaches 0 or Nyquist resembles its own conjugate.
    const mirrored = Math.min(hz, slowest.sampleRate / 2 - hz) < morletBandwidthHz(hz, cycles[row]) / 2;
    const width = sigma * slowest.sampleRate * Math.SQRT1_2;
    const likeness = mirrored ? gaussianSum(width, (2 * hz) / slowest.sampleRate) / gaussianSum(width) : 0;
    return epochs / (1 + (2 * shared) / epochs) / (1 + likeness * likeness);
  };

  const cost = (epochs: Epochs, bufferBytes: number): Required<Cost> => {
    const bank = bankOf(epochs);
    const { passes, heldDoubles } = passesOf(bank, epochs.count, bufferBytes, epochs.kind === "sampled");
    let [workspace, operations] = [0, 0];
    for (const pass of passes) {
      const trends = filterCost({ count: 2, length: epochs.length }, bank, pass);
      const own =
        epochs.kind === "sampled"
          ? filterCost(epochs, bank, pass)
          : {
              bytes: trends.bytes + (32 * pass.size) / epochs.count,
              operations:
                trends.operations +
                spikeFilterOperations(epochs, bank.wavelets.slice(pass.first, pass.end), bank.times),
            };
      workspace = Math.max(workspace, own.bytes);
      // The power of white noise takes two more filterings, of the constant and the ramp.
      operations += own.operations + 2 * trends.operations + 3 * pass.size;
    }
    return { bytes: 16 * largestPass(passes) + 8 * heldDoubles + workspace + 9 * grid.edge.length, operations };
  };

  return {
    grid,
    settings,
    warnings,
    keptBytes: samplings.length * (9 * grid.edge.length + 200 * frequencies.length) + 8 * grid.times.length + 4096,
    bandwidthHz: (row) => morletBandwidthHz(frequencies[row], cycles[row]),
    neighbourCorrelations: () => morletCorrelations(frequencies, cycles, stepSeconds),
    parts: () => 1,
    whitePower: (cell, sampling) => whiteOf(sampling)[cell],
    effectiveCount,
    affordCounts(afford, startSeconds) {
      if (!startSeconds) return;
      for (const row of frequencies.keys())
        afford(10 * startSeconds.length + 25 * overlapCount(startSeconds, reachOf(row)));
    },
    cost,
    rows(epochs, bufferBytes) {
      const bank = bankOf(epochs);
      const sizeOf = (): number => bank.times.count * epochs.count;
      const { passes, heldDoubles } = passesOf(bank, epochs.count, bufferBytes, epochs.kind === "sampled");
      const values = zeros(heldDoubles);
      return rowsByPass(passes, sizeOf, (pass, out) =>
        fill(epochs, bank, pass, out, pass.held && { ...pass.held, values }),
      );
    },
  };
}
