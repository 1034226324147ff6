// How often a test rejects on the user's own data once the effect is gone: prepare, then tally any ranges of replicates.
import { UNLIMITED } from "../../core/budget.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { createRandom } from "../generators/random.ts";
import { isAtMost } from "../harness/outcomes.ts";
import { blindSpotsOf } from "./blind-spots.ts";
import { chooseSurrogate } from "./choice.ts";
import { defaultReplicates, Meter } from "./meter.ts";
import { calibrateRequest } from "./schema.ts";
import { selectionCost } from "./selection.ts";
import {
  answerFor,
  anySignificant,
  openSubject,
  type Sources,
  type Subject,
  type TestAnswer,
  withinRequest,
} from "./subject.ts";
import type { Surrogate } from "./surrogate.ts";

export interface Calibration {
  subject: Subject;
  surrogate: Surrogate;
  /** Why the surrogate cannot vouch for this request, if it cannot. */
  blindSpots: string[];
  meter: Meter;
  seed: number;
  replicates: number;
  /** The work of one replicate. */
  operations: number;
}

/** Whole numbers only, so that the sum is the same however the replicates are divided. */
export interface CalibrationTally {
  replicates: number;
  /** For each cell. */
  tested: number[];
  rejections: number[];
  /** The square of each replicate's number of rejections, summed. It shows how far the cells move together. */
  squares: number;
  /** The same within each frequency. */
  rowSquares: number[];
  anySignificant: number;
}

/** The tally, and the columns made from it as numbers and as text. */
const CELL_BYTES = 300;

function replicateOf(
  { subject, surrogate, meter, seed }: Omit<Calibration, "replicates" | "operations">,
  index: number,
): TestAnswer | undefined {
  const [random, budget] = [createRandom(seed, "calibrate", index), meter.next()];
  budget.spend(
    selectionCost(subject.dataset, ({ n }) => n),
    "Use fewer epochs.",
  );
  if (surrogate.cost) budget.spend(surrogate.cost, "Use fewer or shorter epochs.");
  // Every surrogate is centred on 0, wherever the request's null lies, and its blocks may be too short to pass for such.
  const serial = subject.answer.settings.pMethod === "serial" && { pMethod: "serial" };
  const centred = { ...subject, request: { ...subject.request, mu: 0, ...serial } };
  try {
    return answerFor(centred, surrogate.draw(random), random, budget);
  } catch (error) {
    throw withinRequest(error);
  }
}

export async function prepareCalibration(
  body: unknown,
  { recordings, budget = UNLIMITED }: Sources = {},
): Promise<Calibration> {
  const { method, request, replicates, seed } = parseRequest(calibrateRequest, body);
  const { test, make } = chooseSurrogate(method);
  const meter = new Meter(budget);
  const subject = await openSubject(test, request, meter, recordings);
  budget.spend(
    { bytes: CELL_BYTES * subject.answer.significant.flat(2).length },
    "Ask for fewer frequencies or times.",
  );
  const parts = {
    subject,
    surrogate: make(subject, budget),
    blindSpots: blindSpotsOf(subject, meter.next()),
    meter,
    seed,
  };
  const operations = meter.measure(() => replicateOf(parts, 0));
  return { ...parts, operations, replicates: replicates ?? defaultReplicates(operations) };
}

export function emptyCalibrationTally({ subject }: Calibration): CalibrationTally {
  const zeros = subject.answer.significant.flat(2).map(() => 0);
  const rowSquares = zeros.slice(0, zeros.length / (subject.answer.times?.length ?? 1));
  return { replicates: 0, tested: zeros, rejections: [...zeros], squares: 0, rowSquares, anySignificant: 0 };
}

/** The replicates from `from` up to but not including `to`. Each depends only on the request and its own index. */
export function tallyCalibration(calibration: Calibration, from: number, to: number): CalibrationTally {
  calibration.meter.prepay(to - from, calibration.operations);
  const tally = { ...emptyCalibrationTally(calibration), replicates: to - from };
  const { alpha } = calibration.subject.request;
  const columns = tally.tested.length / tally.rowSquares.length;
  for (let index = from; index < to; index++) {
    const answer = replicateOf(calibration, index);
    if (!answer) continue;
    const outcomes = answer.p?.flat(2).map((p) => (p === null ? p : isAtMost(p, alpha))) ?? answer.significant.flat(2);
    const rejected = tally.rowSquares.map(() => 0);
    for (let cell = 0; cell < outcomes.length; cell++) {
      if (outcomes[cell] !== null) tally.tested[cell]++;
      if (!outcomes[cell]) continue;
      tally.rejections[cell]++;
      rejected[Math.floor(cell / columns)]++;
    }
    for (const [row, count] of rejected.entries()) tally.rowSquares[row] += count ** 2;
    tally.squares += rejected.reduce((a, b) => a + b) ** 2;
    tally.anySignificant += +anySignificant(answer);
  }
  return tally;
}
