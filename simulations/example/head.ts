// What the electrodes of the 10-20 system pick up from sources under them.
import { type Position, standardPosition } from "../../core/signals/electrodes.ts";
import { distance } from "../../core/signals/neighbours.ts";
import type { EdfContents } from "./edf.ts";

export const TEN_TWENTY = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split(" ");

export interface Source {
  /** The electrode that it lies under. */
  under: string;
  /** How far it reaches, on a head of radius 1. */
  spread: number;
  samples: Float64Array;
}

export function atElectrodes(sources: readonly Source[], labels = TEN_TWENTY): EdfContents["channels"] {
  return labels.map((label) => {
    const samples = new Float64Array(sources[0].samples.length);
    for (const source of sources) {
      const [here, there] = [label, source.under].map((name) => standardPosition(name) as Position);
      const gain = Math.exp(-0.5 * (distance(here, there) / source.spread) ** 2);
      for (let t = 0; t < samples.length; t++) samples[t] += gain * source.samples[t];
    }
    return { label, range: 500, samples };
  });
}
