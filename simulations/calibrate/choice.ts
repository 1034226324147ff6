// Which surrogate destroys the effect that a method tests.
import type { Budget } from "../../core/budget.ts";
import { findMethod } from "../../core/index.ts";
import { type Mu, muOf } from "../../core/methods/steady-state/input.ts";
import { momentsInBlocks, momentsOf } from "../../core/pipeline/time-order.ts";
import { magnitudeOf } from "../../core/stats/spectral-moments.ts";
import { withoutPeaks } from "./no-peaks.ts";
import { randomPhases } from "./random-phases.ts";
import { rePairing } from "./re-pair.ts";
import { reSplitting } from "./re-split.ts";
import { findTest, type Subject, type Test } from "./subject.ts";
import { noSurrogate, type Surrogate } from "./surrogate.ts";
import { shiftingInTime } from "./time-shifts.ts";

type Maker = (subject: Subject, budget: Budget) => Surrogate;

const reSplit: Maker = ({ dataset, request }) =>
  reSplitting(dataset, request.pMethod === "serial" ? momentsOf(dataset) : momentsInBlocks(dataset));

/** By family: how to make the surrogate, or why there is none. */
const SURROGATES: Record<string, Maker | string> = {
  power: ({ dataset }, budget) => withoutPeaks(dataset, budget),
  "power-difference": (subject, budget) =>
    subject.dataset.groups.length > 1 ? reSplit(subject, budget) : shiftingInTime(subject.dataset),
  coherence: ({ dataset }) => rePairing(dataset),
  "coherence-difference": reSplit,
  phase:
    "Its null is a coupling at the expected phase, and rearranging epochs destroys the coupling rather than moving its phase. Calibrate a test of coherence on these data",
  "phase-difference": reSplit,
  "steady-state": ({ test, dataset, request, answer }, budget) => {
    const isListed = typeof request.frequencies === "number" || Array.isArray(request.frequencies);
    const allowsResponse = dataset.groups.length > 1 || magnitudeOf(muOf((request.mu ?? 0) as Mu)) > 0;
    return randomPhases(
      dataset,
      allowsResponse && test.id !== "steady-state/condition-index",
      (isListed && answer.frequencies) || [],
      budget,
    );
  },
};

export const familyOf = (id: string): string => id.split("/")[0];

export function chooseSurrogate(id: string): { test: Test; make: Maker } {
  const test = findTest(id);
  if (familyOf(findMethod(id).id) === "subjects")
    throw noSurrogate(
      "method",
      `${id} has no surrogate, since its observations are subjects and not epochs. See GET /v1/validation/${id}.`,
    );
  if (!test)
    throw noSurrogate(
      "method",
      `${id} does not test signals, so it has no false positives to count. Name a method whose kind is "test".`,
    );
  const make = SURROGATES[familyOf(id)];
  if (typeof make === "function") return { test, make };
  throw noSurrogate("method", `${id} has no surrogate. ${make}, or see GET /v1/validation/${id}.`);
}
