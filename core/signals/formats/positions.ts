import type { Channel } from "../recording.ts";

type Point = NonNullable<Channel["position"]>;

/** Where x, y and z point: right, anterior and superior, or anterior, left and superior. */
export type Axes = "RAS" | "ALS";

/** The coordinate systems that BIDS and FieldTrip name. */
export function axesOf(system: string | undefined): Axes | undefined {
  if (/^(?:als|ctf|eeglab|4d|bti|kit|yokogawa|ricoh)/i.test(system ?? "")) return "ALS";
  const rightward = /^(?:ras|captrak|elekta|neuromag|chieti|itab|mni|icbm|spm|acpc|tal|fs|scanras|besa)/i;
  return rightward.test(system ?? "") ? "RAS" : undefined;
}

/** Formats write zeros or NaN for a channel that has no position. */
export function placedAt(point: readonly (number | undefined)[], axes: Axes): Pick<Channel, "position"> {
  if (point.length !== 3 || !point.every(Number.isFinite) || point.every((value) => value === 0)) return {};
  const [x, y, z] = point as Point;
  return { position: axes === "RAS" ? [x, y, z] : [0 - y, x, z] };
}

/**
 * For positions in an unnamed system. Odd 10-20 names lie on the left and even ones on the right, which shows the axis
 * that runs from ear to ear. Without such names the axes are taken as they come; distances do not depend on them.
 */
export function axesByNames(points: ReadonlyMap<string, readonly number[]>): Axes {
  const sides = [0, 1].map((parity) =>
    [...points].flatMap(([name, point]) => {
      const number = /^(?:fp|af|f[ct]?|cp?|tp?|po?|o)(\d{1,2})$/i.exec(name)?.[1];
      return number && Number(number) % 2 === parity && point.every(Number.isFinite) ? [point] : [];
    }),
  );
  const [x, y] = [0, 1].map((axis) => {
    const [right, left] = sides.map((side) => side.reduce((sum, point) => sum + point[axis], 0) / side.length);
    return right - left;
  });
  return -y > Math.abs(x) ? "ALS" : "RAS";
}
