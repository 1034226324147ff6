// Values that another tool worked out, as subjects × channels × frequencies × times.
import type { Budget } from "../../budget.ts";
import { refuse, SpecstatError, type Warning } from "../../errors.ts";
import { isList } from "../../signals/series.ts";
import { checkGridSize } from "../../transforms/grid.ts";
import type { Axes } from "../cell-map.ts";
import { chooseChannels, listedChannels } from "../dataset/channel-choice.ts";
import { layOut } from "../layout.ts";
import { type Montage, siteCount } from "../montage.ts";
import { asPairs } from "../schema/channels.ts";
import { asList } from "../schema/fields.ts";
import type { Condition } from "./roster.ts";
import type { StudyRequest } from "./schema.ts";

export interface ReadyValues {
  axes: Axes;
  /** As [subject][condition][cell], with NaN for a missing one. */
  values: Float64Array[][];
}

type Nested = ArrayLike<unknown>;

const FOR_SIGNALS = [
  "x",
  "y",
  "epochs",
  "transform",
  "baseline",
  "rectify",
  "removeLines",
  "reference",
  "equalise",
] as const;

/** The array of each condition with its field; nothing if the request has signals. */
function arraysOf(request: StudyRequest, conditions: readonly Condition[]): [string, Nested][] | undefined {
  const lacking = conditions.findIndex(({ values }) => !values);
  if (conditions.every(({ values }) => !values)) {
    if (request.values && conditions.length > 1)
      refuse("values", 'With several conditions, give each its own: conditions: [{"label": …, "values": …}, …].');
    return request.values ? [["values", request.values as Nested]] : undefined;
  }
  if (request.values) refuse("values", "The conditions have values of their own. Leave these out.");
  if (lacking >= 0) refuse(`conditions.${lacking}.values`, `Give "${conditions[lacking].label}" its values too.`);
  return conditions.map(({ values }, c) => [`conditions.${c}.values`, values as Nested]);
}

function montageOf(request: StudyRequest, length: number | undefined, warnings: Warning[]): Montage | undefined {
  if ((request.channels ?? request.pairs) === undefined) {
    return request.layout && refuse("layout", 'layout is for several channels. Name them in "channels".');
  }
  const inPairs = Array.isArray(request.pairs) ? asPairs(request.pairs).flat().map(String) : undefined;
  const numbered = request.pairs ? undefined : Array.from({ length: length ?? 0 }, (_, i) => String(i));
  const names = listedChannels(request) ?? (inPairs && [...new Set(inPairs)]) ?? numbered;
  if (!names) refuse("channels", 'Name the "channels" whose pairs the values are of, or list the pairs.');
  const offered = names.map((name) => ({ name, unit: null, kind: "signal" as const, sampleRate: null, samples: 0 }));
  const offer = { name: "values", isArray: true, channels: offered, taken: [] };
  const { channels, pairs } = chooseChannels(request, [offer], warnings);
  const layout = layOut(channels[0], names, request.layout, warnings);
  return { channels: channels[0].map(({ name }) => name), pairs, flat: [], ...layout };
}

function rowsOf({ frequencies }: StudyRequest): Pick<Axes, "frequencies" | "bands"> {
  if (frequencies === undefined) return {};
  if (typeof frequencies === "number" || Array.isArray(frequencies)) return { frequencies: asList(frequencies) };
  if (!("bands" in frequencies))
    refuse("frequencies", "With ready values, frequencies only labels an axis. Give a list, or named bands.");
  const bands = Object.entries(frequencies.bands).map(([name, [fromHz, toHz]]) => ({ name, fromHz, toHz }));
  return { bands, frequencies: bands.map(({ fromHz, toHz }) => (fromHz + toHz) / 2) };
}

function checkInOrder(labels: readonly number[] | undefined, field: string): void {
  const odd = labels?.findIndex((label, i) => i > 0 && label <= labels[i - 1]) ?? -1;
  if (odd >= 0)
    refuse(`${field}.${odd}`, `List the ${field} in rising order, each once, so that neighbours are side by side.`);
}

function copyInto(cells: Float64Array, array: unknown, shape: readonly [string, number][], field: string): void {
  const form = ["subjects", ...shape.map(([axis]) => axis)].join(" × ");
  const fail = (at: string, fault: string): never => {
    throw new SpecstatError("shape-mismatch", at, `"${at}" ${fault}. Send ${form}, and label each axis that is there.`);
  };
  const walk = (item: unknown, depth: number, first: number, at: string): void => {
    // R and MATLAB write a list of one as its only item.
    const list = isList(item) ? item : [item];
    const [axis, length] = shape[depth] ?? ["value", 1];
    if (item === null) return;
    if (list.length !== length) fail(at, `holds ${list.length}, where the request has ${length} ${axis}`);
    for (let i = 0; i < length; i++) {
      const value = list[i];
      if (depth < shape.length - 1) walk(value, depth + 1, first * length + i, `${at}.${i}`);
      else if (typeof value === "number" && !(Math.abs(value) > 1e100)) cells[first * length + i] = value;
      else if (value !== null) fail(`${at}.${i}`, isList(value) ? "is a list" : "is neither a finite number nor null");
    }
  };
  walk(array, 0, 0, field);
}

/** The lengths of the lists within one subject's values. */
function lengthsIn(item: unknown): number[] {
  return isList(item) ? [item.length, ...lengthsIn(Array.from(item).find((inner) => inner !== null))] : [];
}

export function readyValues(
  request: StudyRequest,
  conditions: readonly Condition[],
  budget: Budget,
  warnings: Warning[],
): ReadyValues | undefined {
  const arrays = arraysOf(request, conditions);
  if (!arrays)
    return request.times === undefined ? undefined : refuse("times", "times labels ready values. Leave it out.");
  const stray = FOR_SIGNALS.find((field) => request[field] !== undefined);
  if (stray) refuse(stray, `"${stray}" is for signals, and ready values are used as they are. Leave it out.`);
  const [[, first]] = arrays;
  const lengths = lengthsIn(first).slice(1, 5);
  const montage = montageOf(request, lengths[0], warnings);
  const { frequencies, bands } = rowsOf(request);
  const times = request.times === undefined ? undefined : asList(request.times);
  if (!bands) checkInOrder(frequencies, "frequencies");
  checkInOrder(times, "times");
  const bins = lengths.length > +!!montage + +!!times ? lengths[+!!montage] : undefined;
  if (times && !frequencies && (bins ?? 1) > 1)
    refuse(
      "frequencies",
      `The values have an axis of ${bins} before their times. Label it in "frequencies" or "channels".`,
    );
  const labelled: [string, number | undefined][] = [
    [montage?.pairs ? "pairs" : "channels", montage && siteCount(montage)],
    ["frequencies", frequencies?.length ?? bins],
    ["times", times?.length],
  ];
  const shape = labelled.filter((axis): axis is [string, number] => axis[1] !== undefined);
  const [sites, rows, columns] = labelled.map(([, length]) => length ?? 1);
  const cells = sites * rows * columns;
  if (cells === 0) refuse(arrays[0][0], "There are no values. Send at least one for each subject.");
  checkGridSize(rows, columns);
  const count = first.length * arrays.length;
  budget.spend({ bytes: count * (8 * cells + 200), operations: 30 * count * cells }, "Send fewer values.");
  const odd = arrays.find(([, { length }]) => length !== first.length);
  if (odd) {
    const detail = `"${odd[0]}" is of ${odd[1].length} subjects, and "${arrays[0][0]}" of ${first.length}. Every condition needs the same subjects, in order.`;
    throw new SpecstatError("shape-mismatch", odd[0], detail);
  }
  const values = Array.from({ length: first.length }, (_, subject) =>
    arrays.map(([field, array]) => {
      const own = new Float64Array(cells).fill(Number.NaN);
      copyInto(own, array[subject], shape, `${field}.${subject}`);
      return own;
    }),
  );
  const touches = (row: number): boolean =>
    !bands || row === 0 || Math.abs(bands[row].fromHz - bands[row - 1].toHz) <= 1;
  const adjacent = Array.from({ length: rows }, (_, row) => touches(row));
  return { axes: { ready: true, frequencies, bands, times, adjacent, montage, rows, columns, cells }, values };
}
