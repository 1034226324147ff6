// A drifting baseline is a ramp in every epoch, which leaks into the cells with the same phase each time. That passes
// for a steady-state response, or in two signals for coupling. The transform is linear, so the ramp's coefficients are
// subtracted, and only in the cells where they matter: the others keep the numbers that any other program gives.
import { type Budget, inTurn } from "../../budget.ts";
import type { Warning } from "../../errors.ts";
import { dot } from "../../numerics/vectors.ts";
import { rounded } from "../../report/place.ts";
import { unitDrifts } from "../../signals/epoch-lines.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import { squaredNorm } from "../../stats/complex-regression.ts";
import type { KeyedTransform } from "../../transforms/plan.ts";
import type { Row } from "../../transforms/transform.ts";
import { frequencySettings } from "../cell-transform.ts";
import { collected, type Kept, rowStarts } from "../coefficient-cache.ts";
import type { Dataset, DatasetSignal, Group } from "../dataset/dataset.ts";
import type { Rules } from "../input.ts";
import type { DatasetRequest } from "../schema/request.ts";
import { type FoundDrift, findDrift, LESS_WORK } from "./find.ts";

interface Drift extends FoundDrift {
  /** The coefficients of `unitDrifts`. */
  shapes: Kept;
}

/** The share of a cell's power at which a ramp moves an amplitude by a thousandth, or a coherency by a tenth of its error. */
const leastShare = (isSteadyState: boolean, count: number): number => (isSteadyState ? 1e-6 : 0.1 / Math.sqrt(count));

function subtractDrift(cell: Row, { re, im }: Row, { rises, bends }: Drift): void {
  const parts = re.length / 2;
  for (let epoch = 0, i = 0; epoch < rises.length; epoch++) {
    for (let part = 0; part < parts; part++, i++) {
      cell.re[i] -= rises[epoch] * re[part] + bends[epoch] * re[parts + part];
      cell.im[i] -= rises[epoch] * im[part] + bends[epoch] * im[parts + part];
    }
  }
}

const slice = ({ re, im }: Row, start: number, length: number): Row => ({
  re: re.subarray(start, start + length),
  im: im.subarray(start, start + length),
});

/** The rows, after `visit` has seen each cell that the drift reaches. */
function* reachedCells(
  rows: Iterator<Row>,
  { rises, shapes }: Drift,
  source: KeyedTransform,
  isSteadyState: boolean,
  visit: (cell: Row, shapes: Row) => void,
): Generator<Row> {
  const [n, energy] = [rises.length, dot(rises, rises)];
  try {
    for (let row = 0; row < shapes.starts.length - 1; row++) {
      const [values, parts] = [rows.next().value as Row, source.parts(row)];
      for (let at = 0; at * n < values.re.length; at += parts) {
        const [cell, own] = [slice(values, at * n, parts * n), slice(shapes, shapes.starts[row] + 2 * at, 2 * parts)];
        const leak = energy * squaredNorm(slice(own, 0, parts));
        if (leak > leastShare(isSteadyState, parts * n) * squaredNorm(cell)) visit(cell, own);
      }
      yield values;
    }
  } finally {
    rows.return?.();
  }
}

const OF_POWER = "a difference of power";

function driftWarning({ field, data }: DatasetSignal, drift: Drift, isAuto: boolean, passesFor: string): Warning {
  const [{ length, sampleRate }, { rises, isCertain }] = [data as SampledEpochs, drift];
  const slope = (Math.sqrt(dot(rises, rises) / rises.length) * sampleRate) / length;
  const fact = `"${field}" drifts, with slopes of about ${rounded(slope, 2)} a second, which can pass for ${passesFor}.`;
  const removed = `${fact} Each epoch's slope was taken out wherever it mattered; detrend "mean" leaves it in.`;
  const doubt = `The epochs of "${field}" may share a slope, which can pass for ${passesFor}. It is too slight to be sure of, so it was left in. Confirm the result with detrend "linear".`;
  if (passesFor === OF_POWER) return { code: "drift", message: `${fact} Set detrend to "linear".` };
  if (isCertain && isAuto) return { code: "drift-removed", message: removed };
  return { code: "drift", message: isCertain ? `${fact} Leave detrend out, and it is removed.` : doubt };
}

// A channel is in many pairs, and a method may ask for further frequencies, but each signal is searched once.
const searched = new WeakMap<SampledEpochs, { responses: string; found: FoundDrift | undefined }>();

export type DriftStep = (
  signal: DatasetSignal,
  group: Group,
  rows: Iterator<Row>,
  warnings: Warning[],
) => Iterator<Row>;

/** Removes drift from a signal's rows or, if the request chose its own detrending, warns of it. Power keeps its drift, so a comparison of power warns. */
export function driftStep(
  { groups, montage }: Dataset,
  source: KeyedTransform | undefined,
  request: DatasetRequest,
  { phaseLocked = false }: Rules,
  budget: Budget,
): DriftStep {
  const isCoupling = montage?.pairs || groups[0].signals.some(({ role }) => role === "y");
  const isPower = !phaseLocked && !isCoupling;
  if (!source || request.detrend === "linear" || (isPower && groups.length === 1)) return (_, __, rows) => rows;
  const [isAuto, nextBudget] = [request.detrend === "auto" && !isPower, inTurn(budget)];
  const passesFor = isPower ? OF_POWER : phaseLocked ? "a phase-locked response" : "coupling";
  const listed = "responsesAt" in request ? request.responsesAt : frequencySettings(request);
  const responses = phaseLocked ? (Array.isArray(listed) ? listed : []) : undefined;
  const [key, byLength] = [`${responses}`, new Map<number, Kept>()];

  const shapesLike = (epochs: SampledEpochs): Kept => {
    const [shapes, starts] = [unitDrifts(epochs), rowStarts(source, 2)];
    const { bytes, operations } = source.cost(shapes, 2 ** 20);
    budget.spend({ bytes: bytes + 16 * starts[starts.length - 1], operations }, LESS_WORK);
    return collected(source.rows(shapes, 2 ** 20), starts);
  };
  const driftOf = (epochs: SampledEpochs, group: Group, peak: number): Drift | undefined => {
    if (searched.get(epochs)?.responses !== key)
      searched.set(epochs, { responses: key, found: findDrift(epochs, { responses, group, peak }, nextBudget()) });
    const found = searched.get(epochs)?.found;
    if (found && !byLength.has(epochs.length)) byLength.set(epochs.length, shapesLike(epochs));
    return found && { ...found, shapes: byLength.get(epochs.length) as Kept };
  };

  return (signal, group, rows, warnings) => {
    const drift = signal.data.kind === "sampled" && driftOf(signal.data, group, signal.peak);
    if (!drift) return rows;
    const warning = driftWarning(signal, drift, isAuto, passesFor);
    let isTold = warnings.some(({ message }) => message === warning.message);
    return reachedCells(rows, drift, source, phaseLocked, (cell, shapes) => {
      if (isAuto && drift.isCertain) subtractDrift(cell, shapes, drift);
      if (!isTold) warnings.push(warning);
      isTold = true;
    });
  };
}
