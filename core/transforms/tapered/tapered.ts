import type { Cost } from "../../budget.ts";
import { probesAt, realSpectrumCost } from "../../numerics/fft-real.ts";
import { sum } from "../../numerics/vectors.ts";
import type { Epochs } from "../../signals/epochs.ts";
import { chooseBins } from "../bins.ts";
import { secondsOf } from "../grid.ts";
import { emptyRow, largestPass, type Pass, rowsByPass, splitIntoPasses } from "../passes.ts";
import { perSampling } from "../per-sampling.ts";
import { spikeCount } from "../spikes.ts";
import { chooseTapers, type TaperedSettings } from "../tapers.ts";
import type { Row, RowSource, Sampling, Transform, TransformRequest } from "../transform.ts";
import { checkLength, TREND_TERMS, trendEpochs } from "../trend.ts";
import { chooseWindows, windowsAt } from "../windows.ts";
import { countMemoBytes, taperedCount } from "./count.ts";
import { taperedCorrelations } from "./neighbours.ts";
import { fillCoefficients, fillMerged, type RowsJob, referToEpochStart } from "./rows.ts";
import { spectraDoubles } from "./spectra.ts";

/** The Fourier and multitaper transforms, of whole epochs or of sliding windows. */
export function planTapered(
  settings: TaperedSettings,
  request: TransformRequest,
  slowest: Sampling,
  samplings: readonly Sampling[],
): Transform & { keptBytes: number } {
  const terms = TREND_TERMS[request.detrend];
  const sliding = settings.windowSeconds !== undefined;
  const windows = chooseWindows(settings, slowest, samplings);
  const window = { length: windows.length, sampleRate: slowest.sampleRate };
  checkLength(window.length, terms, sliding ? "transform.windowSeconds" : "epochs", sliding ? "windows" : "epochs");
  const lengths = samplings.map((sampling) => windowsAt(sampling, windows, slowest).length);
  const tapers = chooseTapers(settings, secondsOf(window), lengths);
  const chosen = chooseBins(request.frequencies, window, 2 * tapers.halfBandwidth, windows.count);
  const { bins, starts, grid } = chosen;
  const rowCount = grid.frequencies.length;
  const onBins = bins.every(Number.isInteger);
  const parts = (row: number): number => (starts[row + 1] - starts[row]) * tapers.count;
  if (sliding) {
    grid.times = Array.from(
      { length: windows.count },
      (_, i) => (i * windows.step + windows.length / 2) / window.sampleRate,
    );
  }

  const probesOf = perSampling((sampling) => {
    const { length } = windowsAt(sampling, windows, slowest);
    const density = request.scaling === "density";
    const unit = density ? 1 / Math.sqrt(sampling.sampleRate) : 1 / sum(tapers.values(length).subarray(0, length));
    return probesAt(length, bins, (bin) => {
      // Exactly nothing, where rounding error would pass for a signal.
      if (bin === 0 && tapers.flat && terms > 0) return 0;
      return bin === 0 || 2 * bin === length ? unit : unit * (density ? Math.SQRT2 : 2);
    });
  });
  const jobFor = (sampling: Sampling): RowsJob => {
    const probes = probesOf(sampling);
    return {
      windows: windowsAt(sampling, windows, slowest),
      tapers: tapers.values(probes.length),
      probes,
      terms,
      starts,
    };
  };
  const whiteOf = perSampling((sampling) => whitePowers(jobFor(sampling), sampling.sampleRate));

  const cost = (epochs: Epochs, passes: readonly Pass[]): Required<Cost> => {
    const { length, step } = windowsAt(epochs, windows, slowest);
    const pairs = Math.ceil(epochs.count / 2);
    let operations = tapers.operations(length);
    for (const { first, end, size } of passes) {
      const spectrum = tapers.count * realSpectrumCost(length, starts[end] - starts[first], onBins).operations;
      operations += 2000 + 8 * size + windows.count * epochs.count * tapers.count * (starts[end] - starts[first]);
      if (epochs.kind === "spikes")
        operations +=
          spectrum + 100 * spikeCount(epochs) * Math.ceil(length / step) + 500 * epochs.count * windows.count;
      else operations += pairs * (2 * epochs.length + windows.count * (2 * length + spectrum));
    }
    if (epochs.kind === "spikes") {
      const perProbe = 2 * tapers.count + (Array.isArray(request.frequencies) ? 40 : 4);
      operations += spikeCount(epochs) * Math.min(windows.count, Math.ceil(length / step)) * bins.length * perProbe;
    }
    const workspace = spectraDoubles(epochs, length, tapers.count, bins.length, onBins);
    const tables =
      tapers.count * (length + (epochs.kind === "spikes" ? 4 * bins.length : 0)) + 2 * length + 5 * bins.length;
    return { bytes: 16 * largestPass(passes) + 8 * (workspace + tables), operations };
  };

  const rowSource = (
    partsOf: RowSource["parts"],
    fill: (epochs: Epochs, job: RowsJob, pass: Pass, buffer: Row) => void,
    real = false,
  ): RowSource => {
    const sizeOf = (epochs: Epochs, row: number): number => windows.count * epochs.count * partsOf(row);
    const passesOf = (epochs: Epochs, bufferBytes: number): Pass[] =>
      splitIntoPasses(rowCount, (row) => sizeOf(epochs, row), bufferBytes / 16);
    return {
      parts: partsOf,
      cost: (epochs, bufferBytes) => cost(epochs, passesOf(epochs, bufferBytes)),
      rows: (epochs, bufferBytes) =>
        rowsByPass(
          passesOf(epochs, bufferBytes),
          (row) => sizeOf(epochs, row),
          (pass, buffer) => fill(epochs, jobFor(epochs), pass, buffer),
          real,
        ),
    };
  };

  const timing = { windowSeconds: secondsOf(window), stepSeconds: windows.step / window.sampleRate };
  return {
    grid,
    settings: { transform: { ...tapers.settings, ...(sliding && timing) }, frequencies: chosen.settings },
    warnings: tapers.warnings,
    keptBytes:
      8 * tapers.count * lengths.reduce((total, length) => total + length) +
      (32 + 40 * samplings.length) * bins.length +
      8 * windows.count +
      countMemoBytes(window.length),
    bandwidthHz: (row) => (2 * tapers.halfBandwidth + starts[row + 1] - starts[row] - 1) / secondsOf(window),
    neighbourCorrelations: taperedCorrelations(tapers, windows, chosen),
    whitePower: (cell, sampling) => whiteOf(sampling)[Math.floor(cell / windows.count)],
    ...taperedCount(tapers, window, chosen, terms),
    ...rowSource(parts, (epochs, job, pass, buffer) => {
      fillCoefficients(epochs, job, pass, buffer);
      if (sliding && request.scaling === "amplitude") referToEpochStart(epochs.count, job, pass, buffer);
    }),
    merged: tapers.count * bins.length > rowCount ? rowSource(() => 1, fillMerged, true) : undefined,
  };
}

/** White noise has equal power in every direction, and detrending takes away the constant's and the ramp's. */
function whitePowers(job: RowsJob, sampleRate: number): Float64Array {
  const { starts, probes, terms } = job;
  const rows = starts.length - 1;
  const roots = emptyRow(2 * rows);
  const once = { ...job, windows: { ...job.windows, count: 1 }, terms: 0 };
  fillMerged(trendEpochs(probes.length, sampleRate), once, { first: 0, end: rows, size: 2 * rows }, roots);
  const lost = roots.re.map((root) => root * root);
  return new Float64Array(rows).map((_, row) => {
    let power = 0;
    for (let probe = starts[row]; probe < starts[row + 1]; probe++) power += probes.table[4 * probe + 1] ** 2;
    return Math.max(0, power / (starts[row + 1] - starts[row]) - sum(lost.subarray(2 * row, 2 * row + terms)));
  });
}
