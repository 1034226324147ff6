// What a method takes: its request fields, and the rules that the pipeline holds its data to.
import { z } from "zod";
import { seededIndices } from "../numerics/random.ts";
import { pairFields } from "./schema/channels.ts";
import { fields, name } from "./schema/fields.ts";
import { given, grouping, preparation, sampling, source, y } from "./schema/request.ts";

export interface Rules {
  /** The fewest epochs in each group. */
  leastEpochs: number;
  /** The fewest independent observations, epochs × tapers, in each group, before those that `given` uses up. */
  leastCount?: number;
  /**
   * What overlap between epochs does. With `counted` the method uses the effective count. With `ranked` it warns up to
   * one half and refuses more; with `coherent`, which averages coefficients and so feels it far more, up to a tenth.
   */
  overlap: "counted" | "ranked" | "coherent";
  /** For methods that take the log or the angle of each epoch's value, which a constant epoch lacks. */
  dropsFlatEpochs?: boolean;
  /** A single artefact can make this method's p too small, so any unusually large epoch draws a warning. */
  feelsArtefacts?: boolean;
  /** Visit cells that hold nothing but rounding error too. */
  keepsEmptyCells?: boolean;
  /** The method takes only each epoch's power, so its parts may come merged into one real value with that power. */
  powerOnly?: boolean;
  /**
   * With a `baseline` a method gets the other times, each epoch scaled so that its baseline's power has a geometric mean
   * of 1. `tested` also passes over wavelets that run past the epoch. `shown` leaves the map as it is.
   */
  baseline?: "tested" | "shown";
  /** The method takes one group of x and y, and gets each cell `summed`. It never writes to the coefficients. */
  takesSums?: boolean;
  /** Steady state: coefficients are amplitudes, and the taper is rectangular by default. */
  phaseLocked?: boolean;
  /** `given` holds further predictors, which reach the method, rather than signals to remove from x and y. */
  keepsGiven?: boolean;
}

export interface Input<Shape extends z.ZodRawShape = z.ZodRawShape> extends Rules {
  shape: Shape;
  signals: readonly ("x" | "y")[];
  /** The fewest and the most groups. */
  groups: readonly [number, number];
  example: Record<string, unknown>;
}

/** Eight one-second epochs at 16 Hz: a 4 Hz rhythm in noise. */
function exampleEpochs(seed: number, amplitude: number): number[][] {
  const random = seededIndices(seed, "example");
  const sample = (t: number): number => Math.round(amplitude * Math.cos((Math.PI * t) / 2 + 0.5)) + random(19) - 9;
  return Array.from({ length: 8 }, () => Array.from({ length: 16 }, (_, t) => sample(t)));
}

/** The signals that a method reads in each group. */
export interface Signals<Shape extends z.ZodRawShape> {
  shape: Shape;
  names: readonly ("x" | "y")[];
}

export const X: Signals<typeof source> = { shape: source, names: ["x"] };
export const XY: Signals<typeof source & typeof y> = { shape: { ...source, ...y }, names: ["x", "y"] };

export function xyGiven(description: string): Signals<typeof XY.shape & ReturnType<typeof given>> {
  return { ...XY, shape: { ...XY.shape, ...given(description) } };
}

export const XY_PARTIAL = xyGiven("Signals whose linear effect is removed from x and y: partial coherence.");

function exampleSignals(names: readonly string[], group: number): Record<string, number[][]> {
  return Object.fromEntries(names.map((signal, i) => [signal, exampleEpochs(2 * group + i, group === 0 ? 8 : 2)]));
}

const EXAMPLE_GRID = { sampleRate: 16, frequencies: { min: 2, max: 6 } };
const common = { ...preparation, ...sampling };

/** What the top of a request has beside its signals. Only a method of two signals takes `pairs`. */
type Common<Shape> = typeof common & ("y" extends keyof Shape ? typeof pairFields : unknown);

function commonFor<Shape extends z.ZodRawShape>({ names }: Signals<Shape>): Common<Shape> {
  return { ...common, ...(names.includes("y") && pairFields) } as Common<Shape>;
}

export function oneGroup<Shape extends z.ZodRawShape>(
  signals: Signals<Shape>,
  rules: Rules,
): Input<Shape & Common<Shape>> {
  return {
    ...rules,
    shape: { ...signals.shape, ...commonFor(signals) },
    signals: signals.names,
    groups: [1, 1],
    example: { ...EXAMPLE_GRID, ...exampleSignals(signals.names, 0) },
  };
}

const MOST_GROUPS = 200;
export const TWO = [2, 2] as const;
export const TWO_OR_MORE = [2, MOST_GROUPS] as const;
export const ONE_OR_TWO = [1, 2] as const;
export const ONE_OR_MORE = [1, MOST_GROUPS] as const;

const label = {
  label: name.optional().describe("A name for the group; with groupBy, the value that selects its rows."),
};

type GroupFields<Shape extends z.ZodRawShape> = typeof grouping & {
  groups: z.ZodOptional<z.ZodArray<z.ZodObject<Shape & typeof label, z.core.$strict>>>;
  paired: z.ZodType<boolean | undefined, boolean | undefined> & { _zod: { optin: "optional" | "defaulted" } };
};

/** Whether observations are matched across groups. */
export const PAIRED = z
  .literal(true, { error: "This test is paired; for separate groups use mann-whitney." })
  .default(true);
export const PAIRED_OR_NOT = z
  .boolean()
  .optional()
  .describe("Whether the groups hold the same trials or participants, in order.");

export function unpaired(instead: string): z.ZodDefault<z.ZodLiteral<false>> {
  return z
    .literal(false, { error: `This test is for separate groups; for paired ones use ${instead}.` })
    .default(false);
}

export function inGroups<Shape extends z.ZodRawShape>(
  groups: readonly [number, number],
  signals: Signals<Shape>,
  paired: GroupFields<Shape>["paired"],
  rules: Rules,
): Input<Shape & Common<Shape> & GroupFields<Shape>> {
  const list = z
    .array(fields({ ...signals.shape, ...label }))
    .max(MOST_GROUPS)
    .optional()
    .describe("The conditions to compare. Each inherits what it does not set. Differences are first minus second.");
  const examples =
    groups[0] === 1
      ? exampleSignals(signals.names, 0)
      : { groups: [0, 1].map((g) => exampleSignals(signals.names, g)) };
  return {
    ...rules,
    shape: { ...signals.shape, ...commonFor(signals), ...grouping, groups: list, paired },
    signals: signals.names,
    groups,
    example: { ...EXAMPLE_GRID, ...examples },
  };
}
