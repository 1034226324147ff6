// What is done to an epoch's samples before any transform: steady lines are removed, and then EMG is rectified.
import type { Budget } from "../../budget.ts";
import { SpecstatError, type Warning } from "../../errors.ts";
import { lineThrough } from "../../numerics/line.ts";
import { mean } from "../../numerics/vectors.ts";
import { epochLines } from "../../signals/epoch-lines.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import { lineRemovalCost, withoutLines } from "../../signals/line-removal.ts";
import { overallMean, type Series } from "../../signals/series.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest } from "../schema/request.ts";
import type { Source } from "./sources.ts";

/** A baseline that strays by half the signal's SD takes a tenth from the swing of its rectified envelope. */
const MOST_STRAY_POWER = 0.25;
/** An epoch is read about this many times: for its drift, for mains, and for its transform. */
const READS = 3;

export type Conditioning = Pick<DatasetRequest, "detrend" | "removeLines"> & { rectify: boolean };

/** The absolute value about `centre`, or without one about each epoch's own line. */
function rectified(epochs: SampledEpochs, centre?: number): SampledEpochs {
  const { length } = epochs;
  const read = (epoch: number, out: Float64Array): void => {
    epochs.read(epoch, out);
    const { level, rise } = centre === undefined ? lineThrough(out, length) : { level: centre, rise: 0 };
    const [slope, middle] = [rise / length, (length - 1) / 2];
    for (let t = 0; t < length; t++) out[t] = Math.abs(out[t] - level - slope * (t - middle));
  };
  return { ...epochs, read };
}

function straysFrom(centre: number, epochs: SampledEpochs): boolean {
  const { levels, rises, variances } = epochLines(epochs);
  const stray = mean(levels.map((level, i) => (level - centre) ** 2 + rises[i] ** 2 / 12));
  // A line through noise takes 2 of its degrees of freedom.
  return stray > (MOST_STRAY_POWER + 4 / epochs.length) * mean(variances);
}

/** Refuses lines that none of a group's signals can hold. A slower signal passes over those above its own Nyquist. */
export function checkLines({ removeLines }: DatasetRequest, sources: readonly Source[]): void {
  const nyquist = Math.max(...sources.map(({ series }) => series.sampleRate / 2));
  const hz = asList(removeLines).find((line) => line >= nyquist);
  if (hz === undefined) return;
  const detail = `These signals hold frequencies below ${nyquist} Hz, and ${hz} Hz is not. List only lines below that; one that was sampled too slowly lies at its alias.`;
  throw new SpecstatError("frequency-out-of-range", "removeLines", detail);
}

/** `series` is the whole signal that the epochs are cut from, less its bad stretches. */
export function conditioned(
  epochs: SampledEpochs,
  { series, field, terms }: Source & { series: Series },
  { rectify, detrend, removeLines }: Conditioning,
  budget: Budget,
  warnings: Warning[],
): SampledEpochs {
  const { count, length, sampleRate } = epochs;
  const lines = asList(removeLines).filter((hz) => 2 * hz < sampleRate);
  if (lines.length === 0 && !rectify) return epochs;
  const origin = (): unknown => epochs.origin?.() && [epochs.origin(), lines, rectify && detrend];
  if (lines.length > 0) {
    const { once, eachRead } = lineRemovalCost(epochs, lines.length);
    budget.spend(once, "Remove fewer lines.");
    budget.spend({ operations: READS * eachRead * count }, "Remove fewer lines, or use fewer epochs.");
  }
  const quiet = lines.length > 0 ? withoutLines(epochs, lines) : epochs;
  if (!rectify) return { ...quiet, origin };
  // The mean is of the whole signal, however little of it is used.
  const whole = series.segments.reduce((total, { samples }) => total + samples, 0);
  budget.spend(
    { operations: 2 * terms * whole + 3 * READS * count * length },
    "Use shorter epochs, fewer, or less overlap.",
  );
  const centre = detrend === "linear" ? undefined : overallMean(series);
  const message = `The baseline of "${field}" drifts, so taking the absolute value about its mean hardly rectifies it, and coupling is lost. Set detrend to "linear", which rectifies each epoch about its own trend.`;
  if (centre !== undefined && !warnings.some((other) => other.message === message) && straysFrom(centre, quiet))
    warnings.push({ code: "drift", message });
  return { ...rectified(quiet, centre), origin };
}
