// Which axis of a 3-D array holds the trials, which the channels and which time.
import type { Warning } from "../../errors.ts";
import { quoted } from "../../suggestions.ts";
import type { AxisOrder } from "../recording.ts";

interface Evidence {
  /** The length of the file's time vector. */
  stamps: number | undefined;
  /** The lengths of its lists of names. */
  labels: readonly number[];
}

const NUMPY_ORDER: AxisOrder = "trials-channels-time";
/** By where time lies: first as Chronux has it, second as EEGLAB, last as FieldTrip and MNE. */
const USUAL_ORDERS: AxisOrder[] = ["time-trials-channels", "channels-time-trials", NUMPY_ORDER];

/** The file's time vector and names decide where they can. A NumPy array is otherwise as MNE has it; in MATLAB, time is longest. */
export function axisOrder(
  name: string,
  sizes: readonly number[],
  isMatlab: boolean,
  { stamps, labels }: Evidence,
): { order: AxisOrder; warning?: Warning } {
  const fitting = (fits: (size: number, axis: number) => boolean): number[] =>
    [0, 1, 2].filter((axis) => fits(sizes[axis], axis));
  const [stamped, longest] = [fitting((size) => size === stamps), fitting((size) => size === Math.max(...sizes))];
  const time = stamped.at(-1) ?? (isMatlab ? longest[longest.length - 1] : 2);
  const named = fitting((size, axis) => axis !== time && labels.includes(size));
  const usual = USUAL_ORDERS[time].split("-");
  const channels = named.length === 1 ? named[0] : usual.indexOf("channels");
  const order = sizes.map((_, axis) => (axis === time ? "time" : axis === channels ? "channels" : "trials")).join("-");
  const isTimeClear = stamped.length === 1 || (isMatlab ? longest.join() === String(time) : sizes[2] >= sizes[1]);
  if (isTimeClear && (named.length === 1 || (!isMatlab && order === NUMPY_ORDER))) return { order: order as AxisOrder };
  const parts = order.split("-").map((part, axis) => `${sizes[axis]} ${part === "time" ? "samples" : part}`);
  const message = `The array${name ? ` ${quoted(name)}` : ""} is read as ${parts.join(" × ")}. Set read.axes to ${quoted(order)} if that is right, or to the order that is.`;
  return { order: order as AxisOrder, warning: { code: "assumed-axes", message } };
}
