// The tests that Nasseroleslami et al. set aside say so in every answer.
import type { Warning } from "../errors.ts";

/** Ranking the real and the imaginary part one at a time ties the result to the axes. */
export const DEPENDS_ON_PHASE = "Not affine invariant: its p changes with the phase of the coupling.";

export const notInvariant = (fault: string, instead: string): Warning => ({
  code: "not-invariant",
  message: `${fault} Use it only to compare with published results, and otherwise use ${instead}.`,
});
