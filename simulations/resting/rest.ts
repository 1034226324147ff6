import { type Budget, type RecordingSource, SpecstatError } from "../../core/index.ts";
import type { SampledEpochs } from "../../core/signals/epochs.ts";
import { streaks } from "../../core/stats/serial/blocks.ts";
import { findTest, openDataset, type Test } from "../calibrate/subject.ts";
import type { Rest } from "./designs.ts";

/** Longer recordings are cut to this, so that rates from different folders can be compared. */
const MOST_SECONDS = 180;
/** Twice the highest frequency that the trials ask for, and a little more. */
const LEAST_SAMPLE_RATE = 90;

/** The longest unbroken stretch of a recording's good brain channels. */
export async function readRest(name: string, recordings: RecordingSource, budget: Budget): Promise<Rest> {
  const request = { channels: "all", epochs: { seconds: 1 } };
  const { dataset } = await openDataset(findTest("power/rank") as Test, request, budget, recordings);
  const [{ signals, timing }] = dataset.groups;
  const { length } = signals[0].data as SampledEpochs;
  if (length < LEAST_SAMPLE_RATE) {
    const detail = `The trials go up to 40 Hz, so they need at least ${LEAST_SAMPLE_RATE} samples a second, and there are ${length}.`;
    throw new SpecstatError("frequency-out-of-range", "recordings", detail);
  }
  const { starts = [], seconds = 1 } = timing ?? {};
  const [longest] = streaks([...starts.keys()], (a, b) => starts[b] - starts[a] < 1.001 * seconds).sort(
    (a, b) => b.length - a.length,
  );
  const used = longest.slice(0, MOST_SECONDS);
  const { channels = [], flat = [] } = dataset.montage ?? {};
  const good = [...channels.keys()].filter((channel) => !flat.includes(channel));
  budget.spend({ bytes: 8 * good.length * used.length * length }, "Use a folder with fewer recordings.");
  const samples = good.map((channel) => {
    const all = new Float64Array(used.length * length);
    for (const [i, epoch] of used.entries())
      (signals[channel].data as SampledEpochs).read(epoch, all.subarray(i * length));
    return all;
  });
  return {
    name,
    sampleRate: length,
    seconds: used.length,
    channels: good.map((channel) => channels[channel]),
    samples,
  };
}
