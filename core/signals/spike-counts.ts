import type { Epochs } from "./epochs.ts";

/** A sampled signal passes for counts of spikes if they are whole numbers up to this, and at least half are 0. */
const MOST_IN_A_SAMPLE = 20;

/** Calls `visit` with each spike's epoch and time. Answers false, as soon as it can tell, if the signal holds no spikes. */
export function eachSpike(epochs: Epochs, visit: (epoch: number, seconds: number) => void): boolean {
  if (epochs.kind === "spikes") {
    for (const [epoch, times] of epochs.times.entries()) for (const time of times) visit(epoch, time);
    return true;
  }
  const samples = new Float64Array(epochs.length);
  let filled = 0;
  for (let epoch = 0; epoch < epochs.count; epoch++) {
    epochs.read(epoch, samples);
    for (let t = 0; t < samples.length; t++) {
      const count = samples[t];
      if (count === 0) continue;
      if (!Number.isInteger(count) || count < 0 || count > MOST_IN_A_SAMPLE) return false;
      filled++;
      for (let i = 0; i < count; i++) visit(epoch, t / epochs.sampleRate);
    }
  }
  return 2 * filled <= epochs.count * epochs.length;
}

/** The spikes in each epoch of a train, whether it came as times or as a count in each sample; nothing for any other signal. */
export function spikeCounts(epochs: Epochs): Float64Array | undefined {
  const counts = new Float64Array(epochs.count);
  return eachSpike(epochs, (epoch) => counts[epoch]++) ? counts : undefined;
}
