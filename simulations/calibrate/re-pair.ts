import type { Dataset, Group } from "../../core/pipeline/dataset/dataset.ts";
import { type Random, shuffled } from "../generators/random.ts";
import { selectedEpochs, selectedGroup } from "./selection.ts";
import { stretchesOf, stretchesText } from "./stretches.ts";
import { checkPieces, FEWEST_PIECES, type Surrogate } from "./surrogate.ts";

/** A random order in which nothing keeps its place. One shuffle in e is such. */
function deranged<Item>(items: readonly Item[], random: Random): Item[] {
  for (;;) {
    const order = shuffled(items, random);
    if (order.every((item, i) => item !== items[i])) return order;
  }
}

/** y moves alone. It is then independent of x and `given` together, which is a null for partial and multiple coherence alike. */
function rePaired(group: Group, stretches: readonly number[][], { montage }: Dataset, random: Random): Group {
  const still = selectedGroup(group, stretches.flat());
  const signals = group.signals.map((signal, i) =>
    signal.role === "y" || (montage?.pairs && signal.role === "x" && i > 0)
      ? { ...signal, data: selectedEpochs(signal.data, deranged(stretches, random).flat()) }
      : still.signals[i],
  );
  return { ...still, signals };
}

export function rePairing(dataset: Dataset): Surrogate {
  const { groups, paired, montage } = dataset;
  const stretches = groups.map(stretchesOf);
  const pieces = Math.min(...stretches.map(({ length }) => length));
  checkPieces(pieces, FEWEST_PIECES, "to re-pair");
  const others = groups[0].signals.some(({ role }) => role === "given") ? "x and the signals in given" : "x";
  const within = groups.length > 1 ? " within each group" : "";
  return {
    description: `The epochs of y are re-paired at random with those of ${others}${within}, and none keeps its partner. Each signal keeps its spectrum, its artefacts and any response locked to the epoch's start.${stretchesText(groups[0], stretches[0])}`,
    pieces,
    sizes: stretches.map((own) => own.flat().length),
    draw: (random) => ({
      paired,
      montage,
      groups: groups.map((group, g) => rePaired(group, stretches[g], dataset, random)),
    }),
  };
}
