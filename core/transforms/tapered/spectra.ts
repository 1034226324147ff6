import type { Workspace } from "../../numerics/fft-kernel.ts";
import {
  hasQuickPower,
  loadRealPower,
  loadRealSpectrum,
  type Probes,
  realPowerDoubles,
  realSpectrumCost,
} from "../../numerics/fft-real.ts";
import { openWorkspace } from "../../numerics/simd/fft.ts";
import type { Epochs, SampledEpochs, SpikeEpochs } from "../../signals/epochs.ts";
import { spikePositions, spikesWithin, spikeTrend } from "../spikes.ts";
import { loadPairReader, pairReaderDoubles, trendEpochs } from "../trend.ts";
import type { Windows } from "../windows.ts";

/** What to compute from each window of one signal. */
export interface SpectraJob {
  windows: Windows;
  tapers: Float64Array;
  probes: Probes;
  terms: number;
}

/** The spectra of two epochs at a time, as the kernels' complex values in [taper][probe] order. */
export interface Spectra {
  workspace: Workspace;
  address: number;
  read(firstEpoch: number): void;
  compute(window: number): void;
}

/** The workspace that `openSpectra` or `openPowers` takes. */
export function spectraDoubles(
  epochs: Epochs,
  length: number,
  tapers: number,
  probes: number,
  onBins: boolean,
): number {
  const reader = pairReaderDoubles(epochs.kind === "sampled" ? epochs : { count: 2, length }, length);
  const power = 2 * probes + realPowerDoubles(length);
  return reader + tapers * (length + 4 * probes) + power + realSpectrumCost(length, probes, onBins).doubles;
}

function workspaceFor(epochs: Epochs, job: SpectraJob): Workspace {
  const { length, onBins, table } = job.probes;
  return openWorkspace(spectraDoubles(epochs, length, job.tapers.length / length, table.length / 4, onBins));
}

export function openSpectra(epochs: Epochs, job: SpectraJob): Spectra {
  const workspace = workspaceFor(epochs, job);
  return epochs.kind === "sampled" ? sampledSpectra(workspace, epochs, job) : spikeSpectra(workspace, epochs, job);
}

/** As `openSpectra`, but at `address` are real values: each probe's power, summed over the tapers. */
export function openPowers(epochs: Epochs, job: SpectraJob): Spectra {
  const { windows, probes, terms } = job;
  const [tapers, count] = [job.tapers.length / windows.length, probes.table.length / 4];
  if (epochs.kind === "sampled" && hasQuickPower(probes)) {
    const workspace = workspaceFor(epochs, job);
    const { read, detrended } = loadPairReader(workspace, epochs, windows.length, terms);
    const power = loadRealPower(workspace, probes, tapers);
    const [table, address] = [workspace.put(job.tapers), workspace.take(2 * count)];
    return { workspace, address, read, compute: (window) => power(address, detrended(window * windows.step), table) };
  }
  const spectra = openSpectra(epochs, job);
  const { heap, kernel, take } = spectra.workspace;
  const address = take(2 * count);
  const compute = (window: number): void => {
    spectra.compute(window);
    heap.fill(0, address, address + 2 * count);
    for (let taper = 0; taper < tapers; taper++) kernel.addPower(address, spectra.address + 4 * taper * count, count);
  };
  return { ...spectra, address, compute };
}

function sampledSpectra(
  workspace: Workspace,
  epochs: SampledEpochs,
  { windows, tapers, probes, terms }: SpectraJob,
): Spectra {
  const { length, step } = windows;
  const [count, size] = [tapers.length / length, probes.table.length];
  const reader = loadPairReader(workspace, epochs, length, terms);
  const spectrum = loadRealSpectrum(workspace, probes);
  const table = workspace.put(tapers);
  const address = workspace.take(count * size);
  const compute = (window: number): void => {
    const samples = reader.detrended(window * step);
    for (let taper = 0; taper < count; taper++) spectrum(address + taper * size, samples, table + taper * length);
  };
  return { workspace, address, read: reader.read, compute };
}

/** Jarvis and Mitra (2001): the tapers at the spike times, less the transform of the window's mean rate. */
function spikeSpectra(workspace: Workspace, epochs: SpikeEpochs, job: SpectraJob): Spectra {
  const { length, step } = job.windows;
  const basis = sampledSpectra(workspace, trendEpochs(length, epochs.sampleRate), { ...job, terms: 0 });
  basis.read(0);
  basis.compute(0);
  const out = workspace.heap.subarray(
    basis.address,
    basis.address + (job.tapers.length / length) * job.probes.table.length,
  );
  const trends = out.slice();
  let pair: Float64Array[] = [];
  const read = (first: number): void => {
    pair = epochs.times.slice(first, first + 2).map((times) => spikePositions(times, epochs.sampleRate));
  };
  const compute = (window: number): void => {
    pair.forEach((positions, lane) => {
      const spikes = spikesWithin(positions, window * step, length, epochs.length);
      const [level, slope] = spikeTrend(spikes, length, job.terms, epochs.sampleRate);
      for (let i = 0; i < out.length; i += 2) out[i + lane] = -level * trends[i] - slope * trends[i + 1];
      for (const position of spikes) addSpike(out, lane, position, epochs.sampleRate, job);
    });
  };
  return { workspace, address: basis.address, read, compute };
}

function addSpike(
  out: Float64Array,
  lane: number,
  position: number,
  height: number,
  { tapers, probes }: SpectraJob,
): void {
  const { length, table } = probes;
  const before = Math.min(Math.floor(position), length - 1);
  const after = Math.min(before + 1, length - 1);
  const weights: number[] = [];
  for (let start = 0; start < tapers.length; start += length) {
    weights.push(
      height * (tapers[start + before] + (position - before) * (tapers[start + after] - tapers[start + before])),
    );
  }
  const angle = (-2 * Math.PI * position) / length;
  const [turnRe, turnIm] = [Math.cos(angle), Math.sin(angle)];
  for (let probe = 0, re = 0, im = 0; probe < table.length; probe += 4) {
    // From one bin to the next the phasor turns by a fixed angle, which is far cheaper than a sine and a cosine.
    const follows = probe > 0 && table[probe] === table[probe - 4] + 1;
    const real = follows ? re * turnRe - im * turnIm : Math.cos(angle * table[probe]);
    im = follows ? re * turnIm + im * turnRe : Math.sin(angle * table[probe]);
    re = real;
    for (let taper = 0, at = probe + lane; taper < weights.length; taper++, at += table.length) {
      const weight = weights[taper] * table[probe + 1];
      out[at] += weight * re;
      out[at + 2] += weight * im;
    }
  }
}
