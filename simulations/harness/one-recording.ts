// Conditions that take turns in one unbroken recording, so that whatever changes slowly runs on through them all.
import type { Model } from "../generators/model.ts";
import { createRandom, type Random, shuffled } from "../generators/random.ts";
import { type SimulatedFields, simulateSamples } from "../generators/simulate.ts";

/** The group of each epoch in turn: at random, or in blocks of this many for as long as a group has epochs left. */
function turnsOf(models: readonly Model[], order: number | "random", random: Random): number[] {
  const epochs = models.flatMap((model, group) =>
    Array.from({ length: model.epochs }, (_, index) => ({ group, index })),
  );
  const ordered =
    order === "random"
      ? shuffled(epochs, random)
      : epochs.toSorted((a, b) => Math.floor(a.index / order) - Math.floor(b.index / order));
  return ordered.map(({ group }) => group);
}

/** Each group's model, for the length of the whole recording. */
export function wholeModels(models: readonly Model[]): Model[] {
  const epochs = models.reduce((total, model) => total + model.epochs, 0);
  return models.map((model) => ({ ...model, epochs, continuous: true, overlap: 0 }));
}

/** Every group's model is run on the same random numbers, and gives the recording its own epochs. */
export function oneRecording(
  models: readonly Model[],
  order: number | "random",
  random: Random,
): { signals: SimulatedFields; groups: object[] } {
  const [{ seconds, sampleRate }] = models;
  const [turns, seed, length] = [
    turnsOf(models, order, random),
    random.integer(2 ** 31),
    Math.round(seconds * sampleRate),
  ];
  const made = new Map<string, Float64Array[]>();
  const each = wholeModels(models).map((model) => {
    const key = JSON.stringify(model);
    if (!made.has(key)) {
      const { x, y, given } = simulateSamples(model, createRandom(seed));
      made.set(key, [x, y, ...given].flat());
    }
    return made.get(key) as Float64Array[];
  });
  const [x, y, ...given] = each[0].map((samples, signal) =>
    samples.map((_, t) => each[turns[Math.floor(t / length)]][signal][t]),
  );
  const groups = models.map((_, group) => ({
    epochs: {
      seconds,
      eventSeconds: turns.flatMap((own, epoch) => (own === group ? (epoch * length) / sampleRate : [])),
    },
  }));
  return { signals: { sampleRate, x, y, given }, groups };
}
