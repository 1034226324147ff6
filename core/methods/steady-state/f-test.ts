import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { fRatio, quantity } from "../../pipeline/schema/answer.ts";
import type { Epochs } from "../../signals/epochs.ts";
import { fTest } from "../../stats/hotelling.ts";
import { BESIDE_A_REMOVED_LINE } from "../removed-lines.ts";
import { binsAround, binsBeside, hasSeparateBins, isUnlockedRhythm, notPhaseLocked, ONE_GROUP } from "./neighbours.ts";
import { meanColumns } from "./responses.ts";
import { warnIfPartialCycles } from "./whole-cycles.ts";

const TAKES_POWER =
  "Some of that power stays in the average, and this test takes it for a response, so its p is too small. Use steady-state/t2, which asks for a steady phase and so may disagree.";

/** The whole epochs, if they are transformed so that neighbouring bins are independent. */
function untaperedEpochs(analysis: Analysis): Epochs {
  const { axes, groups } = analysis;
  const { data, field } = groups[0].signals[0];
  if (data.kind === "ready") {
    throw new SpecstatError(
      "invalid-request",
      field,
      "This test needs the neighbouring frequencies, so send the epochs. For ready coefficients use steady-state/t2circ.",
    );
  }
  if (hasSeparateBins(analysis)) return data;
  const detail =
    "Neighbouring bins are independent only at single frequencies of whole epochs with no taper. Leave transform out, and list the frequencies.";
  throw new SpecstatError("invalid-request", axes.bands ? "frequencies" : "transform", detail);
}

export const steadyStateFTest = defineTest({
  id: "steady-state/f-test",
  summary:
    "Is there a phase-locked response? Compares the averaged epoch's power with that in neighbouring bins; one epoch is enough.",
  source: "Dobie and Wilson 1996",
  assumes: [
    "Gaussian noise with a flat spectrum across the neighbouring bins",
    "no other response among them",
    "no rhythm at the frequency but the response",
  ],
  input: ONE_GROUP,
  options: {
    neighbours: z.int().min(1).max(500).default(10).describe("Bins on each side."),
    skip: z.int().min(0).max(500).default(1).describe("Bins on each side that are passed over first."),
  },
  statistic: "F: the power at the frequency over the neighbours' mean.",
  columns: { ...fRatio, ...meanColumns, noiseAmplitude: quantity("The root mean square amplitude of the neighbours.") },
  example: { neighbours: 2, skip: 0 },
  wording: { name: "Spectral F test", symbol: "F", effect: ["amplitude", "amplitude"] },
  nullModel: () => ({ unresampled: "Use steady-state/t2circ, whose epochs can be resampled." }),
  degenerate: `the neighbouring bins reach 0 Hz or Nyquist, or hold no noise, or ${BESIDE_A_REMOVED_LINE}`,
  cells(analysis, request, report) {
    const { neighbours, skip } = request;
    const epochs = untaperedEpochs(analysis);
    warnIfPartialCycles(analysis);
    const { frequencies = [] } = analysis.axes;
    const [spacing, reach] = [epochs.sampleRate / epochs.length, skip + neighbours];
    const rows = [...frequencies.keys()].filter((row) => binsBeside(frequencies[row], epochs) >= reach);
    if (rows.length === 0) {
      const detail = `${reach} bins of ${spacing} Hz on each side reach 0 Hz or Nyquist. Lower neighbours or skip, or use longer epochs.`;
      throw new SpecstatError("frequency-out-of-range", "neighbours", detail);
    }
    const around = binsAround(
      analysis,
      request,
      rows.map((row) => ({ hz: frequencies[row], neighbours, skip })),
    );
    const [{ signals }] = analysis.groups;
    for (const [i, row] of rows.entries()) {
      const [{ amplitude, phase }, ...others] = around[i];
      const noise = others.reduce((total, bin) => total + bin.amplitude ** 2, 0) / others.length;
      const ratio = noise >= (1e-13 * signals[0].peak) ** 2 ? amplitude ** 2 / noise : Number.NaN;
      report(row, {
        ...fTest(ratio, ratio, [2, 2 * others.length]),
        amplitude,
        phase,
        noiseAmplitude: Math.sqrt(noise),
      });
    }
    const unlocked = rows.filter((_, i) => isUnlockedRhythm(analysis, around[i], rows.length));
    if (unlocked.length > 0) analysis.warnings.push(notPhaseLocked(TAKES_POWER, unlocked, analysis));
    return undefined;
  },
});
