// A scenario is an experiment with a name and an expectation. Each is put together from parts.

import type { ModelRequest } from "../generators/model.ts";
import { type ExperimentRequest, overlaid, parseExperiment } from "../harness/experiment.ts";
import type { Point } from "../harness/replicates.ts";

export const AXES = ["artefactShare", "effect", "epochs", "firstGroupEpochs", "subjects"] as const;

interface Notes {
  /**
   * `exact`: theory says that p is uniform. `held`: the rate must hold, whatever the answers warn of. `liberal`: a known
   * failure, which must show. `detected`: power is above a half. Any other null scenario may be liberal only with a
   * warning, or where it `breaks` an assumption.
   */
  expect?: "exact" | "held" | "liberal" | "detected";
  /** Words of the method's own assumption that these data do not meet. */
  breaks?: string;
  /** Its place on a curve. */
  sweep?: { axis: (typeof AXES)[number]; label: string; value: number };
}

export interface Scenario extends Notes {
  name: string;
  experiment: ExperimentRequest;
}

type Changes<Value> = Value extends unknown[] ? Value : { [Name in keyof Value]?: Changes<Value[Name]> };
export type SignalChanges = Changes<ModelRequest>;

/** Later parts are laid over earlier ones, and their names are joined. */
export interface Part extends Notes, Partial<Omit<ExperimentRequest, "signals" | "groups">> {
  name?: string;
  signals?: SignalChanges;
  groups?: SignalChanges[];
}

export type Parts = Part | readonly Parts[];

const flattened = (parts: Parts): Part[] => (Array.isArray(parts) ? parts.flatMap(flattened) : [parts as Part]);

/** One scenario for each of `variants`, laid over `base`. They are null unless a part says otherwise. */
export function scenariosOf(method: string, base: Parts, variants: readonly Parts[]): Scenario[] {
  return variants.map((variant) => {
    const parts = flattened([base, variant]);
    const { name: _, expect, breaks, sweep, ...experiment } = parts.reduce(overlaid, { method, hypothesis: "null" });
    const name = parts.flatMap((part) => part.name ?? []).join(", ") || "defaults";
    return { name, expect, breaks, sweep, experiment: experiment as ExperimentRequest };
  });
}

export const idOf = ({ experiment, name }: Scenario): string => `${experiment.method}: ${name}`;

/** Scenarios of the same name and signals share their data, so that methods are compared on equal terms. */
export function pointOf({ experiment, name }: Scenario, seed: number): Point {
  return { experiment: parseExperiment(experiment), seed, key: name };
}
