// Many channels, each a blend of the sources under it and around it, as volume conduction makes them.
import type { Model } from "./model.ts";
import { addSignal, type Epochs } from "./waves.ts";

const [ROWS, COLUMNS] = [
  ["F", "FC", "C", "CP", "P"],
  ["3", "z", "4"],
];
export const SCALP_CHANNELS = ROWS.flatMap((row) => COLUMNS.map((column) => row + column));

/** Each channel's epochs, from one source for each. */
export function blended(sources: readonly Epochs[], { spread }: NonNullable<Model["scalp"]>): Epochs[] {
  const width = COLUMNS.length;
  const steps = (a: number, b: number): number =>
    Math.hypot((a % width) - (b % width), Math.floor(a / width) - Math.floor(b / width));
  return sources.map((own, channel) => {
    const epochs = own.map((epoch) => epoch.slice());
    for (const [i, source] of sources.entries())
      if (i !== channel) addSignal(epochs, source, spread ** steps(i, channel));
    return epochs;
  });
}
