// Groups of ready coefficients, from arrays or from the columns of a table.
import type { Budget } from "../../budget.ts";
import { SpecstatError } from "../../errors.ts";
import { findChannel } from "../../signals/channels.ts";
import { isList, toRows } from "../../signals/series.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest } from "../schema/request.ts";
import { type CoefficientRequest, coefficientParts } from "../schema/signal.ts";
import { type CandidateGroup, type CandidateSignal, type Fault, mismatch } from "./candidates.ts";
import type { GroupPlan, NamedSignal } from "./groups.ts";
import { type FindRecording, samplesOf } from "./recordings.ts";

interface Matrix {
  field: string;
  observations: number;
  bins: number;
  at(observation: number, bin: number): number;
}

function matrixOf(
  values: ReturnType<typeof coefficientParts>[number][1],
  field: string,
  group: GroupPlan,
  find: FindRecording,
  budget: Budget,
): Matrix {
  if (typeof values !== "object") {
    const loaded = find(group.recording, field);
    const column = samplesOf(loaded, findChannel(loaded.recording, String(values), field), field);
    return {
      field,
      observations: column.values.length,
      bins: 1,
      at: (i) => column.values[i] * column.gain + column.offset,
    };
  }
  const rows = toRows(values, field, budget);
  if (!isList(values[0])) return { field, observations: rows[0].length, bins: 1, at: (i) => rows[0][i] };
  const odd = rows.findIndex((row) => row.length !== rows[0].length || row.length === 0);
  if (odd < 0) return { field, observations: rows.length, bins: rows[0].length, at: (i, bin) => rows[i][bin] };
  const detail = `Every observation in "${field}" needs the same bins, at least one, but row 0 has ${rows[0].length} and row ${odd} has ${rows[odd].length}.`;
  throw new SpecstatError("shape-mismatch", field, detail);
}

function checkSameShape(a: Matrix, b: Matrix): void {
  if (a.observations === b.observations && a.bins === b.bins) return;
  throw mismatch(a, b, `one is ${a.observations} × ${a.bins} and the other ${b.observations} × ${b.bins}`);
}

/** Radians for each unit of phase, after a check that the values can be amplitudes and phases in that unit. */
function polarScale(amplitude: Matrix, phase: Matrix, unit: "radians" | "degrees" | undefined): number {
  for (let i = 0; i < phase.observations; i++) {
    for (let bin = 0; bin < phase.bins; bin++) {
      if (amplitude.at(i, bin) < 0) {
        const detail = `"${amplitude.field}" holds ${amplitude.at(i, bin)}, and an amplitude cannot be negative. Send linear amplitudes, not decibels.`;
        throw new SpecstatError("invalid-request", amplitude.field, detail);
      }
      if (unit === undefined && Math.abs(phase.at(i, bin)) > 2 * Math.PI + 0.01) {
        const detail = `"${phase.field}" holds ${phase.at(i, bin)}, more than a turn in radians. Set phaseUnit to "degrees" or "radians".`;
        throw new SpecstatError("invalid-request", `${phase.field}Unit`, detail);
      }
    }
  }
  return unit === "degrees" ? Math.PI / 180 : 1;
}

/** The real and imaginary parts. */
function complexOf(
  { field, request }: NamedSignal,
  group: GroupPlan,
  find: FindRecording,
  budget: Budget,
): [Matrix, Matrix] {
  const coefficients = request as CoefficientRequest;
  const [a, b] = coefficientParts(coefficients).map(([part, values]) =>
    matrixOf(values, `${field}.${part}`, group, find, budget),
  );
  checkSameShape(a, b);
  if ("re" in coefficients) return [a, b];
  const scale = polarScale(a, b, coefficients.phaseUnit);
  const part = (project: (angle: number) => number): Matrix => ({
    ...a,
    at: (i, bin) => a.at(i, bin) * project(scale * b.at(i, bin)),
  });
  return [part(Math.cos), part(Math.sin)];
}

function candidates(
  { role, field }: NamedSignal,
  [re, im]: [Matrix, Matrix],
  rows: readonly number[],
  budget: Budget,
): CandidateSignal {
  const { bins } = re;
  budget.spend({ bytes: 16 * rows.length * bins + 64 * rows.length }, "Send fewer bins in each request.");
  const peaks = Float64Array.from(rows, (row) => {
    let peak = 0;
    for (let bin = 0; bin < bins; bin++) peak = Math.max(peak, Math.abs(re.at(row, bin)), Math.abs(im.at(row, bin)));
    return peak;
  });
  return {
    role,
    field,
    peaks,
    faults: Array.from(peaks, (peak): Fault | undefined =>
      Number.isFinite(peak) ? (peak > 0 ? undefined : "flat") : "missing",
    ),
    keep(indices) {
      const count = indices.length;
      const gather = (part: Matrix): Float64Array =>
        new Float64Array(count * bins).map((_, i) => part.at(rows[indices[i % count]], Math.floor(i / count)));
      return { kind: "ready", count, bins, re: gather(re), im: gather(im) };
    },
  };
}

function checkNothingToTransform(group: GroupPlan, request: DatasetRequest): void {
  const cutting = Object.keys(group.epochs).find((field) => field !== "exclude");
  const unused = cutting
    ? `epochs.${cutting}`
    : (["transform", "rectify", "harmonics"] as const).find((field) => asList<unknown>(request[field]).length > 0);
  if (unused)
    throw new SpecstatError(
      "invalid-request",
      unused,
      `Ready coefficients are used as they are, so leave ${unused} out.`,
    );
}

/** A way to make a group from any rows of these coefficients, and how many rows there are. */
export function readyCandidates(
  group: GroupPlan,
  request: DatasetRequest,
  find: FindRecording,
  budget: Budget,
): { rows: number; select(rows: readonly number[]): CandidateGroup } {
  checkNothingToTransform(group, request);
  const matrices = group.signals.map((signal) => complexOf(signal, group, find, budget));
  for (const [re] of matrices) checkSameShape(matrices[0][0], re);
  return {
    rows: matrices[0][0].observations,
    select: (rows) => ({
      label: group.label,
      signals: group.signals.map((signal, i) => candidates(signal, matrices[i], rows, budget)),
      exclude: { indices: asList(group.epochs.exclude), field: group.path("epochs", "exclude") },
    }),
  };
}
