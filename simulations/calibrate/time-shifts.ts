import type { Signal } from "../../core/pipeline/dataset/candidates.ts";
import type { Dataset } from "../../core/pipeline/dataset/dataset.ts";
import { checkPieces, FEWEST_PIECES, type Surrogate } from "./surrogate.ts";

/** Each epoch starts this share of the way through, and wraps round. */
function shifted(signal: Signal, shares: readonly number[]): Signal {
  if (signal.kind === "ready") return signal;
  const { count, length, sampleRate } = signal;
  if (signal.kind === "spikes") {
    const seconds = length / sampleRate;
    const times = signal.times.map((own, i) => own.map((time) => (time + shares[i] * seconds) % seconds).sort());
    return { ...signal, times };
  }
  const samples = new Float64Array(length);
  const read = (epoch: number, out: Float64Array): void => {
    const first = Math.floor(shares[epoch] * length);
    signal.read(epoch, samples);
    out.set(samples.subarray(first));
    out.set(samples.subarray(0, first), length - first);
  };
  return { kind: "sampled", count, length, sampleRate, read };
}

/** For a change from a baseline: no time in the epoch is then unlike any other. */
export function shiftingInTime({ groups: [group], montage }: Dataset): Surrogate {
  checkPieces(group.n, FEWEST_PIECES, "to shift in time");
  return {
    description:
      "Each epoch is shifted in time by a random amount, and wraps round. It keeps its bursts and its artefacts.",
    pieces: group.n,
    sizes: [group.n],
    draw(random) {
      const shares = Array.from({ length: group.n }, random.uniform);
      const signals = group.signals.map((signal) => ({ ...signal, data: shifted(signal.data, shares) }));
      return { paired: false, montage, groups: [{ ...group, signals }] };
    },
  };
}
