import type { Budget } from "../../budget.ts";
import type { Warning } from "../../errors.ts";
import { quoted } from "../../suggestions.ts";
import type { ByteSource, Channel, ReadOptions, Recording } from "../recording.ts";
import { axisOrder } from "./array-axes.ts";
import { elementCount, placementIn, readElements, type StoredArray } from "./binary/arrays.ts";
import { type Axis, ONCE } from "./binary/scan.ts";
import { type StoredChannel, storedRecording } from "./binary/stored-channels.ts";
import { kindByName } from "./channel-names.ts";
import { findTimeName, readTiming, type Timing, timeUnitIn } from "./clock.ts";
import { OBJECT_BYTES, SMALLER_FILE, unreadable } from "./faults.ts";
import { inherited, leafOf, readRates, unitsIn } from "./variable-settings.ts";

/** A named value in a MATLAB or NumPy file. A field of a struct has a dotted name. */
export type Variable = { name: string } & (
  | { kind: "numbers"; array: StoredArray }
  | { kind: "labels"; labels: string[] }
  /** `fault` continues a sentence that starts with the variable's name. */
  | { kind: "unusable"; fault: string }
);

export type Numbers = Extract<Variable, { kind: "numbers" }>;

/** What the other variables say about the signals. */
interface Context {
  file: ByteSource;
  format: "matlab" | "npy" | "npz";
  options: ReadOptions;
  variables: readonly Variable[];
  /** Scalar sample rates, by the struct that holds them; null where two disagree. */
  rates: Map<string, number | null>;
  /** Units of the signals, likewise. */
  units: Map<string, string>;
  clock?: Timing & { name: string; samples: number };
  /** Whether only one array has several rows, which then need no prefix to their names. */
  oneMatrix: boolean;
  warnings: Warning[];
  budget: Budget;
}

/** A MATLAB matrix with more rows than this holds trials; its rows are not offered as channels too. */
const MOST_MATLAB_ROWS = 512;

const longAxes = ({ array }: Numbers): Axis[] => array.axes.filter(({ count }) => count > 1);

async function readClock(
  file: ByteSource,
  numbers: readonly Numbers[],
  options: ReadOptions,
  budget: Budget,
): Promise<Context["clock"]> {
  const vectors = numbers.filter((variable) => longAxes(variable).length === 1);
  const names = vectors.map(({ name }) => (options.timeColumn?.includes(".") ? name : leafOf(name)));
  const vector: Numbers | undefined = vectors[findTimeName(file, names, options)];
  if (!vector) return undefined;
  const { name, array } = vector;
  const stamps = await readElements(array, budget);
  const unit = options.timeUnit ?? timeUnitIn(leafOf(name));
  const timing = readTiming(file, { name, stamps, unit, locate: (sample) => `element ${sample + 1}` }, budget);
  return { ...timing, name, samples: stamps.length };
}

/** The rate, and the gaps or trials, of a channel with `blocks` trials of `samples` samples. */
function timingOf(
  name: string,
  samples: number,
  blocks: number,
  context: Context,
): Pick<Channel, "sampleRate" | "segments" | "trials"> {
  const { rates, budget } = context;
  const clock = context.clock?.samples === samples ? context.clock : undefined;
  const stated = inherited(rates, name);
  const stamped = clock?.sampleRate;
  const disagree = stated && stamped && Math.abs(stated / stamped - 1) > 0.01;
  const sampleRate = disagree ? null : (stated ?? stamped ?? null);
  if (blocks === 1)
    return clock?.segments ? { sampleRate, segments: clock.segments, trials: clock.trials } : { sampleRate };
  budget.spend({ bytes: 8 * blocks }, SMALLER_FILE);
  return {
    sampleRate,
    segments: new Array(blocks).fill({ startSeconds: clock?.firstSeconds ?? 0, samples }),
    trials: true,
  };
}

function storedChannel(
  variable: Numbers,
  name: string,
  time: Axis,
  blocks: Axis,
  skip: number,
  context: Context,
): StoredChannel {
  context.budget.spend({ bytes: 3 * OBJECT_BYTES + 2 * name.length }, SMALLER_FILE);
  const kind = variable.name === context.clock?.name ? "time" : kindByName(leafOf(name));
  const timing = timingOf(variable.name, time.count, blocks.count, context);
  const unit = kind === "signal" ? (inherited(context.units, variable.name) ?? null) : null;
  return {
    channel: { name, unit, kind, samples: time.count * blocks.count, ...timing },
    parts: [placementIn(variable.array, time, blocks, skip)],
  };
}

function unusable(name: string, fault: string, { file }: Context, option?: keyof ReadOptions): StoredChannel {
  const channel: Channel = { name, unit: null, kind: "signal", sampleRate: null, samples: 0 };
  return {
    channel,
    parts: [],
    fault: () => unreadable(file, `has an array${name ? ` ${quoted(name)}` : ""} that ${fault}`, option),
  };
}

function rowNames(name: string, count: number, { variables, format, oneMatrix, budget }: Context): string[] {
  budget.spend({ bytes: 32 * count, operations: 50 * variables.length }, SMALLER_FILE);
  const lists = variables.filter((other) => other.kind === "labels").filter(({ labels }) => labels.length === count);
  const list =
    lists.find((other) => /label|chan|name/i.test(leafOf(other.name))) ?? (lists.length === 1 ? lists[0] : undefined);
  return Array.from({ length: count }, (_, row) => {
    if (list) return oneMatrix ? list.labels[row] : `${name}.${list.labels[row]}`;
    return oneMatrix && format !== "matlab" ? String(row) : `${name}[${row}]`;
  });
}

function rowChannels(variable: Numbers, rows: Axis, time: Axis, blocks: Axis, context: Context): StoredChannel[] {
  return rowNames(variable.name, rows.count, context).map((name, row) =>
    storedChannel(variable, name, time, blocks, row * rows.stride, context),
  );
}

function matrixChannels(variable: Numbers, [first, second]: Axis[], context: Context): StoredChannel[] {
  const { options, clock, format } = context;
  const alongFirst = options.timeAxis === undefined ? first.count > second.count : options.timeAxis === 0;
  const [time, rows] = alongFirst ? [first, second] : [second, first];
  if (options.timeAxis === undefined && (rows.count === time.count || rows.count === clock?.samples)) {
    const doubt = rows.count === time.count ? "is square" : "fits the time vector on its shorter axis";
    const fault = `${doubt} (${first.count} × ${second.count}). Set read.timeAxis to 0 if time runs down its columns, or to 1 if it runs along its rows.`;
    return [unusable(variable.name, fault, context, "timeAxis")];
  }
  if (format !== "matlab") return rowChannels(variable, rows, time, ONCE, context);
  const epochs = storedChannel(variable, variable.name, time, rows, 0, context);
  return rows.count > MOST_MATLAB_ROWS ? [epochs] : [epochs, ...rowChannels(variable, rows, time, ONCE, context)];
}

function cubeChannels(variable: Numbers, axes: Axis[], context: Context): StoredChannel[] {
  const { options, format, clock, variables, budget } = context;
  budget.spend({ operations: 50 * variables.length }, SMALLER_FILE);
  const lists = variables.flatMap((other) => (other.kind === "labels" ? { ...other, name: leafOf(other.name) } : []));
  const sizes = axes.map(({ count }) => count);
  const { order, warning } = options.axes
    ? { order: options.axes, warning: undefined }
    : axisOrder(variable.name, sizes, format === "matlab", { stamps: clock?.samples, lists });
  if (warning) context.warnings.push(warning);
  const [rows, time, trials] = ["channels", "time", "trials"].map((role) => axes[order.split("-").indexOf(role)]);
  return rowChannels(variable, rows, time, trials, context);
}

function channelsOf(variable: Variable, context: Context): StoredChannel[] {
  if (variable.kind === "unusable") return [unusable(variable.name, variable.fault, context)];
  if (variable.kind === "labels" || elementCount(variable.array) < 2) return [];
  const { axes } = variable.array;
  const long = longAxes(variable);
  const matlab = context.format === "matlab";
  if ((matlab ? long : axes).length === 3) return cubeChannels(variable, matlab ? long : axes, context);
  if (long.length === 1) return [storedChannel(variable, variable.name, long[0], ONCE, 0, context)];
  if (long.length === 2 && (matlab || axes.length === 2)) return matrixChannels(variable, long, context);
  const fix = "Save channels × samples, or epochs × channels × samples.";
  return [unusable(variable.name, `has ${axes.length} dimensions. ${fix}`, context)];
}

/** The numeric variables of a file as channels, with the rate and the labels that lie beside them. */
export async function openVariables(
  file: ByteSource,
  format: Context["format"],
  variables: readonly Variable[],
  options: ReadOptions,
  budget: Budget,
): Promise<Recording> {
  const numbers = variables.filter((variable) => variable.kind === "numbers");
  const rates = await readRates(numbers, budget);
  const clock = await readClock(file, numbers, options, budget);
  const oneMatrix =
    numbers.filter((variable) => longAxes(variable).length > 1 || variable.array.axes.length > 2).length === 1;
  const units = unitsIn(variables);
  const warnings = [...(clock?.warnings ?? [])];
  const context: Context = { file, format, options, variables, rates, units, clock, oneMatrix, warnings, budget };
  const stored = variables.flatMap((variable) => channelsOf(variable, context));
  const rateFrom = stored.some(({ channel }) => channel.sampleRate !== null) ? "time-column" : "nowhere";
  return storedRecording(file, stored, { format, events: [], rateFrom, firstSeconds: clock?.firstSeconds, warnings });
}
