// Epochs in another order, or only some of them. Samples are not copied.
import type { Cost } from "../../core/budget.ts";
import type { Signal } from "../../core/pipeline/dataset/candidates.ts";
import type { Dataset, Group } from "../../core/pipeline/dataset/dataset.ts";

export function selectedEpochs(signal: Signal, indices: readonly number[]): Signal {
  const count = indices.length;
  if (signal.kind === "sampled") return { ...signal, count, read: (index, out) => signal.read(indices[index], out) };
  if (signal.kind === "spikes") return { ...signal, count, times: indices.map((index) => signal.times[index]) };
  const [re, im] = [signal.re, signal.im].map((values) =>
    new Float64Array(signal.bins * count).map(
      (_, i) => values[Math.floor(i / count) * signal.count + indices[i % count]],
    ),
  );
  return { ...signal, count, re, im };
}

export function selectedGroup(group: Group, indices: readonly number[]): Group {
  const { signals, timing, subjects, kept } = group;
  return {
    ...group,
    n: indices.length,
    kept: indices.map((index) => kept[index]),
    signals: signals.map((signal) => ({ ...signal, data: selectedEpochs(signal.data, indices) })),
    timing: timing && { ...timing, starts: indices.map((index) => timing.starts[index]) },
    subjects: subjects && indices.map((index) => subjects[index]),
  };
}

/** Of drawing this many epochs from each group. Only ready coefficients are copied. */
export function selectionCost({ groups }: Dataset, size: (group: Group) => number): Required<Cost> {
  const values = (group: Group): number =>
    group.signals.reduce((total, { data }) => total + 8 + (data.kind === "ready" ? 2 * data.bins : 0), 0);
  const total = groups.reduce((sum, group) => sum + size(group) * values(group), 0);
  return { bytes: 8 * total, operations: 20 * total };
}
