import type { Cost } from "../../core/budget.ts";
import { SpecstatError } from "../../core/index.ts";
import type { Dataset } from "../../core/pipeline/dataset/dataset.ts";
import type { Random } from "../generators/random.ts";

/** A way to destroy the effect and keep the character of the data. */
export interface Surrogate {
  description: string;
  /** The independent pieces that it rearranges. The fewer there are, the more alike its replicates. */
  pieces: number;
  /** A further correlation between two replicates' verdicts, when it has few ways to rearrange them. */
  sharing?: number;
  /** Of one draw, if it makes new samples. */
  cost?: Cost;
  /** The epochs in each of its groups. */
  sizes: number[];
  draw(random: Random): Dataset;
}

/** With fewer there are so few rearrangements that their rate says next to nothing of the test. */
export const FEWEST_PIECES = 6;

export function checkPieces(pieces: number, least: number, purpose: string): void {
  if (pieces >= least) return;
  const detail = `Calibration needs at least ${least} epochs that share no samples ${purpose}, and there ${pieces === 1 ? "is" : "are"} ${pieces}. Send more trials, or set a shorter epochs.seconds.`;
  throw new SpecstatError("too-few-epochs", "request.epochs", detail);
}

export function noSurrogate(field: string, detail: string): SpecstatError {
  return new SpecstatError("no-surrogate", field, detail);
}
