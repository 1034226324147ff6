// Which axis of a 3-D array holds the trials, which the channels and which time.
import type { Warning } from "../../errors.ts";
import { quoted } from "../../suggestions.ts";
import type { AxisOrder } from "../recording.ts";

interface Evidence {
  /** The length of the file's time vector. */
  stamps: number | undefined;
  /** Its lists of strings, which may name the channels or the trials' conditions. */
  lists: readonly { name: string; labels: readonly string[] }[];
}

const OF_CHANNELS = /chan|^ch_?(?:names?|labels?)?$|elec|sensor|^label$/i;
const NUMPY_ORDER: AxisOrder = "trials-channels-time";
/** By where time lies: first as Chronux has it, second as EEGLAB, last as FieldTrip and MNE. */
const USUAL_ORDERS: AxisOrder[] = ["time-trials-channels", "channels-time-trials", NUMPY_ORDER];

/** The file's time vector and names decide where they can. A NumPy array is otherwise as MNE has it; in MATLAB, time is longest. */
export function axisOrder(
  name: string,
  sizes: readonly number[],
  isMatlab: boolean,
  { stamps, lists }: Evidence,
): { order: AxisOrder; warning?: Warning } {
  const fitting = (fits: (size: number, axis: number) => boolean): number[] =>
    [0, 1, 2].filter((axis) => fits(sizes[axis], axis));
  const longest = fitting((size) => size === Math.max(...sizes));
  // A vector of times may be when each trial began, so in NumPy it never moves time to a shorter axis.
  const stamped = fitting((size) => size === stamps && (isMatlab || size >= sizes[2]));
  const time = stamped.at(-1) ?? (isMatlab ? longest[longest.length - 1] : 2);
  const listedIn = (some: Evidence["lists"]): number[] =>
    fitting(
      (size, axis) =>
        axis !== time && some.some(({ labels }) => new Set(labels).size === size && labels.length === size),
    );
  const [named, listed] = [listedIn(lists.filter((list) => OF_CHANNELS.test(list.name))), listedIn(lists)];
  const usual = USUAL_ORDERS[time].split("-");
  const hinted = named.length === 1 || (!isMatlab && time === 2) ? named : listed;
  const channels = hinted.length === 1 ? hinted[0] : usual.indexOf("channels");
  const order = sizes.map((_, axis) => (axis === time ? "time" : axis === channels ? "channels" : "trials")).join("-");
  const isTimeClear = stamped.length === 1 || (isMatlab ? longest.join() === String(time) : sizes[2] >= sizes[1]);
  const isExpected = isMatlab ? listed.length === 1 && order === USUAL_ORDERS[time] : order === NUMPY_ORDER;
  if (isTimeClear && (named.length === 1 || isExpected)) return { order: order as AxisOrder };
  const parts = order.split("-").map((part, axis) => `${sizes[axis]} ${part === "time" ? "samples" : part}`);
  const message = `The array${name ? ` ${quoted(name)}` : ""} is read as ${parts.join(" × ")}. Set read.axes to ${quoted(order)} if that is right, or to the order that is.`;
  return { order: order as AxisOrder, warning: { code: "assumed-axes", message } };
}
